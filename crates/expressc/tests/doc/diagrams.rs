//! The diagrams follow the notation of EXPRESS-G.

use roxmltree::{Document, Node};

use crate::site::{Site, WORKSHOP, between};

/// Each symbol and line of the first diagram in a file.
fn parts(file: &str) -> Vec<String> {
    let inside = between(file, "<svg", "</svg>").next().unwrap();
    let svg = format!("<svg{inside}</svg>");
    let document = Document::parse(&svg).unwrap();
    let groups = document.descendants().filter(|node| node.has_tag_name("g"));
    groups.map(describe).collect()
}

/// Its classes, the mark at its end, and its texts: `line dashed -o | note`.
fn describe(group: Node<'_, '_>) -> String {
    let mut description = group.attribute("class").unwrap().to_owned();
    for child in group.children() {
        if child.has_tag_name("circle") {
            description += " -o";
        } else if child.attribute("class") == Some("arrow") {
            description += " ->";
        }
    }
    for text in group.descendants().filter(|node| node.has_tag_name("text")) {
        description += " | ";
        description.extend(text.children().filter_map(|line| line.text()));
    }
    description
}

fn assert_has(parts: &[String], expected: &[&str]) {
    for part in expected {
        assert!(
            parts.iter().any(|found| found == part),
            "`{part}` is not among {parts:#?}"
        );
    }
}

#[test]
fn a_schema_diagram_has_every_symbol() {
    let expected = [
        "symbol entity | (ABS) tool",
        "symbol entity | (AE) furniture",
        "symbol entity | *bench",
        "symbol defined | *size",
        "symbol enumeration | grip",
        "symbol select | (EX) holding",
        "symbol simple | NUMBER",
        "symbol constraint | (ABS) *furnished",
        "symbol used | stock. | material | stuff",
        "symbol referenced | stock. | label",
        "symbol junction | 1",
        "symbol junction | &",
        "line thick -o",
        "line dashed ->",
        "line ->",
        "line -o | *name",
        "line dashed -o | note",
        "line -o | (RT) note > remark",
        "line -o | (RT) (DER) reach",
        "line -o | (DER) pitch",
        "line -o | tools S[1:?] | (INV) benches S[0:1]",
        "line -o | (bench.tools) | (INV) racks B[0:?]",
        "line -o | *L[1:most]",
    ];
    let parts = parts(&Site::of(WORKSHOP).read("workshop/diagram.svg"));
    assert_has(&parts, &expected);
    assert_eq!(
        parts.iter().filter(|part| part.contains("(INV)")).count(),
        2
    );
    // Seven subtypes and one extension.
    assert_eq!(
        parts.iter().filter(|part| *part == "line thick -o").count(),
        8
    );
}

#[test]
fn a_neighbourhood_has_supertypes_subtypes_attributes_and_users() {
    let site = Site::of(WORKSHOP);
    let tool = parts(&site.read("workshop/entity.tool.html"));
    let symbols: Vec<_> = tool
        .iter()
        .filter_map(|part| part.strip_prefix("symbol "))
        .collect();
    let expected = [
        "entity centre | (ABS) tool",
        "entity | *bench",
        "select | (EX) holding",
        "referenced | stock. | label",
        "simple | STRING",
        "defined | *size",
        "enumeration | grip",
        "junction | 1",
        "entity | drill",
        "entity | saw",
        "entity | powered",
    ];
    assert_eq!(symbols, expected);
    assert_has(&tool, &["line -o | tools S[1:?] | (INV) benches S[0:1]"]);
    assert_has(
        &parts(&site.read("workshop/entity.drill.html")),
        &["symbol entity | (ABS) tool", "line -o | hand"],
    );
    assert_has(
        &parts(&site.read("workshop/entity.jigsaw.html")),
        &["symbol entity | powered", "symbol entity | saw"],
    );
}

#[test]
fn subtypes_that_may_combine_share_no_oneof() {
    let subtypes = ["a", "b", "c", "d"]
        .map(|name| format!("ENTITY {name} SUBTYPE OF (e); END_ENTITY;"))
        .concat();
    let site = Site::of(&format!(
        "SCHEMA s; ENTITY e SUPERTYPE OF (ONEOF (a, b, c ANDOR d)); END_ENTITY; {subtypes} END_SCHEMA;"
    ));
    assert_eq!(
        crate::site::text(&site.section("s/entity.e.html", "subtypes")),
        "At most one of a b Others c d"
    );
}

#[test]
fn use_is_solid_and_reference_dashed() {
    let site = Site::of(
        "SCHEMA a; USE FROM b (e AS f); END_SCHEMA; SCHEMA b; REFERENCE FROM c; ENTITY e; END_ENTITY; END_SCHEMA;
        SCHEMA c; END_SCHEMA;",
    );
    let expected = [
        "symbol schema | a",
        "symbol schema | b",
        "symbol schema | c",
        "line -o",
        "line dashed -o",
    ];
    assert_eq!(parts(&site.read("imports.svg")), expected);
    assert_has(
        &parts(&site.section("a/index.html", "interfaces")),
        &["line -o | e > f"],
    );
}

#[test]
fn a_long_chain_is_cut_at_references() {
    let mut ring = String::new();
    for number in 0..12 {
        let next = (number + 1) % 12;
        ring += &format!("ENTITY e{number}; next : e{next}; END_ENTITY;");
    }
    let site = Site::of(&format!("SCHEMA s; {ring} END_SCHEMA;"));
    let parts = parts(&site.read("s/diagram.svg"));
    let count = |start: &str| parts.iter().filter(|part| part.starts_with(start)).count();
    assert_eq!(count("symbol entity"), 12);
    assert_eq!(count("line -o | next"), 12);
    assert_eq!(count("symbol elsewhere"), 3);
}

#[test]
fn the_diagram_of_the_readme_is_current() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../docs/material_property.svg"
    );
    let name = "material_property_definition_schema";
    let current = Site::named(name).read(&format!("{name}/diagram.svg"));
    if std::env::var_os("UPDATE_DIAGRAM").is_some() {
        std::fs::write(path, &current).unwrap();
    }
    let saved = std::fs::read_to_string(path).unwrap().replace('\r', "");
    assert!(
        saved == current,
        "run `UPDATE_DIAGRAM=1 cargo test -p expressc --test doc readme`"
    );
}
