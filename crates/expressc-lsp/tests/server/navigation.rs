//! Definition, references, hover, symbols and formatting.

use expressc_lsp::Options;
use serde_json::{Value, json};

use crate::editor::{Editor, before, edited, places};
use crate::{BASE, SHOP};

fn definition(marked_shop: &str) -> Vec<String> {
    let mut editor = Editor::with(&[("base.exp", BASE)]);
    let place = editor.open_at("shop.exp", marked_shop);
    places(&editor.ask("textDocument/definition", place))
}

#[test]
fn each_kind_of_name_leads_to_its_declaration() {
    for (part, declaration) in [
        ("base (", "base.exp 0:7"),
        ("tool;", "base.exp 2:7"),
        (";\nWHERE", "base.exp 2:7"),
        ("name =", "base.exp 3:2"),
        ("each.name", "shop.exp 4:23"),
        ("holds :", "shop.exp 2:23"),
        ("TOOL'", "base.exp 2:7"),
    ] {
        assert_eq!(definition(&before(SHOP, part)), [declaration], "{part}");
    }
}

#[test]
fn a_name_in_faulty_text_leads_there_too() {
    let half_typed = SHOP.replace("each.name = '')) = 0;", "each.‸name =");
    assert_eq!(definition(&half_typed), ["base.exp 3:2"]);
}

#[test]
fn an_attribute_of_a_select_has_several_declarations() {
    let text = "SCHEMA s; TYPE either = SELECT (a, b); END_TYPE;
ENTITY a; id : STRING; END_ENTITY;
ENTITY b; id : STRING; END_ENTITY;
ENTITY c; id : STRING; x : either; WHERE x.‸id <> ''; END_ENTITY; END_SCHEMA;";
    assert_eq!(definition(text), ["shop.exp 1:10", "shop.exp 2:10"]);
}

#[cfg(unix)]
#[test]
fn a_bundled_schema_is_shown_in_a_copy() {
    let mut editor = Editor::with(&[]);
    let place = editor.open_at(
        "a.exp",
        "SCHEMA a; USE FROM measure_schema (‸si_unit); END_SCHEMA;",
    );
    let location = &editor.ask("textDocument/definition", place)[0];
    let copy =
        std::fs::read_to_string(&location["uri"].as_str().unwrap()["file://".len()..]).unwrap();
    let line = location["range"]["start"]["line"].as_u64().unwrap();
    assert!(
        copy.lines()
            .nth(line as usize)
            .unwrap()
            .contains("ENTITY si_unit")
    );
}

#[test]
fn references_are_found_in_closed_files_and_under_other_names() {
    let mut editor = Editor::with(&[
        ("shop.exp", SHOP),
        (
            "van.exp",
            "SCHEMA van; USE FROM shop (tool AS cargo); END_SCHEMA;",
        ),
        (
            "trip.exp",
            "SCHEMA trip; USE FROM van; ENTITY leg; load : cargo; END_ENTITY; END_SCHEMA;",
        ),
        (
            "other.exp",
            "SCHEMA other; ENTITY tool; next : tool; END_ENTITY; END_SCHEMA;",
        ),
    ]);
    let mut place = editor.open_at("base.exp", &before(BASE, "tool;"));
    place["context"] = json!({ "includeDeclaration": false });
    let expected = [
        "base.exp 6:8",
        "base.exp 7:8",
        "base.exp 7:45",
        "base.exp 8:23",
        "shop.exp 1:15",
        "shop.exp 2:38",
        "shop.exp 5:21",
        "van.exp 0:27",
        "van.exp 0:35",
        "trip.exp 0:46",
    ];
    assert_eq!(
        places(&editor.ask("textDocument/references", place.clone())),
        expected
    );
    let highlights = editor.ask("textDocument/documentHighlight", place);
    assert_eq!(highlights.as_array().unwrap().len(), 5);
}

#[test]
fn hover_shows_the_declaration_and_its_remark_as_text() {
    let mut editor = Editor::uninitialized(Options::default());
    editor.save("base.exp", BASE);
    editor.initialize(json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } }));
    let mut hover = |part: &str| {
        let place = editor.open_at("shop.exp", &before(SHOP, part));
        editor.ask("textDocument/hover", place)["contents"]["value"].clone()
    };
    let entity = "```express\n-- in base\nENTITY tool;\n  name : STRING;\n  look : finish;\nEND_ENTITY;\n```";
    assert_eq!(
        hover("tool;"),
        format!("{entity}\n\nSomething to \\*work\\* with.")
    );
    assert_eq!(
        hover("name ="),
        "```express\n-- of tool\nname : STRING;\n```\n\nNote: See it."
    );
    assert_eq!(hover("each.name"), "```express\neach : tool\n```");
    assert_eq!(hover("WHERE"), Value::Null);
}

fn names(symbols: &Value) -> Vec<&str> {
    symbols
        .as_array()
        .unwrap()
        .iter()
        .map(|symbol| symbol["name"].as_str().unwrap())
        .collect()
}

#[test]
fn symbols_are_nested_for_an_editor_that_can_show_that() {
    let mut editor = Editor::uninitialized(Options::default());
    editor.initialize(json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } }));
    editor.open("base.exp", &BASE.replace("teeth : INTEGER;", "teeth :"));
    let symbols = editor.ask("textDocument/documentSymbol", editor.document("base.exp"));
    let declarations = &symbols[0]["children"];
    assert_eq!(names(declarations), ["finish", "tool", "saw", "is_sharp"]);
    assert_eq!(names(&declarations[1]["children"]), ["name", "look"]);

    let mut editor = Editor::with(&[("base.exp", BASE), ("shop.exp", SHOP)]);
    let symbols = editor.ask("textDocument/documentSymbol", editor.document("shop.exp"));
    assert_eq!(names(&symbols), ["shop", "shelf", "holds"]);
    let symbols = editor.ask("workspace/symbol", json!({ "query": "SH" }));
    assert_eq!(names(&symbols), ["shop", "shelf", "finish", "is_sharp"]);
}

#[test]
fn formatting_gives_what_fmt_gives_and_leaves_faulty_text() {
    let mut editor = Editor::with(&[]);
    let mut parameters = editor.document("shop.exp");
    parameters["options"] = json!({ "tabSize": 8, "insertSpaces": false });
    editor.open("shop.exp", SHOP);
    let edits = editor.ask("textDocument/formatting", parameters.clone());
    assert_ne!(edited(SHOP, &edits), SHOP);
    assert_eq!(edited(SHOP, &edits), expressc_fmt::format(SHOP).unwrap());

    editor.change("shop.exp", json!({ "text": "SCHEMA shop; ENTITY" }));
    assert_eq!(
        editor.ask("textDocument/formatting", parameters),
        Value::Null
    );
}
