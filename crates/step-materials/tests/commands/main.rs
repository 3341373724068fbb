//! `step-materials`, run as a user runs it.

mod assign;
mod faulty_tables;
mod list;
mod report;
mod tables;
mod workbooks;

use std::fs;
use std::process::Command;

use iso10303::mim::Model;
use tempfile::TempDir;

const CERTIFICATE: &str = include_str!("certificate.csv");
const HEADER: &str = "product,constituent,property,value,minimum,maximum,unit,temperature [°C]";

/// An empty folder to work in.
struct Desk(TempDir);

/// What a run of the command gave.
#[derive(Debug)]
struct Answer {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the table as `table`, and its STEP file as `table.stp`, which must have no findings.
    #[track_caller]
    fn importing(table: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.save("table", table);
        desk.succeed(&["import", "table", "-o", "table.stp"]);
        let report = Model::from_bytes(desk.read("table.stp"))
            .unwrap()
            .validate();
        assert!(report.findings().is_empty(), "{report}");
        desk
    }

    fn save(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    fn run(&self, arguments: &[&str]) -> Answer {
        let output = Command::new(env!("CARGO_BIN_EXE_step-materials"))
            .current_dir(&self.0)
            .args(arguments)
            .output()
            .unwrap();
        Answer {
            code: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn succeed(&self, arguments: &[&str]) -> Answer {
        let answer = self.run(arguments);
        assert_eq!(answer.code, 0, "{answer:?}");
        answer
    }

    /// The lines that `list` prints with these arguments.
    #[track_caller]
    fn list(&self, arguments: &[&str]) -> Vec<String> {
        let answer = self.succeed(&[&["list"], arguments].concat());
        answer.stdout.lines().map(str::to_owned).collect()
    }
}

/// What `list` prints of a table that has been imported.
#[track_caller]
fn listed(table: impl AsRef<[u8]>) -> Vec<String> {
    Desk::importing(table).list(&["table.stp"])
}

fn exchange_file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

#[test]
fn a_wrong_call_and_a_missing_file_end_with_2() {
    let desk = Desk::new();
    assert_eq!(desk.run(&["import"]).code, 2);
    assert_eq!(desk.run(&["--help"]).code, 0);
    for arguments in [
        &["import", "gone.csv", "-o", "out"][..],
        &["list", "gone.csv"],
        &["report", "gone.csv", "-o", "out"],
        &[
            "assign",
            "gone.csv",
            "--product=a",
            "--material=b",
            "-o",
            "out",
        ],
    ] {
        let answer = desk.run(arguments);
        assert_eq!(answer.code, 2);
        assert!(answer.stderr.starts_with("error: gone.csv: "), "{answer:?}");
    }
    assert!(!desk.has("out"));
}

#[test]
fn no_output_takes_the_place_of_an_input_of_another_kind() {
    let desk = Desk::importing(CERTIFICATE);
    let file = desk.read("table.stp");
    assert_eq!(desk.run(&["import", "table", "-o", "./table"]).code, 2);
    assert_eq!(
        desk.run(&["report", "table.stp", "-o", "table.stp"]).code,
        2
    );
    assert_eq!(desk.read("table"), CERTIFICATE);
    assert_eq!(desk.read("table.stp"), file);
}
