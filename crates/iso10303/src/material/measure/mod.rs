//! A value with its unit and its qualifiers (Part 45, clause 6).

mod read;
mod uncertainty;
mod write;

use std::fmt;

use expressc_runtime::__private::internal::Printable;
pub use read::{MeasureRow, qualified_measures};
pub use uncertainty::Uncertainty;

use crate::maths::Value;
use crate::unit::Unit;
use crate::{Error, check};

/// A value with its unit and what is said about it: the value of a property, of a condition or of an amount.
///
/// ```
/// use iso10303::material::{Measure, Uncertainty};
/// use iso10303::unit::Unit;
///
/// let hardness = Measure::new(96.0, Unit::named("HV")).with_uncertainty(Uncertainty::Standard(4.0));
/// assert_eq!(hardness.with_qualifier("measured").to_string(), "96 ± 4 HV (measured)");
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Measure {
    /// A number, words, a tuple or a function. A whole number is written as a real one.
    pub value: Value,
    /// The unit. A number that is written without one gets [`Unit::ONE`].
    pub unit: Option<Unit>,
    /// How uncertain the value is, in its own unit.
    pub uncertainties: Vec<Uncertainty>,
    /// What kind of value it is: `measured`, `calculated`, `nominal`, `maximum`, `minimum`, `remainder` and so on.
    pub qualifiers: Vec<String>,
    /// The number of significant digits.
    pub precision: Option<u32>,
}

impl Measure {
    /// A number, a tuple or a [`FiniteFunction`](crate::maths::FiniteFunction), in a unit.
    #[must_use]
    pub fn new(value: impl Into<Value>, unit: Unit) -> Self {
        Self {
            unit: Some(unit),
            ..Self::bare(value.into())
        }
    }

    /// A value in words, such as `room air`.
    #[must_use]
    pub fn text(text: impl Into<String>) -> Self {
        Self::bare(Value::Text(text.into()))
    }

    /// Adds a qualifier, such as `maximum`.
    #[must_use]
    pub fn with_qualifier(mut self, qualifier: impl Into<String>) -> Self {
        self.qualifiers.push(qualifier.into());
        self
    }

    /// Adds an uncertainty.
    #[must_use]
    pub fn with_uncertainty(mut self, uncertainty: Uncertainty) -> Self {
        self.uncertainties.push(uncertainty);
        self
    }

    /// Sets the number of significant digits.
    #[must_use]
    pub fn with_precision(mut self, digits: u32) -> Self {
        self.precision = Some(digits);
        self
    }

    /// The same value in another unit. Its uncertainties convert with it, as differences, and so do the members of a
    /// tuple and the outputs of a function.
    ///
    /// ```
    /// use iso10303::material::{Measure, Uncertainty};
    ///
    /// let melting = Measure::new(100.0, "°C".parse()?).with_uncertainty(Uncertainty::Standard(5.0));
    /// assert_eq!(melting.convert(&"°F".parse()?)?.to_string(), "212 ± 9 °F");
    /// # Ok::<(), iso10303::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it has no unit or no number, or [`Unit::convert`] refuses the units.
    pub fn convert(&self, to: &Unit) -> Result<Self, Error> {
        let Some(from) = &self.unit else {
            return Err(Error::invalid("unit", format!("{self} has none")));
        };
        let mut converted = self.clone();
        converted.value = self.value.map_numbers(&|number| from.convert(number, to))?;
        converted.unit = Some(to.clone());
        for uncertainty in &mut converted.uncertainties {
            if let Uncertainty::Standard(standard) | Uncertainty::Expanded { standard, .. } =
                uncertainty
            {
                *standard = from.convert_difference(*standard, to)?;
            }
        }
        Ok(converted)
    }

    pub(crate) fn bare(value: Value) -> Self {
        Self {
            value,
            unit: None,
            uncertainties: Vec::new(),
            qualifiers: Vec::new(),
            precision: None,
        }
    }

    pub(crate) fn check(&self, field: &str) -> Result<(), Error> {
        // A function was checked when it was made.
        if !matches!(self.value, Value::Function(_)) {
            self.value.check(&format!("{field}.value"))?;
        }
        if let Some(unit) = &self.unit {
            unit.check(&format!("{field}.unit"))?;
        }
        for qualifier in &self.qualifiers {
            check::named(&format!("{field}.qualifier"), qualifier)?;
        }
        for uncertainty in &self.uncertainties {
            uncertainty.check(&format!("{field}.uncertainty"))?;
        }
        if self.precision == Some(0) {
            let problem = "a number has at least one significant digit";
            return Err(Error::invalid(format!("{field}.precision"), problem));
        }
        Ok(())
    }

    /// Checks the values of one property or the amounts of one constituent.
    pub(crate) fn check_all(field: &str, measures: &[Self]) -> Result<(), Error> {
        if measures.is_empty() {
            return Err(Error::invalid(field, "the standard needs at least one"));
        }
        for (index, measure) in measures.iter().enumerate() {
            measure.check(&format!("{field}[{index}]"))?;
        }
        for minimum in measures.iter().filter(|measure| measure.is("minimum")) {
            for maximum in measures.iter().filter(|measure| measure.is("maximum")) {
                if minimum.exceeds(maximum) {
                    let problem = format!("{minimum} is greater than {maximum}");
                    return Err(Error::invalid(field, problem));
                }
            }
        }
        Ok(())
    }

    fn is(&self, qualifier: &str) -> bool {
        self.qualifiers.iter().any(|name| name == qualifier)
    }

    /// Numbers whose units do not convert are not compared.
    fn exceeds(&self, limit: &Self) -> bool {
        match (self.number_in(limit.unit.as_ref()), limit.value.as_f64()) {
            (Some(number), Some(greatest)) => number > greatest,
            _ => false,
        }
    }

    /// Its number in a unit, if it has one that converts.
    pub(crate) fn number_in(&self, unit: Option<&Unit>) -> Option<f64> {
        let number = self.value.as_f64()?;
        match (&self.unit, unit) {
            (Some(from), Some(to)) => from.convert(number, to).ok(),
            (None, None) => Some(number),
            _ => None,
        }
    }
}

/// A number shows as many significant digits as its precision says.
///
/// The figure after `±` is U for an expanded uncertainty, whose k follows in brackets, and otherwise u_c.
impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.value.with_precision(self.precision))?;
        let mut notes = self.qualifiers.clone();
        // The first uncertainty that is a number follows the value. The others are notes.
        let mut has_plus_minus = false;
        for uncertainty in &self.uncertainties {
            match uncertainty.value() {
                Some(half_width) if !has_plus_minus => {
                    has_plus_minus = true;
                    write!(f, " ± {}", uncertainty::rounded(half_width))?;
                    if let Some(factor) = uncertainty.coverage_factor() {
                        notes.push(format!("k = {factor}"));
                    }
                }
                _ => notes.push(uncertainty.to_string()),
            }
        }
        if let Some(unit) = &self.unit
            && *unit != Unit::ONE
        {
            write!(f, " {unit}")?;
        }
        if let Some(digits) = self.precision {
            notes.push(format!("precision {digits}"));
        }
        if !notes.is_empty() {
            write!(f, " ({})", Printable(&notes.join(", ")))?;
        }
        Ok(())
    }
}
