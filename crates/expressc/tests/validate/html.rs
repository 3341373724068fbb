//! `--format html`. How the page behaves in a browser is tested in `tests/browser`.

use crate::known::yard;
use crate::{Desk, exchange_file};

fn light_parts(count: usize) -> String {
    let records = (1..=count).map(|name| format!("#{name}=PART('a',0.);\n"));
    exchange_file("SHOP", &records.collect::<String>())
}

fn findings_on(page: &str) -> usize {
    page.matches(r#"<div class="finding">"#).count()
}

#[test]
fn the_page_has_the_verdict_the_rule_the_record_and_the_reason() {
    let answer = Desk::new().run("bad.stp -I lib --format html");
    assert_eq!(answer.code, 1);
    assert!(answer.stdout.starts_with("<!DOCTYPE html>"));
    answer.assert_says("<title>bad.stp does not conform to shop</title>");
    answer.assert_says("Part.Heavy is violated");
    answer.assert_says("from shop.exp, line 6");
    answer.assert_says("Heavy : mass &gt; 0.0;");
    answer.assert_says("#2=PART('',-2.);");
    answer.assert_says("<code>mass</code> is -2");
}

#[test]
fn the_edition_leads_and_known_findings_come_last_with_their_reason() {
    let desk = yard("#1=PART('',5.);\n#2=PART('b',0.5);");
    let page = desk.run("y.stp -I lib --format html").stdout;
    let in_order = [
        "does not conform to Yard",
        "The schema is Yard.",
        "<h2>Errors",
        "A part is too light.",
        "heavy : mass",
        "#2=PART",
        "<h2>Known findings",
        "paperwork",
        "A part has no name.",
        "#1=PART",
    ];
    let mut rest = page.as_str();
    for text in in_order {
        (_, rest) = rest.split_once(text).expect(text);
    }
}

#[test]
fn several_files_make_one_page_which_says_why_one_was_not_checked() {
    let answer = Desk::new().run("good.stp bad.stp absent.stp -I lib --format html");
    assert_eq!(answer.code, 2);
    assert_eq!(answer.stdout.matches("<!DOCTYPE").count(), 1);
    answer.assert_says("3 files: 1 without errors, 1 with errors, 1 not fully checked");
    answer.assert_says("cannot read it");
    assert!(answer.stdout.ends_with("</html>\n"));
}

#[test]
fn the_page_is_ascii_whatever_the_file_has() {
    let file = exchange_file("SHOP", "#1=PART('ä\u{202e}',0.);");
    let desk = Desk::new().with("a.stp", file);
    let answer = desk.run("a.stp -I lib --format html");
    answer.assert_says(r"PART('&#228;\u{202e}',0.)");
    assert!(answer.stdout.is_ascii());
}

#[test]
fn a_mistake_in_the_command_prints_no_page() {
    let answer = Desk::new().run("good.stp bad.stp -I lib --skip nonsense --format html");
    answer.assert_refused("nonsense");
    assert_eq!(answer.stdout, "");
}

#[test]
fn a_large_group_is_counted_unless_all_is_asked_for() {
    let desk = Desk::new().with("many.stp", light_parts(120));
    let answer = desk.run("many.stp -I lib --format html");
    assert_eq!(findings_on(&answer.stdout), 50);
    answer.assert_says("leaves out 70 more");
    let whole = desk.run("many.stp -I lib --format html --all");
    assert_eq!(findings_on(&whole.stdout), 120);
    assert!(!whole.stdout.contains("This page leaves out"));
}

#[test]
fn a_flood_of_groups_is_counted_too() {
    let records = (1..=1000).map(|name| format!("#{name}=STRANGER{name}();\n"));
    let file = exchange_file("SHOP", &records.collect::<String>());
    let desk = Desk::new().with("many.stp", file);
    let answer = desk.run("many.stp -I lib --format html");
    assert_eq!(findings_on(&answer.stdout), 200);
    answer.assert_says("leaves out 800 more groups, with 800 findings");
}

#[test]
fn many_files_share_the_page() {
    let mut desk = Desk::new();
    for number in 0..200 {
        desk = desk.with(&format!("many/{number}.stp"), light_parts(50));
    }
    let answer = desk.run("many -I lib --format html");
    assert_eq!(findings_on(&answer.stdout), 5000);
}
