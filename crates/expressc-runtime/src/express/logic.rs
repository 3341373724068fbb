//! Three-valued logic (12.4). `?` counts as UNKNOWN.
//!
//! FALSE, UNKNOWN and TRUE are held as 0, 1 and 2, so AND is the minimum and OR the maximum.

use super::context::Context;
use super::failure::failed_or;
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

    /// The condition of a statement: whether it is TRUE.
    #[inline]
    pub fn holds(&self, condition: Value) -> bool {
        if !condition.is(Kind::Logical) {
            self.settle(self.logical(condition));
        }
        condition.is_true()
    }

    #[inline]
    pub fn not(&self, value: Value) -> Value {
        let value = self.logical(value);
        if value.is(Kind::Logical) {
            Value::scalar(Kind::Logical, Value::TRUE.body() - value.body())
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
        const UNKNOWN: u64 = Value::UNKNOWN.body();
        self.connect(left, right, |left, right| match (left, right) {
            (UNKNOWN, _) | (_, UNKNOWN) => UNKNOWN,
            _ => Value::boolean(left != right).body(),
        })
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
        failed_or(value, Value::boolean(!value.is(Kind::Unset)))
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
