//! A schema means the same however it was saved.

use crate::{codes, load_bytes};

const CLEAN: &str = "SCHEMA s;\n(*\"s.e\" Größe\n  of it *)\nENTITY e; -- tail\n  a : nothing;\nEND_ENTITY;\nEND_SCHEMA;\n";

fn meaning(bytes: &[u8]) -> (Option<String>, Vec<&'static str>, u32) {
    let loaded = load_bytes(bytes, false);
    let line = loaded
        .library
        .sources
        .location(loaded.diagnostics[0].span)
        .line;
    (
        loaded.library.entities[0]
            .head
            .remark
            .as_ref()
            .map(|remark| remark.to_lowercase()),
        codes(&loaded),
        line,
    )
}

#[test]
fn saved_forms_agree() {
    let forms: [Vec<u8>; 10] = [
        CLEAN.into(),
        format!("\u{feff}{CLEAN}").into(),
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.chars().map(|c| c as u8).collect(),
        CLEAN
            .replace("ENTITY ", "\x0cENTITY\t")
            .replace(" : ", "\u{a0}:\u{a0}")
            .into(),
        CLEAN
            .replace(" : ", "\u{a0}:\u{a0}")
            .chars()
            .map(|c| c as u8)
            .collect(),
        CLEAN.to_lowercase().into(),
        format!("{CLEAN}\x1a").into(),
    ];
    for form in forms {
        assert_eq!(
            meaning(&form),
            (Some("größe\nof it".to_owned()), vec!["unknown-type"], 5),
            "{form:?}"
        );
    }
}

#[test]
fn a_guessed_code_page_matters_only_in_a_string() {
    let source =
        b"SCHEMA s; (*\"s\" \xd1\xf2\xe0\xeb\xfc *) CONSTANT c : STRING := '\xe4\xe0'; END_CONSTANT; END_SCHEMA;";
    let loaded = load_bytes(source, false);
    assert_eq!(loaded.library.schemas[0].remark.as_deref(), Some("Сталь"));
    assert_eq!(
        (codes(&loaded), loaded.has_errors()),
        (vec!["guessed-encoding"], false)
    );
}
