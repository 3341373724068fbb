//! The runtime's modules use one another in one direction only.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. A module may use those of its own layer and of the layers before it.
const LAYERS: [&[&str]; 8] = [
    &["printable", "error", "finding", "stack"],
    // `store` and `header` are other names for modules of `part21`.
    &["part21", "store", "header"],
    &["report", "dictionary"],
    &["population"],
    &["express"],
    &["validate", "v2"],
    // The frozen type `Compiled` holds the rule bodies of either version of generated code, so it names those of `v1`.
    &["typed", "v1"],
    &["source"],
];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn files_of(path: PathBuf) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path];
    }
    let entries = fs::read_dir(path).unwrap();
    entries
        .flat_map(|entry| files_of(entry.unwrap().path()))
        .collect()
}

/// The word after each `crate::` outside comments.
fn modules_used(source: &str) -> Vec<&str> {
    let mut modules = Vec::new();
    for line in source.lines() {
        let code = line.split("//").next().unwrap();
        for path in code.split("crate::").skip(1) {
            let mut words = path.split(|c: char| !c.is_alphanumeric() && c != '_');
            modules.push(words.next().unwrap());
        }
    }
    modules
}

#[test]
fn no_module_uses_a_later_layer() {
    let mut faults = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module == "lib" {
            continue;
        }
        let layer = layer_of(module).unwrap_or_else(|| panic!("give `{module}` a layer"));
        for file in files_of(path.clone()) {
            let source = fs::read_to_string(&file).unwrap();
            for used in modules_used(&source) {
                // An item that is named through the crate's root would hide its layer.
                if layer_of(used).is_none_or(|used| used > layer) {
                    faults.push(format!("{} uses crate::{used}", file.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
