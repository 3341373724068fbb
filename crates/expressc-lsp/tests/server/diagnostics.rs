//! Diagnostics follow the buffers and the disk.

use expressc_lsp::Options;
use expressc_syntax::Code;
use serde_json::json;

use crate::editor::Editor;
use crate::{BASE, SHOP};

const NONE: [&str; 0] = [];

#[test]
fn columns_count_utf16_whatever_the_line_ends() {
    for line_end in ["\n", "\r\n", "\r"] {
        let mut editor = Editor::with(&[("deep/base.exp", BASE)]);
        editor.open(
            "shop.exp",
            &SHOP.replace("OF tool", "OF tol").replace('\n', line_end),
        );
        assert_eq!(editor.diagnostics("shop.exp"), ["unknown-type 2:38"]);

        let place = json!({ "line": 2, "character": 39 });
        editor.change(
            "shop.exp",
            json!({ "range": { "start": place, "end": place }, "text": "o" }),
        );
        assert_eq!(editor.diagnostics("shop.exp"), NONE);
    }
}

#[test]
fn an_open_buffer_hides_the_disk_until_it_is_closed() {
    let mut editor = Editor::with(&[("base.exp", BASE)]);
    editor.open("shop.exp", SHOP);
    assert_eq!(editor.diagnostics("shop.exp"), NONE);

    editor.open("base.exp", "SCHEMA basis; END_SCHEMA;");
    assert_eq!(editor.diagnostics("shop.exp")[0], "unknown-schema 1:9");
    editor.change("base.exp", json!({ "text": "SCHEMA base; END_SCHEMA;" }));
    assert_eq!(editor.diagnostics("shop.exp")[0], "unknown-import 1:15");
    editor.tell("textDocument/didClose", editor.document("base.exp"));
    assert_eq!(editor.diagnostics("shop.exp"), NONE);
}

#[test]
fn files_that_come_and_go_are_noticed() {
    let mut editor = Editor::with(&[]);
    editor.open("shop.exp", SHOP);
    assert_eq!(editor.diagnostics("shop.exp")[0], "unknown-schema 1:9");

    editor.save("base.exp", BASE);
    editor.tell("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.diagnostics("shop.exp"), NONE);

    std::fs::remove_file(editor.path("base.exp")).unwrap();
    editor.tell("textDocument/didSave", editor.document("shop.exp"));
    assert_eq!(editor.diagnostics("shop.exp")[0], "unknown-schema 1:9");
}

#[test]
fn a_closed_import_shows_its_errors_while_it_is_imported() {
    let mut editor = Editor::with(&[("base.exp", &BASE.replace("INTEGER", "INTEGRE"))]);
    editor.open("shop.exp", SHOP);
    assert_eq!(editor.diagnostics("base.exp"), ["unknown-type 9:10"]);
    editor.tell("textDocument/didClose", editor.document("shop.exp"));
    assert_eq!(editor.diagnostics("base.exp"), NONE);
}

#[test]
fn the_nearest_edition_is_imported() {
    let mut editor = Editor::with(&[
        ("1/base.exp", "SCHEMA base; END_SCHEMA;"),
        ("2/parts/base.exp", BASE),
    ]);
    editor.open("2/shop.exp", SHOP);
    assert_eq!(editor.diagnostics("2/shop.exp"), NONE);
}

#[test]
fn without_a_workspace_the_neighbours_are_found() {
    let mut editor = Editor::uninitialized(Options::default());
    editor.save("base.exp", BASE);
    editor.ask("initialize", json!({ "rootUri": null, "capabilities": {} }));
    editor.open("shop.exp", SHOP);
    assert_eq!(editor.diagnostics("shop.exp"), NONE);
}

#[test]
fn lints_are_an_option() {
    let options = Options {
        lint: true,
        allowed: vec![Code::UnusedVariable],
        ..Options::default()
    };
    let mut editor = Editor::uninitialized(options);
    editor.initialize(json!({}));
    editor.open(
        "a.exp",
        "SCHEMA a;\nPROCEDURE p (x : REAL); LOCAL y : REAL; END_LOCAL; END_PROCEDURE; END_SCHEMA;",
    );
    assert_eq!(editor.diagnostics("a.exp"), ["unused-parameter 1:13"]);
}
