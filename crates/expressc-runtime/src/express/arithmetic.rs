//! The arithmetic operators (12.1), and the way from `+`, `-` and `*` to their other meanings.

use super::context::Context;
use super::value::{Kind, Value};

impl Context<'_> {
    pub fn add(&self, left: Value, right: Value) -> Value {
        match (left.kind(), right.kind()) {
            (Kind::Unset | Kind::Failed, _) | (_, Kind::Unset | Kind::Failed) => {
                self.unusable("+", &[left, right], Value::UNSET)
            }
            (Kind::Aggregate, _) | (_, Kind::Aggregate) => self.union(left, right),
            (Kind::String, Kind::String) | (Kind::Binary, Kind::Binary) => {
                self.concatenate(left, right)
            }
            _ => self.calculate("+", left, right, i64::checked_add, |a, b| a + b),
        }
    }

    pub fn subtract(&self, left: Value, right: Value) -> Value {
        if left.is(Kind::Aggregate) && !matches!(right.kind(), Kind::Unset | Kind::Failed) {
            return self.difference(left, right);
        }
        self.calculate("-", left, right, i64::checked_sub, |a, b| a - b)
    }

    pub fn multiply(&self, left: Value, right: Value) -> Value {
        if left.is(Kind::Aggregate) && right.is(Kind::Aggregate) {
            return self.intersection(left, right);
        }
        self.calculate("*", left, right, i64::checked_mul, |a, b| a * b)
    }

    /// `/`, which always gives a REAL.
    pub fn divide(&self, left: Value, right: Value) -> Value {
        match (left.as_number(), right.as_number()) {
            (Some(_), Some(0.0)) => self.fail("division by zero"),
            (Some(left), Some(right)) => self.finite("/", left / right),
            _ => self.unusable("/", &[left, right], Value::UNSET),
        }
    }

    /// Rounds down for a positive divisor, and up for a negative one: the identity of 12.1 asks for that.
    pub fn div(&self, left: Value, right: Value) -> Value {
        self.divide_whole("DIV", left, right, i64::checked_div_euclid)
    }

    /// What DIV leaves, with the divisor's sign.
    pub fn modulo(&self, left: Value, right: Value) -> Value {
        self.divide_whole("MOD", left, right, |a, b| {
            Some(a.wrapping_rem_euclid(b) * b.signum())
        })
    }

    pub fn power(&self, base: Value, exponent: Value) -> Value {
        match (
            base.as_number(),
            exponent.as_number(),
            base.as_integer(),
            exponent.as_integer(),
        ) {
            (Some(0.0), Some(..0.0), ..) => {
                self.fail("division by zero, as a negative power of zero")
            }
            (.., Some(base @ -1..=1), Some(exponent @ 1..)) => {
                Value::integer(base.pow(2 - (exponent % 2) as u32))
            }
            (.., Some(base), Some(exponent @ 0..)) => self.whole(
                "**",
                u32::try_from(exponent)
                    .ok()
                    .and_then(|exponent| base.checked_pow(exponent)),
            ),
            (Some(base), Some(exponent), ..) => self.finite("**", base.powf(exponent)),
            _ => self.unusable("**", &[base, exponent], Value::UNSET),
        }
    }

    pub fn negate(&self, value: Value) -> Value {
        match (value.as_integer(), value.as_number()) {
            (Some(integer), _) => self.whole("-", integer.checked_neg()),
            (_, Some(real)) => Value::real(-real),
            _ => self.unusable("-", &[value], Value::UNSET),
        }
    }

    /// Unary `+`.
    pub fn identity(&self, value: Value) -> Value {
        if value.as_number().is_some() {
            value
        } else {
            self.unusable("+", &[value], Value::UNSET)
        }
    }

    #[inline]
    fn calculate(
        &self,
        operator: &str,
        left: Value,
        right: Value,
        integers: impl Fn(i64, i64) -> Option<i64>,
        reals: impl Fn(f64, f64) -> f64,
    ) -> Value {
        if let (Some(left), Some(right)) = (left.as_integer(), right.as_integer()) {
            return self.whole(operator, integers(left, right));
        }
        match (left.as_number(), right.as_number()) {
            (Some(left), Some(right)) => self.finite(operator, reals(left, right)),
            _ => self.unusable(operator, &[left, right], Value::UNSET),
        }
    }

    /// Reals are truncated first (12.1).
    fn divide_whole(
        &self,
        operator: &str,
        left: Value,
        right: Value,
        divide: fn(i64, i64) -> Option<i64>,
    ) -> Value {
        let truncated = |value: Value| {
            value
                .as_integer()
                .or_else(|| super::value::whole(value.as_number()?.trunc()))
        };
        match (truncated(left), truncated(right)) {
            (Some(_), Some(0)) => self.fail("division by zero"),
            (Some(left), Some(right)) => self.whole(operator, divide(left, right)),
            _ => self.unusable(operator, &[left, right], Value::UNSET),
        }
    }

    #[inline]
    pub(super) fn whole(&self, operator: &str, result: Option<i64>) -> Value {
        result.map_or_else(
            || self.fail(&format!("{operator} overflows 64 bits")),
            Value::integer,
        )
    }

    #[inline]
    pub(super) fn finite(&self, operator: &str, result: f64) -> Value {
        if result.is_finite() {
            Value::real(result)
        } else {
            self.not_finite(operator, result)
        }
    }

    #[cold]
    fn not_finite(&self, operator: &str, result: f64) -> Value {
        self.fail(&format!(
            "{operator} {}",
            if result.is_nan() {
                "has no real result"
            } else {
                "overflows"
            }
        ))
    }
}
