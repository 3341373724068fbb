//! `--crate`. `.ci/release-test` builds what it writes.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{BASE, folder, generate};

fn dependencies(manifest: &Path) -> Vec<String> {
    let manifest = fs::read_to_string(manifest).unwrap();
    let (_, section) = manifest.split_once("[dependencies]\n").unwrap();
    section
        .lines()
        .take_while(|line| !line.is_empty())
        .filter_map(|line| line.split([' ', '.']).next())
        .filter(|&name| name != "include_dir")
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_copy_of_the_runtime_has_its_source_and_dependencies() {
    let folder = folder(&[("base.exp", BASE)]);
    assert_eq!(generate(&folder, &["base.exp", "--crate", "out"]).code, 0);
    let copy = folder.path().join("out/expressc-runtime");
    let original = Path::new(env!("CARGO_MANIFEST_DIR")).join("../expressc-runtime");
    assert_eq!(
        dependencies(&copy.join("Cargo.toml")),
        dependencies(&original.join("Cargo.toml"))
    );
    assert_eq!(
        fs::read(copy.join("src/typed/model.rs")).unwrap(),
        fs::read(original.join("src/typed/model.rs")).unwrap()
    );
    assert_eq!(
        generate(&folder, &["base.exp", "--crate", "out", "--check"]).code,
        0
    );
}

#[test]
fn the_runtime_can_be_elsewhere() {
    let folder = folder(&[("base.exp", BASE)]);
    assert_eq!(
        generate(
            &folder,
            &[
                "base.exp",
                "--crate",
                "out",
                "--runtime-git",
                "https://example.org/\"x\""
            ]
        )
        .code,
        0
    );
    let manifest = fs::read_to_string(folder.path().join("out/Cargo.toml")).unwrap();
    assert!(
        manifest.contains(r#"expressc-runtime = { git = "https://example.org/\"x\"" }"#),
        "{manifest}"
    );
    assert!(!folder.path().join("out/expressc-runtime").exists());
    assert_eq!(
        generate(
            &folder,
            &["base.exp", "--crate", "out", "--runtime-path", "nowhere"]
        )
        .code,
        2
    );
}

#[test]
fn another_crate_is_not_overwritten() {
    let folder = folder(&[("base.exp", BASE), ("mine/src/lib.rs", "// mine")]);
    assert_eq!(generate(&folder, &["base.exp", "--crate", "mine"]).code, 2);
    assert_eq!(
        fs::read_dir(folder.path().join("mine/src"))
            .unwrap()
            .count(),
        1
    );
}

#[test]
fn a_manifest_that_the_user_has_taken_over_stays() {
    let folder = folder(&[("base.exp", BASE)]);
    generate(&folder, &["base.exp", "--crate", "out"]);
    fs::write(folder.path().join("out/Cargo.toml"), "# mine").unwrap();
    assert_eq!(
        generate(&folder, &["base.exp", "--crate", "out", "--open"]).code,
        0
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("out/Cargo.toml")).unwrap(),
        "# mine"
    );
    assert!(
        fs::read_to_string(folder.path().join("out/src/generated/rules/table.rs"))
            .unwrap()
            .contains("root base open")
    );
}

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_below(&path));
        } else {
            files.push(path);
        }
    }
    files
}

#[test]
fn a_large_schema_is_cut_into_files_of_at_most_5000_lines() {
    let mut schema = "SCHEMA big;".to_owned();
    for n in 0..1500 {
        schema += &format!("ENTITY e{n}; n : INTEGER; WHERE n > {n}; END_ENTITY;");
    }
    schema += "END_SCHEMA;";
    let folder = folder(&[("big.exp", &schema)]);
    assert_eq!(generate(&folder, &["big.exp", "--crate", "out"]).code, 0);

    let generated = folder.path().join("out/src/generated");
    for file in ["big/part_2.rs", "rules/big_2.rs", "rules/table_2.rs"] {
        assert!(generated.join(file).is_file(), "{file}");
    }
    let mut structs = 0;
    for file in files_below(&generated) {
        let text = fs::read_to_string(&file).unwrap();
        assert!(text.lines().count() <= 5000, "{}", file.display());
        structs += text.matches("pub struct ").count();
    }
    assert_eq!(structs, 1500);
}

#[test]
fn what_an_earlier_run_left_is_removed_and_nothing_else() {
    let folder = folder(&[
        ("base.exp", BASE),
        ("s.exp", "SCHEMA s; ENTITY e; END_ENTITY; END_SCHEMA;"),
    ]);
    let out = folder.path().join("out");
    let check = || generate(&folder, &["s.exp", "--crate", "out", "--check"]).code;
    generate(&folder, &["base.exp", "--crate", "out"]);
    assert!(out.join("src/generated/rules/base.rs").exists());
    fs::write(out.join("src/generated/mine.rs"), "// mine").unwrap();

    assert_eq!(generate(&folder, &["s.exp", "--crate", "out"]).code, 0);
    assert!(!out.join("src/generated/base.rs").exists());
    assert!(!out.join("src/generated/rules/base.rs").exists());
    assert!(out.join("src/generated/mine.rs").exists());
    assert_eq!(check(), 0);

    // rustc refuses a module that is both `typed.rs` and `typed/mod.rs`.
    let from_older_runtime = out.join("expressc-runtime/src/typed.rs");
    fs::write(&from_older_runtime, "").unwrap();
    assert_eq!(check(), 1);
    assert!(from_older_runtime.exists());
    generate(&folder, &["s.exp", "--crate", "out"]);
    assert!(!from_older_runtime.exists());
}

#[test]
fn a_users_file_is_not_replaced_by_a_schemas() {
    let folder = folder(&[("base.exp", BASE), ("out/src/generated/base.rs", "// mine")]);
    assert_eq!(generate(&folder, &["base.exp", "--crate", "out"]).code, 2);
    assert_eq!(files_below(&folder.path().join("out")).len(), 1);
}

#[test]
fn a_crate_with_its_schemas_name_stands_in_for_that_module_unless_a_type_would_be_lost() {
    let has_alias = |entity: &str| {
        let schema = format!("SCHEMA shop; ENTITY {entity}; END_ENTITY; END_SCHEMA;");
        let folder = folder(&[("shop.exp", &schema)]);
        generate(&folder, &["shop.exp", "--crate", "shop"]);
        let lib = fs::read_to_string(folder.path().join("shop/src/lib.rs")).unwrap();
        lib.contains("pub use crate as shop;")
    };
    assert!(has_alias("part"));
    assert!(!has_alias("model"));
}

#[test]
fn a_crate_that_explains_has_copies_of_all_that_it_needs() {
    let folder = folder(&[("base.exp", BASE)]);
    let arguments = ["base.exp", "--crate", "out", "--explain"];
    assert_eq!(generate(&folder, &arguments).code, 0);
    let out = folder.path().join("out");
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");

    let mut pending = dependencies(&out.join("Cargo.toml"));
    assert_eq!(pending, ["expressc-runtime", "expressc-explain"]);
    while let Some(name) = pending.pop() {
        let original = match name.as_str() {
            "expressc-schemas" => crates.join("../schemas"),
            name if name.starts_with("expressc-") => crates.join(name),
            _ => continue,
        };
        let copy = out.join(&name);
        let mut needed = dependencies(&original.join("Cargo.toml"));
        // That is what is left of a comment.
        needed.retain(|dependency| dependency != "#");
        assert_eq!(dependencies(&copy.join("Cargo.toml")), needed, "{name}");
        assert_eq!(
            fs::read(copy.join("src/lib.rs")).unwrap(),
            fs::read(original.join("src/lib.rs")).unwrap()
        );
        pending.extend(needed);
    }
    assert!(out.join("expressc-schemas/short-names/part45.txt").exists());
    let check = [&arguments[..], &["--check"]].concat();
    assert_eq!(generate(&folder, &check).code, 0);
}

#[test]
fn a_crate_that_does_not_explain_needs_only_the_runtime() {
    let folder = folder(&[("base.exp", BASE)]);
    assert_eq!(generate(&folder, &["base.exp", "--crate", "out"]).code, 0);
    let out = folder.path().join("out");
    assert_eq!(dependencies(&out.join("Cargo.toml")), ["expressc-runtime"]);
    assert!(!out.join("expressc-explain").exists());
    assert!(!out.join("src/generated/express.rs").exists());
}

#[test]
fn explanations_come_from_where_the_runtime_does() {
    let folder = folder(&[("base.exp", BASE), ("alone/Cargo.toml", "")]);
    let run = |option, place| {
        let arguments = ["base.exp", "--crate", "out", "--explain", option, place];
        generate(&folder, &arguments)
    };
    let refused = run("--runtime-path", "alone");
    assert_eq!(refused.code, 2);
    assert!(refused.stderr.contains("needs expressc-explain beside"));

    assert_eq!(run("--runtime-git", "https://example.org/x").code, 0);
    let manifest = fs::read_to_string(folder.path().join("out/Cargo.toml")).unwrap();
    let line = r#"expressc-explain = { git = "https://example.org/x", optional = true }"#;
    assert!(manifest.contains(line), "{manifest}");
}

#[test]
fn code_that_explains_carries_the_files_that_its_root_reaches() {
    let folder = folder(&[
        ("mill.exp", crate::MILL),
        ("more/base.exp", BASE),
        ("other.exp", "SCHEMA other; END_SCHEMA;"),
    ]);
    let files = ["other.exp", "mill.exp", "-I", "more"];
    let arguments = [&files[..], &["--root", "mill", "--explain"]].concat();
    let code = generate(&folder, &arguments).stdout;
    let lines = code.lines().map(str::trim);
    let paths: Vec<_> = lines.filter(|line| line.starts_with("path: ")).collect();
    assert_eq!(paths, [r#"path: "1/mill.exp","#, r#"path: "2/base.exp","#]);
    assert!(!code.contains("#[cfg("));
}
