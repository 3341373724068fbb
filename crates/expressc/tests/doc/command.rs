//! The arguments, messages and exit codes.

use crate::site::{Site, WORKSHOP};

#[test]
fn a_fault_is_shown_and_nothing_is_written() {
    let site = Site::empty();
    let output = site.document("SCHEMA a;\nENTITY e; x : missing; END_ENTITY; END_SCHEMA;");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("a.exp:2:15"));
    assert!(!site.path("").exists());
}

#[test]
fn a_fault_in_a_rule_is_only_counted() {
    let site = Site::empty();
    let output =
        site.document("SCHEMA a; ENTITY e; WHERE w : missing > 0; END_ENTITY; END_SCHEMA;");
    assert_eq!(output.status.code(), Some(0));
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 warning"));
    assert!(
        site.section("a/entity.e.html", "rules")
            .contains("w : missing &gt; ")
    );
}

#[test]
fn an_unknown_name_cannot_be_documented() {
    let output = Site::empty().run(&["no_such_schema", "-o", "site"]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("no_such_schema"));
}

#[test]
fn a_site_may_be_named_after_its_schema() {
    let site = Site::empty();
    for _ in 0..2 {
        assert_eq!(
            site.run(&["class_arm", "-o", "class_arm"]).status.code(),
            Some(0)
        );
    }
}

#[test]
fn the_output_is_the_same_wherever_it_is_made() {
    assert!(Site::of(WORKSHOP).files() == Site::of(WORKSHOP).files());
}

#[test]
fn schemas_of_one_name_and_names_too_long_for_a_file_get_pages_of_their_own() {
    let site = Site::empty();
    let long = "e".repeat(300);
    let schema =
        format!("SCHEMA twin; ENTITY {long}1; END_ENTITY; ENTITY {long}2; END_ENTITY; END_SCHEMA;");
    for file in ["a.exp", "b.exp"] {
        std::fs::write(site.beside(file), &schema).unwrap();
    }
    site.write(&["a.exp", "b.exp"]);
    let pages = |folder: &str| {
        site.files()
            .keys()
            .filter(|name| name.starts_with(folder))
            .count()
    };
    assert_eq!(pages("twin/entity."), 2);
    assert_eq!(pages("twin-2/entity."), 2);
}
