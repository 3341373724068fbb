//! Where a schema is found.

use std::path::Path;

use expressc_load::{LoadError, Loaded, Request, load};
use tempfile::TempDir;

use crate::codes;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

fn request(
    root: &Path,
    files: &[&str],
    names: &[&str],
    includes: &[&str],
) -> Result<Loaded, LoadError> {
    let below = |paths: &[&str]| paths.iter().map(|path| root.join(path)).collect();
    let names = names.iter().map(|&name| name.to_owned()).collect();
    load(&Request {
        files: below(files),
        names,
        includes: below(includes),
        ..Request::default()
    })
}

#[test]
fn given_files_come_before_folders_and_those_before_the_bundled_schemas() {
    let root = folder(&[
        (
            "main.exp",
            "SCHEMA main; USE FROM Support_Resource_Schema; END_SCHEMA;",
        ),
        (
            "given.txt",
            "SCHEMA support_resource_schema 'given'; END_SCHEMA;",
        ),
        (
            "a/decoy.exp",
            "(* SCHEMA support_resource_schema; *) SCHEMA other; broken",
        ),
        (
            "a/deep/ANY.EXP",
            "schema (* here *) SUPPORT_RESOURCE_SCHEMA 'a'; END_SCHEMA;",
        ),
        ("b/x.exp", "SCHEMA support_resource_schema 'b'; END_SCHEMA;"),
    ]);
    let version = |files, includes| {
        let loaded = request(root.path(), files, &[], includes).unwrap();
        assert_eq!(loaded.render(false), "");
        loaded.library.schemas[1].version.clone()
    };
    assert_eq!(
        version(&["main.exp", "given.txt", "main.exp"], &["a", "b"]).as_deref(),
        Some("given")
    );
    assert_eq!(version(&["main.exp"], &["a", "b"]).as_deref(), Some("a"));
    assert_eq!(version(&["main.exp"], &["b", "a"]).as_deref(), Some("b"));
    assert_eq!(version(&["main.exp"], &[]), None);
}

#[test]
fn only_what_is_imported_is_blamed() {
    let library =
        "SCHEMA unused; ENTITY; END_SCHEMA; SCHEMA used; TYPE t = u; END_TYPE; END_SCHEMA;";
    let root = folder(&[
        ("main.exp", "SCHEMA main; USE FROM used (t); END_SCHEMA;"),
        ("lib/both.exp", library),
    ]);
    let loaded = request(root.path(), &["main.exp"], &[], &["lib"]).unwrap();
    assert_eq!(codes(&loaded), ["unknown-type"]);
    assert_eq!(
        loaded.read,
        ["main.exp", "lib", "lib/both.exp"].map(|path| root.path().join(path))
    );
}

#[test]
fn roots() {
    let text =
        "SCHEMA leaf; END_SCHEMA; SCHEMA a; USE FROM b; END_SCHEMA; SCHEMA b; USE FROM a; USE FROM between; END_SCHEMA;
        SCHEMA alone; END_SCHEMA;";
    let root = folder(&[
        ("all.exp", text),
        (
            "lib/x.exp",
            "SCHEMA between; REFERENCE FROM leaf; END_SCHEMA;",
        ),
    ]);
    let loaded = request(root.path(), &["all.exp"], &["ALONE"], &["lib"]).unwrap();
    let names: Vec<_> = loaded
        .roots()
        .into_iter()
        .map(|id| loaded.library[id].name.as_str())
        .collect();
    assert_eq!(loaded.given.len(), 4);
    assert_eq!(names, ["a", "alone"]);
}

#[test]
fn failures_are_told_apart() {
    let root = folder(&[("empty/notes.txt", "")]);
    let failure =
        |files, names, includes| request(root.path(), files, names, includes).unwrap_err();
    assert!(matches!(
        failure(&["missing.exp"], &[], &[]),
        LoadError::Unreadable { .. }
    ));
    assert!(matches!(
        failure(&[], &["measure_schema"], &["missing"]),
        LoadError::Unreadable { .. }
    ));
    assert!(matches!(
        failure(&["empty"], &[], &[]),
        LoadError::EmptyFolder(_)
    ));
    let message = failure(&[], &["mesure_schema"], &["empty"]).to_string();
    assert!(
        message.contains("did you mean `measure_schema`") && message.contains("empty`"),
        "{message}"
    );
}

#[cfg(unix)]
#[test]
fn a_circle_of_links_ends() {
    let root = folder(&[("lib/a.exp", "SCHEMA a; END_SCHEMA;")]);
    std::os::unix::fs::symlink(root.path(), root.path().join("lib/up")).unwrap();
    let loaded = request(root.path(), &["lib"], &[], &[]).unwrap();
    assert_eq!(loaded.library.schemas.len(), 1);
}
