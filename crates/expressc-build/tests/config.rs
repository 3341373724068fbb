//! The builder that `build.rs` uses.

use std::fs;

use expressc_build::Config;

const TWO_ROOTS: &str =
    "SCHEMA Mill; ENTITY coil; END_ENTITY; END_SCHEMA; SCHEMA shop; END_SCHEMA;";

fn compile(
    schema: &str,
    adjust: impl Fn(&mut Config) -> &mut Config,
) -> (Result<(), expressc_build::Error>, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.exp"), schema).unwrap();
    let result = adjust(
        Config::new()
            .file(folder.path().join("s.exp"))
            .out_dir(folder.path().join("out")),
    )
    .compile();
    let entries = fs::read_dir(folder.path().join("out"))
        .into_iter()
        .flatten();
    let mut written: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    written.sort();
    (result, written)
}

#[test]
fn each_root_has_a_file_unless_a_module_is_named() {
    assert_eq!(
        compile(TWO_ROOTS, |config| config).1,
        ["mill.rs", "shop.rs"]
    );
    assert_eq!(
        compile(TWO_ROOTS, |config| config.root("MILL")).1,
        ["mill.rs"]
    );
    assert_eq!(
        compile(TWO_ROOTS, |config| config.module("both")).1,
        ["both.rs"]
    );
}

#[test]
fn debug_shows_the_diagnostics() {
    let (result, written) = compile(
        "SCHEMA s;\nENTITY e; n : Integr; END_ENTITY; END_SCHEMA;",
        |config| config,
    );
    let error = result.unwrap_err();
    assert!(error.is_fault_of_schema() && written.is_empty());
    assert!(
        format!("{error:?}").contains("\n2 | ENTITY e; n : Integr; END_ENTITY;"),
        "{error:?}"
    );
}

#[test]
fn a_wrong_setting_is_named() {
    let message = |adjust: fn(&mut Config) -> &mut Config| {
        compile(TWO_ROOTS, adjust).0.unwrap_err().to_string()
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
