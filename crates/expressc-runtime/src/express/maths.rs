//! The numeric built-in functions (15).

use std::f64::consts::FRAC_PI_2;

use super::context::Context;
use super::value::Value;

impl Context<'_> {
    pub fn acos(&self, value: Value) -> Value {
        self.real_function("ACOS", value, f64::acos, |x| x.abs() <= 1.0)
    }

    pub fn asin(&self, value: Value) -> Value {
        self.real_function("ASIN", value, f64::asin, |x| x.abs() <= 1.0)
    }

    pub fn cos(&self, value: Value) -> Value {
        self.real_function("COS", value, f64::cos, |_| true)
    }

    pub fn exp(&self, value: Value) -> Value {
        self.real_function("EXP", value, f64::exp, |_| true)
    }

    pub fn log(&self, value: Value) -> Value {
        self.real_function("LOG", value, f64::ln, |x| x > 0.0)
    }

    pub fn log2(&self, value: Value) -> Value {
        self.real_function("LOG2", value, f64::log2, |x| x > 0.0)
    }

    pub fn log10(&self, value: Value) -> Value {
        self.real_function("LOG10", value, f64::log10, |x| x > 0.0)
    }

    pub fn sin(&self, value: Value) -> Value {
        self.real_function("SIN", value, f64::sin, |_| true)
    }

    pub fn sqrt(&self, value: Value) -> Value {
        self.real_function("SQRT", value, f64::sqrt, |x| x >= 0.0)
    }

    fn real_function(
        &self,
        name: &str,
        value: Value,
        function: fn(f64) -> f64,
        is_in_domain: fn(f64) -> bool,
    ) -> Value {
        match value.as_number() {
            Some(x) if is_in_domain(x) => self.finite(name, function(x)),
            _ => self.unusable(name, &[value], Value::UNSET),
        }
    }

    /// `?` at the odd multiples of π/2 (15.24).
    pub fn tan(&self, value: Value) -> Value {
        let is_pole = value
            .as_number()
            .is_some_and(|x| (x / FRAC_PI_2).rem_euclid(2.0) == 1.0);
        if is_pole {
            Value::UNSET
        } else {
            self.real_function("TAN", value, f64::tan, |_| true)
        }
    }

    /// Within ±π/2, unlike `atan2`.
    pub fn atan(&self, numerator: Value, denominator: Value) -> Value {
        match (numerator.as_number(), denominator.as_number()) {
            (Some(y), Some(0.0)) if y != 0.0 => Value::real(FRAC_PI_2.copysign(y)),
            (Some(y), Some(x)) if x != 0.0 => self.finite("ATAN", (y / x).atan()),
            _ => self.unusable("ATAN", &[numerator, denominator], Value::UNSET),
        }
    }

    pub fn abs(&self, value: Value) -> Value {
        match (value.as_integer(), value.as_number()) {
            (Some(integer), _) => self
                .unless_overflowed("ABS", integer.checked_abs())
                .typed(value.ty()),
            (_, Some(real)) => Value::real(real.abs()).typed(value.ty()),
            _ => self.unusable("ABS", &[value], Value::UNSET),
        }
    }

    pub fn odd(&self, value: Value) -> Value {
        match value.as_whole() {
            Some(integer) => Value::boolean(integer % 2 != 0),
            None => self.unusable("ODD", &[value], Value::UNSET),
        }
    }
}
