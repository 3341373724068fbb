//! A property between two given conditions.

use iso10303::material::{self, Measure, Property, PropertyRow};

use crate::{measure, reread, sheet};

/// A modulus at each temperature, tested in air.
fn rows(points: &[(Measure, Measure)]) -> Vec<PropertyRow> {
    let (mut model, sheet) = sheet();
    for (temperature, modulus) in points {
        Property::new("modulus", modulus.clone())
            .condition("temperature", temperature.clone())
            .condition("atmosphere", Measure::text("air"))
            .add_to(&mut model, sheet)
            .unwrap();
    }
    material::properties(&reread(&model))
}

fn steel() -> Vec<PropertyRow> {
    rows(&[
        (measure(420.0, "°C"), measure(150.0, "GPa")),
        (measure(20.0, "°C"), measure(210_000.0, "MPa")),
        (measure(493.15, "K"), measure(190.0, "GPa")),
    ])
}

fn at(rows: &[PropertyRow], degrees: f64) -> String {
    match material::interpolate(rows, "temperature", &measure(degrees, "°C")) {
        Ok(value) => value.to_string(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn it_goes_by_the_two_nearest_rows_in_any_order_and_units() {
    assert_eq!(at(&steel(), 20.0), "210 GPa");
    assert_eq!(at(&steel(), 120.0), "200 GPa");
    assert_eq!(at(&steel(), 320.0), "170 GPa");
    assert_eq!(at(&steel(), 420.0), "150 GPa");
}

#[test]
fn nothing_is_extrapolated() {
    assert_eq!(
        at(&steel(), 19.0),
        "at: 19 is outside the given range, 20 to 420"
    );
    assert!(at(&steel(), 421.0).starts_with("at: "));
    assert!(at(&steel(), f64::NAN).starts_with("at: "));
}

#[test]
fn the_rows_must_be_one_series() {
    assert_eq!(at(&[], 20.0), "rows: there are none");
    let twice = rows(&[
        (measure(20.0, "°C"), measure(1.0, "GPa")),
        (measure(68.0, "°F"), measure(2.0, "GPa")),
    ]);
    assert!(at(&twice, 20.0).starts_with("rows: "));

    let mut two_heats = steel();
    two_heats[1].subject.batch = Some("heat 2".to_owned());
    assert!(at(&two_heats, 120.0).contains("differ in more than the temperature"));
    let mut in_argon = steel();
    in_argon[1].conditions[1].measure = Measure::text("argon");
    assert!(at(&in_argon, 120.0).contains("differ in more than the temperature"));
}
