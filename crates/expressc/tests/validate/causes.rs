//! Findings name their likely cause, and what would have been right.

use crate::{Desk, exchange_file};

fn message(declarations: &str, record: &str) -> String {
    let desk = Desk::new().with_case(declarations, record);
    let answer = desk.run("s.stp --schema s.exp --format json");
    answer.each("message").join("\n")
}

#[test]
fn an_untyped_value_in_a_select_is_told_the_types_that_fit_it() {
    let declarations = "
        TYPE area = REAL; END_TYPE;
        TYPE code = STRING(2); END_TYPE;
        TYPE label = STRING; END_TYPE;
        TYPE labels = LIST OF label; END_TYPE;
        TYPE side = ENUMERATION OF (left, right); END_TYPE;
        TYPE flag = BOOLEAN; END_TYPE;
        TYPE flags = SELECT (flag); END_TYPE;
        TYPE switch = flags; END_TYPE;
        TYPE any = SELECT (area, code, label, labels, side, switch); END_TYPE;
        ENTITY e; v : any; END_ENTITY;";
    for (value, ending) in [
        ("1.5", "names its type, as in AREA(…)"),
        ("'ab'", "as in CODE(…) or LABEL(…)"),
        ("'abc'", "as in LABEL(…)"),
        ("('a')", "as in LABELS(…)"),
        (".LEFT.", "as in SIDE(…)"),
        (".T.", "as in SWITCH(FLAG(…))"),
        (
            "1",
            "a REAL has a decimal point, and a value in a SELECT names its type, as in AREA(…)",
        ),
        (".UP.", "no type in that SELECT has such a value"),
    ] {
        let message = message(declarations, &format!("#1=E({value});"));
        assert!(message.ends_with(ending), "{message}");
    }
}

#[test]
fn of_many_types_that_fit_the_plainest_are_named() {
    let mut names: Vec<String> = (10..30).map(|n| format!("absorbed_dose_{n}")).collect();
    names.push("plain".to_owned());
    let mut declarations = format!("TYPE any = SELECT ({}); END_TYPE;", names.join(", "));
    for name in &names {
        declarations += &format!("TYPE {name} = REAL; END_TYPE;");
    }
    declarations += "ENTITY e; v : any; END_ENTITY;";
    let message = message(&declarations, "#1=E(1.5);");
    assert!(message.contains("as in PLAIN(…), "), "{message}");
    assert!(message.ends_with("or 14 others"), "{message}");
}

#[test]
fn a_short_name_without_its_table_is_called_one() {
    let declarations = "ENTITY cartesian_point; END_ENTITY;";
    for record in ["#1=CRTPNT();", "#1=CRTPN0();", "#1=(CRTPNT());"] {
        assert!(
            message(declarations, record).contains("--short-names"),
            "{record}"
        );
    }
    assert_eq!(
        message(declarations, "#1=CARROT();"),
        "s has no entity CARROT"
    );
}

#[test]
fn an_unknown_entity_is_told_the_schema_that_is_missing() {
    let file = exchange_file("SHOP','PAINT", "#1=PART('a',1.);\n#2=COLOUR();");
    let answer = Desk::new().with("two.stp", file).run("two.stp -I lib");
    answer.assert_says("why: it may belong to PAINT, which FILE_SCHEMA names too");
    answer.assert_says("FILE_SCHEMA also names PAINT");
}
