//! Symbols, and the instances that they give.

use iso10303::material::{self, Measure, Property};
use iso10303::mim::{self, Model};
use iso10303::runtime::WriteOptions;
use iso10303::unit::Unit;
use proptest::prelude::*;

use crate::{reread, sheet, written};

const SYMBOLS: &str = "m g s A K mol cd rad sr Hz N Pa J W C V F Ω S Wb T H °C lm lx Bq Gy Sv kg mg µm dam MPa nF \
                       1 % ppm ° min h d L mL t bar in ft lb lbf psi ksi";

fn unit(symbol: &str) -> Unit {
    symbol.parse().unwrap()
}

fn with_value_in(units: &[Unit]) -> Model {
    let (mut model, sheet) = sheet();
    for unit in units {
        let property = Property::new("p", Measure::new(1.5, unit.clone()))
            .condition("c", Measure::text("any"));
        property.add_to(&mut model, sheet).unwrap();
    }
    model
}

#[track_caller]
fn assert_survive(units: &[Unit]) {
    let rows = material::properties(&reread(&with_value_in(units)));
    let read = rows.into_iter().map(|row| row.measure.unit.unwrap());
    assert_eq!(read.collect::<Vec<_>>(), units);
}

#[test]
fn every_symbol_displays_as_itself_and_gives_a_valid_file() {
    let symbols: Vec<_> = SYMBOLS.split_whitespace().collect();
    let units: Vec<_> = symbols.iter().map(|symbol| unit(symbol)).collect();
    assert_eq!(crate::shown(&units), symbols);
    assert_survive(&units);
}

#[test]
fn spellings() {
    for (spelt, symbol) in [
        ("kg/m3", "kg/m^3"),
        ("g/cm³", "g/cm^3"),
        ("m s⁻²", "m/s^2"),
        ("m*s^-1", "m/s"),
        ("J/kg/K", "J/(kg·K)"),
        ("W / (m K)", "W/(m·K)"),
        ("MPa m^0.5", "MPa·m^0.5"),
        ("K-1", "1/K"),
        ("um/m", "µm/m"),
        ("\u{3bc}m", "µm"),
        ("mm/mm", "mm/mm"),
        ("kohm", "kΩ"),
        ("degC", "°C"),
        ("deg", "°"),
        ("(m/s)^2", "m^2/s^2"),
    ] {
        assert_eq!(unit(spelt).to_string(), symbol);
        assert_eq!(unit(spelt), unit(symbol));
        assert_survive(&[unit(spelt)]);
    }
}

#[test]
fn faulty_symbols_say_why() {
    for (symbol, why) in [
        ("", "a symbol is missing"),
        ("HV", "`HV` is no known symbol"),
        ("W/m K", "ambiguous"),
        ("m^", "an exponent is no number"),
        ("(m", "a `(` has no `)`"),
        ("m)", "a `)` has no `(`"),
        ("m//s", "missing before `/s`"),
        ("10/s", "`10` is no known symbol"),
        (&"(".repeat(100_000), "longer than"),
    ] {
        let error = symbol.parse::<Unit>().unwrap_err();
        assert_eq!(error.field(), Some("unit"));
        assert!(error.to_string().contains(why), "{error}");
    }
}

#[test]
fn a_measure_has_the_type_of_its_unit() {
    for (symbol, expected) in [
        ("MPa", "PRESSURE_MEASURE(1.5)"),
        ("ksi", "PRESSURE_MEASURE(1.5)"),
        ("mm^2", "AREA_MEASURE(1.5)"),
        ("L", "VOLUME_MEASURE(1.5)"),
        ("mm/min", "VELOCITY_MEASURE(1.5)"),
        ("N m", "NUMERIC_MEASURE(1.5)"),
        ("1", "RATIO_MEASURE(1.5)"),
        ("mm", "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))"),
        ("mg/L", "MASS_MEASURE(1.E-6)"),
    ] {
        let text = written(&with_value_in(&[unit(symbol)]), &WriteOptions::new());
        assert!(text.contains(expected), "{symbol}: {text}");
    }
}

#[test]
fn own_units_survive_and_keep_their_definition() {
    let thou = Unit::converted("thou", 0.001, unit("in"));
    assert_eq!(thou.conversion(), Some((0.001, &unit("in"))));
    assert_eq!(
        Unit::converted("pound", 0.5, unit("kg")).to_string(),
        "pound"
    );
    assert_survive(&[
        thou.clone(),
        thou / Unit::named("cycle"),
        Unit::converted("kWh", 1.0, unit("kW h")),
    ]);
}

#[test]
fn a_unit_is_added_once() {
    let mut model = Model::new();
    let first = unit("g/cm^3").add_to(&mut model).unwrap();
    let count = model.len();
    assert_eq!(unit("g/cm^3").add_to(&mut model).unwrap(), first);
    assert_eq!(model.len(), count);
    assert_eq!(Unit::read(&model, first).unwrap(), unit("g/cm^3"));
}

#[test]
fn a_unit_that_is_defined_by_itself_is_an_error() {
    let model = crate::foreign::file(
        "#1=CONVERSION_BASED_UNIT(#3,'loop',#2); #2=MEASURE_WITH_UNIT(LENGTH_MEASURE(2.),#1);
         #3=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);",
    );
    let error = Unit::read(&model, model.all::<mim::NamedUnit>().next().unwrap()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "unit: #1 CONVERSION_BASED_UNIT is no unit of known size"
    );
}

fn any_symbol() -> impl Strategy<Value = &'static str> {
    prop::sample::select(Vec::from_iter(SYMBOLS.split_whitespace()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(45),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_product_of_powers_gives_a_valid_file(
        factors in prop::collection::vec((any_symbol(), -30..30), 1..5),
    ) {
        let mut product = Unit::ONE;
        for (symbol, tenths) in factors {
            let exponent = f64::from(tenths) / 10.0;
            product = product * unit(symbol).pow(exponent);
        }
        assert_survive(&[product.clone(), Unit::converted("double", 2.0, product)]);
    }
}
