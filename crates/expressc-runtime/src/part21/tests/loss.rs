//! Whatever reading does not understand is either written back, or keeps the model from being written.

use super::*;
use crate::part21::write_path;

#[test]
fn other_formats_are_named_and_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.stp");
    for (bytes, what) in [
        (&b"\xEF\xBB\xBF<?xml version='1.0'?><a/>"[..], "XML"),
        (b"\n {\"a\": 1}", "JSON"),
        (b"<!DOCTYPE html><pre>ISO-10303-21;\n#1=A();", "HTML"),
        (b"SCHEMA s; END_SCHEMA;", "EXPRESS"),
        (b"<<<<<<< HEAD\nother text", "merge conflict"),
        (b"#dummy", "does not start with"),
    ] {
        let store = read_bytes(bytes, &ReadOptions::default()).unwrap();
        assert!(store.is_foreign());
        let found = findings(&store);
        assert_eq!(found.len(), 1);
        assert!(found[0].starts_with("error[syntax] (line 1): not an ISO 10303-21 file"));
        assert!(found[0].contains(what), "{found:?}");
        assert!(refusal(&store).contains(what));

        std::fs::write(&path, bytes).unwrap();
        assert!(write_path(&store, &path, &|_| None).is_err());
        assert_eq!(std::fs::read(&path).unwrap(), bytes);
    }
}

#[test]
fn an_empty_input_has_nothing_to_lose() {
    let store = read(b" \n");
    assert!(findings(&store)[0].ends_with("it is empty"));
}

#[test]
fn records_after_stray_bytes_are_read() {
    let mail = "From: the mill\r\n".repeat(500);
    for leader in [
        &b"x"[..],
        b"\x01",
        b"<",
        b"{",
        b"\0\0\0",
        b"\xFF\xFE",
        mail.as_bytes(),
    ] {
        let bytes = [leader, &file("#1=A();")].concat();
        let store = read(&bytes);
        assert_eq!(contents(&store), ["#1 A()"]);
        assert_eq!(store.findings().len(), 1);
        assert!(findings(&store)[0].contains("stray byte"));
        assert_eq!(written(&store), bytes);
    }
    assert_eq!(
        read(&[mail.as_bytes(), &file("#1=A();")].concat()).line(0),
        Some(508)
    );

    let mut overwritten = file("#1=A();");
    overwritten[0] = b'X';
    assert_eq!(contents(&read(&overwritten)), ["#1 A()"]);
}

#[test]
fn records_that_a_comment_swallows_are_named_and_kept() {
    for (records, message) in [
        (
            "/* no end\n#1=A();\n#2=B();\n/* next */\n#3=C();",
            "#1 and #2 stand inside a comment",
        ),
        (
            "#3=C(/* no end 1);\n#1=A();\n#2=B(/* next */ 2);",
            "#1 and #2 stand inside a comment",
        ),
        (
            "#3=C(/* no end 1);\n#1=A();\n/* next */\n#4=D();",
            "#1 stands inside a comment",
        ),
        ("/* #1=A(); */\n#3=C(#1);", "the file still refers to #1"),
    ] {
        let store = read(&file(records));
        assert!(
            findings(&store).concat().contains(message),
            "{:?}",
            findings(&store)
        );
        let saved_twice = written_text(&read(&written(&store)));
        assert_eq!(saved_twice.matches("#1=A();").count(), 1, "{saved_twice}");
    }
}

#[test]
fn a_record_may_be_commented_out_on_purpose() {
    let bytes = file("/* #1=A(); */\n#2=B();");
    let store = read(&bytes);
    assert_eq!(store.findings(), []);
    assert_eq!(written(&store), bytes);
}

#[test]
fn a_new_string_may_not_close_an_old_comment() {
    let mut store = read(&file("/* no end\n#1=A();"));
    let text = store.string("*/");
    push(&mut store, "B", &[text]);
    assert!(refusal(&store).contains("text that could not be parsed"));
}

#[test]
fn a_header_entity_that_could_not_be_parsed_survives_a_change() {
    let header = HEADER.replace("FILE_NAME('',", "FILE_NAME('Bob's part',");
    let mut store = read(&file_with(&header, "DATA;ENDSEC;"));
    store.header_mut().time_stamp = "2030".to_owned();
    let read_again = read(&written(&store));
    assert_eq!(read_again.header().time_stamp, "2030");
    assert_eq!(read_again.findings(), []);
    assert!(written_text(&read_again).contains("Bob's part"));
}

#[test]
fn broken_utf_16_is_not_written() {
    let text = String::from_utf8(file("#1=A('~');")).unwrap();
    let mut bytes = Vec::new();
    for unit in text.encode_utf16() {
        let unit = if unit == u16::from(b'~') {
            0xD800
        } else {
            unit
        };
        bytes.extend(unit.to_le_bytes());
    }
    let store = read_bytes(&bytes, &ReadOptions::default()).unwrap();
    assert_eq!(store.record_count(), 1);
    assert!(refusal(&store).contains("not valid UTF-16"));
}

#[cfg(not(feature = "archives"))]
#[test]
fn packed_files_are_named_where_they_cannot_be_unpacked() {
    for (bytes, what) in [(&b"\x1F\x8B\x08"[..], "gzip"), (b"PK\x03\x04", "zip")] {
        let store = read_bytes(bytes, &ReadOptions::default()).unwrap();
        assert!(refusal(&store).contains(what));
    }
}
