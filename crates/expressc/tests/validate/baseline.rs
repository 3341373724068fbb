//! `--baseline`

use crate::known::yard;
use crate::{Answer, Desk, exchange_file};

fn with_baseline(desk: Desk, arguments: &str) -> Desk {
    let earlier = desk.run(&format!("{arguments} -I lib --format json"));
    desk.with("old.json", earlier.stdout)
}

/// Checks `new/parts.stp` against what was found in `parts.stp`.
fn compare(then: &str, now: &str, flags: &str) -> Answer {
    let desk = Desk::new()
        .with("parts.stp", exchange_file("SHOP", then))
        .with("new/parts.stp", exchange_file("SHOP", now));
    with_baseline(desk, "parts.stp")
        .run(&format!("new/parts.stp -I lib --baseline old.json {flags}"))
}

#[test]
fn old_findings_become_warnings_whatever_their_instances_are_called() {
    let answer = compare(
        "#1=PART('a',-1.);\n#2=PART('b',-1.);",
        "#7=PART('c',-3.);",
        "",
    );
    assert_eq!(answer.code, 0);
    answer.assert_says("warning[where]: Part.Heavy is violated [in the baseline]");
    answer.assert_says("has no new errors against shop: 1 instance, 1 warning");
}

#[test]
fn a_rule_with_more_findings_keeps_them_all_as_errors() {
    let answer = compare(
        "#1=PART('',-1.);",
        "#1=PART('',-1.);\n#2=PART('b',-1.);",
        "--format json",
    );
    assert_eq!(answer.code, 1);
    assert_eq!(
        answer.each("rule"),
        ["part.heavy", "part.named", "part.heavy"]
    );
    assert_eq!(answer.each("severity"), ["error", "warning", "error"]);
    assert_eq!(answer.each("excused"), ["null", "baseline", "null"]);
}

#[test]
fn findings_without_a_rule_are_counted_by_kind_and_attribute() {
    assert_eq!(compare("#1=PART($,1.);", "#2=PART(3,1.);", "").code, 0);
    assert_eq!(compare("#1=PART($,1.);", "#1=PART('a',$);", "").code, 1);
    assert_eq!(compare("#1=PART();", "#1=BOLT();", "").code, 1);
}

#[test]
fn a_true_breach_does_not_hide_behind_a_known_finding_that_has_gone() {
    let desk = with_baseline(yard("#1=PART('a',1.);"), "y.stp");
    assert_eq!(desk.run("y.stp -I lib --baseline old.json").code, 0);
    let desk = desk.with("y.stp", exchange_file("YARD", "#1=PART('a',0.5);"));
    assert_eq!(desk.run("y.stp -I lib --baseline old.json").code, 1);
}

#[test]
fn a_run_with_a_baseline_gives_the_next_baseline() {
    let desk = with_baseline(Desk::new(), "bad.stp");
    let desk = with_baseline(desk, "bad.stp --baseline old.json");
    assert_eq!(desk.run("bad.stp -I lib --baseline old.json").code, 0);
}

#[test]
fn a_file_gets_only_its_own_baseline() {
    let desk = Desk::new()
        .with("a/parts.stp", exchange_file("SHOP", "#1=PART('',1.);"))
        .with("b/parts.stp", exchange_file("SHOP", "#1=PART('a',-1.);"));
    let desk = with_baseline(desk, "a b");
    assert_eq!(desk.run("./b ./a -I lib --baseline old.json").code, 0);

    let answer = desk.run("bad.stp -I lib --baseline old.json");
    assert_eq!(answer.code, 1);
    answer.assert_says("The baseline has no file of this name");
}

#[test]
fn an_empty_export_is_no_improvement() {
    let desk = Desk::new().with("parts.stp", exchange_file("SHOP", "#1=PART('a' 1.);"));
    let desk = with_baseline(desk, "parts.stp").with("parts.stp", "");
    assert_eq!(
        desk.run("parts.stp --schema lib/shop.exp --baseline old.json")
            .code,
        1
    );
}

#[test]
fn a_baseline_may_come_from_windows() {
    let report = r#"{"file":"C:\\out\\bad.stp","findings":[
        {"kind":"where","rule":"part.heavy"}, {"kind":"where","rule":"part.named"}]}"#;
    let text = format!("\u{feff}{report}\r\n");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [text.into_bytes(), utf16] {
        let desk = Desk::new().with("old.json", content);
        assert_eq!(desk.run("bad.stp -I lib --baseline old.json").code, 0);
    }
}

#[test]
fn what_is_no_baseline_is_refused() {
    let run = |desk: Desk| desk.run("bad.stp -I lib --baseline old.json");
    run(Desk::new()).assert_refused("cannot read the baseline old.json");
    for (content, cause) in [
        ("", "it is empty"),
        ("bad.stp does not conform", "at line 1 column 1"),
        (r#"{"file":"bad.stp","findings":["#, "EOF"),
        ("[]", "its report 1 has no `file`"),
        (
            r#"{"file":"a","findings":[]} {"file":"b"}"#,
            "its report 2 has no `findings`",
        ),
        (
            r#"{"file":"a","findings":[1]}"#,
            "has a finding without a `kind`",
        ),
    ] {
        run(Desk::new().with("old.json", content)).assert_refused(cause);
    }
}
