//! Run-time errors, which expressions pass on as values, and which end a function when a statement
//! meets them.

use super::context::Context;
use super::value::{Kind, Value};

/// The texts of the errors that AND and OR absorb could otherwise pile up.
const MAX_TEXTS: usize = 1024;

impl Context<'_> {
    /// A run-time error.
    #[cold]
    pub fn fail(&self, cause: &str) -> Value {
        let running = self.function.get();
        let name = running.and_then(|number| self.dictionary.functions.get(number as usize));
        let text = match name {
            Some(function) => format!("{cause}, in {function}"),
            None => cause.to_owned(),
        };
        let mut texts = self.failure_texts.borrow_mut();
        texts.truncate(MAX_TEXTS - 1);
        let failed = Value::scalar(Kind::Failed, texts.len() as u64);
        texts.push(text);
        failed
    }

    pub(super) fn failure_text(&self, failed: Value) -> String {
        let texts = self.failure_texts.borrow();
        let text = texts.get(failed.body() as usize);
        text.cloned().unwrap_or_default()
    }

    /// What an operator gives when it cannot use its operands: an operand's error, else `if_unset`
    /// for a `?` among them, else an error of its own.
    #[cold]
    pub(super) fn unusable(&self, operator: &str, operands: &[Value], if_unset: Value) -> Value {
        if let Some(failed) = first_failed(operands) {
            return failed;
        }
        if operands.iter().any(|operand| operand.is(Kind::Unset)) {
            return if_unset;
        }
        let shown: Vec<_> = operands.iter().map(|&operand| self.show(operand)).collect();
        let shown = shown.join(" and ");
        self.fail(&format!("{operator} cannot take {shown}"))
    }

    /// Ends the running function with `value` if that is an error, since a statement has no result
    /// in which to pass one on.
    #[inline]
    pub fn settle(&self, value: Value) -> Value {
        if value.is(Kind::Failed) && self.failure.get().is_none() {
            self.failure.set(Some(value));
        }
        value
    }

    /// Whether nothing has gone wrong that would make a result unfit to remember.
    #[inline]
    pub(super) fn is_sound(&self, value: Value) -> bool {
        !value.is(Kind::Failed) && self.failure.get().is_none() && self.limit.get().is_none()
    }
}

#[inline]
pub(super) fn first_failed(values: &[Value]) -> Option<Value> {
    values.iter().copied().find(|value| value.is(Kind::Failed))
}

/// `value` if it is an error, which must not get lost, and otherwise `result`.
#[inline]
pub(super) fn failed_or(value: Value, result: Value) -> Value {
    if value.is(Kind::Failed) {
        value
    } else {
        result
    }
}
