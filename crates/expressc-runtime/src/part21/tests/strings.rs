//! Escapes and character encodings.

use encoding_rs::{Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252};

use super::*;

fn first_string(store: &Store) -> &str {
    match store.view(store.cells(0)[0]) {
        Parameter::String(text) => store.text(text),
        other => panic!("{other:?}"),
    }
}

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    file(encoding.encode(&format!("#1=A('{text}');")).0)
}

#[test]
fn escapes() {
    for (literal, value) in [
        (r"it''s C:\\S\\", r"it's C:\S\"),
        (r"\S\D\S\'\S\\\S\'", "Ä§Ü§"),
        (r"\PE\\S\d\PG\\S\a\PI\\S\p\PA\\S\p", "фαğð"),
        (r"\X\E4\X\0A\X\80", "ä\n\u{80}"),
        (r"\X2\00E4D83DDE00\X0\\S\'", "ä😀§"),
        (r"\X4\0001F600\X0\", "😀"),
        ("a\r\nb\\X2\\00\nE4\\X0\\", "abä"),
        (r"a\N\b", "ab"),
    ] {
        let store = read(&file(format!("#1=A('{literal}');")));
        assert_eq!((first_string(&store), store.findings()), (value, &[][..]));
    }
}

#[test]
fn malformed_escapes_stay_as_written() {
    for literal in [
        r"C:\dir\",
        r"C:\N\x\y",
        r"\X2\00E\X0\",
        r"\X2\D83D\X0\",
        r"\X4\00110000\X0\",
        r"\X2\00E4",
        r"\X\G0",
    ] {
        let store = read(&file(format!("#1=A('{literal}');")));
        assert_eq!(first_string(&store), literal);
        let warning =
            "warning[syntax] #1 (line 8): a string holds a lone backslash or a malformed escape";
        assert_eq!(findings(&store), [warning]);
    }
}

#[test]
fn raw_bytes_are_detected_and_named() {
    for (text, encoding) in [
        ("Größe 😀", UTF_8),
        ("Pièce déformée à l’été", WINDOWS_1252),
        ("Деталь корпуса", WINDOWS_1251),
        ("ソリッドの表", SHIFT_JIS),
        ("零件的默认配置", GBK),
    ] {
        let store = read(&encoded(text, encoding));
        assert_eq!(first_string(&store), text);
        let warning =
            "warning[syntax] #1 (line 8): a string holds raw bytes instead of escapes; read as";
        assert_eq!(
            findings(&store),
            [format!(
                "{warning} {}, which is a guess: `--encoding` or `ReadOptions::encoding` chooses another",
                encoding.name()
            )]
        );
    }
}

#[test]
fn a_chosen_encoding_overrides_detection() {
    let read_as = |label: &str| {
        read_bytes(
            &encoded("Größe", WINDOWS_1252),
            &ReadOptions::default().encoding(label),
        )
    };
    assert_eq!(first_string(&read_as("cp1251").unwrap()), "GrцЯe");
    let wrong = read_as("utf-8").unwrap();
    assert_eq!(first_string(&wrong), "Größe");
    assert!(findings(&wrong)[0].contains("not UTF-8; read as windows-1252"));
    for label in ["klingon", "iso-2022-jp"] {
        assert_eq!(read_as(label).unwrap_err().kind(), ErrorKind::Encoding);
    }
}

#[test]
fn edition_3_allows_utf_8() {
    let store = read(&file_with(
        &HEADER.replace("2;1", "4;1"),
        "DATA;#1=A('ä');ENDSEC;",
    ));
    assert_eq!((first_string(&store), store.findings()), ("ä", &[][..]));
}

#[test]
fn byte_order_marks_and_utf_16() {
    let long = "ä😀".repeat(20_000);
    let text = String::from_utf8(encoded(&long, UTF_8)).unwrap();
    let marked = format!("\u{FEFF}{text}");
    let store = read(marked.as_bytes());
    assert_eq!(
        findings(&store)[0],
        "warning[syntax] (line 1): the file starts with a byte-order mark"
    );
    for text in [text, marked] {
        for byte_order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(byte_order).collect();
            let store = read(&bytes);
            assert_eq!(first_string(&store), long);
            assert_eq!(
                findings(&store)[0],
                "warning[syntax] (line 1): the file is in UTF-16"
            );
        }
    }
}

#[test]
fn a_string_may_hold_what_looks_like_records() {
    let store = read(&file("#1=A('a;\n#2=B(''x'');\nENDSEC;');\n#3=C();"));
    assert_eq!(
        contents(&store),
        [r##"#1 A("a;#2=B('x');ENDSEC;")"##, "#3 C()"]
    );
}
