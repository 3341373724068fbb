//! Which edition a file is checked against, with a catalogue of the tests' own.

use sha2::{Digest, Sha256};

use crate::{Desk, exchange_file};

/// The editions differ in how heavy a part must be, so a verdict shows which was used.
pub fn mill(edition: u32) -> String {
    format!(
        "SCHEMA mill;
ENTITY application_protocol_definition; status : STRING; name : STRING; year : INTEGER; END_ENTITY;
ENTITY part; mass : REAL; WHERE heavy : mass >= {edition}.0; END_ENTITY;
END_SCHEMA;
"
    )
}

pub fn sha256(text: &str) -> String {
    let bytes = Sha256::digest(text);
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// With the editions `mill-ed1` to `mill-ed3`, of 2001, 2011 and 2021. Their addresses are below `address`.
pub fn desk_with_catalogue(address: &str) -> Desk {
    let mut table = "head\n".to_owned();
    for edition in 1..=3 {
        let text = mill(edition);
        let hash = sha256(&text);
        let other_name = if edition == 1 { "MILL_DRAFT" } else { "" };
        let year = 1991 + 10 * edition;
        table += &format!(
            "mill-ed{edition}\tMill edition {edition}\tMILL\t{other_name}\t999 {edition}\t{year}\t{}\t{hash}\t{address}/{edition}\t\n",
            text.len()
        );
    }
    Desk::new().with("catalogue.tsv", table).with(
        "second.stp",
        exchange_file("MILL { 1 0 10303 999 2 1 1 }", "#1=PART(2.5);"),
    )
}

fn desk_with_all_editions() -> Desk {
    desk_with_catalogue("unused")
        .with("all/a.exp", mill(3))
        .with("all/b.exp", mill(1))
        .with("all/below/c.exp", mill(2))
}

#[test]
fn a_folder_gives_the_edition_that_the_file_names_whatever_its_files_are_called() {
    let desk = desk_with_all_editions();
    let answer = desk.run("second.stp -I all --format json");
    let report = &answer.lines()[0];
    assert_eq!(answer.code, 0);
    assert_eq!(report["edition"], "mill-ed2");
    assert_eq!(
        report["edition_reason"],
        "FILE_SCHEMA names version 2 of ISO 10303-999."
    );
    assert!(report["schema_file"].as_str().unwrap().ends_with("c.exp"));
    desk.run("second.stp -I all")
        .assert_says("The schema is Mill edition 2. FILE_SCHEMA names version 2");
}

#[test]
fn each_file_of_a_run_gets_its_own_edition() {
    let dated = |year: i64| {
        exchange_file(
            "MILL",
            &format!("#1=APPLICATION_PROTOCOL_DEFINITION('','',{year});"),
        )
    };
    let desk = desk_with_all_editions()
        .with("files/a.stp", dated(1999))
        .with("files/b.stp", dated(2012))
        .with("files/c.stp", dated(0))
        .with("files/d.stp", exchange_file("MILL_DRAFT", ""))
        .with(
            "files/e.stp",
            exchange_file("MILL','MILL_DRAFT", "#1=PART(0.);"),
        );
    let reports = desk.run("files -I all --format json").lines();
    let editions: Vec<_> = reports.iter().map(|report| &report["edition"]).collect();
    assert_eq!(
        editions,
        ["mill-ed1", "mill-ed2", "mill-ed3", "mill-ed1", "mill-ed3"]
    );
    let findings = reports[4]["findings"].as_array().unwrap();
    assert_eq!(
        findings
            .iter()
            .filter(|finding| finding["kind"] == "where")
            .count(),
        1
    );
}

#[test]
fn another_edition_is_used_only_if_the_right_one_is_nowhere_and_the_report_says_so() {
    let desk = desk_with_catalogue("unused")
        .with("some/a.exp", mill(1))
        .with("some/b.exp", mill(3));
    let answer = desk.run("second.stp -I some");
    assert_eq!(answer.code, 1);
    answer.assert_says(
        "The schema is Mill edition 3. The file calls for Mill edition 2, which is not at hand",
    );

    let desk = desk.with("cache/mill-ed2.exp", mill(2));
    assert_eq!(desk.run("second.stp -I some").code, 0);
}

#[test]
fn a_changed_copy_is_used_by_its_name_but_is_no_known_edition() {
    let desk = desk_with_catalogue("unused").with("own/mill.exp", mill(2).replace('\n', "\r\n"));
    let answer = desk.run("second.stp -I own --format json");
    assert_eq!(answer.code, 0);
    assert!(answer.lines()[0]["edition"].is_null());
    answer.assert_says("cannot be told");
}

#[test]
fn the_schema_option_decides_and_says_what_the_file_wanted() {
    let desk = desk_with_all_editions();
    for schema in ["mill-ed3", "all/a.exp"] {
        let answer = desk.run(&format!(
            "second.stp -I all --schema {schema} --format json"
        ));
        assert_eq!(answer.code, 1);
        assert_eq!(answer.lines()[0]["edition"], "mill-ed3");
        answer.assert_says("the file itself calls for Mill edition 2");
    }
    desk.run("second.stp --schema mill-ed3")
        .assert_refused("--schema mill-ed3 --fetch");
    desk.run("second.stp --schema mill")
        .assert_refused("mill-ed1, mill-ed2, mill-ed3");
}

#[test]
fn a_schema_of_ones_own_has_no_edition_to_speak_of() {
    let desk = desk_with_catalogue("unused");
    assert_eq!(
        desk.run("good.stp -I lib").stdout,
        "good.stp conforms to shop: 1 instance\n"
    );
}

#[test]
fn a_schema_that_the_catalogue_lacks_gets_no_wrong_advice() {
    let desk = Desk::new()
        .with("lib/old.exp", "SCHEMA IFC2X3; END_SCHEMA;")
        .with("house.ifc", exchange_file("IFC2X2", ""));
    let answer = desk.run("house.ifc -I lib");
    answer.assert_refused("The catalogue of published schemas lacks it");
    assert!(!answer.stderr.contains("IFC2X3"), "{}", answer.stderr);
    assert!(!answer.stderr.contains("--fetch"), "{}", answer.stderr);
}

#[test]
fn another_name_from_the_catalogue_is_as_good_as_the_schemas_own() {
    let draft = exchange_file("MILL_DRAFT", "#1=PART(1.);");
    let sectioned = exchange_file("MILL_DRAFT','SHOP", "#1=PART(0.);")
        .replace("'2;1'", "'3;1'")
        .replace("DATA;", "DATA('a',('MILL_DRAFT'));");
    let desk = desk_with_all_editions()
        .with("draft.stp", draft)
        .with("sectioned.stp", sectioned)
        .with("other.stp", exchange_file("MILL_OTHER", "#1=PART(1.);"));
    let kinds = |arguments| desk.run(&format!("{arguments} --format json")).each("kind");
    assert!(kinds("draft.stp -I all").is_empty());
    assert!(kinds("draft.stp --schema all/b.exp").is_empty());
    assert_eq!(kinds("sectioned.stp -I all -I lib"), ["where"]);
    assert_eq!(kinds("other.stp --schema all/b.exp"), ["header"]);
}
