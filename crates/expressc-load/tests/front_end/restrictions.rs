//! Each static rule in `restrictions.tsv` warns of a breach, and is silent about a sound neighbour.

use crate::{codes, load_bytes};

const DECLARATIONS: &str = "
    CONSTANT two : INTEGER := 2; END_CONSTANT;
    TYPE positive = INTEGER; WHERE SELF > 0; END_TYPE;
    TYPE colour = ENUMERATION OF (red, green); END_TYPE;
    TYPE open = EXTENSIBLE ENUMERATION OF (ajar); END_TYPE;
    TYPE cutter = SELECT (saw, drill); END_TYPE;
    TYPE thing = SELECT (tool, shelf, positive); END_TYPE;
    ENTITY tool SUPERTYPE OF (ONEOF (saw, drill)); name : STRING; DERIVE nickname : STRING := name; END_ENTITY;
    ENTITY saw SUBTYPE OF (tool); END_ENTITY;
    ENTITY drill SUBTYPE OF (tool); END_ENTITY;
    ENTITY shelf; END_ENTITY;";

const VARIABLES: &str = "
    i : INTEGER; r : REAL; b : BOOLEAN; count : positive;
    text : STRING; short : STRING(2); code : BINARY(2) FIXED; texts : LIST OF STRING;
    row : LIST OF INTEGER; few : LIST [1:2] OF INTEGER; heap : BAG OF INTEGER; group : SET OF INTEGER;
    pair : ARRAY [1:2] OF INTEGER; triple : ARRAY [1:3] OF INTEGER;
    a_tool : tool; a_saw : saw; a_drill : drill; a_shelf : shelf; a_cutter : cutter; a_thing : thing";

fn schema(text: &str) -> String {
    let procedure = |body: &str| format!("PROCEDURE p ({VARIABLES}); {body}; END_PROCEDURE;");
    let declaration = match text.split_at(3) {
        ("IF ", condition) => procedure(&format!("IF {condition} THEN ; END_IF")),
        ("DO ", statement) => procedure(statement),
        _ => text.to_owned(),
    };
    format!("SCHEMA s; {DECLARATIONS}\n{declaration}\nEND_SCHEMA;")
}

#[test]
fn each_breach_is_one_warning_and_its_neighbour_none() {
    let table = std::fs::read_to_string("tests/restrictions.tsv").unwrap();
    let mut failures = Vec::new();
    for row in table.lines() {
        if row.is_empty() || row.starts_with('#') {
            continue;
        }
        let [code, text, breach, sound] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("this row does not have four columns: {row}");
        };
        for (filling, expected) in [(breach, &[code][..]), (sound, &[])] {
            let text = text.replace('#', filling);
            let loaded = load_bytes(schema(&text), false);
            if codes(&loaded) != expected || loaded.has_errors() {
                failures.push(format!(
                    "{text}\nexpected {expected:?}, got:\n{}",
                    loaded.render(false)
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn constants_that_double_at_each_step_are_not_followed_far() {
    let mut constants = "k0 : STRING := 'a'; e0 : tool := tool('a');".to_owned();
    for next in 1..100 {
        let last = next - 1;
        constants += &format!(
            "k{next} : STRING(9) := k{last} + k{last}; e{next} : tool := e{last} || e{last};"
        );
    }
    let loaded = load_bytes(
        schema(&format!(
            "PROCEDURE p; CONSTANT {constants} END_CONSTANT; END_PROCEDURE;"
        )),
        false,
    );
    assert!(codes(&loaded).contains(&"invalid-value"));
    assert!(codes(&loaded).contains(&"invalid-instance"));
}
