//! Anchors, references, constants and signatures.

use super::*;

fn with_entries(level: &str, anchors: &str, references: &str, records: &str) -> Vec<u8> {
    let mut sections = String::new();
    for (keyword, content) in [
        ("ANCHOR", anchors),
        ("REFERENCE", references),
        ("DATA", records),
    ] {
        if !content.is_empty() {
            sections += &format!("{keyword};\n{content}\nENDSEC;\n");
        }
    }
    file_of_level(level, sections)
}

#[test]
fn the_sections_are_kept() {
    let anchors = "<a>=#1;\n<b;'>=(1,<x#y>){tag:'v'};";
    let references = "#5=<other.stp#a>;\n@6=<#10b9903b-fe1a-41dd-91e2-dd8bf06f262d>;";
    let mut bytes = with_entries("4;3", anchors, references, "#1=A(#5,@6);");
    bytes.extend(b"SIGNATURE\nMIIG+/9A\nAQ==\nENDSEC;\nSIGNATURE;\nAA==\nENDSEC;\n");
    let store = read(&bytes);
    assert_eq!(contents(&store), ["#1 A(external#5 external@6)"]);
    assert_eq!(store.findings(), []);
    assert_eq!(written_unfenced(&store), bytes);
}

#[test]
fn the_sections_have_an_order() {
    for (first, second) in [
        ("REFERENCE", "ANCHOR"),
        ("ANCHOR", "ANCHOR"),
        ("DATA", "REFERENCE"),
    ] {
        let store = read(&file_of_level(
            "4;3",
            format!("{first};ENDSEC;\n{second};ENDSEC;"),
        ));
        assert_eq!(
            findings(&store),
            [
                "error[syntax] (line 8): a file has at most one ANCHOR and then one REFERENCE section, before its data"
            ]
        );
    }
}

#[test]
fn a_name_is_either_external_or_local() {
    let store = read(&with_entries("4;2", "", "#1=<a>;", "#1=A();"));
    assert_eq!(
        findings(&store),
        ["error[syntax] #1 (line 8): #1 is defined in the REFERENCE section, and also elsewhere"]
    );
}

#[test]
fn references_into_the_file_get_their_values_and_are_written_as_they_were() {
    let anchors = "<point>=#3;\n<same>=<#point>;\n<list>=(1.5,@8);\n<word>='w';\n<pi>=@PI;";
    let references = "#2=<#point>;\n#4=<#same>;\n#5=<#3>;\n@7=<#list>;\n@8=<#word>;\n@9=<#pi>;";
    let bytes = with_entries(
        "4;3",
        anchors,
        references,
        "#1=A(#2,(#4,#5),T(@7),@9);\n#3=P();",
    );
    let mut store = read(&bytes);
    assert_eq!(store.findings(), []);
    assert_eq!(
        contents(&store)[0],
        r#"#1 A(#3 [#3 #3] T:[1.5 "w"] external@PI)"#
    );
    assert_eq!(written(&store), bytes);

    let form = simple(&mut store, "B", 1);
    store.replace(0, form, &[Cell::reference(1)]);
    assert!(written_text(&store).contains("#1=B(#3);"));
}

#[test]
fn references_that_never_end_are_errors() {
    let circle = read(&with_entries("4;3", "<a>=(@1);", "@1=<#a>;", "#1=A(@1);"));
    assert!(
        findings(&circle)[0]
            .contains("#1 (line 14): its references into the file go round in a circle")
    );

    let mut anchors = "<a30>=1;".to_owned();
    let mut references = "@30=<#a30>;".to_owned();
    for level in 0..30 {
        anchors += &format!("<a{level}>=(@{0},@{0});", level + 1);
        references += &format!("@{level}=<#a{level}>;");
    }
    let doubling = read_strictly(&with_entries("4;3", &anchors, &references, "#1=A(@0);"));
    assert!(findings(&doubling)[0].contains("too many values"));
}

#[test]
fn faulty_entries_are_tolerated() {
    for (level, anchors, references, message) in [
        (
            "4;1",
            "<a>=#1;<a>=#1;",
            "",
            "the anchor <a> is defined twice",
        ),
        ("4;1", "<12>=#1;", "", "more than digits"),
        (
            "4;1",
            "<a>=(#2);",
            "",
            "refers to #2, which is not in the file",
        ),
        ("4;1", "<a>=#1{t:*};", "", "cannot stand for `*`"),
        (
            "4;3",
            "<a>=@7;",
            "",
            "no entry of a REFERENCE section defines it",
        ),
        ("4;2", "", "#2=<#nowhere>;", "leads to nothing in this file"),
        ("4;2", "<a>=5;", "#2=<#a>;", "leads to a value"),
        ("4;3", "<a>=#1;", "@2=<#a>;", "leads to an instance"),
        (
            "2;1",
            "<a>=#1;",
            "",
            "the ANCHOR section needs the implementation level '4;1'",
        ),
        (
            "4;1",
            "",
            "#2=<b#c>;",
            "the REFERENCE section needs the implementation level '4;2'",
        ),
    ] {
        assert_tolerated(
            &with_entries(level, anchors, references, "#1=A();"),
            message,
        );
    }
}

fn first_constant(store: &Store) -> Option<(&str, bool)> {
    let Parameter::External(text) = store.view(store.cells(0)[0]) else {
        panic!("{:?}", contents(store));
    };
    let constant = store.constant(text)?;
    Some((constant.name, constant.is_entity))
}

#[test]
fn constants_have_names() {
    for (value, name, is_entity) in [("#ORIGIN", "ORIGIN", true), ("@PI_2", "PI_2", false)] {
        let store = read(&with_entries("4;3", "", "", &format!("#1=A({value});")));
        assert_eq!(first_constant(&store), Some((name, is_entity)));
        assert_eq!(store.findings(), []);
    }
}

#[test]
fn what_only_looks_like_edition_3_is_no_value() {
    for (level, value) in [
        ("2;1", "#nan"),
        ("2;1", "#ORIGIN"),
        ("3;1", "@7"),
        ("2;1", "<x>"),
        ("4;3", "#None"),
        ("4;3", "@7"),
        ("4;3", "<a;b#c>"),
    ] {
        let bytes = with_entries(level, "", "", &format!("#1=A({value});"));
        let store = read(&bytes);
        assert_eq!(store.findings().len(), 1);
        let expected = format!("error[syntax] #1 (line 8): `{value}` is no value");
        assert!(findings(&store)[0].starts_with(&expected));
        assert_eq!(first_constant(&store), None);
        assert_eq!(written(&store), bytes);
    }
}
