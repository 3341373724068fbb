//! One fault gives one error, and hides no other.

use expressc_syntax::lexemes;

use crate::{codes, load_bytes, load_sound};

/// Every construct that has an END_ keyword, inside every other that can hold it.
const NESTED: &str = include_str!("nested.exp");

fn schema(body: &str) -> String {
    format!("SCHEMA s; {body} END_SCHEMA;")
}

/// The text without each of its END_ keywords in turn, with the line of that.
fn without_each_end(text: &str, keeps_semicolon: bool) -> Vec<(usize, String)> {
    let mut variants = Vec::new();
    for lexeme in lexemes(text) {
        if !lexeme.text.starts_with("END") {
            continue;
        }
        let before = &text[..lexeme.offset];
        let mut after = &text[lexeme.offset + lexeme.text.len()..];
        if !keeps_semicolon {
            after = after.strip_prefix(';').unwrap();
        }
        variants.push((before.split('\n').count(), format!("{before}{after}")));
    }
    variants
}

#[test]
fn any_missing_end_gives_one_error() {
    let unindented: Vec<_> = NESTED.lines().map(str::trim).collect();
    let mut failures = Vec::new();
    for text in [NESTED.to_owned(), unindented.join("\n")] {
        load_sound(&text);
        let mut variants = without_each_end(&text, false);
        variants.extend(without_each_end(&text, true));
        assert!(variants.len() > 100);
        for (line, variant) in variants {
            let loaded = load_bytes(&variant, false);
            let errors = loaded.diagnostics.iter().filter(|found| found.is_error());
            let errors: Vec<_> = errors.map(|error| error.code.as_str()).collect();
            if errors != ["syntax"] {
                failures.push(format!("line {line}:\n{}", loaded.render(false)));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_function_is_not_blamed_for_the_statements_that_an_inner_procedure_took() {
    let function = "FUNCTION f : INTEGER; PROCEDURE p; ; RETURN (1); END_FUNCTION;";
    assert_eq!(codes(&load_bytes(schema(function), false)), ["syntax"]);
}

#[test]
fn what_follows_an_unclosed_function_is_still_checked() {
    let text = "SCHEMA s;
ENTITY coil; WHERE wide(1, 2); END_ENTITY;
FUNCTION outer (coil : REAL) : BOOLEAN;
  FUNCTION inner : BOOLEAN; RETURN (coil > 0);
  RETURN (inner);
END_FUNCTION;
FUNCTION wide (x : REAL) : BOOLEAN; RETURN (x > nothing); END_FUNCTION;
END_SCHEMA;";
    let loaded = load_bytes(text, false);
    assert_eq!(codes(&loaded), ["argument-count", "syntax", "unknown-name"]);
    assert_eq!(loaded.diagnostics[1].message, "`outer` has no END_FUNCTION");
    assert!(load_bytes(text, true).has_errors());
}

/// The codes of the errors in `importer`, beside the schemas that import from a missing one.
fn errors_behind_missing_import(importer: &str) -> Vec<&'static str> {
    let text = format!(
        "SCHEMA user; USE FROM missing; END_SCHEMA;
         SCHEMA referrer; REFERENCE FROM missing; END_SCHEMA;
         {}",
        schema(importer)
    );
    let mut loaded = load_bytes(text, false);
    loaded.diagnostics.retain(|found| found.is_error());
    let mut errors = codes(&loaded);
    errors.retain(|&code| code != "unknown-schema");
    errors
}

#[test]
fn a_name_that_a_missing_schema_could_supply_is_no_error() {
    for importer in [
        "USE FROM user; ENTITY e; a : anything; END_ENTITY;",
        "REFERENCE FROM user; ENTITY e; a : anything; END_ENTITY;",
        "USE FROM user (anything);",
        "REFERENCE FROM missing; PROCEDURE p; anything(1); END_PROCEDURE;",
        "USE FROM missing; ENTITY e; WHERE EXISTS(constructor(item)); END_ENTITY;",
    ] {
        let errors = errors_behind_missing_import(importer);
        assert!(errors.is_empty(), "{importer}: {errors:?}");
    }
}

#[test]
fn a_name_that_no_import_could_supply_is_an_error() {
    let call = "PROCEDURE p; nothing(1); END_PROCEDURE;";
    let attribute = "ENTITY e; a : nothing; END_ENTITY;";
    for (interface, declaration, code) in [
        ("USE FROM missing;", call, "unknown-procedure"),
        ("REFERENCE FROM user;", call, "unknown-procedure"),
        ("USE FROM missing (other);", attribute, "unknown-type"),
        ("USE FROM referrer;", attribute, "unknown-type"),
        ("REFERENCE FROM referrer;", attribute, "unknown-type"),
        ("USE FROM referrer (nothing);", attribute, "unknown-import"),
    ] {
        let importer = format!("{interface} {declaration}");
        assert_eq!(
            errors_behind_missing_import(&importer),
            [code],
            "{importer}"
        );
    }
}
