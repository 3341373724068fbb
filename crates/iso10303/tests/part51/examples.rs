//! The standard's own examples.

use iso10303::material::Region;
use iso10303::maths::{
    self, Context, Conversion, Distribution, FiniteFunction, Scale, Space, Value,
};
use iso10303::mim;
use iso10303::unit::Unit;

use crate::{Rig, context_named, reread, rig};

#[test]
fn sensors_map_to_temperatures() {
    let Rig {
        mut model,
        product,
        sensors,
        celsius,
    } = rig();
    // In reverse, since the pairs may come in any order.
    let pairs = (1..=200)
        .rev()
        .map(|sensor| (sensor, f64::from(426 + sensor) / 10.0));
    let readings = FiniteFunction::new(pairs).unwrap();
    Distribution::new("temperature", sensors, celsius, readings.clone())
        .add_to(&mut model, product)
        .unwrap();
    let model = reread(&model);
    let rows: Vec<_> = maths::distributions(&model).map(Result::unwrap).collect();
    let [row] = &rows[..] else { panic!("one row") };
    assert_eq!(row.get(27), Some(&Value::Real(45.3)));
    assert_eq!(row.get(201), None);
    assert_eq!(row.function, readings.into());
    assert_eq!(row.subject.to_string(), "rig");
    assert_eq!(row.property, "temperature");
    assert_eq!(row.domain, "sensors");
    assert_eq!(row.range, "Celsius");
    assert_eq!(row.unit, "°C".parse().ok());
}

#[test]
fn temperature_scales_convert_both_ways() {
    let Rig {
        mut model, celsius, ..
    } = rig();
    let kelvin = Scale::kelvin().add_to(&mut model).unwrap();
    let fahrenheit = Scale::new(
        "Fahrenheit",
        "temperature",
        Unit::named("°F"),
        Space::reals_above(-459.67),
    );
    let fahrenheit = fahrenheit.add_to(&mut model).unwrap();
    Conversion::linear(1.0, 273.15)
        .add_to(&mut model, celsius, kelvin)
        .unwrap();
    Conversion::linear(100.0 / 180.0, -3200.0 / 180.0)
        .add_to(&mut model, fahrenheit, celsius)
        .unwrap();

    let model = reread(&model);
    let convert = |value, from, to| {
        let from = context_named(&model, from);
        let to = context_named(&model, to);
        maths::convert(&model, value, from, to)
    };
    for (value, from, to, expected) in [
        (273.16, "Kelvin", "Celsius", 0.01),
        (45.3, "Celsius", "Kelvin", 318.45),
        (212.0, "Fahrenheit", "Celsius", 100.0),
        (-40.0, "Celsius", "Fahrenheit", -40.0),
        (5.0, "Kelvin", "Kelvin", 5.0),
    ] {
        let converted = convert(value, from, to).unwrap();
        assert!(
            (converted - expected).abs() < 1e-9,
            "{value} {from} in {to}"
        );
    }
    assert_eq!(
        convert(-1.0, "Kelvin", "Celsius").unwrap_err().to_string(),
        "value: -1 is not in (0, ∞)"
    );
    assert_eq!(
        convert(1.0, "Kelvin", "Fahrenheit").unwrap_err().field(),
        Some("to")
    );
}

#[test]
fn planes_by_states_are_a_unit_square() {
    let Rig {
        mut model,
        product,
        celsius,
        ..
    } = rig();
    let parts = ["planes", "states"].map(|name| {
        Context::new(name, Space::reals(0.0..=1.0))
            .add_to(&mut model, product)
            .unwrap()
    });
    let both = Context::compound("planes by states", parts)
        .add_to(&mut model, product)
        .unwrap();
    let field = FiniteFunction::new([([0.0, 0.5], 20.0), ([1.0, 0.5], 80.0)]).unwrap();
    Distribution::new("mean temperature", both, celsius, field)
        .add_to(&mut model, product)
        .unwrap();
    let model = reread(&model);
    let mut compounds = model.all::<mim::CompoundMathsSpaceContext>();
    let compound = model.get(compounds.next().unwrap()).unwrap();
    let space = Space::read(&model, compound.abstract_space).unwrap();
    assert_eq!(space.to_string(), "[0, 1] × [0, 1]");
    let row = maths::distributions(&model).next().unwrap().unwrap();
    assert_eq!(row.get([1.0, 0.5]), Some(&Value::Real(80.0)));
}

#[test]
fn a_context_is_enumerated_only_if_every_value_has_its_member() {
    let Rig {
        mut model, product, ..
    } = rig();
    let at_p = Region::new("P").add_to(&mut model, product).unwrap();
    let at_q = Region::new("Q").add_to(&mut model, product).unwrap();
    for (name, space) in [
        ("all", Space::integers(1..3)),
        ("some", Space::integers(1..=3)),
    ] {
        let context = Context::new(name, space)
            .member(1, at_p)
            .member(2, at_q)
            .add_to(&mut model, product)
            .unwrap();
        let enumerated = model.downcast::<mim::ExplicitlyEnumeratedMathsSpaceContext>(context);
        assert_eq!(enumerated.is_some(), name == "all");

        let read = reread(&model);
        let member = |value| maths::physical_value(&read, context_named(&read, name), value);
        let at_q_as_read = read.find(model.name(at_q).unwrap()).unwrap();
        assert!(member(1).is_some());
        assert_eq!(member(2), read.select(at_q_as_read));
        assert_eq!(member(3), None);
    }
}
