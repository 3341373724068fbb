//! The two bundled editions of Part 45, each of which has a name.

use std::process::{Command, Output};

/// It qualifies a measure that is also an item, which only the first edition allows.
const OLD_FILE: &str = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','1999-01-01T00:00:00',(''),(''),'','','');FILE_SCHEMA(('ISO10303_MIM'));ENDSEC;DATA;
#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#2=MEASURE_REPRESENTATION_ITEM('',LENGTH_MEASURE(1.),#1);
#3=REPRESENTATION_CONTEXT('','');#4=REPRESENTATION('',(#2),#3);
#5=TYPE_QUALIFIER('maximum');#6=MEASURE_QUALIFICATION('','',#2,(#5));
ENDSEC;END-ISO-10303-21;";

fn expressc(arguments: &[&str], file: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("file.stp"), file).unwrap();
    Command::new(env!("CARGO_BIN_EXE_expressc"))
        .current_dir(&folder)
        .env_remove("EXPRESSC_PATH")
        .args(arguments)
        .output()
        .unwrap()
}

#[test]
fn a_file_is_judged_by_the_edition_that_is_named() {
    let new_file = OLD_FILE.replace(
        "MEASURE_QUALIFICATION('','',#2,(#5))",
        "MATHS_VALUE_WITH_UNIT(MATHS_REAL(1.),#1)",
    );
    for (file, edition, exit_code) in [
        (OLD_FILE, "part45_ed1", 0),
        (OLD_FILE, "part45_ed2", 1),
        (&new_file, "PART45_ED1", 1),
        (&new_file, "part45_ed2", 0),
    ] {
        let output = expressc(&["validate", "file.stp", "--schema", edition], file);
        assert_eq!(
            output.status.code(),
            Some(exit_code),
            "{edition}: {output:?}"
        );
    }
}

#[test]
fn diff_gives_the_changes_that_the_second_edition_lists() {
    let output = expressc(
        &["diff", "part45_ed1", "part45_ed2", "--format", "json"],
        "",
    );
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut items = Vec::new();
    let mut breaking = Vec::new();
    for change in json["changes"].as_array().unwrap() {
        let item = change["item"].as_str().unwrap();
        items.push(item);
        if change["breaking"] == true {
            breaking.push(item);
        }
    }
    for item in [
        "characterized_product_composition_value",
        "maths_value_qualification",
        "maths_value_representation_item",
        "maths_value_with_unit",
        "product_material_composition_relationship.constituent_amount",
    ] {
        assert!(items.contains(&item), "{item} is not among {items:?}");
    }
    assert_eq!(breaking, ["measure_qualification.wr2"]);
}
