//! The start and the end of a conversation, and what a server must survive.

use std::io::Write;

use expressc_lsp::{Ending, Options};
use serde_json::{Value, json};

use crate::editor::Editor;
use crate::{BASE, SHOP};

#[test]
fn requests_are_answered_between_initialize_and_shutdown() {
    let mut editor = Editor::uninitialized(Options::default());
    let symbols =
        |editor: &mut Editor| editor.try_to_ask("workspace/symbol", json!({ "query": "" }));
    assert!(symbols(&mut editor).is_err());
    editor.initialize(json!({}));
    assert!(symbols(&mut editor).is_ok());
    editor.ask("shutdown", Value::Null);
    assert!(symbols(&mut editor).is_err());
    editor.tell("exit", Value::Null);
    assert_eq!(editor.server.join().unwrap().unwrap(), Ending::Orderly);
}

#[test]
fn the_server_ends_with_its_input() {
    let editor = Editor::with(&[]);
    drop(editor.to_server);
    assert_eq!(editor.server.join().unwrap().unwrap(), Ending::Abrupt);
}

#[test]
fn bad_messages_are_reported_and_passed_over() {
    let mut editor = Editor::with(&[]);
    editor
        .to_server
        .write_all(b"Content-Length: 3\r\n\r\n{{{")
        .unwrap();
    editor.tell("textDocument/didOpen", json!({}));
    for _ in 0..2 {
        let shown = editor.awaited(|notification| notification.method == "window/showMessage");
        assert!(shown["message"].as_str().unwrap().contains("was ignored"));
    }
    assert!(
        editor
            .try_to_ask("textDocument/hover", json!({}))
            .unwrap_err()
            .contains("missing field")
    );
    assert!(
        editor
            .try_to_ask("unheard/of", json!({}))
            .unwrap_err()
            .contains("not supported")
    );

    let mut nowhere = editor.document("gone.exp");
    nowhere["position"] = json!({ "line": 99, "character": 99 });
    assert!(
        editor
            .try_to_ask("textDocument/hover", nowhere)
            .unwrap_err()
            .contains("gone.exp")
    );
}

#[test]
fn a_buffer_need_not_be_a_file() {
    let mut editor = Editor::with(&[("base.exp", BASE)]);
    let document =
        json!({ "uri": "untitled:1", "languageId": "express", "version": 1, "text": SHOP });
    editor.tell("textDocument/didOpen", json!({ "textDocument": document }));
    let published = editor.awaited(|notification| notification.params["uri"] == "untitled:1");
    assert_eq!(published["diagnostics"], json!([]));
}

#[test]
fn every_request_is_answered_after_every_keystroke() {
    let mut editor = Editor::uninitialized(Options {
        lint: true,
        ..Options::default()
    });
    editor.initialize(json!({}));
    let text = [BASE, SHOP].concat();
    for (typed, _) in text.char_indices() {
        let mut parameters = editor.open_at("a.exp", &format!("{}‸", &text[..typed]));
        for request in [
            "completion",
            "definition",
            "documentHighlight",
            "documentSymbol",
            "hover",
        ] {
            let answer = editor.try_to_ask(&format!("textDocument/{request}"), parameters.clone());
            assert!(answer.is_ok(), "{request} after {typed} bytes: {answer:?}");
        }
        parameters["newName"] = json!("other");
        let refusal = editor.try_to_ask("textDocument/rename", parameters).err();
        assert!(
            !refusal.unwrap_or_default().contains("bug"),
            "rename after {typed} bytes"
        );
    }
}
