//! Three-valued logic (12.4). `?` counts as UNKNOWN.

use super::context::Context;
use super::value::{Kind, Value};

impl Context<'_> {
    /// TRUE, FALSE, UNKNOWN or an error.
    #[inline]
    pub(crate) fn logical(&self, value: Value) -> Value {
        match value.kind() {
            Kind::Logical => Value::scalar(Kind::Logical, value.body()),
            Kind::Unset => Value::UNKNOWN,
            _ => self.unusable("a condition", &[value], Value::UNKNOWN),
        }
    }

    #[inline]
    pub fn not(&self, value: Value) -> Value {
        let value = self.logical(value);
        if value.is(Kind::Logical) {
            Value::scalar(Kind::Logical, 2 - value.body())
        } else {
            value
        }
    }

    /// FALSE wins over an error in the other operand.
    #[inline]
    pub fn and(&self, left: Value, right: Value) -> Value {
        if left.is_false() || right.is_false() {
            Value::FALSE
        } else {
            self.connect(left, right, u64::min)
        }
    }

    /// TRUE wins over an error in the other operand.
    #[inline]
    pub fn or(&self, left: Value, right: Value) -> Value {
        if left.is_true() || right.is_true() {
            Value::TRUE
        } else {
            self.connect(left, right, u64::max)
        }
    }

    pub fn xor(&self, left: Value, right: Value) -> Value {
        self.connect(left, right, |a, b| if a == 1 || b == 1 { 1 } else { a ^ b })
    }

    #[inline]
    fn connect(&self, left: Value, right: Value, table: impl Fn(u64, u64) -> u64) -> Value {
        match (self.logical(left), self.logical(right)) {
            (failed, _) | (_, failed) if failed.is(Kind::Failed) => failed,
            (left, right) => Value::scalar(Kind::Logical, table(left.body(), right.body())),
        }
    }

    #[inline]
    pub fn exists(&self, value: Value) -> Value {
        if value.is(Kind::Failed) {
            value
        } else {
            Value::boolean(!value.is(Kind::Unset))
        }
    }

    #[inline]
    pub fn nvl(&self, value: Value, substitute: Value) -> Value {
        if value.is(Kind::Unset) {
            substitute
        } else {
            value
        }
    }
}
