//! A helper that refuses its input names the field, and leaves the model as it was.

use iso10303::Error;
use iso10303::maths::{Context, Conversion, Distribution, FiniteFunction, Scale, Space};
use iso10303::runtime::WriteOptions;
use iso10303::unit::Unit;

use crate::{Rig, rig, written};

#[track_caller]
fn refused<T: std::fmt::Debug>(message: &str, add: impl FnOnce(&mut Rig) -> Result<T, Error>) {
    let mut rig = rig();
    let before = written(&rig.model, &WriteOptions::new());
    let error = add(&mut rig).unwrap_err();
    assert!(error.to_string().starts_with(message), "{error}");
    assert_eq!(error.field(), message.split(':').next());
    assert_eq!(written(&rig.model, &WriteOptions::new()), before);
}

#[test]
fn spaces() {
    for (space, message) in [
        (Space::integers(1..1), "space: integers [1, 1) is empty"),
        (Space::integers(..i64::MIN), "space: integers (-∞"),
        (
            Space::reals(1.0..=1.0),
            "space: in [1, 1], the lower bound is not below the upper",
        ),
        (Space::reals_above(f64::NAN), "space: NaN"),
        (Space::finite([0; 0]), "space: it has no member"),
        (Space::finite([1, 2, 1]), "space: the member 1 comes twice"),
        (Space::product([]), "space: the product has no factor"),
        (
            Space::product([Space::reals(..), Space::integers(1..1)]),
            "space: integers [1, 1) is empty",
        ),
    ] {
        refused(message, |rig| space.add_to(&mut rig.model));
        refused(message, |rig| {
            Context::new("c", space.clone()).add_to(&mut rig.model, rig.product)
        });
        refused(message, |rig| {
            Scale::new("s", "q", Unit::ONE, space).add_to(&mut rig.model)
        });
    }
}

#[test]
fn functions() {
    refused("pairs: a finite function needs at least one", |_| {
        FiniteFunction::new([(0, 0); 0])
    });
    refused("pairs: the input 27 comes twice", |_| {
        FiniteFunction::new([(27, 1.0), (28, 1.0), (27, 2.0)])
    });
    refused("pairs[1]: NaN", |_| {
        FiniteFunction::new([(27, 1.0), (28, f64::NAN)])
    });
    refused("pairs[0]: a function cannot be part", |_| {
        FiniteFunction::new([(1, FiniteFunction::new([(1, 1)])?)])
    });
    refused("function: #", |rig| {
        FiniteFunction::read(&rig.model, rig.product)
    });
}

#[test]
fn contexts() {
    let numbers = || Context::new("c", Space::integers(1..=2));
    refused("members[0]: 3 is not in integers [1, 2]", |rig| {
        numbers()
            .member(3, rig.product)
            .add_to(&mut rig.model, rig.product)
    });
    refused("members: the value 1 comes twice", |rig| {
        numbers()
            .member(1, rig.product)
            .member(1.0, rig.product)
            .add_to(&mut rig.model, rig.product)
    });
    refused("components: a compound context needs at least two", |rig| {
        Context::compound("c", [rig.sensors]).add_to(&mut rig.model, rig.product)
    });
}

#[test]
fn distributions_and_conversions() {
    let reading = |sensor, degrees| {
        move |rig: &mut Rig| {
            let function = FiniteFunction::new([(sensor, degrees)])?;
            Distribution::new("t", rig.sensors, rig.celsius, function)
                .add_to(&mut rig.model, rig.product)
        }
    };
    refused(
        "function: the input 201 is not in integers [1, 200]",
        reading(201, 20.0),
    );
    refused(
        "function: the output -300 for 27 is not in (-273.15, ∞)",
        reading(27, -300.0),
    );
    refused("factor: with 0", |rig| {
        Conversion::linear(0.0, 1.0).add_to(&mut rig.model, rig.celsius, rig.celsius)
    });
    refused(
        "to: sensors is not a scale of the same quantity as Celsius",
        |rig| Conversion::linear(1.0, 0.0).add_to(&mut rig.model, rig.celsius, rig.sensors),
    );
}
