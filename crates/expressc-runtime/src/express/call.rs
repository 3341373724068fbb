//! Calls of functions, procedures, derivations and constants.

use super::context::Context;
use super::failure::first_failed;
use super::memo::{Cached, Callee};
use super::side_effect::Shared;
use super::value::Value;

/// The statements of a function or a procedure.
pub(super) type Body<'b> = &'b mut dyn FnMut() -> Value;

/// A result that took fewer steps is cheaper to work out again.
const WORTH_REMEMBERING: u64 = 6;

impl Context<'_> {
    /// Runs the body of the function with that number in the table.
    pub fn call(&self, function: u32, arguments: &[Value], body: Body<'_>) -> Value {
        self.call_sharing(function, arguments, Shared::Arguments(&[]), body)
    }

    /// [`call`](Self::call), for a procedure whose changes to the `shared` arguments reach its caller.
    pub fn call_procedure(
        &self,
        procedure: u32,
        arguments: &[Value],
        shared: &[Value],
        body: Body<'_>,
    ) -> Value {
        self.call_sharing(procedure, arguments, Shared::Arguments(shared), body)
    }

    /// [`call`](Self::call), for code that does not say whether it calls a function or a procedure.
    pub(crate) fn call_either(&self, algorithm: u32, arguments: &[Value], body: Body<'_>) -> Value {
        self.call_sharing(algorithm, arguments, Shared::ToldByResult, body)
    }

    fn call_sharing(
        &self,
        function: u32,
        arguments: &[Value],
        shared: Shared<'_>,
        body: Body<'_>,
    ) -> Value {
        let caller = self.function.replace(Some(function));
        let result = self.enter(Callee::function(function), arguments, shared, body);
        self.function.set(caller);
        result
    }

    /// Runs a body of the table, such as a derived attribute's.
    pub(crate) fn run(&self, body: u32, this: Value) -> Value {
        let code = &mut || self.code.run(self, body, this);
        self.enter(Callee::body(body), &[this], Shared::Arguments(&[]), code)
    }

    /// The value of the body with that number, worked out once.
    pub fn constant(&self, body: u32) -> Value {
        self.cached(Cached::Constant(body), || self.run(body, Value::UNSET))
    }

    /// The value of an expression without variables, worked out once under that number.
    pub fn once(&self, number: u32, value: &dyn Fn() -> Value) -> Value {
        self.cached(Cached::Once(number), value)
    }

    #[inline]
    fn enter(
        &self,
        callee: Callee,
        arguments: &[Value],
        shared: Shared<'_>,
        body: Body<'_>,
    ) -> Value {
        if let Some(failed) = first_failed(arguments) {
            return failed;
        }
        if !self.proceeds() {
            return self.stopped();
        }
        if let Some(result) = self.recall(callee, arguments) {
            return result;
        }

        let call = self.heap.borrow_mut().begin_call();
        let steps_before = self.steps_left.get();
        let callers_doubt = self.in_doubt.take();
        let result = self.deeper(Value::UNSET, body);
        let mut result = self.failure.take().unwrap_or(result);
        if self.heap.borrow().has_changes(&call) {
            result = self.confine_changes(&call, shared, result);
        }

        // An entity that a derivation constructs is the same instance at each reading (12.8).
        let has_identity = callee.is_body() && self.holds_constructed(result);
        let was_costly = steps_before - self.steps_left.get() >= WORTH_REMEMBERING;
        if has_identity {
            result = self.remember_with_entities(callee, arguments, result);
        } else if was_costly {
            result = self.remember(callee, arguments, result);
        }
        self.inherit_doubt(callers_doubt);
        self.heap.borrow_mut().end_call(call, result)
    }
}
