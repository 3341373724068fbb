//! The header's fields, its faults, and what is written back.

use super::*;
use crate::part21::header::Header;

const NO_DATA: &str = "DATA;\nENDSEC;\n";

#[test]
fn fields_are_read() {
    let entities = r"FILE_DESCRIPTION(('a','b'),'2;1');FILE_NAME('n','t',('\X\E4'),('o'),'p','s','z');FILE_SCHEMA(('S','T {1}'));";
    let store = read(&file_with(entities, NO_DATA));
    let header = store.header();
    let texts = [
        &header.implementation_level,
        &header.name,
        &header.time_stamp,
        &header.preprocessor_version,
        &header.originating_system,
        &header.authorization,
    ];
    assert_eq!(texts, ["2;1", "n", "t", "p", "s", "z"]);
    assert_eq!(
        [
            &header.description,
            &header.author,
            &header.organization,
            &header.schemas
        ]
        .map(|list| list.join("|")),
        ["a|b", "ä", "o", "S|T {1}"]
    );
}

#[test]
fn faults_are_warnings_and_are_written_back() {
    for (old, new, message) in [
        (
            "'','','');",
            "'','',$);",
            "(line 4): FILE_NAME.authorization must be a string, but is $",
        ),
        (
            "((''),'2",
            "((),'2",
            "(line 3): FILE_DESCRIPTION.description must be a list of one or more strings, but is ()",
        ),
        (
            "(('S'))",
            "(('S'),1)",
            "(line 5): FILE_SCHEMA takes 1 parameter, but has 2",
        ),
        (
            "(('S'))",
            "(('S','S'))",
            "(line 5): FILE_SCHEMA names 'S' twice",
        ),
        (
            "(('S'));",
            "(('S'));\nINFO(1);",
            "(line 6): INFO is no header entity; a user-defined one starts with `!`",
        ),
        (
            "(('S'));",
            "(('S'));\nFILE_SCHEMA(('T'));",
            "(line 6): FILE_SCHEMA is given twice; the first counts",
        ),
        (
            "2;1",
            "1",
            "(line 3): FILE_DESCRIPTION.implementation_level must be one of '2;1', '2;2', '3;1', '3;2', '4;1', '4;2', '4;3', but is '1'",
        ),
        (
            "\nFILE_SCHEMA(('S'));",
            "",
            "(line 3): FILE_SCHEMA is missing",
        ),
        (
            "FILE_NAME('',",
            "FILE_NAME('it's',",
            "(line 4): expected `,` or `)`, found `s'`",
        ),
    ] {
        let bytes = file_with(&HEADER.replace(old, new), NO_DATA);
        let store = read(&bytes);
        assert_eq!(findings(&store), [format!("warning[header] {message}")]);
        assert_eq!(written_unfenced(&store), bytes);
        let strict = read_bytes(&bytes, &ReadOptions::default().strict(true)).unwrap();
        assert_eq!(findings(&strict), [format!("error[header] {message}")]);
    }
}

#[test]
fn a_change_rewrites_its_entity_alone() {
    let mut store = read(&file_with(
        "FILE_DESCRIPTION($);\nFILE_SCHEMA('S');\n!OWN(1.5);",
        NO_DATA,
    ));
    store.header_mut().name = "n".to_owned();
    store.header_mut().schemas.push("T".to_owned());
    let expected = "FILE_DESCRIPTION($);\nFILE_NAME('n','',(''),(''),'','','');\nFILE_SCHEMA(('S','T'));\n!OWN(1.5);";
    assert_eq!(written(&store), file_with(expected, NO_DATA));
}

#[test]
fn a_new_header_is_valid() {
    let mut store = Store::default();
    *store.header_mut() = Header::new("my_schema");
    let again = read_bytes(&written(&store), &ReadOptions::default().strict(true)).unwrap();
    assert_eq!(
        (again.header(), again.findings()),
        (store.header(), &[][..])
    );
    assert_eq!(again.header().schemas, ["MY_SCHEMA"]);
}
