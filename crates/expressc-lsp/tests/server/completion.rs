//! Completion works on text that is half typed.

use crate::BASE;
use crate::editor::Editor;

/// The labels, in a schema that references all of `base` and ends after the text.
fn offered(marked: &str) -> Vec<String> {
    let mut editor = Editor::with(&[("base.exp", BASE)]);
    let place = editor.open_at(
        "a.exp",
        &format!("SCHEMA a; REFERENCE FROM base;\n{marked}"),
    );
    let answer = editor.ask("textDocument/completion", place);
    let items = answer.as_array().into_iter().flatten();
    items
        .map(|item| item["label"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn after_a_dot_come_the_attributes() {
    let entity = "ENTITY e; one : tool; many : LIST OF tool; WHERE w :";
    let function = "FUNCTION f (many : LIST OF tool) : tool; LOCAL one : tool; END_LOCAL;";
    for (start, typed) in [
        (entity, "one.‸"),
        (entity, "one.na‸ <> ''; END_ENTITY; END_SCHEMA;"),
        (entity, "(SELF\\e.many[1 + 1]).‸\nEND_ENTITY; END_SCHEMA;"),
        (
            entity,
            "SIZEOF(QUERY(x <* QUERY(y <* many | TRUE) | (* c *) x.‸",
        ),
        (
            entity,
            "SIZEOF(QUERY(x <* USEDIN(SELF, 'BASE.' + 'TOOL.LOOK') | x.‸",
        ),
        (
            function,
            "IF one.‸\nRETURN (one); END_FUNCTION; END_SCHEMA;",
        ),
        (function, "REPEAT i := 1 TO 2; ALIAS x FOR many[i]; x.‸"),
        (function, "RETURN (f(many).‸"),
        ("RULE r FOR (tool); WHERE", "SIZEOF(QUERY(t <* tool | t.‸"),
    ] {
        assert_eq!(
            offered(&format!("{start} {typed}")),
            ["name", "look", "teeth"],
            "{typed}"
        );
    }
    assert_eq!(
        offered(&format!("{entity} one.look = finish.‸")),
        ["matt", "bright"]
    );
    assert_eq!(offered(&format!("{entity} one\\‸")), ["tool", "saw", "e"]);
}

#[test]
fn a_bare_name_may_be_anything_in_scope() {
    let labels = offered(
        "FUNCTION f (p : REAL) : REAL; LOCAL v : REAL; END_LOCAL; REPEAT i := 1 TO 2; v := s‸",
    );
    assert_eq!(labels[..3], ["i", "p", "v"]);
    for label in ["is_sharp", "saw", "matt", "SIZEOF", "END_REPEAT"] {
        assert!(labels.iter().any(|each| each == label), "{label}");
    }
    let labels = offered("FUNCTION f (p : REAL) : REAL; RETURN (p); END_FUNCTION; ENTITY e; x : ‸");
    assert!(labels.contains(&"tool".to_owned()) && !labels.contains(&"p".to_owned()));
}

#[test]
fn an_interface_is_offered_schemas_and_their_items() {
    let schemas = offered("USE FROM ‸");
    assert!(schemas.contains(&"base".to_owned()) && schemas.contains(&"measure_schema".to_owned()));
    assert_eq!(offered("USE FROM base (tool, ‸"), ["finish", "tool", "saw"]);
    assert_eq!(
        offered("REFERENCE FROM base (‸"),
        ["finish", "tool", "saw", "is_sharp"]
    );
}

#[test]
fn nothing_is_offered_in_remarks_strings_and_numbers() {
    for typed in ["(* one.‸ *)", "-- one.‸", "'one.‸'", "1.‸"] {
        assert!(
            offered(&format!("ENTITY e; one : tool; WHERE {typed}")).is_empty(),
            "{typed}"
        );
    }
}
