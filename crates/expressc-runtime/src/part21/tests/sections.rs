//! Several DATA sections, scopes, the sections of edition 3, and what follows the end.

use super::*;

#[test]
fn data_sections_keep_their_parameters_and_records() {
    let sections = "DATA('a',('S'));\n#1=A(#2);\nENDSEC;\nDATA('b',('S'));\nENDSEC;\nDATA('c',('T'));\n#2=B();\nENDSEC;\n";
    let bytes = file_with(HEADER, sections);
    let store = read(&bytes);
    assert_eq!(
        (contents(&store), findings(&store)),
        (vec!["#1 A(#2)".to_owned(), "#2 B()".to_owned()], vec![])
    );
    assert_eq!(written(&store), bytes);
    let sections: Vec<_> = store
        .data_sections()
        .into_iter()
        .map(|section| (section.schema, section.records))
        .collect();
    assert_eq!(
        sections,
        [(Some("S"), 0..1), (Some("S"), 1..1), (Some("T"), 1..2)]
    );
}

#[test]
fn edition_3_sections_are_kept() {
    let anchors = "ANCHOR;\n<a>=#1;\n<b;'>=(1,<x#y>){tag:'v'};\nENDSEC;\n";
    let references = "REFERENCE;\n#5=<other.stp#a>;\n@6=<#b>;\nENDSEC;\n";
    let mut bytes = file_with(
        HEADER,
        format!("{anchors}{references}DATA;\n#1=A(#5,@6);\nENDSEC;\n"),
    );
    bytes.extend(b"SIGNATURE\nMIIG+/9A\nAQ==\nENDSEC;\nSIGNATURE;\nAA==\nENDSEC;\n");
    let store = read(&bytes);
    assert_eq!(
        (contents(&store), findings(&store)),
        (vec!["#1 A(external#5 external@6)".to_owned()], vec![])
    );
    assert_eq!(written_unfenced(&store), bytes);
}

#[test]
fn a_name_is_either_external_or_local() {
    let store = read(&file_with(
        HEADER,
        "REFERENCE;\n#1=<a>;\nENDSEC;\nDATA;\n#1=A();\nENDSEC;\n",
    ));
    assert_eq!(
        findings(&store),
        ["error[syntax] #1 (line 8): #1 is defined in the REFERENCE section, and also elsewhere"]
    );
}

#[test]
fn edition_3_sections_have_an_order() {
    for (first, second) in [
        ("REFERENCE", "ANCHOR"),
        ("ANCHOR", "ANCHOR"),
        ("DATA", "REFERENCE"),
    ] {
        let store = read(&file_with(
            HEADER,
            format!("{first};ENDSEC;\n{second};ENDSEC;"),
        ));
        let [finding] = &findings(&store)[..] else {
            panic!("{:?}", findings(&store))
        };
        assert!(
            finding.starts_with("error[syntax] (line 8): a file has at most one ANCHOR"),
            "{finding}"
        );
    }
}

#[test]
fn scopes_nest_and_go_with_their_owner() {
    let bytes = file(
        "#1=&SCOPE\n#2=&SCOPE\n#3=C();\nENDSCOPE B(#3);\n#4=D();\nENDSCOPE /#2,#4/ A(#2);\n#5=E(#1);",
    );
    let mut store = read(&bytes);
    assert_eq!(
        contents(&store),
        ["#3 C()", "#2 B(#3)", "#4 D()", "#1 A(#2)", "#5 E(#1)"]
    );
    assert_eq!((findings(&store), written(&store)), (vec![], bytes));
    store.remove(3);
    assert_eq!(
        written(&store),
        file("#2=&SCOPE\n#3=C();\nENDSCOPE B(#3);\n#4=D();\n#5=E(#1);")
    );
}

#[test]
fn missing_keywords_are_reported_and_reading_goes_on() {
    let sound = String::from_utf8(file("#1=A();")).unwrap();
    for (old, new, finding) in [
        (
            "ISO-10303-21;\nH",
            "H",
            "error[syntax] (line 1): the file does not start with `ISO-10303-21;`",
        ),
        (
            "HEADER;\n",
            "",
            "warning[header] (line 2): `HEADER;` is missing",
        ),
        (
            "ENDSEC;\nDATA",
            "DATA",
            "error[syntax] (line 6): the HEADER section lacks its `ENDSEC;`",
        ),
        (
            "DATA;\n",
            "",
            "error[syntax] (line 7): `DATA;` is missing before this instance",
        ),
        (
            "DATA;",
            "DATA",
            "error[syntax] (line 7): expected `;` after `DATA`",
        ),
        (
            "ENDSEC;\nEND-",
            "END-",
            "error[syntax] (line 9): the DATA section lacks its `ENDSEC;`",
        ),
    ] {
        let store = read(sound.replace(old, new).as_bytes());
        assert_eq!(findings(&store), [finding]);
        assert_eq!(written_text(&store), sound);
    }
}

#[test]
fn what_follows_the_end() {
    let followed_by = |text: &str| read(&[file("#1=A();"), text.into()].concat());
    assert_eq!(findings(&followed_by("/* a; */\n")), [""; 0]);
    assert_eq!(
        findings(&followed_by("\x1A\0\0")),
        ["warning[syntax] (line 11): padding follows `END-ISO-10303-21;`"]
    );
    assert_eq!(
        findings(&followed_by("a; b")),
        ["warning[syntax] (line 11): text follows `END-ISO-10303-21;`"]
    );
    let second = String::from_utf8(file("#2=B();")).unwrap();
    let store = followed_by(&second);
    assert!(findings(&store)[0].starts_with("error[syntax] (line 11): instances follow"));
    assert!(store.len() == 1 && written_text(&store).ends_with(&second));
}
