//! Removing an instance that others refer to.

use expressc_runtime::ErrorKind;

use crate::{file, file_with, read, read_file, records, saved};

const ITEMS: &str = "#1=ITEM('a',#1,());\n#2=ITEM('b',$,());";

/// The message with which detaching `#1` is refused.
#[track_caller]
fn refusal(text: &str) -> String {
    let mut model = read_file(text);
    let error = model.detach(model.find(1).unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InUse);
    assert_eq!(saved(&model), text, "a refusal changes nothing");
    error.to_string()
}

#[test]
fn aggregates_and_optional_attributes_let_go() {
    for (before, after) in [
        ("ITEM('c',#1,(#1,#2,#1))", "ITEM('c',$,(#2))"),
        ("ITEM('c',#2,(#1))", "ITEM('c',#2,())"),
        (
            "RACK((#1,#2),((#1,#2),(#2)),(#1,#2),ITEMS((#2,#1)))",
            "RACK((#2),((#2),(#2)),($,#2),ITEMS((#2)))",
        ),
        ("RACK((#1),((#2)),($,#1),#1)", "RACK($,((#2)),($,$),$)"),
    ] {
        let mut model = read(&format!("{ITEMS}\n#3={before};"));
        model.detach(model.find(1).unwrap()).unwrap();
        assert_eq!(
            records(&model),
            ["#2=ITEM('b',$,());", &format!("#3={after};")]
        );
        assert!(model.validate().is_valid(), "{}", model.validate());
    }
}

#[test]
fn an_aggregate_that_is_left_too_short_is_reported_by_validation() {
    let mut model = read(&format!("{ITEMS}\n#3=RACK($,((#1)),($,$),$);"));
    model.detach(model.find(1).unwrap()).unwrap();
    let report = model.validate();
    let faults = Vec::from_iter(report.errors().map(|error| error.attribute.as_deref()));
    assert_eq!(faults, [Some("rack.rows")]);
}

#[test]
fn a_user_of_another_edition_lets_go_too() {
    let mut model = read(&format!("{ITEMS}\n#3=ITEM('c',#1);"));
    model.detach(model.find(1).unwrap()).unwrap();
    assert_eq!(records(&model)[1], "#3=ITEM('c',$);");
}

#[test]
fn what_else_holds_it_is_named() {
    let users =
        "#3=ITEM('c',#1,());\n#4=TAG(#1,1);\n#5=PAIR((#1,#2));\n#6=ROBOT((#1));\n#7=TAG(#1,?);";
    assert_eq!(
        refusal(&file(&format!("{ITEMS}\n{users}"))),
        "#1: it cannot be detached while it is held by #4 (tag) in `subject`, #5 (pair) in `ends`, \
         #6 (ROBOT), #7 (unparsed)"
    );
}

#[test]
fn many_holders_are_counted() {
    let tags = String::from_iter((3..10).map(|name| format!("#{name}=TAG(#1,1);")));
    let message = refusal(&file(&format!("{ITEMS}\n{tags}")));
    assert!(
        message.ends_with("#7 (tag) in `subject` and 2 more"),
        "{message}"
    );
}

#[test]
fn anchors_and_export_lists_hold_it() {
    let with_anchor = |anchor| {
        let sections = format!("ANCHOR;\n{anchor}\nENDSEC;\nDATA;\n{ITEMS}\nENDSEC;");
        file_with("4;3", &sections)
    };
    assert!(refusal(&with_anchor("<a>=#1;")).ends_with("an entry of the ANCHOR section"));
    let scope = format!("#3=&SCOPE\n{ITEMS}\nENDSCOPE /#1/ ITEM('c',$,());");
    assert!(refusal(&file(&scope)).ends_with("the export list of a scope"));

    let mut model = read_file(&with_anchor("<a>=<other.stp#1>;"));
    model.detach(model.find(1).unwrap()).unwrap();
}

#[test]
fn it_cannot_be_detached_twice() {
    let mut model = read(ITEMS);
    let id = model.find(1).unwrap();
    model.detach(id).unwrap();
    assert_eq!(model.detach(id).unwrap_err().kind(), ErrorKind::Missing);
}
