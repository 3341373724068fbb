//! The table of cases that the interpreter runs too, through generated code.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use expressc_compiled_tests::validate_and_write;
use expressc_runtime::{Finding, FindingKind, Report};

/// The errors, as `expected.tsv` spells them.
fn errors(report: &Report) -> BTreeSet<String> {
    report.errors().map(spelling).collect()
}

fn spelling(finding: &Finding) -> String {
    let mut text = format!("{}:", finding.kind);
    if let Some(instance) = finding.instance {
        text += &instance.to_string();
    }
    if let Some(rule) = &finding.rule {
        text += &format!(":{rule}");
    }
    text
}

/// The schema beside the file, or else the one that its header names.
fn schema_of(path: &Path, file: &[u8]) -> String {
    if path.with_extension("exp").exists() {
        return path.file_stem().unwrap().to_str().unwrap().to_owned();
    }
    let text = String::from_utf8_lossy(file);
    let (_, rest) = text.split_once("FILE_SCHEMA(('").unwrap();
    let (name, _) = rest.split_once('\'').unwrap();
    name.to_lowercase()
}

fn run(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../cases")
        .join(folder);
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 10);
    for row in table.lines().skip(1) {
        let (name, expected) = row.split_once('\t').unwrap_or((row, ""));
        let expected = expected.split_whitespace().map(str::to_owned).collect();
        run_case(&folder, name, &expected);
    }
}

fn run_case(folder: &Path, name: &str, expected: &BTreeSet<String>) {
    let path = folder.join(name);
    let file = fs::read(&path).unwrap();
    let schema = schema_of(&path, &file);
    let (report, written) = validate_and_write(&schema, &file).expect(name);
    assert_eq!(&errors(&report), expected, "{name}");

    let (again, rewritten) = validate_and_write(&schema, &written).expect(name);
    assert_eq!(again.instances(), report.instances(), "{name}");
    // Writing may mend a fault of syntax.
    if report
        .errors()
        .any(|finding| finding.kind == FindingKind::Syntax)
    {
        return;
    }
    assert_eq!(&errors(&again), expected, "{name}, written and read again");
    assert_eq!(
        String::from_utf8_lossy(&rewritten),
        String::from_utf8_lossy(&written),
        "{name}"
    );
}

#[test]
fn language() {
    run("language");
}

#[test]
fn parts() {
    run("parts");
}
