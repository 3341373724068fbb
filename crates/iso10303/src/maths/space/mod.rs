//! Mathematical spaces and their members.

mod read;
mod write;

use std::fmt;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use super::Value;

/// How many spaces one may be made of. It also ends a space that contains itself.
const MAX_PARTS: usize = 256;

/// A set of mathematical values.
///
/// ```
/// use iso10303::maths::Space;
///
/// let unit_square = Space::product([Space::reals(0.0..=1.0), Space::reals(0.0..=1.0)]);
/// assert!(unit_square.contains([0.5, 1.0]));
/// assert_eq!(unit_square.to_string(), "[0, 1] × [0, 1]");
/// assert!(!Space::reals_above(-273.15).contains(-300.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Space {
    /// The integers between a lower and an upper bound.
    Integers(Bound<i64>, Bound<i64>),
    /// The real numbers between a lower and an upper bound.
    Reals(Bound<f64>, Bound<f64>),
    /// These values and no others.
    Finite(Vec<Value>),
    /// The tuples that take one value from each of these spaces.
    Product(Vec<Space>),
}

impl Space {
    /// The integers in a range, such as `1..=200`, `0..` or `..`.
    #[must_use]
    pub fn integers(range: impl RangeBounds<i64>) -> Self {
        Self::Integers(range.start_bound().cloned(), range.end_bound().cloned())
    }

    /// The real numbers in a range, such as `0.0..=1.0`, `0.0..` or `..`.
    #[must_use]
    pub fn reals(range: impl RangeBounds<f64>) -> Self {
        Self::Reals(range.start_bound().cloned(), range.end_bound().cloned())
    }

    /// The real numbers greater than `limit`.
    #[must_use]
    pub fn reals_above(limit: f64) -> Self {
        Self::Reals(Excluded(limit), Unbounded)
    }

    /// These values and no others.
    #[must_use]
    pub fn finite(members: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self::Finite(members.into_iter().map(Into::into).collect())
    }

    /// The Cartesian product of spaces.
    #[must_use]
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::Product(factors.into_iter().collect())
    }

    /// Whether a value is in the space. Numbers count by value, so 27.0 is an integer.
    #[must_use]
    pub fn contains(&self, value: impl Into<Value>) -> bool {
        self.holds(&value.into())
    }

    pub(super) fn holds(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Integers(min, max), Value::Integer(integer)) => (*min, *max).contains(integer),
            (Self::Integers(..), Value::Real(real)) => {
                let integer = Value::Integer(*real as i64);
                integer.compare(value).is_eq() && self.holds(&integer)
            }
            (Self::Reals(min, max), _) => value
                .as_f64()
                .is_some_and(|x| x.is_finite() && (*min, *max).contains(&x)),
            (Self::Finite(members), _) => {
                members.iter().any(|member| member.compare(value).is_eq())
            }
            (Self::Product(factors), Value::Tuple(values)) => {
                let mut pairs = factors.iter().zip(values);
                factors.len() == values.len() && pairs.all(|(factor, value)| factor.holds(value))
            }
            _ => false,
        }
    }

    /// The number of members, if there are fewer than 2^128.
    pub(super) fn size(&self) -> Option<u128> {
        match self {
            Self::Integers(min, max) => {
                let count = highest_integer(*max)? - lowest_integer(*min)? + 1;
                u128::try_from(count).ok()
            }
            Self::Reals(..) => None,
            Self::Finite(members) => Some(members.len() as u128),
            Self::Product(factors) => {
                let mut size: u128 = 1;
                for factor in factors {
                    size = size.checked_mul(factor.size()?)?;
                }
                Some(size)
            }
        }
    }
}

/// The lowest integer within a lower bound. Above an excluded `i64::MAX`, that is no `i64`.
fn lowest_integer(min: Bound<i64>) -> Option<i128> {
    match min {
        Included(limit) => Some(limit.into()),
        Excluded(limit) => Some(i128::from(limit) + 1),
        Unbounded => None,
    }
}

fn highest_integer(max: Bound<i64>) -> Option<i128> {
    match max {
        Included(limit) => Some(limit.into()),
        Excluded(limit) => Some(i128::from(limit) - 1),
        Unbounded => None,
    }
}

fn interval<T: fmt::Display>(min: &Bound<T>, max: &Bound<T>) -> String {
    let min = match min {
        Included(limit) => format!("[{limit}"),
        Excluded(limit) => format!("({limit}"),
        Unbounded => "(-∞".to_owned(),
    };
    match max {
        Included(limit) => format!("{min}, {limit}]"),
        Excluded(limit) => format!("{min}, {limit})"),
        Unbounded => format!("{min}, ∞)"),
    }
}

impl fmt::Display for Space {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integers(min, max) => write!(f, "integers {}", interval(min, max)),
            Self::Reals(min, max) => f.write_str(&interval(min, max)),
            Self::Finite(members) => {
                let members: Vec<_> = members.iter().map(Value::to_string).collect();
                write!(f, "{{{}}}", members.join(", "))
            }
            Self::Product(factors) => {
                let show = |factor: &Self| match factor {
                    Self::Product(_) => format!("({factor})"),
                    _ => factor.to_string(),
                };
                let factors: Vec<_> = factors.iter().map(show).collect();
                f.write_str(&factors.join(" × "))
            }
        }
    }
}
