//! Calls of functions, derivations and constants, with the memory of their results.

use rustc_hash::FxHashMap;

use super::context::{Cached, Context};
use super::value::{Kind, Space, Value};

/// A result that took fewer steps is cheaper to work out again.
const WORTH_REMEMBERING: u64 = 6;
/// In values of 16 bytes.
const MEMO_CAPACITY: usize = 16_000_000;
const ENTRY_WEIGHT: usize = 6;

/// Functions cannot change the model, so equal arguments give equal results.
#[derive(Default)]
pub(super) struct Memo {
    /// Each with whether it is in doubt.
    results: FxHashMap<Key, (Value, bool)>,
    /// Spares a look-up for the callees that never cost much.
    has_results: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    callee: u32,
    arguments: [Value; 3],
}

impl Key {
    #[inline]
    fn new(callee: u32, given: &[Value]) -> Option<Self> {
        let mut arguments = [Value::UNSET; 3];
        arguments.get_mut(..given.len())?.copy_from_slice(given);
        given
            .iter()
            .all(|argument| argument.space() != Space::Scratch)
            .then_some(Self { callee, arguments })
    }
}

impl Context<'_> {
    /// Runs the body of the function with that number in the table.
    pub fn call(
        &self,
        function: u32,
        arguments: &[Value],
        body: &mut dyn FnMut() -> Value,
    ) -> Value {
        let caller = self.function.replace(Some(function));
        let result = self.enter(function * 2, arguments, body);
        self.function.set(caller);
        result
    }

    /// Runs a body of the table, such as a derived attribute's.
    pub(crate) fn run(&self, body: u32, this: Value) -> Value {
        self.enter(body * 2 + 1, &[this], &mut || {
            self.code.run(self, body, this)
        })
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
    fn enter(&self, callee: u32, arguments: &[Value], body: &mut dyn FnMut() -> Value) -> Value {
        if let Some(&failed) = arguments.iter().find(|argument| argument.is(Kind::Failed)) {
            return failed;
        }
        if !self.proceeds() {
            return self.stopped();
        }
        if let Some((result, in_doubt)) = self.recall(callee, arguments) {
            self.in_doubt.set(self.in_doubt.get() | in_doubt);
            return result;
        }
        let (mark, steps, doubted) = (self.mark(), self.steps_left.get(), self.in_doubt.take());
        let result = self.deeper(Value::UNSET, body);
        let mut result = self.failure.take().unwrap_or(result);
        // An entity that a derivation constructs is the same instance at each reading (12.8).
        let has_identity = callee % 2 == 1 && self.holds_constructed(result);
        if has_identity
            || (steps - self.steps_left.get() >= WORTH_REMEMBERING && self.population.remembers())
        {
            result = self
                .remember(callee, arguments, result, has_identity)
                .unwrap_or(result);
        }
        self.in_doubt.set(self.in_doubt.get() | doubted);
        self.heap.borrow_mut().release_around(mark, result)
    }

    #[inline]
    fn recall(&self, callee: u32, arguments: &[Value]) -> Option<(Value, bool)> {
        let memo = self.memo.borrow();
        memo.has_results
            .get(callee as usize)
            .filter(|&&has_results| has_results)?;
        memo.results.get(&Key::new(callee, arguments)?).copied()
    }

    pub(super) fn may_remember(&self) -> bool {
        self.population.remembers() && self.heap.borrow().kept.weight <= MEMO_CAPACITY
    }

    pub(super) fn count_remembered(&self) {
        self.heap.borrow_mut().kept.weight += ENTRY_WEIGHT;
    }

    fn remember(
        &self,
        callee: u32,
        arguments: &[Value],
        result: Value,
        entities: bool,
    ) -> Option<Value> {
        let key = Key::new(callee, arguments)?;
        if !self.is_sound(result) || self.heap.borrow().kept.weight > MEMO_CAPACITY {
            return None;
        }
        let kept = self.keep(result, entities)?;
        self.count_remembered();
        let mut memo = self.memo.borrow_mut();
        memo.results.insert(key, (kept, self.in_doubt.get()));
        if memo.has_results.len() <= callee as usize {
            memo.has_results.resize(callee as usize + 1, false);
        }
        memo.has_results[callee as usize] = true;
        Some(kept)
    }

    /// Ends the running function with `value` if that is an error. Statements have no value to pass one on in.
    #[inline]
    pub fn settle(&self, value: Value) -> Value {
        if value.is(Kind::Failed) && self.failure.get().is_none() {
            self.failure.set(Some(value));
        }
        value
    }

    /// The condition of a statement: whether it is TRUE.
    #[inline]
    pub fn holds(&self, condition: Value) -> bool {
        if !condition.is(Kind::Logical) {
            self.settle(self.logical(condition));
        }
        condition.is_true()
    }
}
