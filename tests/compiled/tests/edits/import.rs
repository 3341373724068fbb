//! Copying instances from another model.

use expressc_compiled_tests::links::*;
use expressc_runtime::ErrorKind;

use crate::{file_with, find, item, read, read_file, records, rename, saved};

/// `#2` and `#3` share `#1`.
const SHARING: &str = "#1=ITEM('shared',$,());\n#2=TAG(#1,2.);\n#3=TAG(#1,3.);";

fn import(model: &mut Model, source: &Model, name: u64) {
    model.import(source, source.find(name).unwrap()).unwrap();
}

#[test]
fn all_that_is_reached_is_copied_under_new_names() {
    let source = read(
        "#10=ITEM('a',#30,(#20));\n#20=(ITEM('b',#10,()) ROBOT(.T.,\"0A\",9007199254740993));\n\
         #30=ROBOT(GRIP((#40,1.5,*)));\n#40=ITEM(7);\n#50=TAG(#10,1);",
    );
    let mut model = read("#1=ITEM('own',$,());");
    let copy = model.import(&source, find::<Item>(&source, 10)).unwrap();
    assert_eq!(model.name(copy), Some(2));
    assert_eq!(
        records(&model)[1..],
        [
            "#2=ITEM('a',#4,(#3));",
            "#3=(ITEM('b',#2,())ROBOT(.T.,\"0A\",9007199254740993));",
            "#4=ROBOT(GRIP((#5,1.5,*)));",
            "#5=ITEM(7);",
        ]
    );
}

#[test]
fn what_imports_share_is_copied_once() {
    let source = read(SHARING);
    let mut model = Model::new();
    let own = model.add(item("own"));
    import(&mut model, &source, 2);
    rename(&mut model, own, "an edit elsewhere");
    assert_eq!(model.referrers(find::<Item>(&model, 2)).count(), 1);
    for name in [3, 2, 1] {
        import(&mut model, &source, name);
    }
    assert_eq!(
        records(&model)[1..],
        [
            "#2=ITEM('shared',$,());",
            "#3=TAG(#2,2.);",
            "#4=TAG(#2,3.);"
        ]
    );
    assert_eq!(model.referrers(find::<Item>(&model, 2)).count(), 2);
}

#[test]
fn two_sources_share_nothing() {
    let source = read(SHARING);
    let mut model = Model::new();
    import(&mut model, &source, 2);
    import(&mut model, &source.clone(), 2);
    assert_eq!(model.len(), 4);
}

#[test]
fn a_changed_original_is_copied_anew_with_what_refers_to_it() {
    let mut source = read(SHARING);
    let mut model = Model::new();
    import(&mut model, &source, 2);
    let shared = find(&source, 1);
    rename(&mut source, shared, "changed");
    import(&mut model, &source, 2);
    assert_eq!(
        records(&model)[2..],
        ["#3=ITEM('changed',$,());", "#4=TAG(#3,2.);"]
    );
}

#[test]
fn a_changed_or_removed_copy_is_not_used_again() {
    let source = read(SHARING);
    let mut model = Model::new();
    let first = model.import(&source, find(&source, 1)).unwrap();
    rename(&mut model, first, "changed");
    let second = model.import(&source, find::<Item>(&source, 1)).unwrap();
    model.remove(second).unwrap();
    import(&mut model, &source, 2);
    assert_eq!(
        records(&model),
        [
            "#1=ITEM('changed',$,());",
            "#3=ITEM('shared',$,());",
            "#4=TAG(#3,2.);"
        ]
    );
}

#[test]
fn a_reference_to_nothing_captures_no_instance() {
    let source = read("#9=ITEM('a',#1,(#3,#1));");
    let mut model = read("#1=ITEM('own',$,());");
    import(&mut model, &source, 9);
    model.add(item("later"));
    assert_eq!(
        records(&model)[1..],
        ["#4=ITEM('a',#2,(#3,#2));", "#5=ITEM('later',$,());"]
    );
}

#[test]
fn what_depends_on_its_file_is_refused_whole() {
    for (user, message) in [
        ("TAG(?)", "its record could not be parsed"),
        (
            "ROBOT((#9))",
            "`#9` has a meaning only in the REFERENCE section of its own file",
        ),
        (
            "ITEM('b',#NOBODY,())",
            "the constant `#NOBODY` needs the implementation level '4;3' in the header",
        ),
    ] {
        let sections = format!(
            "REFERENCE;\n#9=<other.stp#a>;\nENDSEC;\nDATA;\n#1=ITEM('a',#2,());\n#2={user};\nENDSEC;"
        );
        let source = read_file(&file_with("4;3", &sections));
        let mut model = Model::new();
        let before = saved(&model);
        let error = model.import(&source, source.find(1).unwrap()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Faulty);
        assert_eq!(
            error.to_string(),
            format!("#2: it cannot be imported, because {message}")
        );
        assert_eq!(saved(&model), before);
    }
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let mut source = Model::new();
    let mut last = source.add(item("first"));
    for _ in 0..30_000 {
        last = source.add(Item {
            next: Some(last),
            ..item("")
        });
    }
    let mut model = Model::new();
    model.import(&source, last).unwrap();
    // Each of these would walk the chain, if the model did not remember that its copies are faithful.
    for id in source.all::<Item>() {
        model.import(&source, id).unwrap();
    }
    assert_eq!(model.len(), source.len());
}
