//! What `show` says of a file as a whole.

use std::io::{Cursor, Write};

use serde_json::json;

use crate::{CART, Desk, exchange_file};

fn cart_with(records: &str) -> Desk {
    let text = CART.replace("#50=", &format!("{records}\n#50="));
    Desk::new().with("cart.stp", text)
}

/// The lines under `Structure`.
fn tree(summary: &str) -> Vec<&str> {
    let lines = summary.lines().skip_while(|&line| line != "Structure");
    lines.skip(1).take_while(|line| !line.is_empty()).collect()
}

#[test]
fn a_step_file_has_an_exporter_units_products_and_counts() {
    let expected = "\
File         cart.stp
Exporter     Modeller 7
             Writer 2
Written      2026-01-05T09:00:00
Description  A hand cart
Schema       CAD
Units        length: millimetre
             plane angle: degree

Structure
  cart (id C-1)  #12
    axle  #22
      2 × wheel  #32

20 instances
   3  next_assembly_usage_occurrence
   3  product
   3  product_definition
   3  product_definition_formation
   3  property_definition
   2  global_unit_assigned_context
   1  conversion_based_unit & plane_angle_unit
   1  length_unit & si_unit
   1  specified_higher_usage_occurrence
";
    assert_eq!(Desk::new().shown("cart.stp"), expected);
}

#[test]
fn the_summary_is_one_line_of_json() {
    let lines = Desk::new().json("cart.stp");
    let [summary] = &lines[..] else {
        panic!("{lines:?}");
    };
    assert_eq!(summary["originating_system"], "Modeller 7");
    assert_eq!(summary["schema"], "cad");
    assert_eq!(summary["instances"], 20);
    assert_eq!(
        summary["units"][0],
        json!({"quantity": "length", "name": "millimetre"})
    );
    assert_eq!(
        summary["structure"][1],
        json!({
            "instance": 22, "entity": "product_definition", "name": "axle", "id": "axle",
            "children": [{"instance": 32, "count": 2}], "contents": []
        })
    );
    assert_eq!(
        summary["entities"][1],
        json!({"entity": "product", "count": 3})
    );
}

#[test]
fn a_building_has_places_with_their_contents() {
    let records = "#1=IFCPROJECT('p','House');
        #2=IFCBUILDINGSTOREY('s','Ground',$,$,'Ground');
        #3=IFCSPACE('k','0.1',$,$,'Kitchen');
        #4=IFCWALL('a',$,$,$); #5=IFCWALL('b',$,$,$); #6=IFCDOOR('c',$,$,$);
        #7=IFCRELAGGREGATES(#1,(#2)); #8=IFCRELAGGREGATES(#2,(#3));
        #9=IFCRELCONTAINEDINSPATIALSTRUCTURE((#6,#4),#2);
        #10=IFCRELCONTAINEDINSPATIALSTRUCTURE((#4,#5),#2);
        #11=IFCSIUNIT(.AREAUNIT.,.CENTI.,.SQUARE_METRE.);
        #12=IFCSIUNIT(.PLANEANGLEUNIT.,$,.RADIAN.);
        #13=IFCUNITASSIGNMENT((#11,#12));";
    let desk = Desk::new().with("house.ifc", exchange_file("BIM", records));
    let summary = desk.shown("house.ifc");
    let expected = [
        "  IfcProject 'House'  #1",
        "    IfcBuildingStorey 'Ground'  #2",
        "      2 × IfcWall",
        "      1 × IfcDoor",
        "      IfcSpace '0.1' 'Kitchen'  #3",
    ];
    assert_eq!(tree(&summary), expected);
    assert!(summary.contains("plane angle: radian\n             area: square centimetre\n"));
}

#[test]
fn a_subassembly_is_spelt_out_once() {
    let desk = cart_with(
        "#60=PRODUCT('','trailer'); #61=PRODUCT_DEFINITION_FORMATION(#60); #62=PRODUCT_DEFINITION(#61);
         #63=NEXT_ASSEMBLY_USAGE_OCCURRENCE(#62,#22); #64=PRODUCT('','undefined');",
    );
    assert_eq!(
        tree(&desk.shown("cart.stp"))[3..],
        [
            "  trailer  #62",
            "    axle  #22, as above",
            "  undefined  #64"
        ]
    );
}

#[test]
fn a_part_that_contains_itself_is_named() {
    let desk = cart_with("#60=NEXT_ASSEMBLY_USAGE_OCCURRENCE(#32,#12);");
    let summary = desk.shown("cart.stp");
    assert_eq!(
        tree(&summary)[3..],
        ["        cart (id C-1)  #12, which contains itself"]
    );
}

#[test]
fn a_deep_assembly_takes_a_short_line_for_each_level() {
    let depth = 30_000;
    let mut records = String::new();
    for level in 1..=depth {
        records += &format!("#{level}=PRODUCT_DEFINITION($);\n");
        let usage = depth + level;
        let below = level + 1;
        if level < depth {
            records += &format!("#{usage}=NEXT_ASSEMBLY_USAGE_OCCURRENCE(#{level},#{below});\n");
        }
    }
    let desk = Desk::new().with("deep.stp", exchange_file("CAD", &records));
    let summary = desk.shown("deep.stp");
    let lines = tree(&summary);
    assert_eq!(lines.len(), depth);
    assert_eq!(lines[depth - 1].trim(), "(level 30000) (no name)  #30000");
    assert!(lines.iter().all(|line| line.len() < 80));
}

#[test]
fn without_its_schema_a_file_still_has_a_header_and_counts() {
    let text = CART.replace("'CAD'", "'AUTOMOTIVE_DESIGN'");
    let answer = Desk::new().with("cart.stp", text).run("cart.stp");
    answer.assert_ends(2, "expressc show cart.stp --fetch");
    assert!(answer.stdout.contains("Modeller 7"));
    assert!(answer.stdout.contains("   3  PRODUCT\n"));
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let text = CART.replace("'cart')", r"'\X\1B[2J\X2\202E009B\X0\')");
    let desk = Desk::new().with("cart.stp", text);
    for arguments in ["", "10", "--format json", "10 --format json"] {
        let shown = desk.shown(&format!("cart.stp {arguments}"));
        assert!(shown.contains("[2J"), "{shown}");
        assert!(!shown.contains(['\u{1b}', '\u{202e}', '\u{9b}']), "{shown}");
    }
}

#[test]
fn each_file_of_an_archive_is_summarised_but_none_is_selected_from() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in ["a.stp", "b.stp"] {
        let options = zip::write::SimpleFileOptions::default();
        archive.start_file(name, options).unwrap();
        archive.write_all(CART.as_bytes()).unwrap();
    }
    let desk = Desk::new().with("both.zip", archive.finish().unwrap().into_inner());
    assert_eq!(desk.json("both.zip")[1]["file"], "both.zip/b.stp");
    let selected = desk.run("both.zip --all");
    selected.assert_ends(2, "holds several exchange files");
    assert_eq!(selected.stdout, "");
}

#[test]
fn what_is_no_exchange_file_is_refused() {
    let desk = Desk::new().with("picture.stp", "%PDF-1.7\n");
    desk.run("picture.stp").assert_ends(1, "picture.stp: ");
    desk.run("absent.stp").assert_ends(2, "cannot read it");
    desk.run(".").assert_ends(2, "is a folder");
}
