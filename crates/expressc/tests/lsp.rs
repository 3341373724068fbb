//! `expressc lsp` as a process. What it answers is tested in the crate `expressc-lsp`.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

fn converse(arguments: &[&str], messages: &[Value]) -> Output {
    let mut server = Command::new(env!("CARGO_BIN_EXE_expressc"))
        .arg("lsp")
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = server.stdin.take().unwrap();
    for message in messages.iter().map(Value::to_string) {
        write!(input, "Content-Length: {}\r\n\r\n{message}", message.len()).unwrap();
    }
    drop(input);
    server.wait_with_output().unwrap()
}

#[test]
fn the_options_reach_the_server_and_the_exit_code_tells_of_the_shutdown() {
    let text =
        "SCHEMA s; PROCEDURE p (x : REAL); LOCAL y : REAL; END_LOCAL; END_PROCEDURE; END_SCHEMA;";
    let document =
        json!({ "uri": "untitled:1", "languageId": "express", "version": 1, "text": text });
    let messages = [
        json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        json!({ "id": 2, "method": "shutdown" }),
    ];
    let output = converse(
        &["--stdio", "--lint", "--allow", "unused-variable"],
        &messages,
    );
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(
        printed.contains("unused-parameter") && !printed.contains("unused-variable"),
        "{printed}"
    );
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(converse(&[], &messages[..1]).status.code(), Some(1));
}

#[test]
fn a_missing_folder_is_refused() {
    let output = converse(&["-I", "nowhere"], &[]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot read nowhere"));
}
