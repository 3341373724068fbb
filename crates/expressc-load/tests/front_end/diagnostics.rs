//! The files of `ok/` get no diagnostic, and those of `err/` the ones in the snapshots beside them.

use std::collections::BTreeSet;
use std::path::Path;

use expressc_syntax::Code;

use crate::{codes, load_bytes, load_file, schema_files};

#[test]
fn sound_files_and_the_bundled_schemas_get_no_diagnostic() {
    for path in schema_files("tests/ok") {
        assert_eq!(load_file(&path, false).render(false), "");
    }
    let latest = expressc_schemas::FILES.iter().map(|file| file.schema());
    let editions = expressc_schemas::EDITIONS.iter();
    let mut bundles = vec![latest.map(str::to_owned).collect()];
    bundles.extend(editions.map(|edition| vec![edition.name.to_owned()]));
    for names in bundles {
        let request = expressc_load::Request {
            names,
            ..Default::default()
        };
        assert_eq!(expressc_load::load(&request).unwrap().render(false), "");
    }
}

#[test]
fn messages() {
    for path in schema_files("tests/err") {
        let loaded = load_file(&path, false);
        // Rendered one by one, none is left out as a repetition.
        let mut text = String::new();
        for one in loaded.diagnostics.chunks(1) {
            text += &expressc_syntax::render(one, &loaded.library.sources, false);
        }
        let name = path.file_stem().unwrap().to_str().unwrap();
        insta::with_settings!({ snapshot_path => "../err", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, text.replace("err\\", "err/"));
        });
    }
}

#[test]
fn errors_are_on_exactly_the_faulty_lines() {
    let table = std::fs::read_to_string("tests/faulty/expected.tsv").unwrap();
    for row in table.lines().skip(1) {
        let (file, expected) = row.split_once('\t').unwrap();
        let loaded = load_file(&Path::new("tests/faulty").join(file), false);
        let mut lines = Vec::new();
        for diagnostic in &loaded.diagnostics {
            if diagnostic.is_error() {
                let place = loaded.library.sources.location(diagnostic.span);
                lines.push(place.line.to_string());
            }
        }
        assert_eq!(lines.join(" "), expected, "{file}");
    }
}

#[test]
fn every_code_is_documented() {
    let page = std::fs::read_to_string("../../docs/diagnostics.md").unwrap();
    let documented: BTreeSet<_> = page
        .lines()
        .filter_map(|row| row.strip_prefix("| `")?.split('`').next())
        .collect();
    assert_eq!(
        documented,
        Code::ALL.iter().map(|code| code.as_str()).collect()
    );
}

#[test]
fn every_code_has_a_snapshot() {
    let shown: BTreeSet<_> = schema_files("tests/err")
        .iter()
        .flat_map(|path| codes(&load_file(path, false)))
        .collect();
    let missing: Vec<_> = Code::ALL
        .iter()
        .filter(|code| !code.is_lint() && !shown.contains(code.as_str()))
        .collect();
    // The tests of encodings and of limits make their own files.
    assert_eq!(missing, [&Code::GuessedEncoding, &Code::Limit]);
}

#[test]
fn repeated_warnings_are_summarised() {
    let rules: String = (0..10)
        .map(|n| format!("'S.T{n}' IN TYPEOF(SELF);\n"))
        .collect();
    let loaded = load_bytes(
        format!("SCHEMA s; ENTITY e; WHERE {rules} END_ENTITY; END_SCHEMA;"),
        false,
    );
    let text = loaded.render(false);
    assert_eq!(loaded.diagnostics.len(), 10);
    assert_eq!(text.matches("names no type").count(), 3);
    assert!(
        text.contains("warning[unknown-type-string]: 7 more not shown"),
        "{text}"
    );
}

#[test]
fn a_type_string_must_be_in_upper_case() {
    let source = "SCHEMA s; ENTITY e; WHERE 'S.e' IN TYPEOF(SELF); 'S.E' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    let loaded = load_bytes(source, false);
    assert_eq!(codes(&loaded), ["unknown-type-string"]);
    assert!(loaded.render(false).contains("write 'S.E'"));
}

#[test]
fn text_of_a_file_cannot_steer_the_terminal() {
    let source = "SCHEMA s; ENTITY e; WHERE '\x1b[2J\u{9b}\u{202e}' IN TYPEOF(SELF); \x07 END_ENTITY; END_SCHEMA;";
    let loaded = load_bytes(source, false);
    assert_eq!(codes(&loaded), ["unknown-type-string", "invalid-character"]);
    assert!(
        !loaded
            .render(false)
            .contains(['\x1b', '\u{9b}', '\u{202e}', '\x07'])
    );
}

/// The severity and code of each diagnostic about the declarations, in a schema with those interfaces.
fn behind(interfaces: &str, declarations: &str) -> Vec<String> {
    let text =
        format!("SCHEMA here; END_SCHEMA; SCHEMA s; {interfaces} {declarations} END_SCHEMA;");
    let loaded = load_bytes(text, false);
    assert_eq!(codes(&loaded)[0], "unknown-schema");
    let later = loaded.diagnostics[1..].iter();
    later
        .map(|each| format!("{} {}", each.severity.as_str(), each.code.as_str()))
        .collect()
}

#[test]
fn a_missing_schema_cannot_supply_a_variable() {
    for statement in [
        "v := 1;",
        "v[1].a := 1;",
        "REMOVE(v, 1);",
        "ALIAS a FOR v; ; END_ALIAS;",
    ] {
        let procedure = format!("PROCEDURE p; {statement} END_PROCEDURE;");
        assert_eq!(
            behind("REFERENCE FROM gone;", &procedure),
            ["error unknown-name"],
            "{statement}"
        );
    }
}

#[test]
fn only_a_missing_reference_is_likely_to_supply_a_function() {
    let entity = "ENTITY e SUBTYPE OF (lost); WHERE f(inherited); END_ENTITY;";
    assert_eq!(
        behind("USE FROM gone; REFERENCE FROM here;", entity),
        ["warning unknown-function"]
    );
    assert!(behind("REFERENCE FROM gone;", entity).is_empty());
}
