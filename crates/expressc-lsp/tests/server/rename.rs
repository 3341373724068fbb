//! Renaming reaches every use, and never changes what a schema means.

use serde_json::json;

use crate::editor::{Editor, before, edited};
use crate::{BASE, SHOP};

/// The texts of `base.exp` and of `shop.exp` after the renaming, or why it is refused.
fn renamed(marked_shop: &str, new_name: &str) -> Result<[String; 2], String> {
    let mut editor = Editor::with(&[("base.exp", BASE)]);
    let mut parameters = editor.open_at("shop.exp", marked_shop);
    parameters["newName"] = json!(new_name);
    let changes = &editor.try_to_ask("textDocument/rename", parameters)?["changes"];
    let shop = marked_shop.replace('‸', "");
    Ok([("base.exp", BASE), ("shop.exp", &shop)]
        .map(|(name, text)| edited(text, &changes[editor.uri(name)])))
}

#[test]
fn code_tags_cross_references_and_strings_follow() {
    for (part, old, new) in [("tool;", "tool", "gear"), ("base (", "base", "stock")] {
        let expected = [BASE, SHOP].map(|text| {
            text.replace(old, new)
                .replace(&old.to_uppercase(), &new.to_uppercase())
        });
        assert_eq!(renamed(&before(SHOP, part), new).unwrap(), expected);
    }
    let expected = [
        BASE.replace("name", "label"),
        SHOP.replace(".name", ".label"),
    ];
    assert_eq!(renamed(&before(SHOP, "name ="), "label").unwrap(), expected);
    let expected = [BASE.to_owned(), SHOP.replace("each", "one")];
    assert_eq!(
        renamed(&before(SHOP, "each.name"), "one").unwrap(),
        expected
    );
}

#[test]
fn an_alias_and_its_original_are_renamed_apart() {
    let shop =
        "SCHEMA shop; USE FROM base (saw AS cutter); ENTITY e; a : cutter; END_ENTITY; END_SCHEMA;";
    let expected = [BASE.to_owned(), shop.replace("cutter", "edge")];
    assert_eq!(renamed(&before(shop, "cutter;"), "edge").unwrap(), expected);
    assert_eq!(
        renamed(&before(shop, "saw"), "edge").unwrap(),
        [BASE, shop].map(|text| text.replace("saw", "edge"))
    );
}

#[test]
fn redeclarations_roles_and_faulty_text_follow() {
    let shop = r#"SCHEMA shop; USE FROM base (saw);
ENTITY fine SUBTYPE OF (saw); SELF\saw.‸teeth : INTEGER; --"teeth" Many.
WHERE
  a : SIZEOF(USEDIN(SELF, 'BASE.SAW.TEETH')) = 0;
  b : teeth > ;
END_ENTITY; END_SCHEMA;"#;
    let expected = [BASE, shop].map(|text| {
        text.replace('‸', "")
            .replace("teeth", "tips")
            .replace("TEETH", "TIPS")
    });
    assert_eq!(renamed(shop, "tips").unwrap(), expected);
}

#[test]
fn a_harmful_renaming_is_refused() {
    let selecting = "SCHEMA s; TYPE either = SELECT (a, b); END_TYPE;
        ENTITY a; ‸id : STRING; END_ENTITY; ENTITY b; id : STRING; END_ENTITY;
        ENTITY c; x : either; WHERE x.id <> ''; END_ENTITY; END_SCHEMA;";
    let capturing = "SCHEMA s; CONSTANT limit : REAL := 1.0; END_CONSTANT;
        FUNCTION f (‸x : REAL) : REAL; RETURN (x + limit); END_FUNCTION; END_SCHEMA;";
    for (text, new_name, reason) in [
        (&*before(SHOP, "tool;"), "two words", "is no name"),
        (&before(SHOP, "tool;"), "Select", "is a reserved word"),
        (&before(SHOP, "tool;"), "saw", "would cause a fault"),
        (&before(SHOP, "tool;"), "shelf", "would cause a fault"),
        (&before(SHOP, "WHERE"), "x", "nothing here"),
        (capturing, "limit", "would change what `limit` means"),
        (selecting, "code", "attributes of several entities"),
        (
            "SCHEMA s; USE FROM measure_schema (‸si_unit); END_SCHEMA;",
            "metric",
            "comes with expressc",
        ),
    ] {
        let refusal = renamed(text, new_name).unwrap_err();
        assert!(refusal.contains(reason), "{new_name}: {refusal}");
    }
}

#[test]
fn another_edition_in_the_workspace_is_left_alone() {
    let mut editor = Editor::with(&[
        ("1/base.exp", BASE),
        ("1/shop.exp", SHOP),
        ("2/base.exp", BASE),
        ("2/shop.exp", SHOP),
    ]);
    let mut parameters = editor.open_at("2/base.exp", &before(BASE, "tool;"));
    parameters["newName"] = json!("gear");
    let answer = editor.ask("textDocument/rename", parameters);
    let files: Vec<&String> = answer["changes"].as_object().unwrap().keys().collect();
    assert_eq!(
        files,
        [&editor.uri("2/base.exp"), &editor.uri("2/shop.exp")]
    );
}

#[test]
fn a_variable_is_renamed_in_a_function_without_an_end() {
    let text = "SCHEMA s; FUNCTION f : REAL; LOCAL ‸sum : REAL; END_LOCAL; sum := sum + ;
        ENTITY e; END_ENTITY; END_SCHEMA;";
    assert_eq!(
        renamed(text, "total").unwrap()[1],
        text.replace('‸', "").replace("sum", "total")
    );
}

#[test]
fn a_remark_that_speaks_of_a_schema_hides_no_importer() {
    let shop = format!("-- This builds on the schema base\n{SHOP}");
    let mut editor = Editor::with(&[("a.exp", &shop), ("shop.exp", SHOP)]);
    let mut parameters = editor.open_at("base.exp", &before(BASE, "tool;"));
    parameters["newName"] = json!("gear");
    let answer = editor.ask("textDocument/rename", parameters);
    assert_eq!(answer["changes"].as_object().unwrap().len(), 3);
}
