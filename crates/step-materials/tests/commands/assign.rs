//! `assign`. What Open CASCADE makes of its files is tested in `tests/materials` of the repository.

use iso10303::mim::Model;

use crate::{Answer, CERTIFICATE, Desk, exchange_file};

const AP214: &str = "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }";
const AP242: &str = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";

/// A bracket, and two products that are both called `bolt`.
const PARTS: &str = "\
#1 = APPLICATION_CONTEXT('design'); /* a comment; with ENDSEC in it */
#2 = PRODUCT_CONTEXT('',#1,'mechanical');
#3 = PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#4 = PRODUCT('B-1','bracket','',
  (#2));
#5 = PRODUCT_DEFINITION_FORMATION('','',#4);
#6 = PRODUCT_DEFINITION('design','',#5,#3);
#7 = PRODUCT_DEFINITION_SHAPE('','',#6);
#14 = PRODUCT('M6','bolt','',(#2));
#15 = PRODUCT_DEFINITION_FORMATION('','',#14);
#16 = PRODUCT_DEFINITION('design','',#15,#3);
#24 = PRODUCT('M8','bolt','',(#2));
#25 = PRODUCT_DEFINITION_FORMATION('','',#24);
#26 = PRODUCT_DEFINITION('design','',#25,#3);";

const OWN_MATERIAL: &str = "
#30 = PROPERTY_DEFINITION('material property','material name',#6);
#31 = PROPERTY_DEFINITION_REPRESENTATION(#30,#32);
#32 = REPRESENTATION('material name',(#33),#34);
#33 = DESCRIPTIVE_REPRESENTATION_ITEM('Generic','');
#34 = REPRESENTATION_CONTEXT('','');";

fn desk_with(file: &str) -> Desk {
    let desk = Desk::new();
    desk.save("cad.stp", file);
    desk
}

/// Assigns in place.
fn assign(desk: &Desk, product: &str, material: &str, options: &[&str]) -> Answer {
    let arguments = [
        "assign",
        "cad.stp",
        "-o",
        "cad.stp",
        "--product",
        product,
        "--material",
        material,
    ];
    desk.run(&[&arguments, options].concat())
}

#[track_caller]
fn assert_valid(desk: &Desk) {
    let report = Model::from_bytes(desk.read("cad.stp")).unwrap().validate();
    assert!(report.is_valid(), "{report}");
}

#[test]
fn the_material_is_added_and_every_line_stays() {
    for line_end in ["\n", "\r\n"] {
        let original = exchange_file(AP214, PARTS).replace('\n', line_end);
        let desk = desk_with(&original);
        let answer = assign(&desk, "bracket", "Süd's #1", &["--density", "2700 kg/m3"]);
        assert_eq!(answer.code, 0, "{answer:?}");
        let file = desk.read("cad.stp");
        let (data, end) = original.split_at(original.rfind("ENDSEC").unwrap());
        assert!(file.starts_with(data) && file.ends_with(end));
        assert_eq!(file.matches('\n').count(), file.matches(line_end).count());
        assert!(file.contains("PROPERTY_DEFINITION('material property','material name',#6)"));
        assert!(file.contains("('density measure',NUMERIC_MEASURE(2.7),"));
        assert_eq!(
            desk.list(&["cad.stp"]),
            ["bracket (Süd's #1): density = 2.7 g/cm^3"]
        );
        assert_valid(&desk);
    }
}

#[test]
fn assigning_again_replaces_the_material_of_that_product_alone() {
    let desk = desk_with(&exchange_file(AP242, PARTS));
    desk.save("table", CERTIFICATE);
    assign(
        &desk,
        "B-1",
        "S355J2+N",
        &["--density", "7.85 g/cc", "--from", "table"],
    );
    assign(&desk, "M6", "8.8", &[]);
    assign(&desk, "bracket", "oak", &[]);
    assert_eq!(
        desk.list(&["cad.stp"]),
        ["bolt: material = 8.8", "bracket: material = oak"]
    );
    assert!(!desk.read("cad.stp").contains("S355"));
    assert_valid(&desk);
}

#[test]
fn it_is_replaced_even_if_a_program_has_dropped_the_comments() {
    let desk = desk_with(&exchange_file(AP242, PARTS));
    desk.save("table", CERTIFICATE);
    assign(
        &desk,
        "bracket",
        "S355J2+N",
        &["--density", "7.85 g/cc", "--from", "table"],
    );
    let file = desk.read("cad.stp");
    let records: Vec<_> = file
        .lines()
        .filter(|line| !line.starts_with("/*"))
        .collect();
    desk.save("cad.stp", records.join("\n"));
    assign(&desk, "bracket", "oak", &[]);
    assert_eq!(desk.list(&["cad.stp"]), ["bracket: material = oak"]);
    assert!(!desk.read("cad.stp").contains("S355"));
    assert_valid(&desk);
}

#[test]
fn the_cad_systems_own_material_goes_only_on_request() {
    let desk = desk_with(&exchange_file(AP214, &format!("{PARTS}{OWN_MATERIAL}")));
    let answer = assign(&desk, "bracket", "oak", &[]);
    assert!(answer.stderr.contains("is still in the file"), "{answer:?}");
    assert!(desk.read("cad.stp").contains(OWN_MATERIAL));
    assert_eq!(desk.list(&["cad.stp"]), ["bracket: material = oak"]);

    let answer = assign(&desk, "bracket", "ash", &["--replace"]);
    assert!(!answer.stderr.contains("warning"), "{answer:?}");
    let file = desk.read("cad.stp");
    assert!(file.contains(PARTS) && !file.contains("Generic") && !file.contains("oak"));
    assert_valid(&desk);
}

#[test]
fn an_unknown_or_ambiguous_product_gets_a_list() {
    let original = exchange_file(AP214, PARTS);
    let desk = desk_with(&original);
    for (product, problem) in [
        ("nut", "none called `nut`"),
        ("bolt", "`bolt` is ambiguous"),
    ] {
        let answer = assign(&desk, product, "oak", &[]);
        assert_eq!(answer.code, 2);
        assert!(answer.stderr.contains(problem), "{answer:?}");
        assert!(
            answer
                .stderr
                .ends_with("#4  B-1  bracket\n  #14  M6  bolt\n  #24  M8  bolt\n")
        );
    }
    assert_eq!(desk.read("cad.stp"), original);
    assign(&desk, "#24", "oak", &[]);
    assert!(desk.read("cad.stp").contains("'material name',#26)"));
}

#[test]
fn a_table_is_added_as_far_as_the_schema_goes() {
    let table = "product,batch,constituent,property,value,unit\n\
                 plate,7,C,,0.2,%\nplate,7,,Rm,1,ksi\nplate,7,,density,7850,kg/m3\n";
    let desk = desk_with(&exchange_file(AP242, PARTS));
    desk.save("table", table);
    assign(&desk, "bracket", "S355", &["--from", "table"]);
    assert_eq!(
        desk.list(&["cad.stp"]),
        [
            "bracket, 7 (S355): C = 0.2 %",
            "bracket, 7 (S355): Rm = 1 ksi",
            "bracket, 7 (S355): density = 7850 kg/m^3",
            "bracket (S355): density = 7.85 g/cm^3",
        ]
    );
    assert_valid(&desk);

    desk.save("cad.stp", exchange_file(AP214, PARTS));
    let answer = assign(&desk, "bracket", "S355", &["--from", "table"]);
    assert!(
        answer.stderr.contains("the composition is left out"),
        "{answer:?}"
    );
    assert_eq!(
        desk.list(&["cad.stp"])[0],
        "bracket, 7 (S355): Rm = 6.89476 MPa"
    );
    let file = desk.read("cad.stp");
    assert!(!file.contains("PRESSURE_MEASURE") && !file.contains("CONVERSION_BASED_UNIT"));
}

#[test]
fn what_a_schema_has_no_sound_form_for_is_kept_in_another() {
    let desk = desk_with(&exchange_file(AP214, PARTS));
    desk.save(
        "table",
        "product,property,value,unit,uncertainty\np,k,\"(1, 2)\",GPa,\np,Tg,100,°C,5\n",
    );
    assign(&desk, "bracket", "PS", &["--from", "table"]);
    let file = desk.read("cad.stp");
    assert!(!file.contains("MATHS_") && !file.contains("STANDARD_UNCERTAINTY("));
    assert!(file.contains("DESCRIPTIVE_MEASURE('(1, 2)')"));
    assert_eq!(
        desk.list(&["cad.stp", "--unit", "°F"])[1],
        "bracket (PS): Tg [standard uncertainty 9 Δ°F] = 212 °F"
    );
}

#[test]
fn the_first_edition_of_ap203_takes_a_material_only_by_force() {
    let desk = desk_with(&exchange_file("CONFIG_CONTROL_DESIGN", PARTS));
    let answer = assign(&desk, "bracket", "oak", &[]);
    assert_eq!(answer.code, 2);
    assert!(
        answer.stderr.contains("export the model as AP214 or AP242"),
        "{answer:?}"
    );
    assert_eq!(assign(&desk, "bracket", "oak", &["--force"]).code, 0);
    assert_eq!(desk.list(&["cad.stp"]), ["bracket: material = oak"]);
}

#[test]
fn what_cannot_be_done_leaves_the_file_as_it_was() {
    let original = exchange_file(AP214, PARTS);
    let desk = desk_with(&original);
    desk.save("table", "product,property,value\na,x,1\nb,x,2\n");
    for (options, problem) in [
        (["--density", "2.7"], "give a number and a unit"),
        (["--density", "2,700 kg/m3"], "it could be 2.700 or 2700"),
        (["--density", "2.7 MPa"], "is no density"),
        (["--density", "-1 g/cc"], "not greater than 0"),
        (["--from", "table"], "the table has several products"),
    ] {
        let answer = assign(&desk, "bracket", "oak", &options);
        assert_eq!(answer.code, 2);
        assert!(answer.stderr.contains(problem), "{answer:?}");
    }
    assert_eq!(assign(&desk, "bracket", " ", &[]).code, 2);
    assert_eq!(desk.read("cad.stp"), original);

    desk.save("cad.stp", &original[..original.len() - 40]);
    assert_eq!(assign(&desk, "bracket", "oak", &[]).code, 1);
}
