//! Flags, exit codes and JSON.

use serde_json::json;

use crate::{Desk, SHOP, exchange_file};

#[test]
fn exit_codes() {
    let desk = Desk::new()
        .with("odd.stp", exchange_file("SHOP", "#0=PART('a',1.);"))
        .with("page.stp", "<html>");
    for (arguments, code) in [
        ("good.stp --schema lib/shop.exp", 0),
        ("good.stp --schema SHOP -I lib", 0),
        ("odd.stp -I lib", 0),
        ("odd.stp -I lib --strict", 1),
        ("good.stp bad.stp -I lib", 1),
        ("page.stp", 1),
        ("bad.stp missing.stp -I lib", 2),
        ("good.stp", 2),
        ("good.stp --schema missing.exp", 2),
        ("good.stp -I lib --encoding klingon", 2),
        ("", 2),
    ] {
        assert_eq!(desk.run(arguments).code, code, "{arguments}");
    }
}

#[test]
fn json_has_one_line_for_each_file() {
    let lines = Desk::new()
        .run("bad.stp missing.stp good.stp -I lib --skip part.named --format json")
        .lines();
    let finding = json!({
        "severity": "error", "kind": "where", "instance": 2, "rule": "part.heavy", "attribute": null,
        "line": 9, "message": "`mass` is -2.0", "known": null, "owner": null,
    });
    let reason = "FILE_SCHEMA names SHOP, which the catalogue does not list.";
    let schema_file = std::path::Path::new("lib").join("shop.exp");
    assert_eq!(
        lines[0],
        json!({
            "file": "bad.stp", "schema": "shop", "edition": null, "edition_reason": reason,
            "schema_file": schema_file, "instances": 2, "findings": [finding],
        })
    );
    assert!(lines[1]["schema"].is_null());
    let error = lines[1]["error"].as_str().unwrap();
    assert!(error.starts_with("cannot read"), "{error}");
    assert_eq!(
        lines[2..],
        [json!({
            "file": "good.stp", "schema": "shop", "edition": null, "edition_reason": reason,
            "schema_file": schema_file, "instances": 1, "findings": [],
        })]
    );
}

#[test]
fn rules_are_skipped_by_name_and_never_in_silence() {
    let desk = Desk::new();
    assert_eq!(
        desk.run("bad.stp -I lib --skip PART.Heavy --format json")
            .each("rule"),
        ["part.named"]
    );
    for flag in ["--skip part", "--skip part.heavy,part.named", "--no-rules"] {
        let answer = desk.run(&format!("bad.stp -I lib {flag}"));
        assert_eq!(answer.code, 0, "{flag}");
        answer.assert_says("2 instances, 2 rules skipped\n");
    }
    desk.run("bad.stp -I lib --skip part.heavvy")
        .assert_refused("did you mean `part.heavy`?");
    desk.run("good.stp good.stp -I lib --skip par")
        .assert_refused("`par` matches no rule");
}

#[test]
fn a_missing_schema_is_explained() {
    let desk = Desk::new().with(
        "car.stp",
        exchange_file("AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }", ""),
    );
    for part in [
        "`AUTOMOTIVE_DESIGN`",
        "AP214",
        "ISO publishes",
        "--schema FILE",
        "-I DIR",
        "EXPRESSC_PATH",
    ] {
        desk.run("car.stp").assert_refused(part);
    }
    desk.with("house.ifc", exchange_file("IFC4", ""))
        .run("house.ifc")
        .assert_refused("buildingSMART");
}

#[test]
fn the_environment_and_the_bundle_supply_schemas() {
    let desk = Desk::new().with("empty.stp", exchange_file("iso10303_arm", ""));
    let mut command = desk.command("good.stp");
    let output = command.env("EXPRESSC_PATH", "lib").output().unwrap();
    assert!(output.status.success());
    assert_eq!(
        desk.run("empty.stp --format json").lines()[0]["schema"],
        "iso10303_arm"
    );
}

#[test]
fn file_schema_chooses_among_several_roots() {
    let desk = Desk::new().with("both.exp", format!("SCHEMA other; END_SCHEMA; {SHOP}"));
    assert_eq!(
        desk.run("good.stp --schema both.exp --format json").lines()[0]["schema"],
        "shop"
    );
    let desk = desk.with("alien.stp", exchange_file("ALIEN", "#1=PART('a',1.);"));
    desk.run("alien.stp --schema both.exp")
        .assert_refused("several schemas (other, shop)");
    let answer = desk.run("alien.stp --schema lib/shop.exp --format json");
    assert_eq!(answer.code, 0);
    assert_eq!(answer.each("kind"), ["header"]);
}

#[test]
fn a_fault_in_a_rule_stops_only_that_rule() {
    let desk = Desk::new().with_case(
        "ENTITY e; n : INTEGER; WHERE a : m > 0; b : n > 0; END_ENTITY;",
        "#1=E(0);",
    );
    let answer = desk.run("s.stp --schema s.exp --format json");
    assert_eq!(answer.code, 2);
    assert_eq!(answer.each("kind"), ["where", "unevaluated"]);
    desk.with_case("ENTITY e; n : nothing; END_ENTITY;", "")
        .run("s.stp --schema s.exp")
        .assert_refused("s.exp:2");
}

#[test]
fn short_names_come_from_a_file() {
    let desk = Desk::new()
        .with("short.stp", exchange_file("SHOP", "#1=PRT('a',1.);"))
        .with("names", "# A\nPART PRT\n");
    assert_eq!(desk.run("short.stp -I lib").code, 1);
    assert_eq!(desk.run("short.stp -I lib --short-names names").code, 0);
    desk.with("names", "PART\n")
        .run("short.stp -I lib --short-names names")
        .assert_refused("names:1");
}

#[test]
fn timings_go_to_stderr() {
    let answer = Desk::new().run("bad.stp -I lib --timings --format json");
    assert_eq!(answer.lines().len(), 1);
    assert!(
        answer.stderr.contains("2 ×  part.heavy"),
        "{}",
        answer.stderr
    );
}

#[test]
fn an_attribute_is_skipped_by_the_entity_that_declares_it() {
    let desk = Desk::new().with_case(
        "TYPE size = REAL; WHERE positive : SELF > 0.0; END_TYPE;
         ENTITY Item; Name : STRING; width : size; WHERE never : FALSE; END_ENTITY;
         ENTITY bolt SUBTYPE OF (item); END_ENTITY;",
        "#1=BOLT($,-1.);",
    );
    let run = |names: &str| desk.run(&format!("s.stp --schema s.exp --skip {names}"));
    let attributes = |names: &str| run(&format!("{names} --format json")).each("attribute");
    assert_eq!(attributes("item"), ["item.name", "item.width"]);
    assert_eq!(attributes("item,ITEM.name"), ["item.width"]);
    assert_eq!(attributes("item,item.width"), ["item.name"]);

    let answer = run("item.name,item.width,item.never");
    assert_eq!(answer.code, 0);
    answer.assert_says(
        "passes what was checked of s: 1 instance, 1 rule skipped, 2 attributes skipped",
    );
    run("bolt.name").assert_refused("did you mean `item.name`?");
    run("item.widht").assert_refused("did you mean `item.width`?");
}
