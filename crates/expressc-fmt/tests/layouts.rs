//! Each file in `layouts/` shows the layout. To add a test, add a file and run `expressc fmt` on it.

use std::fs;

use expressc_fmt::{Refusal, format, format_file};
use expressc_syntax::{Kind, lexemes};

fn samples() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/layouts");
    let entries = fs::read_dir(folder).unwrap();
    let texts = entries.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
    texts.collect()
}

#[test]
fn the_samples_are_formatted() {
    for sample in samples() {
        assert_eq!(format(&sample).unwrap(), sample);
    }
}

#[test]
fn no_line_of_the_samples_is_too_long() {
    for sample in samples() {
        assert_eq!(sample.lines().find(|line| line.len() > 100), None);
    }
}

#[test]
fn the_indentation_of_the_input_does_not_matter() {
    for sample in samples() {
        let mut shifted = String::new();
        let mut from = 0;
        for lexeme in lexemes(&sample) {
            shifted += &sample[from..lexeme.offset];
            shifted += " \t";
            shifted += lexeme.text;
            from = lexeme.offset + lexeme.text.len();
        }
        assert_eq!(format(&shifted).unwrap(), sample);
    }
}

#[test]
fn only_reserved_words_change_their_case() {
    let text = "schema S; entity With; Renamed : real; where w : Renamed > 1.e3 * pi; end_entity; end_schema;";
    let formatted = format(text).unwrap();
    let words: Vec<&str> = lexemes(&formatted)
        .filter(|lexeme| lexeme.kind != Kind::Semicolon)
        .map(|lexeme| lexeme.text)
        .collect();
    assert_eq!(
        words.join(" "),
        "SCHEMA S ENTITY With Renamed : REAL WHERE w : Renamed > 1.e3 * PI END_ENTITY END_SCHEMA"
    );
}

const BEFORE: &str = "schema s; (* Größe\n😀 *)\nend_schema;";
const AFTER: &str = "SCHEMA s; (* Größe\n😀 *)\n\nEND_SCHEMA;\n";

#[test]
fn unicode_encodings_and_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_le_bytes)
                .collect()
        },
        |text| {
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_be_bytes)
                .collect()
        },
    ];
    for encode in encodings {
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r"] {
                let saved = |text: &str| encode(&(mark.to_owned() + &text.replace('\n', line_end)));
                assert_eq!(format_file("", &saved(BEFORE)).unwrap(), saved(AFTER));
            }
        }
    }
}

#[test]
fn the_bytes_of_a_code_page_are_kept() {
    let every_byte: Vec<u8> = (0x80..=0xff).collect();
    let mostly_utf8 = b"\xc3\xa9\xc3\xa9\xc3\xa9 \xe9 \x81 \xc3\xa9";
    for remark in [&every_byte[..], mostly_utf8] {
        // The first A0 is a no-break space between two tokens.
        let before = [b"schema\xa0s; (* ", remark, b" *)\nend_schema;"].concat();
        let after = [b"SCHEMA s; (* ", remark, b" *)\n\nEND_SCHEMA;\n"].concat();
        assert_eq!(format_file("", &before).unwrap(), after);
    }
}

#[test]
fn damaged_utf16_is_refused() {
    let units = "SCHEMA s; END_SCHEMA; -- ".encode_utf16().chain([0xd800]);
    let bytes: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
    let result = format_file("", &bytes);
    assert!(matches!(result, Err(Refusal::DamagedEncoding)));
}

#[test]
fn a_syntax_error_is_refused_but_an_unknown_name_is_not() {
    let result = format("SCHEMA s; ENTITY e END_ENTITY; END_SCHEMA;");
    assert!(matches!(result, Err(Refusal::Errors { .. })));
    assert!(format("SCHEMA s; TYPE t = nothing; END_TYPE; END_SCHEMA;").is_ok());
}
