//! No method panics, whatever a file holds, and a node agrees with `get` wherever that succeeds.

use std::fmt::Debug;

use expressc_compiled_tests::plant::{Counter, Gauge, Grid, Item, Line, Model, Plate, Pump};
use expressc_runtime::{Error, Node};
use proptest::prelude::*;
use proptest::sample::select;

use crate::read;

const KEYWORDS: [&str; 10] = [
    "ITEM", "PUMP", "PIPE", "SPARE", "LINE", "GAUGE", "COUNTER", "PLATE", "GRID", "ROBOT",
];
const PLAIN_VALUES: [&str; 19] = [
    "$",
    "*",
    "1",
    "0.",
    "2.5",
    "1.E999",
    "'a'",
    "\"0A\"",
    ".T.",
    ".U.",
    ".NEW.",
    ".ODD.",
    "#1",
    "#2",
    "#3",
    "#99",
    "@USUAL_SIZE",
    "#NO_CONSTANT",
    "9007199254740993",
];
const TYPES: [&str; 8] = [
    "LABEL", "METRES", "PIECES", "STATE", "CREW", "TREE", "ITEM", "FATHOMS",
];

fn list(values: Vec<String>) -> String {
    format!("({})", values.join(","))
}

fn value() -> impl Strategy<Value = String> {
    let plain = select(&PLAIN_VALUES[..]).prop_map(str::to_owned);
    plain.prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(list),
            (select(&TYPES[..]), inner).prop_map(|(ty, value)| format!("{ty}({value})")),
        ]
    })
}

fn part() -> impl Strategy<Value = String> {
    let values = prop::collection::vec(value(), 0..8).prop_map(list);
    (select(&KEYWORDS[..]), values).prop_map(|(keyword, values)| format!("{keyword}{values}"))
}

fn record() -> impl Strategy<Value = String> {
    prop_oneof![
        4 => part(),
        1 => (part(), part()).prop_map(|(one, other)| format!("({one} {other})")),
    ]
}

/// Printing a view reads all that it holds.
fn look_at(result: Result<impl Debug, Error>) {
    assert!(!format!("{result:?}").is_empty());
}

fn look_at_item(item: Node<'_, Item>) {
    look_at(item.name());
    look_at(item.size());
    look_at(item.shout());
    look_at(item.share());
    look_at(item.visits());
    look_at(item.gauge());
    if let Ok(Some(tag)) = item.tag() {
        look_at(tag.text());
        look_at(tag.sizes());
    }
}

fn look_at_all(model: &Model) {
    model.nodes::<Item>().for_each(look_at_item);
    for pump in model.nodes::<Pump>() {
        look_at(pump.wear());
        look_at(pump.runs());
        look_at(pump.leaks());
        look_at(pump.code());
    }
    for line in model.nodes::<Line>() {
        line.items().into_iter().flatten().for_each(look_at_item);
        look_at(line.large());
        look_at(line.same());
        look_at(line.length_read());
    }
    for gauge in model.nodes::<Gauge>() {
        look_at(gauge.watched().map(look_at_item));
        look_at(gauge.shown().and_then(|value| value.to_enum()));
        look_at(gauge.mounted_on());
    }
    for counter in model.nodes::<Counter>() {
        look_at(counter.shown());
    }
    for plate in model.nodes::<Plate>() {
        look_at(plate.sizes());
    }
    for grid in model.nodes::<Grid>() {
        look_at(grid.rows());
        look_at(grid.shape());
    }
    for id in model.instances() {
        for name in ["name", "items", "same", "shown", "tag", "lines"] {
            let value = model.node(id).attribute(name);
            look_at(value.map(|value| value.map(|value| (value, value.to_string()))));
        }
    }
}

fn compare_with_structs(model: &Model) -> Result<(), Error> {
    for node in model.nodes::<Item>() {
        if let Ok(item) = model.get(node.to_ref()) {
            assert_eq!(node.size()?, item.size.map(|size| size.0));
        }
    }
    for node in model.nodes::<Gauge>() {
        if let Ok(gauge) = model.get(node.to_ref()) {
            assert_eq!(node.watched()?.to_ref(), gauge.watched);
            assert_eq!(node.shown()?.to_enum()?, gauge.shown);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1000))]

    #[test]
    fn any_records_can_be_walked(records in prop::collection::vec(record(), 1..6)) {
        let mut data = String::new();
        for (name, record) in (1..).zip(records) {
            data += &format!("#{name}={record};\n");
        }
        look_at_all(&read(&data));
    }

    #[test]
    fn nodes_agree_with_structs(size in value(), shown in value()) {
        let model = read(&format!("#1=ITEM('a',{size}); #2=GAUGE(#1,{shown},$); #3=PIPE('b',1.);"));
        compare_with_structs(&model).unwrap();
    }
}
