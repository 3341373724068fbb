//! A schema means the same however it was saved.

use crate::{codes, load_bytes};

const CLEAN: &str = "SCHEMA s;\n(*\"s.e\" Größe\n  of it *)\nENTITY e; -- tail\n  a : nothing;\nEND_ENTITY;\nEND_SCHEMA;\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn saved_forms_agree() {
    let with_mark = format!("\u{feff}{CLEAN}");
    let with_no_break_spaces = CLEAN.replace(" : ", "\u{a0}:\u{a0}");
    let forms: [Vec<u8>; 10] = [
        CLEAN.into(),
        with_mark.clone().into(),
        utf16(&with_mark.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        CLEAN.replace('\n', "\r").into(),
        latin1(CLEAN),
        with_no_break_spaces
            .replace("ENTITY ", "\x0cENTITY\t")
            .into(),
        latin1(&with_no_break_spaces),
        CLEAN.to_lowercase().into(),
        format!("{CLEAN}\x1a").into(),
    ];
    for form in forms {
        let loaded = load_bytes(&form, false);
        let remark = loaded.library.entities[0].head.remark.as_ref().unwrap();
        assert_eq!(
            remark.description.text.to_lowercase(),
            "größe\nof it",
            "{form:?}"
        );
        assert_eq!(codes(&loaded), ["unknown-type"], "{form:?}");
        let place = loaded.library.sources.location(loaded.diagnostics[0].span);
        assert_eq!(place.line, 5, "{form:?}");
    }
}

#[test]
fn a_guessed_code_page_matters_only_in_a_string() {
    let source =
        b"SCHEMA s; (*\"s\" \xd1\xf2\xe0\xeb\xfc *) CONSTANT c : STRING := '\xe4\xe0'; END_CONSTANT; END_SCHEMA;";
    let loaded = load_bytes(source, false);
    let remark = loaded.library.schemas[0].remark.as_ref().unwrap();
    assert_eq!(remark.gist(), Some("Сталь"));
    assert_eq!(codes(&loaded), ["guessed-encoding"]);
    assert!(!loaded.has_errors());
}
