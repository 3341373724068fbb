//! The contract of `expressc validate`.

mod baseline;
mod causes;
mod contract;
mod editions;
mod fetching;
mod html;
mod inputs;
mod known;
mod limits;
mod manual;
mod owners;
mod report;
mod rules;
mod schemas;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const SHOP: &str = "SCHEMA shop;
ENTITY Part;
  name : STRING;
  mass : REAL;
WHERE
  Heavy : mass > 0.0;
  named : name <> '';
END_ENTITY;
END_SCHEMA;
";

/// Its first record is on line 8.
fn exchange_file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// A folder with `lib/shop.exp`, `good.stp` and `bad.stp`.
struct Desk(TempDir);

/// What a run of the command gave.
struct Answer {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
            .with("lib/shop.exp", SHOP)
            .with("good.stp", exchange_file("SHOP", "#1=PART('a',1.);"))
            .with(
                "bad.stp",
                exchange_file("SHOP", "#1=PART('a',1.);\n#2=PART('',-2.);"),
            )
    }

    fn with(self, path: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    /// With `s.exp` and `s.stp`.
    fn with_case(self, declarations: &str, records: &str) -> Self {
        self.with("s.exp", format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;"))
            .with("s.stp", exchange_file("S", records))
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command
            .current_dir(&self.0)
            .env_remove("EXPRESSC_PATH")
            .env("EXPRESSC_CACHE", "cache")
            .env("EXPRESSC_TEST_CATALOGUE", "catalogue.tsv")
            .env("EXPRESSC_TEST_KNOWN_RULES", "known-rules.txt")
            .arg("validate")
            .args(arguments.split_whitespace());
        command
    }

    fn run(&self, arguments: &str) -> Answer {
        self.pipe(b"", arguments)
    }

    fn pipe(&self, input: &[u8], arguments: &str) -> Answer {
        let mut command = self.command(arguments);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Answer {
            code: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Answer {
    fn lines(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// One field of each finding in the first file.
    fn each(&self, field: &str) -> Vec<String> {
        let text = |finding: &Value| match &finding[field] {
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        let lines = self.lines();
        let findings = lines[0]["findings"].as_array().unwrap();
        findings.iter().map(text).collect()
    }

    #[track_caller]
    fn assert_says(&self, text: &str) {
        assert!(self.stdout.contains(text), "{}{}", self.stdout, self.stderr);
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert!(
            self.code == 2 && self.stderr.contains(cause),
            "exit {}: {}",
            self.code,
            self.stderr
        );
    }
}
