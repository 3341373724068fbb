//! The arguments, the output and the exit codes.

use serde_json::{Value, json};

use crate::{changes, expressc, folder, text};

const OLD: &str = "SCHEMA Mill;\nENTITY Coil; width : REAL; END_ENTITY; END_SCHEMA;";
const NEW: &str = "SCHEMA Mill_2;\nENTITY Coil; width : REAL;\nWHERE WR1 : width > 0; END_ENTITY;
ENTITY Slab; END_ENTITY; END_SCHEMA;";

#[test]
fn text_groups_changes_by_schema() {
    let output = expressc(
        &folder(&[("old.exp", OLD), ("new.exp", NEW)]),
        "diff old.exp new.exp",
    );
    let expected = "mill_2 (was mill)
  added    coil.wr1: WHERE rule added: `width > 0`
           breaking: an instance of coil may violate it
  added    slab: entity added

1 schema compared: 2 changes, 1 breaking
";
    assert_eq!(text(&output.stdout), expected);
    assert_eq!(text(&output.stderr), "");
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn json_has_the_fields_of_the_contract() {
    let output = expressc(
        &folder(&[("old.exp", OLD), ("new.exp", NEW)]),
        "diff new.exp old.exp --format json",
    );
    let found: Value = serde_json::from_slice(&output.stdout).unwrap();
    let expected = json!({"changes": [
        {"change": "removed", "schema": "mill", "item": "coil.wr1", "breaking": false,
         "message": "WHERE rule removed", "file": "new.exp", "line": 3},
        {"change": "removed", "schema": "mill", "item": "slab", "breaking": true,
         "message": "entity removed; SLAB is now unknown", "file": "new.exp", "line": 4},
    ]});
    assert_eq!(found, expected);
}

#[test]
fn folders_are_paired_by_schema_name() {
    let [a, b, c, d] = ["a", "b", "c", "d"].map(|name| format!("SCHEMA {name}; END_SCHEMA;"));
    let folder = folder(&[
        ("1/x.exp", &a),
        ("1/y.exp", &b),
        ("2/x.exp", &c),
        ("2/y.exp", &a),
        ("2/z/z.exp", &d),
    ]);
    assert_eq!(
        changes(&expressc(&folder, "diff 1 2 --format json")),
        ["removed b breaking", "added c", "added d"]
    );
}

#[test]
fn a_name_picks_its_namesake_out_of_a_file() {
    let old = format!("SCHEMA other; END_SCHEMA; {OLD}");
    let folder = folder(&[
        ("old.exp", &old),
        ("lib/new.exp", &OLD.replace("REAL", "NUMBER")),
    ]);
    assert_eq!(
        changes(&expressc(&folder, "diff old.exp MILL -I lib --format json")),
        ["changed coil.width"]
    );
    let output = expressc(&folder, "diff project_arm project_arm --format json");
    assert!(changes(&output).is_empty());
}

#[test]
fn a_missing_import_is_a_warning() {
    let old = "SCHEMA s; REFERENCE FROM measure_schema (no_such_unit);
        ENTITY e; a : no_such_unit; END_ENTITY; END_SCHEMA;";
    let folder = folder(&[
        ("old.exp", old),
        ("new.exp", &old.replace("a :", "a : OPTIONAL")),
    ]);
    let output = expressc(&folder, "diff old.exp new.exp --format json");
    assert_eq!(changes(&output), ["changed e.a"]);
    assert_eq!(output.status.code(), Some(0));
    assert!(text(&output.stderr).starts_with("warning"));
    assert!(text(&output.stderr).contains("no_such_unit"));
}

#[test]
fn what_cannot_be_compared_gives_2_and_says_why() {
    let folder = folder(&[
        ("old.exp", OLD),
        ("bad.exp", &OLD.replace("REAL", "rael")),
        ("empty.exp", ""),
    ]);
    for (other, cause) in [
        ("bad.exp", "bad.exp:2:22"),
        ("empty.exp", "empty.exp"),
        ("absent.exp", "cannot read `absent.exp`"),
        ("absent", "cannot find the schema `absent`"),
    ] {
        let output = expressc(&folder, &format!("diff old.exp {other}"));
        assert_eq!(output.status.code(), Some(2), "{other}");
        assert_eq!(text(&output.stdout), "", "{other}");
        let stderr = text(&output.stderr);
        assert!(stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn a_string_cannot_steer_the_terminal() {
    let new = OLD.replace("END_ENTITY", "WHERE w : 'a\u{202e}b' <> 'c'; END_ENTITY");
    let output = expressc(
        &folder(&[("old.exp", OLD), ("new.exp", &new)]),
        "diff old.exp new.exp",
    );
    assert!(
        text(&output.stdout).contains("'a\u{fffd}b'"),
        "{}",
        text(&output.stdout)
    );
}

#[test]
fn a_faulty_schema_does_not_stop_the_others() {
    let sound = "SCHEMA b; END_SCHEMA;";
    let faulty = "SCHEMA b; ENTITY; END_SCHEMA;";
    let folder = folder(&[
        ("1/a.exp", OLD),
        ("1/b.exp", sound),
        ("2/a.exp", NEW),
        ("2/b.exp", faulty),
    ]);
    let output = expressc(&folder, "diff 1 2 --format json");
    assert_eq!(changes(&output), ["added coil.wr1 breaking", "added slab"]);
    assert_eq!(output.status.code(), Some(2));
    assert!(text(&output.stderr).ends_with("error: not compared, because of faults: b\n"));
}

#[test]
fn a_long_chain_of_operators_is_compared() {
    let rule = |limit| {
        format!(
            "WHERE w : width{} > {limit}; END_ENTITY",
            " + 1 - 1".repeat(50_000)
        )
    };
    let old = OLD.replace("END_ENTITY", &rule(1));
    let new = OLD.replace("END_ENTITY", &rule(0));
    let folder = folder(&[("old.exp", &old), ("new.exp", &new)]);
    assert_eq!(
        changes(&expressc(&folder, "diff old.exp new.exp --format json")),
        ["changed coil.w"]
    );
}
