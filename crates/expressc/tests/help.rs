//! What the command line says about itself.

use std::process::Command;

fn stdout(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_expressc"))
        .args(arguments)
        .output()
        .unwrap();
    assert!(output.status.success(), "{arguments:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_command_has_examples() {
    for command in [
        "check",
        "completions",
        "diff",
        "doc",
        "flatten",
        "fmt",
        "generate",
        "show",
        "validate",
    ] {
        assert!(
            stdout(&[command, "--help"]).contains(&format!("\n  expressc {command} ")),
            "{command}"
        );
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(
            stdout(&["completions", shell]).contains("runtime-git"),
            "{shell}"
        );
    }
}
