//! `expressc diff`, run as a user runs it.

mod contract;
mod table;

use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

fn expressc(folder: &TempDir, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command
        .current_dir(folder)
        .env_remove("EXPRESSC_PATH")
        .args(arguments.split(' '))
        .output()
        .unwrap()
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

/// Each change as `kind item`, with ` breaking` if it is.
fn changes(output: &Output) -> Vec<String> {
    let json: Value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", text(&output.stderr)));
    let mut lines = Vec::new();
    for change in json["changes"].as_array().unwrap() {
        let kind = change["change"].as_str().unwrap();
        let item = change["item"].as_str().unwrap();
        let mut line = format!("{kind} {item}");
        if change["breaking"].as_bool().unwrap() {
            line += " breaking";
        }
        lines.push(line);
    }
    lines
}
