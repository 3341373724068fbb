//! The limits on what a short text can be made to repeat.

use std::fs;

use expressc_load::{Request, load};
use expressc_syntax::limits::{DIAGNOSTICS, TOKENS};

use crate::{codes, load_bytes};

#[test]
fn text_that_many_names_share_counts_for_each() {
    let names: Vec<_> = (0..3000).map(|n| format!("a{n}")).collect();
    let names = names.join(", ");
    let sum = "1 + ".repeat(3000) + "1";
    for declaration in [
        format!("ENTITY e; {names} : STRING({sum}); END_ENTITY;"),
        format!("PROCEDURE p ({names} : STRING({sum})); END_PROCEDURE;"),
        format!("PROCEDURE p; LOCAL {names} : INTEGER := {sum}; END_LOCAL; END_PROCEDURE;"),
    ] {
        let loaded = load_bytes(format!("SCHEMA s; {declaration} END_SCHEMA;"), false);
        assert_eq!(codes(&loaded), ["limit"]);
    }
}

#[test]
fn the_tokens_of_all_files_count_together() {
    let folder = tempfile::tempdir().unwrap();
    let statements = ";".repeat(TOKENS / 2);
    for name in ["a", "b"] {
        let text = format!("SCHEMA {name}; PROCEDURE p; {statements} END_PROCEDURE; END_SCHEMA;");
        fs::write(folder.path().join(format!("{name}.exp")), text).unwrap();
    }
    let request = Request {
        files: vec![folder.path().to_owned()],
        ..Request::default()
    };
    let message = load(&request).err().unwrap().to_string();
    assert!(message.ends_with("b.exp`: all schema files together exceed 4000000 tokens"));
}

#[test]
fn diagnostics_past_the_limit_become_one_error() {
    let remarks = "--\"nothing\"\n".repeat(DIAGNOSTICS + 5);
    let loaded = load_bytes(format!("SCHEMA s; {remarks} END_SCHEMA;"), false);
    assert_eq!(loaded.diagnostics.len(), DIAGNOSTICS + 1);
    assert!(loaded.exceeds_limit());
}
