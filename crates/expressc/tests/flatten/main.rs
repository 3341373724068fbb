//! The contract of `expressc flatten`.

mod cases;
mod command;
mod properties;

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

fn expressc(folder: impl AsRef<Path>, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command.current_dir(folder).env_remove("EXPRESSC_PATH");
    command.args(arguments).output().unwrap()
}

/// A folder with short forms whose root is `s`, and their long form, which has passed `check`.
struct Forms(TempDir);

impl Forms {
    fn new(short_forms: &str) -> Forms {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("short.exp"), short_forms).unwrap();
        let commands: [&[&str]; 3] = [
            &["flatten", "short.exp", "--root", "s", "-o", "long.exp"],
            &["check", "long.exp"],
            &["fmt", "--check", "long.exp"],
        ];
        for command in commands {
            let output = expressc(&folder, command);
            let said = [&output.stdout[..], &output.stderr].concat();
            assert!(
                output.status.success(),
                "{}",
                String::from_utf8_lossy(&said)
            );
        }
        Forms(folder)
    }

    fn long_form(&self) -> String {
        fs::read_to_string(self.0.path().join("long.exp")).unwrap()
    }

    /// The errors of a file with these records, as `kind:instance`, under the short forms and under the long form.
    fn errors(&self, records: &str) -> [Vec<String>; 2] {
        [("short.exp", "S"), ("long.exp", "S_LF")].map(|(schema, name)| {
            let file = format!(
                "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
                 FILE_SCHEMA(('{name}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
            );
            fs::write(self.0.path().join("file.stp"), file).unwrap();
            let command = ["validate", "file.stp", "--schema", schema, "--format", "json"];
            errors_in(&expressc(&self.0, &command).stdout)
        })
    }
}

fn errors_in(report: &[u8]) -> Vec<String> {
    let report: Value = serde_json::from_slice(report).unwrap();
    let mut errors = Vec::new();
    for finding in report["findings"].as_array().unwrap() {
        if finding["severity"] == "error" || finding["kind"] == "unevaluated" {
            let kind = finding["kind"].as_str().unwrap();
            let instance = finding["instance"].as_u64().map(|name| name.to_string());
            errors.push(format!("{kind}:{}", instance.unwrap_or_default()));
        }
    }
    errors.sort();
    errors
}
