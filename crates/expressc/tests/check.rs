//! The contract of `expressc check`.

use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    let write = |path: &str, text: &str| std::fs::write(folder.path().join(path), text).unwrap();

    write("main.exp", "SCHEMA main; USE FROM base; END_SCHEMA;");
    write(
        "lib/base.exp",
        "SCHEMA base;\n(* é *) ENTITY e; WHERE x; END_ENTITY; END_SCHEMA;",
    );
    write(
        "sign.exp",
        "SCHEMA s;\nFUNCTION sign (x : REAL) : INTEGER;\nIF x > 0 THEN RETURN (1); END_IF; END_FUNCTION; END_SCHEMA;",
    );
    write(
        "suspicious.exp",
        "SCHEMA s; ENTITY e; WHERE 'S.X' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;",
    );
    write(
        "sheet.exp",
        "SCHEMA s;\nTYPE value_qualifier = REAL; END_TYPE;\nENTITY e; q : valueQualifier; END_ENTITY;\nEND_SCHEMA;",
    );
    let lists = "LIST OF ".repeat(999);
    write(
        "deep.exp",
        &format!("SCHEMA deep; TYPE t = {lists} REAL; END_TYPE; END_SCHEMA;"),
    );
    folder
}

fn command(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command.current_dir(folder);
    command.env_remove("EXPRESSC_PATH");
    command.arg("check").args(arguments);
    command
}

fn check(arguments: &[&str]) -> Output {
    command(&folder(), arguments).output().unwrap()
}

fn stdout(output: &Output) -> &str {
    std::str::from_utf8(&output.stdout).unwrap()
}

#[test]
fn exit_codes() {
    for (arguments, code) in [
        (&["lib", "--lenient"][..], 0),
        (&["main.exp", "-I", "lib", "--lenient"], 0),
        (&["main.exp", "-I", "lib"], 1),
        (&["main.exp", "--lenient"], 1),
        (&["sign.exp"], 0),
        (&["sign.exp", "--strict"], 1),
        (&["suspicious.exp", "--strict"], 0),
        (&["sign.exp", "--strict", "--lenient"], 2),
        (&["deep.exp"], 2),
        (&["missing.exp"], 2),
        (&[], 2),
    ] {
        assert_eq!(check(arguments).status.code(), Some(code), "{arguments:?}");
    }
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let page = std::fs::read_to_string("../../docs/diagnostics.md").unwrap();
    let page = page.replace("\r\n", "\n");
    for arguments in [&["sheet.exp"][..], &["--strict", "sign.exp"]] {
        let output = check(arguments);
        let session = format!(
            "$ expressc check {}\n{}```",
            arguments.join(" "),
            stdout(&output)
        );
        assert!(page.contains(&session), "{session}");
    }
}

#[test]
fn json_has_the_place_of_each_fault() {
    let output = check(&["lib", "--format", "json"]);
    let report: Value = serde_json::from_str(stdout(&output)).unwrap();
    let file = Path::new("lib").join("base.exp");
    let expected = json!({"diagnostics": [{
        "severity": "error", "code": "unknown-name", "message": "unknown name `x`",
        "file": file, "line": 2, "column": 25, "help": [],
    }]});
    assert_eq!(report, expected);
}

#[test]
fn text_in_a_pipe_has_no_colour() {
    let output = check(&["lib"]);
    let text = stdout(&output);
    assert!(text.starts_with("error[unknown-name]: unknown name `x`\n"));
    assert!(text.ends_with("1 schema checked: 1 error, 0 warnings\n"));
    assert!(!text.contains('\x1b'));
}

#[test]
fn the_environment_names_further_folders() {
    let folder = folder();
    let mut command = command(&folder, &["main.exp", "--lenient"]);
    command.env(
        "EXPRESSC_PATH",
        std::env::join_paths(["gone", "lib"]).unwrap(),
    );
    assert!(command.output().unwrap().status.success());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = folder();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = command(&folder, &["lib"]);
    command.stdout(writer).stderr(Stdio::piped());

    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.is_empty());
}

#[test]
fn lints_are_warnings_that_can_be_allowed() {
    let folder = folder();
    let idle = "SCHEMA s; PROCEDURE p (x : REAL); END_PROCEDURE; END_SCHEMA;";
    std::fs::write(folder.path().join("idle.exp"), idle).unwrap();
    for (arguments, code, printed) in [
        (&["idle.exp"][..], 0, "0 warnings"),
        (
            &["idle.exp", "--lint", "--strict"],
            0,
            "warning[unused-parameter]",
        ),
        (
            &[
                "idle.exp",
                "--lint",
                "--allow",
                "loop-index,unused-parameter",
            ],
            0,
            "0 warnings",
        ),
        (
            &["sign.exp", "--strict", "--allow", "missing-return"],
            0,
            "0 errors",
        ),
        (&["sheet.exp", "--allow", "unknown-type"], 1, "1 error"),
        (
            &["idle.exp", "--allow", "loop-indx"],
            2,
            "did you mean `loop-index`?",
        ),
    ] {
        let output = command(&folder, arguments).output().unwrap();
        let text = stdout(&output).to_owned() + &String::from_utf8_lossy(&output.stderr);
        assert!(text.contains(printed), "{arguments:?}: {text}");
        assert_eq!(output.status.code(), Some(code), "{arguments:?}");
    }
}
