//! `--crate`. `.ci/release-test` builds what it writes.

use std::fs;
use std::path::Path;

use crate::{BASE, folder, generate};

fn dependencies(manifest: &Path) -> Vec<String> {
    let manifest = fs::read_to_string(manifest).unwrap();
    let section = manifest
        .split_once("[dependencies]\n")
        .unwrap()
        .1
        .lines()
        .take_while(|line| !line.is_empty());
    section
        .filter_map(|line| line.split([' ', '.']).next())
        .filter(|&name| name != "include_dir")
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_copy_of_the_runtime_has_its_source_and_dependencies() {
    let folder = folder(&[("base.exp", BASE)]);
    assert_eq!(generate(&folder, &["base.exp", "--crate", "out"]).code, 0);
    let (copy, original) = (
        folder.path().join("out/expressc-runtime"),
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../expressc-runtime"),
    );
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
