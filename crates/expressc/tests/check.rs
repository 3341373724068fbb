//! The contract of `expressc check`.

use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    for (path, text) in [
        (
            "main.exp",
            "SCHEMA main; USE FROM base; END_SCHEMA;".to_owned(),
        ),
        (
            "lib/base.exp",
            "SCHEMA base;\n(* é *) ENTITY e; WHERE x; END_ENTITY; END_SCHEMA;".to_owned(),
        ),
        (
            "unsound.exp",
            "SCHEMA unsound; TYPE t = ARRAY [1:?] OF REAL; END_TYPE; END_SCHEMA;".to_owned(),
        ),
        (
            "suspicious.exp",
            "SCHEMA s; ENTITY e; WHERE 'S.X' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;".to_owned(),
        ),
        (
            "deep.exp",
            format!(
                "SCHEMA deep; TYPE t = {} REAL; END_TYPE; END_SCHEMA;",
                "LIST OF ".repeat(999)
            ),
        ),
    ] {
        std::fs::write(folder.path().join(path), text).unwrap();
    }
    folder
}

fn check(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command
        .current_dir(folder)
        .env_remove("EXPRESSC_PATH")
        .arg("check")
        .args(arguments);
    command
}

fn stdout(output: &Output) -> &str {
    std::str::from_utf8(&output.stdout).unwrap()
}

#[test]
fn exit_codes() {
    let folder = folder();
    for (arguments, code) in [
        (&["lib", "--lenient"][..], 0),
        (&["main.exp", "-I", "lib", "--lenient"], 0),
        (&["main.exp", "-I", "lib"], 1),
        (&["main.exp", "--lenient"], 1),
        (&["unsound.exp"], 0),
        (&["unsound.exp", "--strict"], 1),
        (&["suspicious.exp", "--strict"], 0),
        (&["unsound.exp", "--strict", "--lenient"], 2),
        (&["deep.exp"], 2),
        (&["missing.exp"], 2),
        (&[], 2),
    ] {
        assert_eq!(
            check(&folder, arguments).output().unwrap().status.code(),
            Some(code),
            "{arguments:?}"
        );
    }
}

#[test]
fn json_has_the_place_of_each_fault() {
    let output = check(&folder(), &["lib", "--format", "json"])
        .output()
        .unwrap();
    let file = std::path::Path::new("lib").join("base.exp");
    let expected = json!({"diagnostics": [{
        "severity": "error", "code": "unknown-name", "message": "unknown name `x`",
        "file": file, "line": 2, "column": 25, "help": [],
    }]});
    assert_eq!(
        serde_json::from_str::<Value>(stdout(&output)).unwrap(),
        expected
    );
}

#[test]
fn text_in_a_pipe_has_no_colour() {
    let output = check(&folder(), &["lib"]).output().unwrap();
    assert!(stdout(&output).starts_with("error[unknown-name]: unknown name `x`\n"));
    assert!(
        stdout(&output).ends_with("1 schema checked: 1 error, 0 warnings\n")
            && !stdout(&output).contains('\x1b')
    );
}

#[test]
fn the_environment_names_further_folders() {
    let (folder, path) = (folder(), std::env::join_paths(["gone", "lib"]).unwrap());
    assert!(
        check(&folder, &["main.exp", "--lenient"])
            .env("EXPRESSC_PATH", path)
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (folder, (reader, writer)) = (folder(), std::io::pipe().unwrap());
    drop(reader);
    let output = check(&folder, &["lib"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(1), &[][..])
    );
}
