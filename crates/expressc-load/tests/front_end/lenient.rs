//! What a lenient run lets through, and what it puts in its place.

use expressc_resolve::ir::{AttributeKind, ExprKind, StatementKind};

use crate::load_bytes;

fn schema(declarations: &str) -> String {
    format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;")
}

#[test]
fn a_fault_in_a_rule_or_an_algorithm_becomes_a_fault_of_the_ir() {
    for declarations in [
        "ENTITY e; WHERE w : nothing > 0; END_ENTITY;",
        "ENTITY e; WHERE w : 1 > ; END_ENTITY;",
        "ENTITY e; WHERE w : ‘a’ = 'a'; END_ENTITY;",
        "ENTITY e; WHERE w : 99999999999999999999 > 0; END_ENTITY;",
        "ENTITY e; WHERE w : TRUE END_ENTITY;",
        "ENTITY e; DERIVE d : INTEGER := SIZEOF(1, 2); END_ENTITY;",
        "ENTITY e; DERIVE d : INTEGER := (1; END_ENTITY;",
        "CONSTANT c : INTEGER := c; END_CONSTANT;",
        "FUNCTION f : INTEGER; RETURN (g(1)); END_FUNCTION;",
        "FUNCTION f : INTEGER; IF TRUE RETURN (1); END_IF; END_FUNCTION;",
        "FUNCTION f : INTEGER; IF TRUE THEN RETURN (1); END_FUNCTION;",
        "FUNCTION f : INTEGER; RETURN (1); END_IF; RETURN (2); END_FUNCTION;",
        "FUNCTION f (x : nothing) : INTEGER; RETURN (1); END_FUNCTION;",
        "FUNCTION f (x INTEGER; y : REAL) : INTEGER; RETURN (x); END_FUNCTION;",
        "FUNCTION f (x, x : INTEGER) : INTEGER; RETURN (x); END_FUNCTION;",
        "FUNCTION f : INTEGER; LOCAL x INTEGER; END_LOCAL; RETURN (x); END_FUNCTION;",
        "PROCEDURE p; ESCAPE; END_PROCEDURE;",
        "ENTITY e; END_ENTITY; RULE r FOR (e); x := 1; WHERE TRUE; END_RULE;",
    ] {
        let strict = load_bytes(schema(declarations), false);
        let lenient = load_bytes(schema(declarations), true);
        assert!(strict.has_errors(), "{declarations}");
        assert!(
            !lenient.has_errors() && lenient.diagnostics.len() == 1,
            "{}",
            lenient.render(false)
        );
        let library = format!("{:?}", lenient.library);
        let Some((_, after)) = library.split_once("Fault(\"") else {
            panic!("no fault for {declarations}");
        };
        let (message, _) = after.split_once('"').unwrap();
        assert!(message.contains("test.exp:2: "), "{declarations}");
    }
}

#[test]
fn a_fault_in_the_data_model_stays_an_error() {
    for text in [
        schema("ENTITY e; a : nothing; END_ENTITY;"),
        schema("ENTITY e; a : LIST [0 : nothing] OF REAL; END_ENTITY;"),
        schema("ENTITY e; DERIVE d : nothing := 1; END_ENTITY;"),
        schema("ENTITY e; a : INTEGER WHERE w : TRUE; END_ENTITY;"),
        schema("ENTITY e; WHERE w : 1 > ENTITY f; END_ENTITY;"),
        schema("ENTITY e; WHERE w : TRUE INVERSE i : e FOR a; END_ENTITY;"),
        schema("ENTITY e; WHERE w : ); DERIVE d : REAL := 1; END_ENTITY;"),
        schema("TYPE t = REAL; WHERE w : END_CONSTANT x END_TYPE;"),
        schema("CONSTANT c : REAL := END_IF; d : REAL := 1; END_CONSTANT;"),
        schema("ENTITY e; DERIVE c : REAL := 1\nRETURN d : REAL := 1; END_ENTITY;"),
        schema("CONSTANT c : REAL := 1\nREPEAT d : REAL := 1; END_CONSTANT;"),
        schema("RULE r FOR (nothing); WHERE TRUE; END_RULE;"),
        schema("FUNCTION f : INTEGER; RETURN (1); ENTITY e; END_ENTITY;"),
        schema("ENTITY e; WHERE w : TRUE (* ; END_ENTITY;"),
        "SCHEMA s; FUNCTION f : INTEGER; RETURN (1 +".to_owned(),
        "SCHEMA s; ENTITY e; WHERE w : 'cut".to_owned(),
    ] {
        assert!(load_bytes(&text, true).has_errors(), "{text}");
    }
}

#[test]
fn the_text_around_a_fault_is_kept() {
    let text = schema(
        "ENTITY e; DERIVE d : INTEGER := 1; WHERE a : ) ; b : TRUE OR nothing; END_ENTITY;
         FUNCTION f : INTEGER; IF TRUE THEN x := ; END_IF; RETURN (1); END_FUNCTION;",
    );
    let library = load_bytes(text, true).library;

    let AttributeKind::Derived(value) = &library.attributes[0].kind else {
        panic!("a derived attribute")
    };
    assert!(matches!(value.kind, ExprKind::Integer(1)));

    let [unparsed, unresolved] = &library.entities[0].where_rules[..] else {
        panic!("two rules")
    };
    assert_eq!(unparsed.label, "a");
    assert!(matches!(unparsed.condition.kind, ExprKind::Fault(_)));
    let ExprKind::Chain(_, operations) = &unresolved.condition.kind else {
        panic!("an OR")
    };
    let (_, operand) = &operations[0];
    assert!(matches!(operand.kind, ExprKind::Fault(_)));

    let [first, second] = &library.algorithms[0].body.statements[..] else {
        panic!("two statements")
    };
    let StatementKind::If { then, .. } = &first.kind else {
        panic!("an IF")
    };
    assert!(matches!(then[0].kind, StatementKind::Fault(_)));
    assert!(matches!(second.kind, StatementKind::Return(_)));
}
