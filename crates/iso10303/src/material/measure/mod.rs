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

    pub(super) fn bare(value: Value) -> Self {
        Self {
            value,
            unit: None,
            uncertainties: Vec::new(),
            qualifiers: Vec::new(),
            precision: None,
        }
    }

    pub(super) fn check(&self, field: &str) -> Result<(), Error> {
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
    pub(super) fn check_all(field: &str, measures: &[Self]) -> Result<(), Error> {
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

    /// Only numbers in the same unit are compared.
    fn exceeds(&self, limit: &Self) -> bool {
        match (self.value.as_f64(), limit.value.as_f64()) {
            (Some(number), Some(greatest)) => self.unit == limit.unit && number > greatest,
            _ => false,
        }
    }
}

/// The figure after `±` is U for an expanded uncertainty, whose k follows in brackets, and otherwise u_c.
impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.value)?;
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
