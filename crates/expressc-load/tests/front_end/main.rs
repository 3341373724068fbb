//! Tests of the way from schema files to the IR.

mod diagnostics;
mod encodings;
mod growth;
mod lenient;
mod limits;
mod linking;
mod mutation;
mod recovery;
mod remarks;
mod restrictions;
mod search;
mod typed_ir;

use std::path::{Path, PathBuf};

use expressc_load::{Loaded, Request, load};

fn load_file(path: &Path, lenient: bool) -> Loaded {
    load(&Request {
        files: vec![path.to_owned()],
        lenient,
        ..Request::default()
    })
    .unwrap()
}

fn load_bytes(bytes: impl AsRef<[u8]>, lenient: bool) -> Loaded {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.exp");
    std::fs::write(&path, bytes).unwrap();
    load_file(&path, lenient)
}

#[track_caller]
fn load_sound(text: &str) -> Loaded {
    let loaded = load_bytes(text, false);
    assert!(loaded.diagnostics.is_empty(), "{}", loaded.render(false));
    loaded
}

fn schema_files(folder: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .filter(|path| path.extension().unwrap() == "exp")
        .collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

fn codes(loaded: &Loaded) -> Vec<&'static str> {
    loaded
        .diagnostics
        .iter()
        .map(|diagnostic| diagnostic.code.as_str())
        .collect()
}
