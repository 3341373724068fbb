//! Several DATA sections, scopes, the sections of edition 3, and what follows the end.

use super::*;

#[test]
fn data_sections_keep_their_parameters_and_records() {
    let sections = "DATA('a',('S'));\n#1=A(#2);\nENDSEC;\nDATA('b',('S'));\nENDSEC;\nDATA('c',('T'));\n#2=B();\nENDSEC;\n";
    let header = HEADER.replace("2;1", "3;1").replace("'S'", "'S','t { 1 }'");
    let bytes = file_with(&header, sections);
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
fn faulty_section_parameters_are_tolerated() {
    for (level, sections, message) in [
        (
            "3;1",
            "DATA(1,2,3);",
            "takes a name and a list of one schema",
        ),
        (
            "3;1",
            "DATA('a','S');",
            "takes a name and a list of one schema",
        ),
        (
            "3;1",
            "DATA('a',('S','T'));",
            "takes a name and a list of one schema",
        ),
        ("3;1", "DATA();", "takes a name and a list of one schema"),
        (
            "3;1",
            "DATA('a',('T'));",
            "schema 'T' is not in FILE_SCHEMA",
        ),
        (
            "3;1",
            "DATA('a',('S'));ENDSEC;DATA('a',('S'));",
            "is named 'a' too",
        ),
        (
            "3;1",
            "DATA('a',('S'));ENDSEC;DATA;",
            "each of several DATA sections needs a name",
        ),
        (
            "2;1",
            "DATA('a',('S'));",
            "needs the implementation level '3;1'",
        ),
    ] {
        assert_tolerated(&file_of_level(level, format!("{sections}ENDSEC;")), message);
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
