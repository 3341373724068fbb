//! Instances that break the schema, or that it does not know.

use expressc_compiled_tests::{open_shop, shop::*};
use expressc_runtime::{ErrorKind, Severity, Untyped, WriteOptions};

use crate::{file, find, read, records, written};

#[test]
fn a_faulty_instance_says_why_and_is_written_back() {
    let data = [
        "#1=PART(7,$,MASS(1.));",
        "#2=PART('a');",
        "#3=ORDER((#9));",
        "#4=ORDER(());",
    ];
    let model = read(&data.join("\n"));
    let why = |name| {
        model
            .get(find::<Part>(&model, name))
            .unwrap_err()
            .to_string()
    };
    assert!(
        why(1).starts_with("#1: part.name: expected label, found 7"),
        "{}",
        why(1)
    );
    assert_eq!(
        why(2),
        "#2: PART takes 3 values (name, weight, stock), but has 1"
    );
    assert_eq!(
        model.get(find::<Order>(&model, 3)).unwrap_err().kind(),
        ErrorKind::Faulty
    );
    assert_eq!(model.get(find::<Order>(&model, 4)).unwrap().items, []);
    assert_eq!(written(&model), data);
}

#[test]
fn one_instance_is_checked_alone() {
    let model =
        read("#1=PART('a',$,MASS(1.));#2=PART('a',$,NET_MASS(0.));#3=ORDER((#1,#1,#1,#1));");
    let rules = |name| {
        Vec::from_iter(
            model
                .validate_instance(model.find(name).unwrap())
                .unwrap()
                .into_iter()
                .filter_map(|f| f.rule),
        )
    };
    assert_eq!(
        [rules(1), rules(2), rules(3)],
        [
            vec![],
            vec!["net_mass.positive", "part.by_name"],
            vec!["order.small"]
        ]
    );
}

#[test]
fn an_open_schema_picks_out_what_it_knows() {
    let data = [
        "#1=ROBOT('R2');",
        "#2=(EXTRA()PART('a',$,LITRES(2.)));",
        "#3=ORDER((#1,#2));",
    ];
    let mut model = open_shop::Model::from_bytes(file(&data.join("\n"))).unwrap();
    let known = model.all::<open_shop::Part>().next().unwrap();
    let order = model.all::<open_shop::Order>().next().unwrap();
    let litres = Untyped::Typed("LITRES".into(), Box::new(Untyped::Real(2.0)));
    assert_eq!(
        model.get(known).unwrap().stock,
        open_shop::Quantity::Other(litres)
    );
    let items = [
        open_shop::Goods::Other(Untyped::Instance(model.find(1).unwrap())),
        known.into(),
    ];
    assert_eq!(model.get(order).unwrap().items, items);
    assert_eq!(model.record(model.find(1).unwrap())[0].keyword, "ROBOT");
    assert_eq!(
        Vec::from_iter(model.instances().map(|id| model.is_known(id))),
        [false, false, true]
    );
    let parts = model
        .record(known)
        .into_iter()
        .map(|part| (part.keyword, part.is_known, part.parameters.len()));
    assert_eq!(
        Vec::from_iter(parts),
        [("EXTRA", false, 0), ("PART", true, 3)]
    );
    assert_eq!(
        Vec::from_iter(model.validate().into_iter().map(|finding| finding.severity)),
        [Severity::Warning; 2]
    );

    model.replace(known, model.get(known).unwrap()).unwrap();
    model.replace(order, model.get(order).unwrap()).unwrap();
    assert_eq!(records(&model, &WriteOptions::new()), data);
}

#[test]
fn unknown_entities_do_not_bury_the_errors_of_a_report() {
    let model =
        open_shop::Model::from_bytes(file("#1=A();#2=B();#3=C();#4=D();#5=E();\n#6=ORDER();"))
            .unwrap();
    let report = model.validate();
    let text = report.to_string();
    let lines = Vec::from_iter(text.lines());
    assert_eq!((report.findings().len(), lines.len()), (6, 6), "{text}");
    assert!(lines[3].starts_with("error[attribute] #6"), "{text}");
    assert_eq!(lines[4], "warning[entity]: 2 more about unknown entities");
}
