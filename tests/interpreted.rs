//! Runs the table of cases in `tests/cases` through the interpreter. `tests/compiled` runs it through generated code.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use expressc_eval::Validator;
use expressc_load::read_short_names;
use expressc_load::{Request, load};
use expressc_program::Options;
use expressc_runtime::__private::internal::{self, Store, read_bytes, schema_name};
use expressc_runtime::{Finding, ReadOptions, Report};

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

fn validator(file: Option<PathBuf>, root: &str, unoptimised: bool) -> Validator {
    let request = Request {
        files: Vec::from_iter(file),
        names: vec![root.to_owned()],
        lenient: true,
        ..Request::default()
    };
    let loaded = load(&request).unwrap();
    assert!(!loaded.has_errors(), "{}", loaded.render(false));
    let root = loaded
        .given
        .iter()
        .copied()
        .find(|&id| loaded.library[id].name.eq_ignore_ascii_case(root))
        .unwrap();
    let options = Options {
        unoptimised,
        short_names: read_short_names(&[]).unwrap(),
        ..Options::default()
    };
    Validator::new(Arc::new(loaded.library), root, &options)
}

fn validate(validator: &Validator, store: &Store, threads: usize) -> Report {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap();
    pool.install(|| {
        validator
            .bind(store.clone())
            .validate(&internal::Options::default())
            .0
    })
}

/// As `expected.tsv` spells it.
fn token(finding: &Finding) -> String {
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
}

fn errors(report: &Report) -> BTreeSet<String> {
    report.errors().map(token).collect()
}

fn run(folder: &str) {
    let folder = cases().join(folder);
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<_> = table
        .lines()
        .skip(1)
        .map(|row| row.split_once('\t').unwrap_or((row, "")))
        .collect();
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    assert_eq!(
        paths
            .filter(|path| path.extension().is_some_and(|extension| extension == "stp"))
            .count(),
        rows.len()
    );
    for (name, expected) in rows {
        let store = read_bytes(
            &fs::read(folder.join(name)).unwrap(),
            &ReadOptions::default(),
        )
        .unwrap();
        let root = schema_name(&store.header().schemas[0])
            .unwrap()
            .to_lowercase();
        let file = [name, &root]
            .map(|stem| folder.join(stem).with_extension("exp"))
            .into_iter()
            .find(|path| path.exists());
        let (optimised, plain) = (
            validator(file.clone(), &root, false),
            validator(file, &root, true),
        );

        let report = validate(&optimised, &store, 1);
        assert_eq!(
            errors(&report),
            expected.split_whitespace().map(str::to_owned).collect(),
            "{name}:\n{report}"
        );
        assert_eq!(
            validate(&optimised, &store, 4),
            report,
            "{name} on four threads"
        );
        assert_eq!(
            errors(&validate(&plain, &store, 1)),
            errors(&report),
            "{name} without optimisation"
        );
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

/// The cases are too small to be shared out among threads.
#[test]
fn a_large_file_has_the_same_findings_on_any_number_of_threads() {
    let mut file =
        "ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;\n#1=OWNER('a');\n".to_owned();
    (2..=30_000).for_each(|name| match name % 3 {
        0 => writeln!(file, "#{name}=SPECIAL($,{});", name % 3000).unwrap(),
        1 => writeln!(file, "#{name}=LEAF();").unwrap(),
        _ => writeln!(
            file,
            "#{name}=BRANCH((#{}),1);",
            if name % 2 == 0 { 4 } else { 7 }
        )
        .unwrap(),
    });
    let store = read_bytes(
        (file + "ENDSEC;END-ISO-10303-21;").as_bytes(),
        &ReadOptions::default(),
    )
    .unwrap();
    let validator = validator(
        Some(cases().join("language/unique-and-inverse.exp")),
        "s",
        false,
    );
    let report = validate(&validator, &store, 1);
    let count = |rule| {
        report
            .errors()
            .filter(|finding| finding.rule.as_deref() == Some(rule))
            .count()
    };
    assert_eq!(
        [
            count("special.by_number"),
            count("leaf.tree"),
            count("leaf.marks")
        ],
        [9000, 9999, 2]
    );
    assert!(validate(&validator, &store, 5) == report);
}
