//! Validating with options.

use expressc_runtime::{ReadOptions, ValidateOptions};

use crate::{Model, file, read};

fn errors(model: &Model, options: &ValidateOptions) -> Vec<String> {
    let report = model.validate_with(options);
    let names = report.errors().map(|error| match &error.rule {
        Some(rule) => rule.clone(),
        None => error.kind.to_string(),
    });
    names.collect()
}

#[test]
fn rules_are_skipped_by_their_names() {
    let model = read("#1=ITEM('a',$,());\n#2=TAG(#1,0);\n#3=TAG(#1,100);\n#4=ITEM($,$,());");
    let all = ["tag.ranked", "tag.modest", "attribute"];
    let new = ValidateOptions::new;
    assert_eq!(errors(&model, &new()), all);
    assert_eq!(
        errors(&model, &new().skip("ta").skip("tag.rank").skip("")),
        all
    );
    assert_eq!(errors(&model, &new().skip("TAG.Ranked")), all[1..]);
    assert_eq!(errors(&model, &new().skip("tag")), all[2..]);
    assert_eq!(errors(&model, &new().no_rules(true)), all[2..]);
}

#[test]
fn an_attribute_is_skipped_by_its_whole_name() {
    let model = read("#1=ITEM($,$,());");
    let new = ValidateOptions::new;
    assert_eq!(errors(&model, &new().skip("item")), ["attribute"]);
    assert!(errors(&model, &new().skip("Item.Name")).is_empty());
}

#[test]
fn being_strict_gives_the_report_of_reading_strictly() {
    let records = "#1=item('a',$,());\n#2=RACK($,(),($,$),$);\n#3=TAG(#1,1.\n5);\n\
                   /* /* #9=ITEM(); */\n#4=(ITEM(*,$,()) ANONYMOUS());";
    let model = read(records);
    let strict = ValidateOptions::new().strict(true);
    assert!(model.validate().is_valid());
    assert_eq!(
        errors(&model, &strict),
        ["syntax", "positive.above_zero", "syntax"]
    );

    let options = ReadOptions::new().strict(true);
    let read_strictly = Model::read_from(file(records).as_bytes(), &options).unwrap();
    assert_eq!(model.validate_with(&strict), read_strictly.validate());
}
