//! The report for a person, and the reasons in it.

use crate::{Desk, exchange_file};

#[test]
fn findings_are_grouped_under_their_rule() {
    let records: Vec<_> = (1..=5).map(|n| format!("#{n}=PART('p',-{n}.5);")).collect();
    let desk = Desk::new().with(
        "a.stp",
        exchange_file("SHOP", &(records.join("\n") + "\n#6=PART($,1.5);")),
    );
    let expected = "\
error[attribute]: Part.name
  a.stp:13: #6=PART($,1.5);
      why: it is not OPTIONAL, but is `$`

error[where]: Part.Heavy is violated (5 times)
  --> lib/shop.exp:6
   | Heavy : mass > 0.0;
  a.stp:8: #1=PART('p',-1.5);
      why: `mass` is -1.5
  a.stp:9: #2=PART('p',-2.5);
      why: `mass` is -2.5
  a.stp:10: #3=PART('p',-3.5);
      why: `mass` is -3.5
  … and 2 more; --all shows them

a.stp does not conform to shop: 6 instances, 6 errors
";
    assert_eq!(desk.run("a.stp --schema lib/shop.exp").stdout, expected);
    assert_eq!(
        desk.run("a.stp -I lib --all")
            .stdout
            .matches("why: `mass`")
            .count(),
        5
    );
    assert_eq!(
        desk.run("good.stp -I lib").stdout,
        "good.stp conforms to shop: 1 instance\n"
    );
}

#[test]
fn a_global_rule_names_the_instances_at_fault() {
    let rule = "ENTITY e; n : INTEGER; END_ENTITY; RULE r FOR (e); WHERE w : SIZEOF(QUERY(x <* e | x.n > 1)) = 0; END_RULE;";
    let records: String = (1..=13).map(|n| format!("#{n}=E({n});\n")).collect();
    let desk = Desk::new().with_case(rule, &records);
    let expected = "s.stp:9: #2=E(2);\n      why: `x.n` is 2\n  … and likewise #3, #4, #5, #6, #7, #8, #9, #10, #11";
    desk.run("s.stp --schema s.exp")
        .assert_says(&format!("{expected} and 2 more\n"));
    desk.run("s.stp --schema s.exp --all")
        .assert_says(&format!("{expected}, #12, #13\n"));
    assert_eq!(
        desk.run("s.stp --schema s.exp --format json")
            .each("message"),
        ["at #2, #3, #4, #5, #6, #7, #8, #9, #10, #11 and 2 more. At #2: `x.n` is 2"]
    );
}

#[test]
fn a_text_that_looks_like_part_of_a_report_stays_whole() {
    let declarations = "ENTITY e; s : STRING; WHERE s = ''; END_ENTITY;
        RULE r FOR (e); WHERE SIZEOF(QUERY(x <* e | x.s <> '')) = 0; END_RULE;";
    let desk = Desk::new().with_case(declarations, r"#1=E('N \X\B7 m. At #2: x');");
    let answer = desk.run("s.stp --schema s.exp");
    answer.assert_says("why: `s` is 'N · m. At #2: x'\n");
    answer.assert_says("why: `x.s` is 'N · m. At #2: x'\n");
}

#[test]
fn a_finding_names_its_attribute_by_the_entity_that_declares_it() {
    let declarations = "TYPE Span = REAL; WHERE Positive : SELF > 0.0; END_TYPE;
        ENTITY Bar; Extent : Span; INVERSE Racks : SET OF Rack FOR Held; WHERE Never : FALSE; END_ENTITY;
        ENTITY Rod SUBTYPE OF (Bar); INVERSE SELF\\Bar.Racks : SET [1:1] OF Rack FOR Held; END_ENTITY;
        ENTITY Rack; Held : Bar; END_ENTITY;";
    let desk = Desk::new().with_case(declarations, "#1=ROD(-1.);\n#2=RACK($);");
    let answer = desk.run("s.stp --schema s.exp --format json");
    assert_eq!(
        answer.each("rule"),
        ["span.positive", "bar.never", "rod.racks", "null"]
    );
    assert_eq!(
        answer.each("attribute"),
        ["bar.extent", "null", "bar.racks", "rack.held"]
    );
    desk.run("s.stp --schema s.exp")
        .assert_says("why: Bar.Extent: `SELF` is -1.0\n");
}

#[test]
fn reasons_lead_into_queries_and_functions() {
    let declarations = "\
FUNCTION rises (xs : LIST OF INTEGER) : LOGICAL; LOCAL ok : LOGICAL := TRUE; END_LOCAL;
  REPEAT i := 2 TO SIZEOF(xs); ok := ok AND (xs[i - 1] < xs[i]); END_REPEAT;
  RETURN (ok); END_FUNCTION;
FUNCTION small (n : INTEGER) : BOOLEAN; IF n > 4 THEN RETURN (FALSE); END_IF; RETURN (TRUE); END_FUNCTION;
ENTITY other; END_ENTITY;
ENTITY e; xs : LIST OF INTEGER; note : OPTIONAL STRING;
WHERE
  rises(xs);
  SIZEOF(QUERY(x <* xs | NOT small(x))) = 0;
  SIZEOF(QUERY(x <* xs | x + 1 = 0)) > 0;
  (xs[1] = 1) AND (EXISTS(note) OR ('S.OTHER' IN TYPEOF(SELF)));
END_ENTITY;";
    let answer = Desk::new()
        .with_case(declarations, "#1=E((1,5,3,4),$);")
        .run("s.stp --schema s.exp --format json");
    assert_eq!(
        answer.each("message"),
        [
            "`rises(xs)` returns FALSE at s.exp:4 · `ok` becomes FALSE at s.exp:3 · `xs[i - 1]` is 5 · `i` is 3 · `xs[i]` is 3",
            "the QUERY finds `x` = 5 · `small(x)` returns FALSE at s.exp:5 · `n` is 5",
            "the QUERY refuses all 4 candidates, first `x` = 1 · `x + 1` is 2 · `x` is 1",
            "`note` is ? (it has no value) · `SELF` is #1 (e), which is no other",
        ]
    );
}

#[test]
fn text_from_a_file_cannot_steer_the_terminal() {
    let declarations = "ENTITY e; s : STRING; WHERE s = ''; END_ENTITY;";
    let desk = Desk::new().with_case(declarations, r"#1=E('\X\1B[2J\X\9B\X2\202E\X0\');");
    for format in ["text", "json"] {
        let stdout = desk
            .run(&format!("s.stp --schema s.exp --format {format}"))
            .stdout;
        assert!(
            stdout.contains("[2J") && !stdout.contains(['\x1b', '\u{9b}', '\u{202e}']),
            "{stdout}"
        );
    }
}
