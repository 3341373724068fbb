//! Reduces a unit to a multiple of SI base units.

use std::collections::BTreeMap;

use super::{Factor, Unit, spelling, symbol};
use crate::mim::SiUnitName::{self, *};

/// The exponents of length, mass, time, current, temperature, amount, luminous intensity and angle. Angle counts, so
/// that degrees never turn into percent.
pub(super) type Exponents = [f64; 8];

/// A unit as a multiple of base units.
pub(super) struct Size {
    pub multiple: f64,
    pub exponents: Exponents,
    /// The exponents of units such as `HV`, each of which is a base of its own.
    named: BTreeMap<String, f64>,
}

impl Size {
    pub fn of(unit: &Unit) -> Self {
        let mut size = Self {
            multiple: 1.0,
            exponents: [0.0; 8],
            named: BTreeMap::new(),
        };
        size.multiply(unit, 1.0);
        size.named.retain(|_, exponent| *exponent != 0.0);
        size
    }

    fn multiply(&mut self, unit: &Unit, power: f64) {
        for (factor, exponent) in &unit.factors {
            self.multiply_by_factor(factor, exponent * power);
        }
    }

    fn multiply_by_factor(&mut self, factor: &Factor, power: f64) {
        match factor {
            Factor::Si(prefix, name) => {
                let base = if *name == Gram { 1e-3 } else { 1.0 };
                self.multiple *= (symbol::prefix_multiple(*prefix) * base).powf(power);
                for (sum, exponent) in self.exponents.iter_mut().zip(si_exponents(*name)) {
                    *sum += f64::from(exponent) * power;
                }
            }
            Factor::Converted { multiple, of, .. } => {
                self.multiple *= multiple.powf(power);
                self.multiply(of, power);
            }
            Factor::Named(name) => match share_named(name) {
                Some(share) => self.multiply(&share, power),
                None => *self.named.entry(name.clone()).or_default() += power,
            },
        }
    }

    pub fn has_dimension_of(&self, other: &Self) -> bool {
        let mut pairs = self.exponents.iter().zip(other.exponents);
        pairs.all(|(own, other)| (own - other).abs() < 1e-9) && self.named == other.named
    }
}

/// Files often give a share as a unit that has only a name, such as 'weight percent'.
pub(super) fn share_named(name: &str) -> Option<Unit> {
    let unit = spelling::phrase(name).or_else(|| spelling::word(name))?;
    if *unit.underlying() == Unit::ONE {
        Some(unit)
    } else {
        None
    }
}

fn si_exponents(name: SiUnitName) -> [i8; 8] {
    match name {
        Metre => [1, 0, 0, 0, 0, 0, 0, 0],
        Gram => [0, 1, 0, 0, 0, 0, 0, 0],
        Second => [0, 0, 1, 0, 0, 0, 0, 0],
        Ampere => [0, 0, 0, 1, 0, 0, 0, 0],
        Kelvin | DegreeCelsius => [0, 0, 0, 0, 1, 0, 0, 0],
        Mole => [0, 0, 0, 0, 0, 1, 0, 0],
        Candela => [0, 0, 0, 0, 0, 0, 1, 0],
        Radian => [0, 0, 0, 0, 0, 0, 0, 1],
        Steradian => [0, 0, 0, 0, 0, 0, 0, 2],
        Hertz | Becquerel => [0, 0, -1, 0, 0, 0, 0, 0],
        Newton => [1, 1, -2, 0, 0, 0, 0, 0],
        Pascal => [-1, 1, -2, 0, 0, 0, 0, 0],
        Joule => [2, 1, -2, 0, 0, 0, 0, 0],
        Watt => [2, 1, -3, 0, 0, 0, 0, 0],
        Coulomb => [0, 0, 1, 1, 0, 0, 0, 0],
        Volt => [2, 1, -3, -1, 0, 0, 0, 0],
        Farad => [-2, -1, 4, 2, 0, 0, 0, 0],
        Ohm => [2, 1, -3, -2, 0, 0, 0, 0],
        Siemens => [-2, -1, 3, 2, 0, 0, 0, 0],
        Weber => [2, 1, -2, -1, 0, 0, 0, 0],
        Tesla => [0, 1, -2, -1, 0, 0, 0, 0],
        Henry => [2, 1, -2, -2, 0, 0, 0, 0],
        Lumen => [0, 0, 0, 0, 0, 0, 1, 2],
        Lux => [-2, 0, 0, 0, 0, 0, 1, 2],
        Gray | Sievert => [2, 0, -2, 0, 0, 0, 0, 0],
    }
}
