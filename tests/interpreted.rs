//! Runs the table of cases in `tests/cases` through the interpreter. `tests/compiled` runs it through generated code.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use expressc_eval::Validator;
use expressc_load::{Request, load, read_short_names};
use expressc_program::Options;
use expressc_runtime::__private::internal::{self, Store, read_bytes, schema_name};
use expressc_runtime::{Finding, ReadOptions, Report, Severity};

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

/// Without a file, `root` is a bundled schema.
fn validator(file: Option<&Path>, root: &str, options: Options) -> Validator {
    let request = Request {
        files: Vec::from_iter(file.map(Path::to_owned)),
        names: vec![root.to_owned()],
        lenient: true,
        ..Request::default()
    };
    let loaded = load(&request).unwrap();
    assert!(!loaded.has_errors(), "{}", loaded.render(false));

    let mut given = loaded.given.iter().copied();
    let root = given.find(|&id| loaded.library[id].name.eq_ignore_ascii_case(root));
    let options = Options {
        short_names: read_short_names(&[]).unwrap(),
        ..options
    };
    Validator::new(Arc::new(loaded.library), root.unwrap(), &options)
}

fn unoptimised() -> Options {
    Options {
        unoptimised: true,
        ..Options::default()
    }
}

fn read(file: &[u8]) -> Store {
    read_bytes(file, &ReadOptions::default()).unwrap()
}

fn read_records(records: &str) -> Store {
    let header =
        "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('S'));";
    let file =
        format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{records}ENDSEC;END-ISO-10303-21;");
    read(file.as_bytes())
}

fn validate(validator: &Validator, store: &Store, threads: usize) -> Report {
    let population = validator.bind(store.clone());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    let (report, _timings) = pool
        .build()
        .unwrap()
        .install(|| population.validate(&internal::Options::default()));
    report
}

/// As `expected.tsv` spells it: `kind:instance:rule`.
fn token(finding: &Finding) -> String {
    let mut token = format!("{}:", finding.kind);
    if let Some(instance) = finding.instance {
        token += &instance.to_string();
    }
    if let Some(rule) = &finding.rule {
        token += &format!(":{rule}");
    }
    token
}

fn errors(report: &Report) -> BTreeSet<String> {
    report.errors().map(token).collect()
}

fn tokens(text: &str) -> BTreeSet<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

fn count_exchange_files(folder: &Path) -> usize {
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "stp"))
        .count()
}

fn run_folder(name: &str) {
    let folder = cases().join(name);
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<&str> = table.lines().skip(1).collect();
    assert_eq!(count_exchange_files(&folder), rows.len());
    for row in rows {
        let (file, expected) = row.split_once('\t').unwrap_or((row, ""));
        run_case(&folder, file, &tokens(expected));
    }
}

fn run_case(folder: &Path, name: &str, expected: &BTreeSet<String>) {
    let store = read(&fs::read(folder.join(name)).unwrap());
    let root = schema_name(&store.header().schemas[0]).unwrap();
    let candidates =
        [name, &root.to_lowercase()].map(|stem| folder.join(stem).with_extension("exp"));
    let schema_file = candidates
        .iter()
        .map(PathBuf::as_path)
        .find(|path| path.exists());

    let optimised = validator(schema_file, root, Options::default());
    let report = validate(&optimised, &store, 1);
    assert_eq!(&errors(&report), expected, "{name}:\n{report}");

    let on_four_threads = validate(&optimised, &store, 4);
    assert_eq!(on_four_threads, report, "{name} on four threads");

    let plain = validate(&validator(schema_file, root, unoptimised()), &store, 1);
    assert_eq!(&errors(&plain), expected, "{name} without optimisation");
}

#[test]
fn language() {
    run_folder("language");
}

#[test]
fn parts() {
    run_folder("parts");
}

/// The cases are too small to be shared out among threads.
#[test]
fn a_large_file_has_the_same_findings_on_any_number_of_threads() {
    let mut records = "#1=OWNER('a');\n".to_owned();
    for name in 2..=30_000 {
        records += &match name % 6 {
            0 | 3 => format!("#{name}=SPECIAL($,{});\n", name % 3000),
            1 | 4 => format!("#{name}=LEAF();\n"),
            2 => format!("#{name}=BRANCH((#4),1);\n"),
            _ => format!("#{name}=BRANCH((#7),1);\n"),
        };
    }
    let store = read_records(&records);
    let schema = cases().join("language/unique-and-inverse.exp");
    let validator = validator(Some(&schema), "s", Options::default());

    let report = validate(&validator, &store, 1);
    let count = |rule: &str| {
        let rules = report.errors().map(|finding| finding.rule.as_deref());
        rules.filter(|&own| own == Some(rule)).count()
    };
    assert_eq!(count("special.by_number"), 9000);
    assert_eq!(count("leaf.tree"), 9999);
    assert_eq!(count("leaf.marks"), 2);
    assert!(validate(&validator, &store, 5) == report);
}

#[test]
fn under_open_only_what_an_unknown_instance_may_have_caused_is_a_warning() {
    let store = read_records(
        "#1=SHELL(-1,#2,(#2,#3));\n#2=STRANGER(#5);\n#3=FACE('');\n#4=(FACE('')STRANGER());\n\
         #5=HOOK();\n#6=COAT(#5);\n#7=COAT(#5);\n#8=HOOK();\n#9=STRANGER(#8);\n",
    );
    let schema = cases().join("open.exp");
    for options in [Options::default(), unoptimised()] {
        let open = Options {
            open: true,
            ..options
        };
        let report = validate(&validator(Some(&schema), "s", open), &store, 1);
        let certain = "where:1:shell.size_first where:1:shell.size_last where:1:shell.by_type \
                       where:1:shell.in_a_function where:1:shell.one_is_enough \
                       where:3:face.named where:4:face.named inverse:5:hook.coats";
        assert_eq!(errors(&report), tokens(certain), "{report}");

        let is_doubtful =
            |finding: &&Finding| finding.severity == Severity::Warning && finding.rule.is_some();
        let warnings = report.findings().iter().filter(is_doubtful);
        let doubtful = "where:1:shell.either where:1:shell.unknown_alone inverse:8:hook.coats";
        assert_eq!(BTreeSet::from_iter(warnings.map(token)), tokens(doubtful));
    }
}
