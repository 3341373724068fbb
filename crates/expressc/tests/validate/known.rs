//! `known`, `--ignore-known` and the plain sentences, with an edition and a list of the tests' own.

use crate::editions::sha256;
use crate::{Answer, Desk, exchange_file};

/// `heavy` wrongly refuses a mass of 1, `limited` and `few` one of 10, and `counted` cannot be run on a text.
const YARD: &str = "SCHEMA yard;
TYPE tags = LIST OF STRING; END_TYPE;
TYPE tag = STRING; END_TYPE;
TYPE marking = SELECT (tag, tags); END_TYPE;
ENTITY part; name : STRING; mass : REAL;
WHERE heavy : mass > 1.0; named : name <> '';
END_ENTITY;
ENTITY crate; mass : REAL; END_ENTITY;
ENTITY pallet; mass : REAL; END_ENTITY;
ENTITY sign; marks : marking; WHERE counted : SIZEOF(marks) < 3; END_ENTITY;
ENTITY ring; next : ring; size : INTEGER; WHERE large : size > 1; END_ENTITY;
RULE limited FOR (crate); WHERE wr1 : SIZEOF(QUERY(c <* crate | c.mass >= 10.0)) = 0; END_RULE;
RULE few FOR (pallet); WHERE wr1 : SIZEOF(QUERY(p <* pallet | p.mass >= 10.0)) < 1; END_RULE;
END_SCHEMA;
";

const LIST: &str = "
names: part.heavy
editions: yard-*
class: faulty
text: A mass of 1
  is sound.
about: part
condition: known_is_one(it.mass)
using: FUNCTION known_is_one (mass : REAL) : BOOLEAN;
    RETURN (mass = 1.0);
  END_FUNCTION;

names: part.heavy
editions: yard-ed1
class: real
text: A part is too light.

names: part.named
editions: yard-ed1
class: paperwork
text: A part has no name.

names: part.mass
kind: attribute
editions: yard-ed1
class: faulty
text: No attribute is ever known.

names: part.mass
kind: attribute
editions: yard-ed1
class: real
text: A part has no proper mass.

names: barrel
kind: entity
editions: yard-ed1
class: note
text: Only a draft had barrels.

names: limited
editions: yard-ed1
class: faulty
text: A mass of 10 is sound.
about: crate
condition: it.mass = 10.0

names: few.wr1
editions: yard-ed1
class: faulty
text: A mass of 10 is sound.
about: pallet
condition: it.mass <= 10.0

names: sign.counted
editions: yard-ed1
class: faulty
text: One tag has no size.
about: sign
condition: '*.TAG' IN TYPEOF(it.marks)

names: ring.large
editions: yard-ed1
class: faulty
text: This condition never ends.
about: ring
condition: known_ends(it)
using: FUNCTION known_ends (start : ring) : BOOLEAN; RETURN (NOT known_ends(start.next)); END_FUNCTION;
";

pub fn yard(records: &str) -> Desk {
    let row = format!(
        "yard-ed1\tYard\tYARD\t\t\t\t{}\t{}\tunused\t",
        YARD.len(),
        sha256(YARD)
    );
    Desk::new()
        .with("catalogue.tsv", format!("head\n{row}\n"))
        .with("known-rules.txt", LIST)
        .with("lib/yard.exp", YARD)
        .with("y.stp", exchange_file("YARD", records))
}

fn check(records: &str, flags: &str) -> Answer {
    yard(records).run(&format!("y.stp -I lib {flags}"))
}

fn known(records: &str) -> Vec<String> {
    check(records, "--format json").each("known")
}

#[test]
fn a_label_changes_no_verdict() {
    let answer = check("#1=PART('',1.);", "--format json");
    assert_eq!(answer.code, 1);
    assert_eq!(answer.each("known"), ["faulty", "paperwork"]);
    assert_eq!(answer.each("severity"), ["error", "error"]);
}

#[test]
fn ignoring_the_known_makes_warnings_of_them_alone() {
    let answer = check("#1=PART('',1.);", "--ignore-known");
    assert_eq!(answer.code, 0);
    answer.assert_says("y.stp has only known findings against yard: 1 instance, 2 warnings");

    let answer = check(
        "#1=PART('a',1.);\n#2=PART('b',0.5);",
        "--ignore-known --format json",
    );
    assert_eq!(answer.code, 1);
    assert_eq!(answer.each("severity"), ["warning", "error"]);
    assert_eq!(answer.each("excused"), ["known", "null"]);
}

#[test]
fn one_true_breach_of_a_global_rule_stands_out_among_many_false_alarms() {
    for entity in ["CRATE", "PALLET"] {
        let mut records = format!("#1={entity}(3.);\n");
        for name in 2..30 {
            records += &format!("#{name}={entity}(10.);\n");
        }
        assert_eq!(known(&records), ["faulty"], "{entity}");
        records += &format!("#30={entity}(11.);");
        assert_eq!(known(&records), ["null"], "{entity}");
    }
}

#[test]
fn a_known_rule_that_cannot_be_run_does_not_spoil_the_exit_code() {
    let records = "#1=SIGN(TAG('a'));";
    assert_eq!(check(records, "").code, 2);
    assert_eq!(check(records, "--ignore-known").code, 0);
    assert_eq!(known("#1=SIGN(TAGS(('a','b','c')));"), ["null"]);
}

#[test]
fn a_condition_that_gives_no_answer_is_not_met() {
    assert_eq!(known("#1=RING(#1,0);"), ["null"]);
}

#[test]
fn attributes_and_entities_get_a_sentence_but_are_never_known() {
    let records = "#1=PART('a',$);\n#2=BARREL();";
    assert_eq!(known(records), ["null", "null"]);
    let answer = check(records, "");
    answer.assert_says("part.mass\n  A part has no proper mass.\n");
    answer.assert_says("\n  Only a draft had barrels.\n");
}

#[test]
fn the_report_leads_with_what_matters_and_ends_with_the_known() {
    let answer = check("#1=PART('',1.);\n#2=PART('b',1.);\n#3=PART('c',0.5);", "");
    assert_eq!(
        answer.stdout.replace('\\', "/"),
        "\
error[where]: part.heavy is violated
  A part is too light.
  --> lib/yard.exp:6
   | heavy : mass > 1.0;
  y.stp:10: #3=PART('c',0.5);
      why: `mass` is 0.5

error[where]: part.named is violated [paperwork]
  A part has no name.
  y.stp:8: #1=PART('',1.);
      why: `name` is ''

error[where]: part.heavy is violated (2 times) [faulty rule]
  A mass of 1 is sound.
  y.stp:8: #1=PART('',1.);
      why: `mass` is 1.0
  … and 1 more; --all shows them

The schema is Yard. FILE_SCHEMA names YARD.
y.stp does not conform to yard: 3 instances, 4 errors
Known findings: 1 of paperwork, and 2 where the published rule is faulty. --ignore-known makes warnings of them.
"
    );
}

#[test]
fn the_list_holds_however_the_edition_is_found_but_not_for_a_changed_copy() {
    let desk = yard("#1=PART('a',1.);").with("own/yard.exp", YARD.replace("> 1.0", "> 2.0"));
    let known = |flags: &str| {
        desk.run(&format!("y.stp {flags} --format json"))
            .each("known")
    };
    assert_eq!(known("--schema lib/yard.exp"), ["faulty"]);
    assert_eq!(known("--schema yard -I lib"), ["faulty"]);
    assert_eq!(known("--schema yard-ed1 -I lib"), ["faulty"]);
    assert_eq!(known("--schema ./lib"), ["faulty"]);
    assert_eq!(known("-I own"), ["null"]);
}

#[test]
fn the_conditions_are_no_rules_of_the_schema() {
    check("#1=PART('a',2.);", "").assert_says("conforms to yard");
    check("", "--no-rules").assert_says(": 6 rules skipped");
    check("", "--skip expressc_condition_0").assert_refused("matches no rule");
}
