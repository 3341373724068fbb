//! The memory of results.
//!
//! ```text
//! ENTITY representation_item;
//! WHERE wr1 : SIZEOF(using_representations(SELF)) > 0;
//! ```
//!
//! The function asks the same of each item that uses its argument, so the answer for one face is
//! needed again for each of its edges and points. It is worked out once, and then looked up.
//!
//! That is right because no rule can change the model or a constant, so equal arguments give equal
//! results. Three cases would break it, and are not remembered:
//! - an argument in scratch memory, whose handle will later stand for something else;
//! - a function's result with a constructed entity, since each call must make a new instance;
//! - an error, which may come of a limit, and so of what ran before.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::keep::Entities;
use super::value::{Space, Value};
use crate::dictionary::{Attr, Ty};
use crate::store::FormId;

/// A call with more arguments is not remembered.
pub(super) const MAX_ARGUMENTS: usize = 3;
/// The size of the kept region, in values, from which no further call is remembered.
const CAPACITY: usize = 16_000_000;
/// What an entry of a map costs, in values.
const ENTRY_WEIGHT: usize = 6;

#[derive(Default)]
pub(super) struct Memo {
    results: FxHashMap<Key, Remembered>,
    /// For each callee. It spares a look-up for those that never cost much.
    has_results: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Remembered {
    result: Value,
    in_doubt: bool,
}

/// A function or a body of the table. Functions get the even numbers, and bodies the odd ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Callee(u32);

impl Callee {
    pub fn function(number: u32) -> Self {
        Self(number * 2)
    }

    pub fn body(number: u32) -> Self {
        Self(number * 2 + 1)
    }

    pub fn is_body(self) -> bool {
        self.0 % 2 == 1
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    callee: Callee,
    arguments: [Value; MAX_ARGUMENTS],
}

impl Key {
    #[inline]
    fn new(callee: Callee, given: &[Value]) -> Option<Self> {
        let is_fleeting = |argument: &Value| argument.space() == Space::Scratch;
        if given.len() > MAX_ARGUMENTS || given.iter().any(is_fleeting) {
            return None;
        }
        let mut arguments = [Value::UNSET; MAX_ARGUMENTS];
        arguments[..given.len()].copy_from_slice(given);
        Some(Self { callee, arguments })
    }
}

/// Something other than a call that is worked out once for a context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cached {
    Constant(u32),
    Once(u32),
    Population(Ty),
    Witness(Ty),
    Intersection(Value, Value),
    /// An aggregate of the model, copied to the heap so that it can have an index.
    StoredAggregate(Value),
    Users {
        target: u32,
        entity: Ty,
        attribute: Option<Attr>,
        distinct: bool,
    },
    /// Those, and the users in the derived roles up to this one.
    DerivedUsers {
        target: u32,
        role: usize,
        entity: Option<Ty>,
    },
    /// TYPEOF of the instances of a form.
    FormTypes(FormId),
    /// TYPEOF of the constructed entities of a shape.
    ConstructedTypes(u32),
    /// TYPEOF of the other values, by their declared type and the type that they represent.
    ValueTypes(Ty, Ty),
}

impl Context<'_> {
    #[inline]
    pub(super) fn recall(&self, callee: Callee, arguments: &[Value]) -> Option<Value> {
        if self.memo.borrow().has_results.get(callee.index()) != Some(&true) {
            return None;
        }
        self.look_up_result(callee, arguments)
    }

    #[inline(never)]
    fn look_up_result(&self, callee: Callee, arguments: &[Value]) -> Option<Value> {
        let memo = self.memo.borrow();
        let remembered = memo.results.get(&Key::new(callee, arguments)?)?;
        self.inherit_doubt(remembered.in_doubt);
        self.has_read_model.set(true);
        Some(remembered.result)
    }

    /// Remembers a result if it may, and gives the value to go on with.
    pub(super) fn remember(&self, callee: Callee, arguments: &[Value], result: Value) -> Value {
        if !self.environment.definition.remembers {
            return result;
        }
        self.try_to_remember(callee, arguments, result, Entities::Refuse)
            .unwrap_or(result)
    }

    /// This gives the entities their identity, so even a forgetful definition does it.
    pub(super) fn remember_with_entities(
        &self,
        callee: Callee,
        arguments: &[Value],
        result: Value,
    ) -> Value {
        self.try_to_remember(callee, arguments, result, Entities::Copy)
            .unwrap_or(result)
    }

    fn try_to_remember(
        &self,
        callee: Callee,
        arguments: &[Value],
        result: Value,
        entities: Entities,
    ) -> Option<Value> {
        let key = Key::new(callee, arguments)?;
        if !self.is_sound(result) || self.kept_weight() > CAPACITY {
            return None;
        }
        let result = self.keep(result, entities)?;
        self.count_remembered();

        let mut memo = self.memo.borrow_mut();
        let in_doubt = self.in_doubt.get();
        memo.results.insert(key, Remembered { result, in_doubt });
        if memo.has_results.len() <= callee.index() {
            memo.has_results.resize(callee.index() + 1, false);
        }
        memo.has_results[callee.index()] = true;
        Some(result)
    }

    fn kept_weight(&self) -> usize {
        self.heap.borrow().kept.weight()
    }

    pub(super) fn may_remember(&self) -> bool {
        self.environment.definition.remembers && self.kept_weight() <= CAPACITY
    }

    pub(super) fn count_remembered(&self) {
        self.heap.borrow_mut().kept.add_weight(ENTRY_WEIGHT);
    }

    pub(super) fn cached(&self, key: Cached, make: impl FnOnce() -> Value) -> Value {
        if let Some(&value) = self.cache.borrow().get(&key) {
            return value;
        }
        let mark = self.mark();
        let made = make();
        let value = self.try_to_cache(key, made).unwrap_or(made);
        self.release(mark, value);
        value
    }

    fn try_to_cache(&self, key: Cached, value: Value) -> Option<Value> {
        // Constants and populations still find room when calls have filled the memo.
        let is_full = self.kept_weight() > CAPACITY + self.memory_limit();
        if is_full || !self.is_sound(value) {
            return None;
        }
        let kept = self.keep(value, Entities::Copy)?;
        self.count_remembered();
        self.cache.borrow_mut().insert(key, kept);
        Some(kept)
    }
}
