//! Spaces and finite functions.

use iso10303::maths::{FiniteFunction, Space, Value};
use iso10303::mim::{self, Model};

use crate::reread;

#[test]
fn spaces_survive_a_file() {
    for space in [
        Space::integers(1..=200),
        Space::integers(0..),
        Space::integers(..=0),
        Space::integers(..),
        Space::reals(-1.0..1.0),
        Space::reals_above(-273.15),
        Space::reals(..=0.0),
        Space::reals(..),
        Space::finite([Value::from("P"), 1.into(), true.into(), [1.5, 2.5].into()]),
        Space::product(vec![Space::reals(0.0..=1.0); 3]),
        Space::product([Space::integers(1..=4), Space::product([Space::reals(..)])]),
    ] {
        let mut model = Model::new();
        space.add_to(&mut model).unwrap();
        let model = reread(&model);
        // A product is added after its factors.
        let last_added = model.all().next_back().unwrap();
        assert_eq!(Space::read(&model, last_added).unwrap(), space);
    }
}

#[test]
fn membership_respects_bounds_and_types() {
    let sensors = Space::integers(1..201);
    assert!(!sensors.contains(0));
    assert!(sensors.contains(1));
    assert!(sensors.contains(200));
    assert!(!sensors.contains(201));
    assert!(sensors.contains(27.0));
    assert!(!sensors.contains(27.5));
    assert!(!sensors.contains(f64::NAN));
    assert!(!sensors.contains("1"));
    assert!(!Space::integers(..).contains(1e30));

    let positive = Space::reals_above(0.0);
    assert!(!positive.contains(0.0));
    assert!(positive.contains(1e-9));
    assert!(!positive.contains(f64::INFINITY));

    assert!(!Space::product([sensors, positive]).contains([1, 1, 1]));
}

#[test]
fn inputs_are_compared_by_value() {
    let function = FiniteFunction::new([
        (Value::from(0), 1),
        ("P".into(), 2),
        ([1, 2].into(), 3),
        (i64::MAX.into(), 4),
    ])
    .unwrap();
    let get = |input: Value| function.get(input).and_then(Value::as_f64);
    assert_eq!(get(Value::Real(-0.0)), Some(1.0));
    assert_eq!(get("P".into()), Some(2.0));
    assert_eq!(get([1.0, 2.0].into()), Some(3.0));

    assert_eq!(get(Value::Real(0.5)), None);
    assert_eq!(get("p".into()), None);
    assert_eq!(get([1].into()), None);
    // It rounds to 2^63, which is one more.
    assert_eq!(get(Value::Real(i64::MAX as f64)), None);
}

#[test]
fn a_space_that_contains_itself_or_is_huge_is_an_error() {
    let mut model = Model::new();
    let base = Space::reals(..).add_to(&mut model).unwrap();
    let power = |base, exponent: i64| mim::UniformProductSpace {
        base,
        exponent: mim::PositiveInteger(exponent.into()),
    };
    let space = model.add(power(base, i64::MAX));
    let error = Space::read(&model, space.upcast()).unwrap_err();
    assert_eq!(error.field(), Some("space"));

    model.replace(space, power(space.upcast(), 2)).unwrap();
    let error = Space::read(&model, space.upcast()).unwrap_err();
    assert!(error.to_string().contains("contains itself"));
}

#[cfg(feature = "serde")]
#[test]
fn values_serialise_plainly() {
    let function = FiniteFunction::new([
        (Value::from([1, 2]), Value::from("a")),
        (1.5.into(), true.into()),
    ])
    .unwrap();
    assert_eq!(
        serde_json::to_string(&Value::from(function)).unwrap(),
        r#"[[1.5,true],[[1,2],"a"]]"#
    );
    assert_eq!(
        serde_json::to_string(&Value::Other("#1 X".into())).unwrap(),
        r##"{"other":"#1 X"}"##
    );
}
