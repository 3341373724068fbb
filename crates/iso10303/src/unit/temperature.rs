//! Tells the scales of temperature, which have a zero of their own, from the units of its differences.

use super::size::{Exponents, Size};
use super::{Factor, Unit, spelling};
use crate::mim::SiUnitName::DegreeCelsius;

const TEMPERATURE: Exponents = [0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0];

/// In kelvins.
const ZERO_CELSIUS: f64 = 273.15;
const ZERO_FAHRENHEIT: f64 = 459.67 * 5.0 / 9.0;

/// Where a unit starts to count.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// At nothing, as most units do. The kelvin is one of them, and serves for temperatures and for their differences.
    Zero,
    /// At this many kelvins.
    Temperature(f64),
    /// It is for differences of temperature only.
    Difference,
}

impl Unit {
    pub(crate) fn is_temperature(&self) -> bool {
        self.only_factor().is_some() && Size::of(self).exponents == TEMPERATURE
    }

    /// `Δ°C` for `°C`, and likewise for `°F`. Any other unit serves for its own differences.
    pub(crate) fn for_differences(&self) -> Self {
        let symbol = match self.origin() {
            Origin::Temperature(ZERO_CELSIUS) => "Δ°C",
            Origin::Temperature(_) => "Δ°F",
            _ => return self.clone(),
        };
        spelling::word(symbol).unwrap_or_else(|| self.clone())
    }

    pub(crate) fn is_for_differences(&self) -> bool {
        self.origin() == Origin::Difference
    }

    /// A file cannot state the zero of a scale, so the name of a converted unit has to tell it.
    pub(super) fn origin(&self) -> Origin {
        if !self.is_temperature() {
            return Origin::Zero;
        }
        match self.only_factor() {
            Some(Factor::Si(_, DegreeCelsius)) => Origin::Temperature(ZERO_CELSIUS),
            Some(Factor::Converted { name, of, .. }) => {
                origin_named(name).unwrap_or_else(|| of.origin())
            }
            _ => Origin::Zero,
        }
    }
}

fn origin_named(name: &str) -> Option<Origin> {
    let name = spelling::normalise(name).to_uppercase();
    if name.contains("DIFFERENCE") || name.contains("DELTA") || name.starts_with('Δ') {
        return Some(Origin::Difference);
    }
    if name.contains("FAHRENHEIT") || name == "°F" || name == "F" {
        return Some(Origin::Temperature(ZERO_FAHRENHEIT));
    }
    if name.contains("CELSIUS") || name == "°C" || name == "C" {
        return Some(Origin::Temperature(ZERO_CELSIUS));
    }
    if name.contains("RANKINE") || name == "°R" {
        return Some(Origin::Zero);
    }
    None
}
