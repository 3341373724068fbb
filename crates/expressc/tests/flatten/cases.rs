//! Each case is short forms, and records with the errors that both forms must find. A snapshot shows the long form.

use std::fs;

use crate::Forms;

fn case(name: &str) {
    let stem = format!("{}/tests/flatten/cases/{name}", env!("CARGO_MANIFEST_DIR"));
    let forms = Forms::new(&fs::read_to_string(format!("{stem}.exp")).unwrap());
    let text = fs::read_to_string(format!("{stem}.txt")).unwrap();
    let (records, expected) = text.split_once("errors:").unwrap();
    let expected: Vec<&str> = expected.split_whitespace().collect();

    let [short, long] = forms.errors(records);
    assert_eq!(short, expected, "under the short forms");
    assert_eq!(long, expected, "under the long form");
    insta::assert_snapshot!(name, forms.long_form());
}

#[test]
fn enumerations() {
    case("enumerations");
}

#[test]
fn lost_members() {
    case("lost_members");
}

#[test]
fn names() {
    case("names");
}

#[test]
fn pruning() {
    case("pruning");
}

#[test]
fn remarks() {
    case("remarks");
}

#[test]
fn strings() {
    case("strings");
}

/// The one kind of finding that changes: see docs/long-forms.md.
#[test]
fn an_item_of_a_sibling_extension_is_still_an_error() {
    let forms = Forms::new(include_str!("cases/enumerations.exp"));
    let [short, long] = forms.errors("#1=GLOVE(.RIGHT.,.NONE.);");
    assert_eq!(short, ["attribute:1"]);
    assert_eq!(long, ["where:1"]);
}
