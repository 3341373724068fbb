//! The arithmetic operators (12.1), and the way from `+`, `-` and `*` to their other meanings.

use super::context::Context;
use super::value::{Kind, Value, whole};

impl Context<'_> {
    pub fn add(&self, left: Value, right: Value) -> Value {
        if left.is_number() && right.is_number() {
            return self.calculate("+", left, right, i64::checked_add, |a, b| a + b);
        }
        self.add_others(left, right)
    }

    #[inline(never)]
    fn add_others(&self, left: Value, right: Value) -> Value {
        match (left.kind(), right.kind()) {
            (Kind::Unset | Kind::Failed, _) | (_, Kind::Unset | Kind::Failed) => {
                self.unusable("+", &[left, right], Value::UNSET)
            }
            (Kind::Aggregate, _) | (_, Kind::Aggregate) => self.union(left, right),
            (Kind::String, Kind::String) | (Kind::Binary, Kind::Binary) => {
                self.concatenate(left, right)
            }
            _ => self.unusable("+", &[left, right], Value::UNSET),
        }
    }

    pub fn subtract(&self, left: Value, right: Value) -> Value {
        if left.is(Kind::Aggregate) && !right.is_missing() {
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

    /// An INTEGER if both operands are, and the exponent is not negative.
    pub fn power(&self, base: Value, exponent: Value) -> Value {
        if let (Some(base), Some(exponent @ 0..)) = (base.as_integer(), exponent.as_integer()) {
            return self.unless_overflowed("**", integer_power(base, exponent));
        }
        match (base.as_number(), exponent.as_number()) {
            (Some(0.0), Some(..0.0)) => self.fail("division by zero, as a negative power of zero"),
            (Some(base), Some(exponent)) => self.finite("**", base.powf(exponent)),
            _ => self.unusable("**", &[base, exponent], Value::UNSET),
        }
    }

    pub fn negate(&self, value: Value) -> Value {
        match (value.as_integer(), value.as_number()) {
            (Some(integer), _) => self.unless_overflowed("-", integer.checked_neg()),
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
            return self.unless_overflowed(operator, integers(left, right));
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
        match (truncated(left), truncated(right)) {
            (Some(_), Some(0)) => self.fail("division by zero"),
            (Some(left), Some(right)) => self.unless_overflowed(operator, divide(left, right)),
            _ => self.unusable(operator, &[left, right], Value::UNSET),
        }
    }

    #[inline]
    pub(super) fn unless_overflowed(&self, operator: &str, result: Option<i64>) -> Value {
        match result {
            Some(integer) => Value::integer(integer),
            None => self.overflowed(operator),
        }
    }

    #[cold]
    fn overflowed(&self, operator: &str) -> Value {
        self.fail(&format!("{operator} overflows 64 bits"))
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
        if result.is_nan() {
            self.fail(&format!("{operator} has no real result"))
        } else {
            self.fail(&format!("{operator} overflows"))
        }
    }
}

fn truncated(number: Value) -> Option<i64> {
    match number.as_integer() {
        Some(integer) => Some(integer),
        None => whole(number.as_number()?.trunc()),
    }
}

/// The exponent is not negative. The powers of -1, 0 and 1 fit however large it is.
fn integer_power(base: i64, exponent: i64) -> Option<i64> {
    match base {
        _ if exponent == 0 => Some(1),
        -1 if exponent % 2 == 0 => Some(1),
        -1..=1 => Some(base),
        _ => base.checked_pow(u32::try_from(exponent).ok()?),
    }
}
