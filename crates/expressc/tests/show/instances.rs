//! Selecting instances, and how they are printed.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::{CART, Desk, exchange_file};

fn names(lines: &[Value]) -> Vec<u64> {
    let names = lines.iter().map(|line| line["instance"].as_u64());
    names.map(Option::unwrap).collect()
}

/// Enough to fill several batches of output.
fn desk_with_many_circles() -> Desk {
    let records: String = (1..=70_000)
        .map(|name| format!("#{name}=CIRCLE({name}.);\n"))
        .collect();
    Desk::new().with("many.stp", exchange_file("CAD", &records))
}

#[test]
fn an_instance_has_named_values_and_users() {
    let expected = "\
#22 product_definition (line 14)
  formation  #21 product_definition_formation
  used by
    #23 property_definition, as definition
    #40 next_assembly_usage_occurrence, as related_product_definition
    #41 next_assembly_usage_occurrence, as relating_product_definition
    #42 next_assembly_usage_occurrence, as relating_product_definition

#53 global_unit_assigned_context (line 27)
  units  (#50 length_unit & si_unit)
  used by nothing
";
    assert_eq!(Desk::new().shown("cart.stp #22 53 22"), expected);
}

#[test]
fn a_line_of_json_has_its_keys_in_the_order_of_the_record() {
    assert_eq!(
        Desk::new().shown("cart.stp 50 --format json"),
        concat!(
            r#"{"instance":50,"entities":["length_unit","si_unit"],"#,
            r#""attributes":{"prefix":"milli","name":"metre"}}"#,
            "\n"
        )
    );
}

#[test]
fn every_kind_of_value_has_its_json() {
    let desk = Desk::new().with_case(
        "TYPE Span = REAL; END_TYPE;
         TYPE Shape = ENUMERATION OF (T, U); END_TYPE;
         TYPE Choice = SELECT (Span, Shape); END_TYPE;
         ENTITY Base; Worked : INTEGER; END_ENTITY;
         ENTITY Sample SUBTYPE OF (Base);
           Absent : OPTIONAL STRING; Whole : INTEGER; Text : STRING; Bits : BINARY;
           Truths : LIST OF LOGICAL; Shapes : LIST OF Shape; Choices : LIST OF Choice; Others : LIST OF LIST OF Base;
         DERIVE SELF\\Base.Worked : INTEGER := 1; END_ENTITY;",
        r#"#1=SAMPLE(*,$,-9007199254740993,'it''s "\X2\00E4\X0\"',"15",
           (.T.,.F.,.U.),(.T.,.U.),(SPAN(1.5),SHAPE(.T.)),((#1,#99),()));"#,
    );
    let expected = json!({
        "worked": {"derived": true},
        "absent": null,
        "whole": -9_007_199_254_740_993_i64,
        "text": "it's \"ä\"",
        "bits": {"binary": "101"},
        "truths": [true, false, "unknown"],
        "shapes": ["t", "u"],
        "choices": [{"type": "span", "value": 1.5}, {"type": "shape", "value": "t"}],
        "others": [[{"ref": 1}, {"ref": 99}], []],
    });
    assert_eq!(desk.json("s.stp 1")[0]["attributes"], expected);
}

#[test]
fn no_value_of_a_faulty_record_is_lost() {
    let desk = Desk::new().with_case(
        "ENTITY a; name : STRING; END_ENTITY; ENTITY b; name : STRING; END_ENTITY;",
        "#1=(A('x') B('y')); #2=A(1,2); #3=A(); #4=STRANGER(#1);",
    );
    let lines = desk.json("s.stp --all");
    let attributes: Vec<Value> = lines.iter().map(|one| one["attributes"].clone()).collect();
    let expected = [
        json!({"a.name": "x", "b.name": "y"}),
        json!({"name": 1, "2": 2}),
        json!({}),
        json!({"1": {"ref": 1}}),
    ];
    assert_eq!(attributes, expected);
    assert_eq!(lines[3]["entities"], json!(["stranger"]));
    assert_eq!(names(&desk.json("s.stp --entity stranger")), [4]);
    assert!(desk.shown("s.stp 1").ends_with("    #4 STRANGER\n"));
}

#[test]
fn a_record_that_cannot_be_parsed_is_shown_as_text_and_reported() {
    let text = CART.replace("PRODUCT('axle','axle')", "PRODUCT('axle' 'axle')");
    let answer = Desk::new()
        .with("cart.stp", text)
        .run("cart.stp 20 --format json");
    answer.assert_ends(1, "1 error of syntax");
    let line: Value = serde_json::from_str(&answer.stdout).unwrap();
    assert_eq!(line["entities"], json!([]));
    assert!(line["unparsed"].as_str().unwrap().contains("'axle' 'axle'"));
}

#[test]
fn an_entity_selects_its_subtypes_in_the_order_of_the_file() {
    let desk = Desk::new();
    let lines = desk.json("cart.stp --entity Assembly_Component_Usage,product,product");
    assert_eq!(names(&lines), [10, 20, 30, 40, 41, 42, 43]);
    assert!(desk.json("cart.stp --entity circle").is_empty());
}

#[test]
fn what_cannot_be_selected_is_named() {
    let desk = Desk::new();
    desk.run("cart.stp --entity prodcut")
        .assert_ends(2, "cad has no entity `prodcut`; did you mean `product`?");
    desk.run("cart.stp product").assert_ends(2, "--entity");
    desk.run("cart.stp 10 --all")
        .assert_ends(2, "cannot be used");

    let partly = desk.run("cart.stp 999 10");
    partly.assert_ends(2, "cart.stp has no instance #999");
    assert!(partly.stdout.starts_with("#10 product"));
}

#[test]
fn each_instance_is_shown_by_the_schema_that_has_it() {
    let text = exchange_file("CAD','BIM", "#1=CIRCLE(1.); #2=IFCCIRCLE(2.);");
    let desk = Desk::new().with("both.stp", text);
    let lines = desk.json("both.stp --entity circle,ifccircle");
    assert_eq!(lines[0]["attributes"], json!({"radius": 1.0}));
    assert_eq!(lines[1]["attributes"], json!({"radius": 2.0}));
}

#[test]
fn only_an_instance_that_is_named_lists_all_its_users() {
    let mut records = "#1=CIRCLE(1.);".to_owned();
    for name in 2..=13 {
        records += &format!("#{name}=SOLID((#1,#1));");
    }
    let desk = Desk::new().with("used.stp", exchange_file("CAD", &records));
    assert_eq!(desk.shown("used.stp 1").matches("as parts").count(), 12);
    let by_entity = desk.shown("used.stp --entity circle");
    assert_eq!(by_entity.matches("as parts").count(), 10);
    assert!(by_entity.contains("and 2 more"));
}

#[test]
fn many_instances_keep_their_order() {
    let lines = desk_with_many_circles().json("many.stp --all");
    assert!(names(&lines).into_iter().eq(1..=70_000));
}

#[test]
fn a_reader_that_goes_away_is_no_failure() {
    let desk = desk_with_many_circles();
    let mut command = desk.command("many.stp --all --format json");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut first = String::new();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut first)
        .unwrap();
    assert!(first.starts_with(r#"{"instance":1,"#));
    assert!(child.wait().unwrap().success());
}
