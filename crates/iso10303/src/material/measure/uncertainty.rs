//! The uncertainty of a value (Part 45, 6.2).

use std::fmt;

use expressc_runtime::__private::internal::Printable;

use crate::maths::Value;
use crate::{Error, check};

/// The uncertainty of a value, in the terms of ISO/IEC Guide 98-3.
///
/// ```
/// use iso10303::material::Uncertainty;
///
/// // U = k·u_c
/// assert_eq!(Uncertainty::expanded(2.5, 2.0).value(), Some(5.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Uncertainty {
    /// The standard uncertainty u_c: an estimated standard deviation.
    Standard(f64),
    /// The expanded uncertainty U = k·u_c. A file holds u_c and k.
    Expanded {
        /// The combined standard uncertainty u_c.
        standard: f64,
        /// The coverage factor k. For a normal distribution, 2 covers about 95 % and 3 more than 99 %.
        coverage_factor: f64,
    },
    /// A judgement in words, such as `low`.
    Qualitative(String),
}

impl Uncertainty {
    /// The expanded uncertainty for the standard uncertainty u_c and the coverage factor k.
    #[must_use]
    pub fn expanded(standard: f64, coverage_factor: f64) -> Self {
        Self::Expanded {
            standard,
            coverage_factor,
        }
    }

    /// The figure after `±`: U = k·u_c for an expanded uncertainty, and u_c for a standard one.
    #[must_use]
    pub fn value(&self) -> Option<f64> {
        match *self {
            Self::Standard(standard) => Some(standard),
            Self::Expanded {
                standard,
                coverage_factor,
            } => Some(coverage_factor * standard),
            Self::Qualitative(_) => None,
        }
    }

    pub(super) fn coverage_factor(&self) -> Option<f64> {
        match *self {
            Self::Expanded {
                coverage_factor, ..
            } => Some(coverage_factor),
            _ => None,
        }
    }

    pub(super) fn check(&self, field: &str) -> Result<(), Error> {
        match *self {
            Self::Qualitative(ref words) => check::named(field, words),
            Self::Standard(standard) | Self::Expanded { standard, .. } if standard < 0.0 => {
                Err(Error::invalid(field, format!("{standard} is negative")))
            }
            Self::Standard(standard) => check::finite(field, standard),
            Self::Expanded {
                standard,
                coverage_factor,
            } => {
                check::finite(field, standard)?;
                check::positive(&format!("{field}.coverage_factor"), coverage_factor)
            }
        }
    }
}

/// Hides the error of multiplying, so that 3 × 0.1 shows as 0.3.
pub(super) fn rounded(number: f64) -> Value {
    Value::Real(format!("{number:.14e}").parse().unwrap_or(number))
}

impl fmt::Display for Uncertainty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard(standard) => write!(f, "± {}", rounded(*standard)),
            Self::Expanded {
                standard,
                coverage_factor,
            } => {
                let expanded = rounded(coverage_factor * standard);
                write!(f, "± {expanded} with k = {coverage_factor}")
            }
            Self::Qualitative(words) => write!(f, "{} uncertainty", Printable(words)),
        }
    }
}
