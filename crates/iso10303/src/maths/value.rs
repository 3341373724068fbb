//! Mathematical values, to and from `maths_value`.

use std::cmp::Ordering;
use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::Untyped;

use super::FiniteFunction;
use crate::mim::{self, MathsValue, Model};
use crate::record::{Record, instance};
use crate::{Error, check};

/// Well within what an exchange file may nest.
const MAX_NESTING: usize = 8;

/// A mathematical value. `From` makes one of a number, a `bool`, a string, a function, or an array or `Vec` of them.
///
/// It serialises without a tag, as a number, a string or a list. A function is a list of pairs, and `Other` is
/// `{"other": …}`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Value {
    /// Something in a file that has no form here, as in `#102 CARTESIAN_POINT`. It cannot be written.
    Other(String),
    /// A whole number.
    #[cfg_attr(feature = "serde", serde(untagged))]
    Integer(i64),
    /// A real number.
    #[cfg_attr(feature = "serde", serde(untagged))]
    Real(f64),
    /// True or false.
    #[cfg_attr(feature = "serde", serde(untagged))]
    Boolean(bool),
    /// Words.
    #[cfg_attr(feature = "serde", serde(untagged))]
    Text(String),
    /// Values in order, such as the components of a vector.
    #[cfg_attr(feature = "serde", serde(untagged))]
    Tuple(Vec<Value>),
    /// A table, such as a stress–strain curve. It cannot be part of another value.
    #[cfg_attr(feature = "serde", serde(untagged))]
    Function(FiniteFunction),
}

impl Value {
    /// The number, whole or real.
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Real(real) => Some(real),
            _ => None,
        }
    }

    /// The words of a `Text`.
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The value with each of its numbers changed. Of a function, those are the outputs.
    pub(crate) fn map_numbers(
        &self,
        change: &dyn Fn(f64) -> Result<f64, Error>,
    ) -> Result<Self, Error> {
        if let Some(number) = self.as_f64() {
            return change(number).map(Self::Real);
        }
        match self {
            Self::Tuple(values) => {
                let changed = values.iter().map(|value| value.map_numbers(change));
                changed.collect::<Result<_, _>>().map(Self::Tuple)
            }
            Self::Function(function) => {
                let mut pairs = Vec::new();
                for (input, output) in function.pairs() {
                    pairs.push((input.clone(), output.map_numbers(change)?));
                }
                FiniteFunction::new(pairs).map(Self::Function)
            }
            _ => Err(Error::invalid("value", format!("{self} is no number"))),
        }
    }

    /// As it displays, but a number has this many significant digits: 1.2 to three is `1.20`, and 1234 to two `1200`.
    pub(crate) fn with_precision(&self, precision: Option<u32>) -> String {
        let (Some(number), Some(digits @ 1..=17)) = (self.as_f64(), precision) else {
            return self.to_string();
        };
        let exponential = format!("{number:.*e}", digits as usize - 1);
        let rounded = exponential.parse().unwrap_or(number);
        let exponent = exponential
            .split_once('e')
            .and_then(|(_, exponent)| exponent.parse::<i32>().ok());
        match exponent {
            Some(exponent) if !needs_exponent(rounded) => {
                let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
                format!("{rounded:.decimals$}")
            }
            _ => exponential,
        }
    }

    /// An order in which values are equal as in EXPRESS, where 27 is 27.0.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => left.cmp(right),
            (Self::Real(left), Self::Real(right)) => compare_reals(*left, *right),
            (Self::Integer(left), Self::Real(right)) => compare_integer_with_real(*left, *right),
            (Self::Real(_), Self::Integer(_)) => other.compare(self).reverse(),
            (Self::Boolean(left), Self::Boolean(right)) => left.cmp(right),
            (Self::Text(left), Self::Text(right)) => left.cmp(right),
            (Self::Other(left), Self::Other(right)) => left.cmp(right),
            (Self::Tuple(left), Self::Tuple(right)) => compare_tuples(left, right),
            _ => self.rank().cmp(&other.rank()),
        }
    }

    /// Orders values of different kinds.
    fn rank(&self) -> u8 {
        match self {
            Self::Integer(_) | Self::Real(_) => 0,
            Self::Boolean(_) => 1,
            Self::Text(_) => 2,
            Self::Tuple(_) => 3,
            Self::Function(_) => 4,
            Self::Other(_) => 5,
        }
    }

    /// A value that `values` holds twice.
    pub(crate) fn repeated<'v>(values: impl IntoIterator<Item = &'v Self>) -> Option<&'v Self> {
        let mut sorted: Vec<_> = values.into_iter().collect();
        sorted.sort_by(|a, b| a.compare(b));
        sorted
            .windows(2)
            .find(|pair| pair[0].compare(pair[1]).is_eq())
            .map(|pair| pair[0])
    }

    /// Whether it can be written as part of a space, a tuple or a function.
    pub(crate) fn check(&self, field: &str) -> Result<(), Error> {
        self.check_at(field, 0)
    }

    fn check_at(&self, field: &str, depth: usize) -> Result<(), Error> {
        match self {
            Self::Integer(_) | Self::Boolean(_) | Self::Text(_) => Ok(()),
            Self::Real(real) => check::finite(field, *real),
            Self::Tuple(_) if depth == MAX_NESTING => {
                let problem = format!("tuples nest more than {MAX_NESTING} deep");
                Err(Error::invalid(field, problem))
            }
            Self::Tuple(values) => {
                for value in values {
                    value.check_at(field, depth + 1)?;
                }
                Ok(())
            }
            Self::Function(_) => {
                let problem = "a function cannot be part of another value";
                Err(Error::invalid(field, problem))
            }
            Self::Other(label) => {
                let problem = format!("{label} is no value that the helpers know");
                Err(Error::invalid(field, problem))
            }
        }
    }

    /// For a value that has been checked.
    pub(crate) fn write(&self, model: &mut Model) -> MathsValue {
        match self {
            Self::Integer(integer) => MathsValue::MathsInteger((*integer).into()),
            Self::Real(real) => MathsValue::MathsReal((*real).into()),
            Self::Boolean(boolean) => MathsValue::MathsBoolean((*boolean).into()),
            Self::Text(text) | Self::Other(text) => MathsValue::MathsString(text.as_str().into()),
            Self::Tuple(values) => {
                let values = values.iter().map(|value| value.write(model));
                MathsValue::MathsTuple(mim::MathsTuple(values.collect()))
            }
            Self::Function(function) => function.add_to(model).into(),
        }
    }

    /// A parameter that may refer to a function.
    pub(crate) fn read(model: &Model, parameter: &Untyped) -> Self {
        if let Some(id) = instance(Some(parameter))
            && let Ok(function) = FiniteFunction::read(model, id)
        {
            return Self::Function(function);
        }
        Self::read_part(model, parameter)
    }

    /// Follows no reference, so that cycles end.
    pub(crate) fn read_part(model: &Model, parameter: &Untyped) -> Self {
        match parameter {
            Untyped::Integer(integer) => Self::Integer(*integer),
            Untyped::Real(real) => Self::Real(*real),
            Untyped::String(text) => Self::Text(text.clone()),
            Untyped::Enumeration(item) if item == "T" || item == "F" => Self::Boolean(item == "T"),
            Untyped::Enumeration(item) => Self::Other(format!(".{item}.")),
            Untyped::List(elements) => {
                let values = elements.iter().map(|part| Self::read_part(model, part));
                Self::Tuple(values.collect())
            }
            Untyped::Typed(_, inner) => Self::read_part(model, inner),
            Untyped::Instance(id) => Self::Other(Record::of(model, *id).label()),
            Untyped::Dangling(name) => Self::Other(format!("#{name}, which is missing")),
            Untyped::Binary(bits) => Self::Other(format!("%{bits}")),
            Untyped::External(name) => Self::Other(name.clone()),
            _ => Self::Other("$".to_owned()),
        }
    }
}

fn compare_reals(left: f64, right: f64) -> Ordering {
    // Adding 0 makes -0 the same as 0.
    (left + 0.0).total_cmp(&(right + 0.0))
}

fn compare_integer_with_real(integer: i64, real: f64) -> Ordering {
    // Above 2^53, several integers round to one real. That real is whole, so it converts exactly and breaks the tie.
    let rounded_order = compare_reals(integer as f64, real);
    rounded_order.then(i128::from(integer).cmp(&(real as i128)))
}

fn compare_tuples(left: &[Value], right: &[Value]) -> Ordering {
    for (left, right) in left.iter().zip(right) {
        let order = left.compare(right);
        if order.is_ne() {
            return order;
        }
    }
    left.len().cmp(&right.len())
}

macro_rules! value_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from!(i32 => Integer, u32 => Integer, i64 => Integer, f64 => Real, bool => Boolean);
value_from!(&str => Text, String => Text, FiniteFunction => Function);

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(values: Vec<T>) -> Self {
        Self::Tuple(values.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Value {
    fn from(values: [T; N]) -> Self {
        Vec::from(values).into()
    }
}

/// Whether a number would show as a long run of zeros without an exponent.
fn needs_exponent(real: f64) -> bool {
    real != 0.0 && !(1e-6..1e15).contains(&real.abs())
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Real(real) if needs_exponent(*real) => fmt::LowerExp::fmt(real, f),
            Self::Real(real) => real.fmt(f),
            Self::Boolean(boolean) => boolean.fmt(f),
            Self::Text(text) | Self::Other(text) => Printable(text).fmt(f),
            Self::Tuple(values) => {
                let values: Vec<_> = values.iter().map(Self::to_string).collect();
                write!(f, "({})", values.join(", "))
            }
            Self::Function(function) => {
                let pairs: Vec<_> = function
                    .pairs()
                    .map(|(input, output)| format!("{input} → {output}"))
                    .collect();
                write!(f, "{{{}}}", pairs.join(", "))
            }
        }
    }
}
