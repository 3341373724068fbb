//! Generates the tables of `docs/published-rules.md` from the list, and tests that the page has them.

use std::fs;

use super::Class;
use super::list::{self, Entry, Label};
use crate::catalogue;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/published-rules.md");
const END: &str = "<!-- end of the generated table -->";

#[test]
fn the_page_has_the_tables_of_the_list() {
    let entries = list::parse(list::LIST).unwrap();
    let page = fs::read_to_string(PAGE).unwrap();
    let mut wanted = page.clone();
    for (class, label) in [
        ("faulty", Label::Known(Class::Faulty)),
        ("paperwork", Label::Known(Class::Paperwork)),
        ("real", Label::Real),
        ("note", Label::Note),
    ] {
        let mark = format!("<!-- generated from the class {class} -->\n");
        let start = wanted.find(&mark).expect(&mark) + mark.len();
        let end = start + wanted[start..].find(END).expect(END);
        wanted.replace_range(start..end, &table(&entries, label));
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(PAGE, wanted).unwrap();
    }
    assert!(page == wanted, "run this test again with UPDATE_DOCS=1");
}

fn table(entries: &[Entry], label: Label) -> String {
    let mut table = "\n| name | editions | what the report says |\n|---|---|---|\n".to_owned();
    for entry in entries.iter().filter(|entry| entry.label == label) {
        let names = entry.names.join("`, `");
        let mark = if entry.condition.is_some() {
            " †"
        } else {
            ""
        };
        let editions = editions(entry);
        table += &format!("| `{names}`{mark} | {editions} | {} |\n", entry.text);
    }
    table + "\n"
}

fn editions(entry: &Entry) -> String {
    let titles: Vec<String> = entry.editions.iter().map(|one| title(one)).collect();
    titles.join(", ")
}

/// `AP214 edition 1` for `ap214-ed1`, and `AP214` for `ap214-*`.
fn title(pattern: &str) -> String {
    match pattern {
        "ap2*" => "STEP".to_owned(),
        "ifc4*" => "IFC4 and later".to_owned(),
        _ => match catalogue::by_id(pattern) {
            Some(edition) => edition.title.clone(),
            None => pattern.trim_end_matches(['-', '*']).to_ascii_uppercase(),
        },
    }
}
