//! Any values come back from a file as they went in.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::part21::header::Header;

#[derive(Clone, Debug)]
enum Value {
    Plain(Cell),
    Integer(i64),
    String(String),
    Binary(String),
    Enumeration(String),
    List(Vec<Value>),
    Typed(String, Box<Value>),
}

const KEYWORD: &str = "[A-Z_][A-Z0-9_]{0,4}";

fn any_text() -> impl Strategy<Value = String> {
    prop_oneof![
        vec(any::<char>(), 0..12).prop_map(String::from_iter),
        r"[\\'SX024PAN;#/*\n]{0,12}"
    ]
}

fn any_value() -> impl Strategy<Value = Value> {
    let finite = any::<u64>()
        .prop_map(f64::from_bits)
        .prop_filter("finite", |real| real.is_finite());
    let leaf = prop_oneof![
        prop_oneof![
            Just(Cell::UNSET),
            Just(Cell::DERIVED),
            Just(Cell::reference(0))
        ]
        .prop_map(Value::Plain),
        prop_oneof![finite, -1e17..1e17, -1e-4..1e-4]
            .prop_map(|real| Value::Plain(Cell::real(real))),
        (any::<i64>(), 0..64).prop_map(|(bits, shift)| Value::Integer(bits >> shift)),
        any_text().prop_map(Value::String),
        "[01]{0,19}".prop_map(Value::Binary),
        KEYWORD.prop_map(Value::Enumeration),
    ];
    leaf.prop_recursive(4, 24, 5, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Value::List),
            (KEYWORD, inner).prop_map(|(keyword, value)| Value::Typed(keyword, Box::new(value))),
        ]
    })
}

fn cell(store: &mut Store, value: &Value) -> Cell {
    match value {
        Value::Plain(cell) => *cell,
        Value::Integer(value) => store.integer(*value),
        Value::String(text) => store.string(text),
        Value::Binary(bits) => store.binary(bits),
        Value::Enumeration(item) => Cell::enumeration(store.intern(item)),
        Value::List(values) => {
            let cells: Vec<_> = values.iter().map(|value| cell(store, value)).collect();
            store.new_list(&cells)
        }
        Value::Typed(keyword, value) => {
            let keyword = store.intern(keyword);
            let value = cell(store, value);
            store.typed(keyword, value)
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..Default::default() })]

    #[test]
    fn values_survive(records in vec((KEYWORD, vec(any_value(), 0..5)), 0..6), author in any_text()) {
        let mut store = Store::default();
        *store.header_mut() = Header { author: vec![author], ..Header::new("s") };
        for (keyword, values) in &records {
            let cells: Vec<_> = values.iter().map(|value| cell(&mut store, value)).collect();
            push(&mut store, keyword, &cells);
        }
        let bytes = written(&store);
        prop_assert!(bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')));
        let again = read(&bytes);
        prop_assert_eq!(contents(&again), contents(&store));
        prop_assert_eq!(again.header(), store.header());
        prop_assert_eq!(again.findings(), []);
    }
}
