//! The contract of `expressc show`.

mod instances;
mod summary;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const CART: &str = include_str!("cart.stp");

/// Its first record is on line 8.
fn exchange_file(schemas: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schemas}'));\nENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// A folder with `cart.stp`, and with the schemas `cad` and `bim` on the path.
struct Desk(TempDir);

struct Answer {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
            .with("cad.exp", include_str!("cad.exp"))
            .with("bim.exp", include_str!("bim.exp"))
            .with("cart.stp", CART)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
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
            .env("EXPRESSC_PATH", ".")
            .env("EXPRESSC_CACHE", "cache")
            .arg("show")
            .args(arguments.split_whitespace());
        command
    }

    fn run(&self, arguments: &str) -> Answer {
        let output = self.command(arguments).output().unwrap();
        Answer {
            code: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// What a run prints that must succeed.
    #[track_caller]
    fn shown(&self, arguments: &str) -> String {
        let answer = self.run(arguments);
        assert_eq!((answer.code, answer.stderr.as_str()), (0, ""));
        answer.stdout
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Vec<Value> {
        let lines = self.shown(&format!("{arguments} --format json"));
        let parsed = lines.lines().map(serde_json::from_str);
        parsed.collect::<Result<_, _>>().unwrap()
    }
}

impl Answer {
    #[track_caller]
    fn assert_ends(&self, code: i32, complaint: &str) {
        assert!(
            self.code == code && self.stderr.contains(complaint),
            "exit {}: {}",
            self.code,
            self.stderr
        );
    }
}
