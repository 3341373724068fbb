//! Changing some attributes.

use expressc_compiled_tests::links::*;
use expressc_runtime::ErrorKind;

use crate::{file, file_with, find, item, read, read_file, records, rename, saved};

#[test]
fn the_other_values_keep_their_spelling() {
    let text = "#1 = ITEM ( 'a', $, ( ) ) ;\n#2 = ITEM('b',$,());\n#3 = TAG ( #1, 10 ) ;";
    let mut model = read(text);
    let other = find(&model, 2);
    model
        .update(find::<Tag>(&model, 3), |tag| tag.subject = other)
        .unwrap();
    assert_eq!(saved(&model), file(&text.replace("( #1,", "( #2,")));
    assert_eq!(model.referrers(other).count(), 1);
    assert_eq!(model.referrers(find::<Item>(&model, 1)).count(), 0);
}

#[test]
fn a_constant_does_not_become_an_instance() {
    let text = file_with("4;3", "DATA;\n#1=ITEM('a',#NOBODY,());\nENDSEC;");
    let mut model = Model::from_bytes(text).unwrap();
    let id = find(&model, 1);
    rename(&mut model, id, "b");
    assert_eq!(records(&model), ["#1=ITEM('b',#NOBODY,());"]);
}

#[test]
fn setting_a_derived_attribute_is_refused_whole() {
    let text = file("#1=ANONYMOUS(*,$,());");
    let mut model = read_file(&text);
    let id = find::<Item>(&model, 1);
    let change = |own: &mut Item| {
        own.next = Some(id);
        own.name = item("named").name;
    };
    assert_eq!(
        model.update(id, change).unwrap_err().to_string(),
        "#1: item.name cannot be set, because anonymous derives it"
    );
    assert_eq!(saved(&model), text);
}

#[test]
fn a_faulty_or_removed_instance_is_not_given_to_the_change() {
    let mut model = read("#1=ITEM(1,$,());");
    let id = find::<Item>(&model, 1);
    let faulty = model.update(id, |_| panic!("it was called"));
    assert_eq!(faulty.unwrap_err().kind(), ErrorKind::Faulty);
    model.remove(id).unwrap();
    let removed = model.update(id, |_| panic!("it was called"));
    assert_eq!(removed.unwrap_err().kind(), ErrorKind::Missing);
}
