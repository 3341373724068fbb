//! The rules that only some runs check: those of types on derived values, and Part 1061's informal proposition.

use crate::{Desk, exchange_file};

const DERIVING: &str = "
    TYPE positive = REAL; WHERE above : SELF > 0.0; END_TYPE;
    ENTITY rest; a : REAL; DERIVE left : positive := 2.0 - a; END_ENTITY;
    ENTITY row; a : REAL; DERIVE all : LIST OF positive := [1.0, a]; END_ENTITY;
    ENTITY bar; extent : positive; END_ENTITY;
    ENTITY stub SUBTYPE OF (bar); DERIVE SELF\\bar.extent : REAL := 0.0; END_ENTITY;
    ENTITY ratio; a : REAL; DERIVE reciprocal : positive := 1.0 / a; END_ENTITY;";

#[test]
fn strict_runs_the_rules_of_a_type_on_derived_values() {
    let records = "#1=REST(3.);\n#2=REST(1.);\n#3=ROW(-1.);\n#4=STUB(*);";
    let desk = Desk::new().with_case(DERIVING, records);
    assert_eq!(desk.run("s.stp --schema s.exp").code, 0);

    let answer = desk.run("s.stp --schema s.exp --strict --format json");
    assert_eq!(answer.each("instance"), ["1", "3", "4"]);
    assert_eq!(answer.each("rule"), ["positive.above"; 3]);
    assert_eq!(
        answer.each("attribute"),
        ["rest.left", "row.all", "bar.extent"]
    );
}

#[test]
fn a_derivation_that_fails_leaves_the_rule_of_its_type_unevaluated() {
    let desk = Desk::new().with_case(DERIVING, "#1=RATIO(0.);");
    let answer = desk.run("s.stp --schema s.exp --strict --format json");
    assert_eq!(answer.each("kind"), ["unevaluated"]);
    assert_eq!(answer.each("rule"), ["positive.above"]);
    assert_eq!(
        desk.run("s.stp --schema s.exp --strict --skip positive")
            .code,
        0
    );
}

#[test]
fn projects_of_the_arm_form_no_cycle() {
    let records = "#1=PROJECT('1','one',$,(),$,$,$,$);\n#2=PROJECT('2','two',$,(),$,$,$,$);\n\
                   #3=PROJECT_RELATIONSHIP('sequence',$,#1,#2);\n#4=PROJECT_RELATIONSHIP('sequence',$,#2,#1);";
    for schema in ["PROJECT_ARM", "ISO10303_ARM"] {
        let desk = Desk::new().with("cycle.stp", exchange_file(schema, records));
        let answer = desk.run("cycle.stp --format json");
        assert_eq!(answer.each("rule"), ["project_relationship.ip1"]);
        assert_eq!(answer.each("instance"), ["4"]);
        assert_eq!(
            answer.each("message"),
            ["it closes a cycle of projects: #1 'one' -> #2 'two' -> #1 'one'"]
        );
        for flag in ["--skip project_relationship.ip1", "--no-rules"] {
            assert_eq!(desk.run(&format!("cycle.stp {flag}")).code, 0, "{flag}");
        }
    }
}

#[test]
fn projects_of_the_mim_form_no_cycle() {
    let records = "#1=ORGANIZATION($,'mill',$);\n#2=ORGANIZATIONAL_PROJECT('one',$,(#1));\n\
                   #3=ORGANIZATIONAL_PROJECT_RELATIONSHIP('sequence',$,#2,#2);";
    let desk = Desk::new().with("cycle.stp", exchange_file("PROJECT_MIM", records));
    let answer = desk.run("cycle.stp --format json");
    assert_eq!(
        answer.each("rule"),
        ["organizational_project_relationship.ip1"]
    );
}

#[test]
fn another_schema_with_such_names_is_not_bound_by_part_1061() {
    let declarations = "ENTITY project; END_ENTITY;
        ENTITY project_relationship; relating_project, related_project : project; END_ENTITY;";
    let desk = Desk::new().with_case(
        declarations,
        "#1=PROJECT();\n#2=PROJECT_RELATIONSHIP(#1,#1);",
    );
    assert_eq!(desk.run("s.stp --schema s.exp").code, 0);
}
