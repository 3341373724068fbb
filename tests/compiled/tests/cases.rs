//! The table of cases that the interpreter runs too, through generated code.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use expressc_compiled_tests::validate_and_write;
use expressc_runtime::{FindingKind, Report};

/// The errors, as `expected.tsv` spells them.
fn errors(report: &Report) -> BTreeSet<String> {
    let token = |finding: &expressc_runtime::Finding| {
        let instance = finding
            .instance
            .map(|name| name.to_string())
            .unwrap_or_default();
        let rule = finding
            .rule
            .as_ref()
            .map(|rule| format!(":{rule}"))
            .unwrap_or_default();
        format!("{}:{instance}{rule}", finding.kind)
    };
    report.errors().map(token).collect()
}

fn schema_of(path: &Path, file: &[u8]) -> String {
    if path.with_extension("exp").exists() {
        return path.file_stem().unwrap().to_str().unwrap().to_owned();
    }
    let text = String::from_utf8_lossy(file);
    text.split_once("FILE_SCHEMA(('")
        .unwrap()
        .1
        .split('\'')
        .next()
        .unwrap()
        .to_lowercase()
}

fn run(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../cases")
        .join(folder);
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 10);
    for row in table.lines().skip(1) {
        let (name, expected) = row.split_once('\t').unwrap_or((row, ""));
        let (path, expected) = (
            folder.join(name),
            expected.split_whitespace().map(str::to_owned).collect(),
        );
        let file = fs::read(&path).unwrap();
        let schema = schema_of(&path, &file);
        let (report, written) = validate_and_write(&schema, &file).expect(name);
        assert_eq!(errors(&report), expected, "{name}");

        let (again, rewritten) = validate_and_write(&schema, &written).expect(name);
        assert_eq!(again.instances(), report.instances(), "{name}");
        if report
            .errors()
            .all(|finding| finding.kind != FindingKind::Syntax)
        {
            assert_eq!(errors(&again), expected, "{name}, written and read again");
            assert_eq!(
                String::from_utf8_lossy(&rewritten),
                String::from_utf8_lossy(&written),
                "{name}"
            );
        }
    }
}

#[test]
fn language() {
    run("language");
}

#[test]
fn parts() {
    run("parts");
}
