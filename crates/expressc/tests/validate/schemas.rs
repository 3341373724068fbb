//! Files that name more than one schema.

use crate::{Desk, exchange_file};

/// Its `part` is not that of `SHOP`.
const STAGE: &str = "SCHEMA stage;
ENTITY part; lines : INTEGER; WHERE spoken : lines > 0; END_ENTITY;
ENTITY prop; END_ENTITY;
RULE duet FOR (part); WHERE two : SIZEOF(part) <= 2; END_RULE;
END_SCHEMA;";

fn in_sections(shop: &str, stage: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'3;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('SHOP','STAGE'));\nENDSEC;\nDATA('a',('SHOP'));\n{shop}\nENDSEC;\n\
         DATA('b',('STAGE'));\n{stage}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn desk_with(file: String) -> Desk {
    Desk::new()
        .with("lib/stage.exp", STAGE)
        .with("two.stp", file)
}

#[test]
fn each_section_has_the_entities_and_the_population_of_its_own_schema() {
    let desk = desk_with(in_sections("#1=PART('a',1.);", "#2=PART(5);#3=PART(6);"));
    for arguments in ["two.stp -I lib", "two.stp -I lib --schema lib/stage.exp"] {
        let summary = "two.stp conforms to shop and stage: 3 instances\n";
        assert_eq!(desk.run(arguments).stdout, summary);
    }
}

#[test]
fn each_section_is_held_to_its_own_schema() {
    let desk = desk_with(in_sections("#1=PART('a',-1.);\n#2=PROP();", "#3=PART(0);"));
    let answer = desk.run("two.stp -I lib --format json");
    assert_eq!(answer.each("instance"), ["1", "2", "3"]);
    assert_eq!(answer.each("rule"), ["part.heavy", "null", "part.spoken"]);
    desk.run("two.stp -I lib")
        .assert_says("spoken : lines > 0;");
}

#[test]
fn a_section_whose_schema_is_missing_is_not_judged() {
    let file = in_sections("#1=PART('a',1.);", "#2=PART(5);");
    let desk = Desk::new().with("two.stp", file);
    let answer = desk.run("two.stp -I lib --format json");
    assert_eq!(answer.code, 2);
    assert_eq!(answer.each("kind"), ["unevaluated", "header"]);
    desk.run("two.stp -I lib")
        .assert_says("its instances belong to STAGE");
}

#[test]
fn one_section_may_hold_the_entities_of_every_named_schema() {
    let paint = "SCHEMA paint; USE FROM shop (part);
        ENTITY coat; covered : part; layers : INTEGER; WHERE some : layers > 0; END_ENTITY; END_SCHEMA;";
    let records = "#1=PART('a',-1.);\n#2=COAT(#1,0);\n#3=COAT(#1,1);\n#4=STRANGER();";
    let answer = Desk::new()
        .with("lib/paint.exp", paint)
        .with("two.stp", exchange_file("SHOP','PAINT", records))
        .run("two.stp -I lib --format json");
    assert_eq!(answer.each("instance"), ["1", "2", "4"]);
    assert_eq!(answer.each("rule"), ["part.heavy", "coat.some", "null"]);
}

#[test]
fn the_first_name_need_not_be_at_hand() {
    let file = exchange_file("ELSEWHERE','SHOP", "#1=PART('a',1.);");
    let answer = Desk::new().with("two.stp", file).run("two.stp -I lib");
    assert_eq!(answer.code, 0);
    answer.assert_says("FILE_SCHEMA also names ELSEWHERE");
}
