//! Units of measure: their symbols, and conversion between them.
//!
//! ```
//! use iso10303::unit::Unit;
//!
//! let conductivity: Unit = "W/(m K)".parse()?;
//! assert_eq!(conductivity.to_string(), "W/(m·K)");
//!
//! let crack_growth = "mm".parse::<Unit>()? / Unit::named("cycle");
//! assert_eq!(crack_growth.to_string(), "mm/cycle");
//!
//! let fahrenheit = Unit::from_data_sheet("deg F")?;
//! assert_eq!(fahrenheit.convert(212.0, &"°C".parse()?)?, 100.0);
//! # Ok::<(), iso10303::Error>(())
//! ```

mod convert;
mod customary;
mod data_sheet;
mod doubt;
mod parse;
mod plain;
mod read;
mod size;
mod spelling;
mod symbol;
mod temperature;
mod write;

use std::fmt;
use std::ops::{Div, Mul};

use expressc_runtime::__private::internal::Printable;

pub(crate) use convert::rounded;
pub(crate) use doubt::{UnitLabels, doubt_about};
#[cfg(feature = "tables")]
pub(crate) use spelling::{plain_character, with_carets};
pub(crate) use write::WrittenUnit;

use crate::mim::{SiPrefix, SiUnitName};
use crate::{Error, check};

/// A unit of measure. Parse it from a symbol, or name one of your own.
///
/// | what | symbols |
/// |---|---|
/// | SI units | `m g s A K mol cd rad sr Hz N Pa J W C V F Ω S Wb T H °C lm lx Bq Gy Sv`, and `ohm`, `degC` |
/// | their prefixes | `E P T G M k h da d c m µ n p f a`, and `u` for `µ` |
/// | shares | `1 % ‰ ppm ppb wt% vol% at% mol%` |
/// | temperatures | `°F °R`, and the differences `Δ°C Δ°F ΔK` |
/// | US customary units | `in ft yd mil µin lb oz lbf kip psi ksi Msi Btu hp` |
/// | technical units | `° min h d yr L mL t bar mbar atm Torr kgf cal kcal eV cP cSt Å` |
/// | products and quotients | `N·m`, `N*m`, `N m`, `W/(m K)`, `1/K` |
/// | powers | `m^3`, `m3`, `m³`, `s^-1`, `MPa m^0.5`, `MPa√m` |
/// | powers of ten | `1e-6/K`, `10^-6/K`, `10⁶ psi` |
///
/// Names such as `millimetre` are read too. Parsing follows ISO 80000-1 in refusing a product after a `/`, as in
/// `W/m K`. [`Unit::from_data_sheet`] takes that, and the other liberties of data sheets.
///
/// Units are equal if they are written with the same factors in the same order, so `N/mm^2` is not `MPa`. A unit
/// displays and serialises as its symbol.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// Each with its exponent. The unit one has none.
    factors: Vec<(Factor, f64)>,
}

/// A `named_unit` of ISO 10303-41.
#[derive(Clone, Debug, PartialEq)]
enum Factor {
    /// An `si_unit`, such as the millimetre.
    Si(Option<SiPrefix>, SiUnitName),
    /// A `conversion_based_unit`, such as the inch.
    Converted {
        name: String,
        multiple: f64,
        of: Unit,
    },
    /// A `context_dependent_unit`, such as `HV`.
    Named(String),
}

/// How many factors a unit may have, with those of the units that define it.
const MAX_FACTORS: usize = 64;

impl Unit {
    /// The unit of a pure number, such as Poisson's ratio.
    pub const ONE: Self = Self {
        factors: Vec::new(),
    };

    /// A unit that is no multiple of SI units, such as `HV` or `weight percent`.
    #[must_use]
    pub fn named(name: impl Into<String>) -> Self {
        Self::single(Factor::Named(name.into()))
    }

    /// A unit that is a multiple of another: `Unit::converted("thou", 25.4, "µm".parse()?)`.
    #[must_use]
    pub fn converted(name: impl Into<String>, multiple: f64, of: Self) -> Self {
        Self::single(Factor::Converted {
            name: name.into(),
            multiple,
            of,
        })
    }

    /// What a converted unit stands for: 25.4 and `mm` for an inch.
    #[must_use]
    pub fn conversion(&self) -> Option<(f64, &Self)> {
        match self.only_factor()? {
            Factor::Converted { multiple, of, .. } => Some((*multiple, of)),
            _ => None,
        }
    }

    /// The unit raised to a power.
    #[must_use]
    pub fn pow(mut self, exponent: f64) -> Self {
        for (_, own_exponent) in &mut self.factors {
            *own_exponent *= exponent;
        }
        Self::product(self.factors)
    }

    pub(crate) fn si(name: SiUnitName) -> Self {
        Self::single(Factor::Si(None, name))
    }

    fn single(factor: Factor) -> Self {
        Self {
            factors: vec![(factor, 1.0)],
        }
    }

    fn product(factors: Vec<(Factor, f64)>) -> Self {
        let mut unit = Self { factors };
        if unit.only_factor().is_some() {
            return unit;
        }
        // si_unit.WR1 allows no mass but the kilogram in a derived unit.
        for (factor, _) in &mut unit.factors {
            if let Factor::Si(prefix, SiUnitName::Gram) = *factor
                && prefix != Some(SiPrefix::Kilo)
            {
                *factor = symbol::grams_in_kilograms(prefix);
            }
        }
        unit
    }

    /// The factor of a unit that is no product or power, as `mm` is and `mm^2` is not.
    fn only_factor(&self) -> Option<&Factor> {
        match &self.factors[..] {
            [(factor, 1.0)] => Some(factor),
            _ => None,
        }
    }

    pub(crate) fn check(&self, field: &str) -> Result<(), Error> {
        let mut pending = vec![self];
        let mut count = 0;
        while let Some(unit) = pending.pop() {
            for (factor, exponent) in &unit.factors {
                count += 1;
                if count > MAX_FACTORS {
                    let problem = format!("it has more than {MAX_FACTORS} factors");
                    return Err(Error::invalid(field, problem));
                }
                check::finite(&format!("{field}.exponent"), *exponent)?;
                match factor {
                    Factor::Si(..) => {}
                    Factor::Named(name) => check::named(&format!("{field}.name"), name)?,
                    Factor::Converted { name, multiple, of } => {
                        check::named(&format!("{field}.name"), name)?;
                        check::positive(&format!("{field}.multiple"), *multiple)?;
                        pending.push(of);
                    }
                }
            }
        }
        Ok(())
    }

    pub(crate) fn is_length(&self) -> bool {
        matches!(
            self.underlying().only_factor(),
            Some(Factor::Si(_, SiUnitName::Metre))
        )
    }

    /// The unit at the end of its conversions.
    fn underlying(&self) -> &Self {
        let mut unit = self;
        while let Some((_, of)) = unit.conversion() {
            unit = of;
        }
        unit
    }
}

impl Mul for Unit {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::product([self.factors, other.factors].concat())
    }
}

impl Div for Unit {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(other.pow(-1.0))
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(&self.symbol()).fmt(f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Unit {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.symbol())
    }
}
