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
        if !matches!(self.value, Value::Function(_)) {
            self.value.check(&format!("{field}.value"))?;
        }
        self.unit
            .iter()
            .try_for_each(|unit| unit.check(&format!("{field}.unit")))?;
        self.qualifiers
            .iter()
            .try_for_each(|name| check::named(&format!("{field}.qualifier"), name))?;
        self.uncertainties
            .iter()
            .try_for_each(|uncertainty| uncertainty.check(&format!("{field}.uncertainty")))?;
        match self.precision {
            Some(0) => Err(Error::invalid(
                format!("{field}.precision"),
                "a number has at least one significant digit",
            )),
            _ => Ok(()),
        }
    }

    /// Checks the values of one property or the amounts of one constituent.
    pub(super) fn check_all(field: &str, measures: &[Self]) -> Result<(), Error> {
        if measures.is_empty() {
            return Err(Error::invalid(field, "the standard needs at least one"));
        }
        measures
            .iter()
            .enumerate()
            .try_for_each(|(at, measure)| measure.check(&format!("{field}[{at}]")))?;
        let limits = |kind: &'static str| {
            measures
                .iter()
                .filter(move |own| own.qualifiers.iter().any(|q| q == kind))
        };
        for (min, max) in
            limits("minimum").flat_map(|min| limits("maximum").map(move |max| (min, max)))
        {
            if min.unit == max.unit
                && min
                    .value
                    .as_f64()
                    .zip(max.value.as_f64())
                    .is_some_and(|(min, max)| min > max)
            {
                return Err(Error::invalid(
                    field,
                    format!("{min} is greater than {max}"),
                ));
            }
        }
        Ok(())
    }
}

/// The figure after `±` is U for an expanded uncertainty, whose k follows in brackets, and otherwise u_c.
impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut notes = self.qualifiers.clone();
        write!(f, "{}", self.value)?;
        let first = self
            .uncertainties
            .iter()
            .position(|uncertainty| uncertainty.value().is_some());
        for (at, uncertainty) in self.uncertainties.iter().enumerate() {
            match uncertainty.value().filter(|_| first == Some(at)) {
                Some(half_width) => {
                    write!(f, " ± {}", uncertainty::rounded(half_width))?;
                    notes.extend(uncertainty.coverage_factor().map(|k| format!("k = {k}")));
                }
                None => notes.push(uncertainty.to_string()),
            }
        }
        self.unit
            .iter()
            .filter(|&unit| *unit != Unit::ONE)
            .try_for_each(|unit| write!(f, " {unit}"))?;
        notes.extend(self.precision.map(|digits| format!("precision {digits}")));
        if notes.is_empty() {
            Ok(())
        } else {
            write!(f, " ({})", Printable(&notes.join(", ")))
        }
    }
}
