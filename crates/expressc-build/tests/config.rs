//! The builder that `build.rs` uses.

use std::fs;

use expressc_build::Config;

const TWO_ROOTS: &str =
    "SCHEMA Mill; ENTITY coil; END_ENTITY; END_SCHEMA; SCHEMA shop; END_SCHEMA;";

struct Outcome {
    result: Result<(), expressc_build::Error>,
    /// The names of the files in the output folder, in order.
    written: Vec<String>,
}

fn compile(schema: &str, adjust: impl Fn(&mut Config) -> &mut Config) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("s.exp");
    let out_dir = folder.path().join("out");
    fs::write(&file, schema).unwrap();
    let result = adjust(Config::new().file(file).out_dir(&out_dir)).compile();

    let mut written = Vec::new();
    if out_dir.exists() {
        for entry in fs::read_dir(out_dir).unwrap() {
            written.push(entry.unwrap().file_name().into_string().unwrap());
        }
    }
    written.sort();
    Outcome { result, written }
}

#[test]
fn each_root_has_a_file_unless_a_module_is_named() {
    let written = |adjust: fn(&mut Config) -> &mut Config| compile(TWO_ROOTS, adjust).written;
    assert_eq!(written(|config| config), ["mill.rs", "shop.rs"]);
    assert_eq!(written(|config| config.root("MILL")), ["mill.rs"]);
    assert_eq!(written(|config| config.module("both")), ["both.rs"]);
}

#[test]
fn debug_shows_the_diagnostics() {
    let schema = "SCHEMA s;\nENTITY e; n : Integr; END_ENTITY; END_SCHEMA;";
    let outcome = compile(schema, |config| config);
    let error = outcome.result.unwrap_err();
    assert!(error.is_fault_of_schema());
    assert!(outcome.written.is_empty());
    assert!(
        format!("{error:?}").contains("\n2 | ENTITY e; n : Integr; END_ENTITY;"),
        "{error:?}"
    );
}

#[test]
fn a_wrong_setting_is_named() {
    let message = |adjust: fn(&mut Config) -> &mut Config| {
        compile(TWO_ROOTS, adjust).result.unwrap_err().to_string()
    };
    assert!(message(|config| config.file("no such.exp")).contains("no such.exp"));
    assert!(message(|config| config.module("../x")).contains("cannot be a module name"));
    assert!(
        message(|config| config.extra_rules("plant", "crate::f"))
            .contains("`plant`, which is not a root")
    );
    assert!(
        Config::new()
            .out_dir("unused")
            .compile()
            .unwrap_err()
            .to_string()
            .contains("nothing to compile")
    );
}

#[test]
fn code_that_would_grow_past_its_limit_is_refused() {
    let attributes: String = (0..2000).map(|n| format!("a{n} : REAL;")).collect();
    let heirs: String = (0..1000)
        .map(|n| format!("ENTITY e{n} SUBTYPE OF (e); END_ENTITY;"))
        .collect();
    let schema = format!("SCHEMA s; ENTITY e; {attributes} END_ENTITY; {heirs} END_SCHEMA;");
    let outcome = compile(&schema, |config| config);
    let error = outcome.result.unwrap_err();
    assert!(
        error.to_string().contains("limit of 1000000 fields"),
        "{error}"
    );
    assert!(!error.is_fault_of_schema());
    assert!(outcome.written.is_empty());
}
