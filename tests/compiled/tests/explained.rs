//! Generated code with explanations says of each violation what the command's interpreter says.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use expressc_compiled_tests::{explained_building, explained_manual, validate_and_write};
use expressc_eval::Validator;
use expressc_load::{Request, load, read_short_names};
use expressc_program::Options;
use expressc_runtime::__private::internal::{self, read_bytes};
use expressc_runtime::{Finding, FindingKind, ReadOptions, Report};

const PAGE: &str = include_str!("../../../docs/generated-code.md");

/// The name that the generated code has for a case's schema, and how to load that schema.
fn schema_of(case: &Path, file: &[u8]) -> (String, Request) {
    let mut request = Request {
        lenient: true,
        ..Request::default()
    };
    let beside = case.with_extension("exp");
    if beside.exists() {
        let stem = case.file_stem().unwrap().to_str().unwrap();
        let root = if stem == "rolling_mill" { stem } else { "s" };
        request.files.push(beside);
        request.names.push(root.to_owned());
        return (stem.to_owned(), request);
    }
    let text = String::from_utf8_lossy(file);
    let (_, rest) = text.split_once("FILE_SCHEMA(('").unwrap();
    let name = rest.split_once('\'').unwrap().0.to_lowercase();
    let declaring = case.with_file_name(format!("{name}.exp"));
    request
        .files
        .extend(declaring.exists().then_some(declaring));
    request.names.push(name.clone());
    (name, request)
}

fn interpreted(request: &Request, file: &[u8]) -> Report {
    let loaded = load(request).unwrap();
    let mut given = loaded.given.iter().copied();
    let is_root = |name: &str| name.eq_ignore_ascii_case(&request.names[0]);
    let root = given.find(|&id| is_root(&loaded.library[id].name)).unwrap();
    let options = Options {
        short_names: read_short_names(&[]).unwrap(),
        ..Options::default()
    };
    let validator = Validator::new(Arc::new(loaded.library), root, &options);
    let store = read_bytes(file, &ReadOptions::default()).unwrap();
    let environment = validator.bind(store);
    environment.validate(&internal::Options::default()).0
}

fn cases(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new("../cases").join(folder);
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let names = table
        .lines()
        .skip(1)
        .filter_map(|row| row.split('\t').next());
    names.map(|name| folder.join(name)).collect()
}

fn is_violation(finding: &&Finding) -> bool {
    matches!(finding.kind, FindingKind::Where | FindingKind::Global)
}

/// Gives the number of violations.
fn compare(case: &Path) -> usize {
    let file = fs::read(case).unwrap();
    let (schema, request) = schema_of(case, &file);
    let (found, _) = validate_and_write(&schema, &file).unwrap();
    let wanted = interpreted(&request, &file);
    for (found, wanted) in found.findings().iter().zip(wanted.findings()) {
        assert_eq!(found, wanted, "{}", case.display());
    }
    assert_eq!(found.to_string(), wanted.to_string());
    assert_eq!(
        serde_json::to_value(&found).unwrap(),
        serde_json::to_value(&wanted).unwrap()
    );
    found.findings().iter().filter(is_violation).count()
}

#[test]
fn on_the_cases_of_the_language() {
    let violations: usize = cases("language").iter().map(|case| compare(case)).sum();
    assert!(violations > 100, "{violations}");
}

#[test]
fn on_the_cases_of_the_bundled_parts() {
    let violations: usize = cases("parts").iter().map(|case| compare(case)).sum();
    assert!(violations > 5, "{violations}");
}

fn messages(report: &Report) -> Vec<&str> {
    let violations = report.findings().iter().filter(is_violation);
    violations.map(|finding| finding.message.as_str()).collect()
}

fn exchange_file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

#[test]
fn the_manual_shows_what_is_printed() {
    let file = exchange_file("SHOP", "#1=PART('nut',0.);");
    let model = explained_manual::Model::from_bytes(file).unwrap();
    let report = model.validate();
    let printed = report.errors().next().unwrap().to_string();
    assert!(PAGE.contains(&format!("\n{printed}\n")), "{printed}");
    assert!(printed.contains("`weight` is 0"), "{printed}");
}

#[test]
fn one_instance_is_explained_as_it_is_after_each_edit() {
    use explained_manual::{Model, Part};

    let part = |weight| Part {
        name: "nut".into(),
        weight: Some(weight),
    };
    let mut model = Model::new();
    let nut = model.add(part(-1.5));
    let report = model.validate_instance(nut).unwrap();
    assert_eq!(messages(&report), ["`weight` is -1.5"]);

    let before = model.clone();
    model.replace(nut, part(-2.5)).unwrap();
    let washer = model.add(part(-3.5));
    for (model, id, message) in [
        (&model, nut, "`weight` is -2.5"),
        (&model, washer, "`weight` is -3.5"),
        (&before, nut, "`weight` is -1.5"),
    ] {
        assert_eq!(messages(&model.validate_instance(id).unwrap()), [message]);
    }

    model.remove(nut).unwrap();
    assert_eq!(messages(&model.validate()), ["`weight` is -3.5"]);
}

#[test]
fn a_part_of_a_schema_is_explained_with_its_short_names_and_subtypes() {
    let records = "#1=STNWLL('a',-3,$,0);\n#2=STRANGER();";
    let model = explained_building::Model::from_bytes(exchange_file("BUILDING", records)).unwrap();
    let report = model.validate();
    let mut found = messages(&report);
    found.sort_unstable();
    assert_eq!(found, ["`height` is -3", "`layers` is 0"]);
}
