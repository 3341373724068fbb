//! `--short-names`: a table of short names for one's own schema.

use std::process::{Command, Output};

fn expressc(arguments: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let header =
        "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','2020-01-01T00:00:00',(''),(''),'','','');";
    let data = "#1=WDGT('short');#2=WIDGET('long');";
    let file = format!(
        "ISO-10303-21;HEADER;{header}FILE_SCHEMA(('SHOP'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
    );
    for (name, text) in [
        (
            "shop.exp",
            "SCHEMA shop; ENTITY widget; name : STRING; END_ENTITY; END_SCHEMA;",
        ),
        ("shop.stp", &file),
        ("names.txt", "# Ours\nWIDGET WDGT\n"),
        ("faulty.txt", "WIDGET WDGT\nGADGET\n"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    Command::new(env!("CARGO_BIN_EXE_expressc"))
        .current_dir(&folder)
        .args(arguments.split(' '))
        .output()
        .unwrap()
}

#[test]
fn validate_reads_short_names_only_with_the_table() {
    assert_eq!(
        expressc("validate shop.stp --schema shop.exp")
            .status
            .code(),
        Some(1)
    );
    assert_eq!(
        expressc("validate shop.stp --schema shop.exp --short-names names.txt")
            .status
            .code(),
        Some(0)
    );
}

#[test]
fn generate_compiles_the_table_in() {
    let has_name = |arguments| {
        String::from_utf8(expressc(arguments).stdout)
            .unwrap()
            .contains("WDGT")
    };
    assert!(has_name("generate shop.exp --short-names names.txt"));
    assert!(!has_name("generate shop.exp"));
}

#[test]
fn a_faulty_table_is_named_with_its_line() {
    let output = expressc("validate shop.stp --schema shop.exp --short-names faulty.txt");
    assert_eq!(output.status.code(), Some(2));
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("faulty.txt:2")
    );
}
