//! In the files of `cases/`, a line that ends in `-- finds CODE` must get that warning, and no other line may get any.

use std::path::Path;

use expressc_load::{Request, load};
use expressc_syntax::Code;

type Found = Vec<(u32, String)>;

fn linted(path: &Path) -> Found {
    let request = Request {
        files: vec![path.to_owned()],
        ..Request::default()
    };
    let mut loaded = load(&request).unwrap();
    expressc_lint::lint(&mut loaded);
    let mut found = Vec::new();
    for diagnostic in &loaded.diagnostics {
        let line = loaded.library.sources.location(diagnostic.span).line;
        found.push((line, diagnostic.code.as_str().to_owned()));
    }
    found
}

fn expected(path: &Path) -> Found {
    let mut expected = Vec::new();
    for (number, line) in (1..).zip(std::fs::read_to_string(path).unwrap().lines()) {
        if let Some((_, codes)) = line.split_once("-- finds ") {
            expected.extend(codes.split(' ').map(|code| (number, code.to_owned())));
        }
    }
    expected
}

#[test]
fn each_lint_is_on_exactly_the_marked_lines() {
    let mut seen = Vec::new();
    for path in expressc_load::schema_files(Path::new("tests/cases")) {
        let found = linted(&path);
        assert_eq!(found, expected(&path), "{}", path.display());
        seen.extend(found.into_iter().map(|(_, code)| code));
    }
    for code in Code::ALL.iter().filter(|code| code.is_lint()) {
        assert!(
            seen.iter().any(|seen| seen == code.as_str()),
            "{code:?} has no case"
        );
    }
}

#[test]
fn only_the_given_schemas_are_judged() {
    let folder = tempfile::tempdir().unwrap();
    let base =
        "SCHEMA base; FUNCTION one (x : REAL) : REAL; RETURN (1.0); END_FUNCTION; END_SCHEMA;";
    let top = "SCHEMA top; REFERENCE FROM base (one); END_SCHEMA;";
    std::fs::write(folder.path().join("base.exp"), base).unwrap();
    std::fs::write(folder.path().join("top.exp"), top).unwrap();
    let request = Request {
        files: vec![folder.path().join("top.exp")],
        includes: vec![folder.path().to_owned()],
        ..Request::default()
    };
    let mut loaded = load(&request).unwrap();
    expressc_lint::lint(&mut loaded);
    let codes: Vec<_> = loaded.diagnostics.iter().map(|each| each.code).collect();
    assert_eq!(codes, [Code::UnusedImport]);
}
