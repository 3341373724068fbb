//! `list`: its units, its formats, and files that others wrote.

use serde_json::{Value, json};

use crate::{CERTIFICATE, Desk, exchange_file};

const PART: &str = "
#1=APPLICATION_CONTEXT('a');#2=PRODUCT_CONTEXT('',#1,'m');#3=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#4=PRODUCT('B-1','bracket',$,(#2));#5=PRODUCT_DEFINITION_FORMATION('1',$,#4);#6=PRODUCT_DEFINITION('d',$,#5,#3);
#7=REPRESENTATION_CONTEXT('','');#8=SI_UNIT(*,.MEGA.,.PASCAL.);#9=SI_UNIT(*,.GIGA.,.PASCAL.);";

fn foreign(records: &str, options: &[&str]) -> Vec<String> {
    let desk = Desk::new();
    desk.save(
        "a.stp",
        exchange_file("AUTOMOTIVE_DESIGN", &format!("{PART}{records}")),
    );
    desk.list(&[&["a.stp"], options].concat())
}

/// The records that give the bracket a property with these items.
fn property(name: &str, items: &str) -> String {
    format!(
        "#10=PROPERTY_DEFINITION({name},#6);#11=REPRESENTATION('',({items}),#7);
         #12=PROPERTY_DEFINITION_REPRESENTATION(#10,#11);"
    )
}

#[test]
fn a_unit_converts_values_limits_uncertainties_and_conditions() {
    let desk = Desk::importing(
        "product,constituent,property,value,maximum,unit,uncertainty,temperature [°C]
p,,melting point,100,200,°C,5,
p,,temperature rise,100,,°C,,
p,,strength,1,2,ksi,,-40
p,S,,120,250,ppm,,
p,fibre,,60,,vol%,,",
    );
    assert_eq!(
        desk.list(&[
            "table.stp",
            "--unit",
            "deg F",
            "--unit",
            "psi",
            "--unit",
            "wt%"
        ]),
        [
            "p: melting point = 212 ± 9 °F, max 392",
            "p: temperature rise = 180 Δ°F",
            "p: strength [temperature -40 °F] = 1000 psi, max 2000",
            "p: S = 0.012 wt%, max 0.025",
            "p: fibre = 60 vol%",
        ]
    );
    assert_eq!(desk.run(&["list", "table.stp", "--unit", "MPaa"]).code, 2);
}

#[test]
fn json_has_an_object_for_each_value() {
    let desk = Desk::importing(CERTIFICATE);
    let answer = desk.succeed(&["list", "table.stp", "--format", "json"]);
    let entries: Vec<Value> = serde_json::from_str(&answer.stdout).unwrap();
    assert_eq!(entries.len(), 8);
    for (field, expected) in [
        ("file", json!("table.stp")),
        ("product", json!("plate 20 mm")),
        ("batch", json!("heat 48213")),
        ("material", json!("S355J2+N")),
        ("property", json!("yield strength")),
        ("value", json!(392.0)),
        ("minimum", json!(345.0)),
        ("maximum", json!(null)),
        ("unit", json!("MPa")),
        ("uncertainty", json!(3.5)),
        ("within_limits", json!(true)),
    ] {
        assert_eq!(entries[2].get(field), Some(&expected), "{field}");
    }
    assert_eq!(entries[2]["conditions"][0]["name"], "temperature");
}

#[test]
fn limits_in_other_units_join_their_value_which_shows_its_precision() {
    let items = "
        #20=(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(PRESSURE_MEASURE(65.),#8)
            QUALIFIED_REPRESENTATION_ITEM((#23))REPRESENTATION_ITEM(''));
        #21=MEASURE_REPRESENTATION_ITEM('lower limit',PRESSURE_MEASURE(47.),#8);
        #22=MEASURE_REPRESENTATION_ITEM('upper limit',PRESSURE_MEASURE(0.063),#9);#23=PRECISION_QUALIFIER(4);";
    assert_eq!(
        foreign(&(property("'Rm',$", "#20,#21,#22") + items), &[]),
        ["bracket: Rm = 65.00 MPa, min 47, max 63  ! above maximum"]
    );
}

#[test]
fn a_density_with_the_wrong_exponent_is_flagged_and_not_converted() {
    let unit = "
        #20=MEASURE_REPRESENTATION_ITEM('density measure',POSITIVE_RATIO_MEASURE(7850.),#21);
        #21=DERIVED_UNIT((#22,#23));#22=DERIVED_UNIT_ELEMENT(#24,1.);#23=DERIVED_UNIT_ELEMENT(#25,3.);
        #24=SI_UNIT(*,.KILO.,.GRAM.);#25=SI_UNIT(*,$,.METRE.);";
    let records = property("'material property','density of part'", "#20") + unit;
    assert_eq!(
        foreign(&records, &["--unit", "g/cc"]),
        ["bracket: density = 7850 kg·m^3  ! kg·m^3 is no unit of density, as kg/m^3 is"]
    );
    assert_eq!(
        foreign(&records.replace("#25,3.", "#25,-3."), &["--unit", "g/cc"]),
        ["bracket: density = 7.85 g/cm^3"]
    );
}

#[test]
fn validation_properties_are_left_out() {
    let item = "#20=MEASURE_REPRESENTATION_ITEM('',PRESSURE_MEASURE(1.),#8);";
    for name in [
        "'geometric validation property',$",
        "'geometric_validation_property',$",
    ] {
        assert_eq!(foreign(&(property(name, "#20") + item), &[]), [""; 0]);
    }
}

#[test]
fn a_table_of_part_51_has_the_units_of_both_axes() {
    let records = "
        #10=ELEMENTARY_SPACE(.ES_REALS.);#11=GENERAL_PROPERTY('t','temperature',$);#12=SI_UNIT(*,$,.DEGREE_CELSIUS.);
        #13=UNIT_DEFINED_MATHS_SPACE_CONTEXT('t','temperature',$,#10,#11,#12);
        #14=UNIT_DEFINED_MATHS_SPACE_CONTEXT('m','modulus',$,#10,#11,#9);#15=PROPERTY_DEFINITION('E',$,#6);
        #16=FINITE_FUNCTION(((MATHS_REAL(20.),MATHS_REAL(210.)),(MATHS_REAL(300.),MATHS_REAL(168.))));
        #17=PROPERTY_DISTRIBUTION_DESCRIPTION('E','E',$,#16,#13,#15,#14);";
    assert_eq!(
        foreign(records, &["--unit", "K"]),
        [
            "bracket: E [temperature 293.15 K] = 210 GPa",
            "bracket: E [temperature 573.15 K] = 168 GPa"
        ]
    );
}

#[test]
fn the_table_of_a_file_with_regions_and_its_own_units_can_be_imported() {
    let records = "
        #20=MEASURE_REPRESENTATION_ITEM('',PRESSURE_MEASURE(2.),#21);#21=CONVERSION_BASED_UNIT(*,'ksi',#22);
        #22=MEASURE_WITH_UNIT(PRESSURE_MEASURE(6.9),#8);
        #30=PRODUCT_DEFINITION_SHAPE('','',#6);#31=SHAPE_ASPECT('edge','',#30,.T.);
        #32=MATERIAL_DESIGNATION('Stellite',(#31));";
    let table = foreign(&(property("'Rm',$", "#20") + records), &["--format", "csv"]);
    assert_eq!(
        Desk::importing(table.join("\n")).list(&["table.stp", "--unit", "MPa"]),
        [
            "bracket: Rm = 13.8 MPa",
            "bracket / edge: material = Stellite"
        ]
    );
}

#[test]
fn a_damaged_file_is_listed_as_far_as_it_goes_and_ends_with_1() {
    let desk = Desk::importing(CERTIFICATE);
    let file = desk.read("table.stp");
    desk.save("cut.stp", &file[..file.len() * 2 / 3]);
    let answer = desk.run(&["list", "cut.stp", "table.stp"]);
    assert_eq!(answer.code, 1);
    assert!(
        answer.stderr.contains("cut.stp: the file is damaged"),
        "{answer:?}"
    );
    assert!(
        answer.stdout.starts_with("== cut.stp\nplate 20 mm"),
        "{answer:?}"
    );
    assert!(answer.stdout.contains("== table.stp\n"));
    assert_eq!(desk.run(&["list", "table"]).code, 1);
}
