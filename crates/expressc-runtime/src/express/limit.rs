//! The limits that end a rule which would take for ever, or take all memory.
//!
//! They count steps and values rather than time and bytes, so a verdict is the same on any machine.

use std::cell::Cell;

use super::context::Context;
use super::value::{Kind, Value};
use crate::stack;

pub(super) const BASE_STEPS: u64 = 20_000_000;
/// Copying this many values is one step.
const VALUES_PER_STEP: usize = 8;

/// In values of 16 bytes.
const BASE_MEMORY: usize = 8_000_000;
const MEMORY_PER_INSTANCE: usize = 32;

/// Calls, derivations and comparisons inside one another.
const MAX_DEPTH: u32 = 30_000;
/// From this depth on, a recursion may outgrow its thread's stack.
const DEEP: u32 = 500;
const MAX_STACK_SEGMENTS: usize = (512 << 20) / stack::SEGMENT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Depth,
    /// A recursion through deeply nested expressions fills the stack before it reaches `Depth`.
    Stack,
    Steps,
    Memory,
}

/// Work that keeps meeting limits is given up once those have [cost](Limit::cost) this much.
pub(crate) const PATIENCE: u32 = 96;

impl Limit {
    /// Meeting the limit of depth is quick. The others are not.
    pub(crate) fn cost(self) -> u32 {
        match self {
            Self::Depth => 1,
            Self::Stack | Self::Steps | Self::Memory => 32,
        }
    }
}

/// How far the recursion under way has gone.
#[derive(Default)]
pub(super) struct Recursion {
    depth: Cell<u32>,
    stack_segments: Cell<usize>,
    has_gone_deep: Cell<bool>,
}

impl Context<'_> {
    /// Counts work, and says whether evaluation may go on.
    #[inline]
    pub(super) fn spend(&self, steps: usize) -> bool {
        match self.steps_left.get().checked_sub(steps as u64) {
            Some(left) => self.steps_left.set(left),
            None => self.stop(Limit::Steps),
        }
        !self.has_stopped()
    }

    /// Whether a limit or a statement's error has ended the running function.
    #[inline]
    pub(super) fn has_stopped(&self) -> bool {
        self.failure.get().is_some()
    }

    /// The error to give once `spend` or `afford` has refused.
    #[cold]
    pub(super) fn stopped(&self) -> Value {
        let without_text = Value::scalar(Kind::Failed, u64::MAX);
        self.failure.get().unwrap_or(without_text)
    }

    /// Ends the whole evaluation: with no steps left, every caller's next step fails too.
    #[cold]
    fn stop(&self, limit: Limit) {
        if self.limit.get().is_none() {
            self.limit.set(Some(limit));
        }
        self.steps_left.set(0);
        self.failure.set(Some(self.stopped()));
    }

    /// In values.
    pub(super) fn memory_limit(&self) -> usize {
        BASE_MEMORY + MEMORY_PER_INSTANCE * self.store.len() as usize
    }

    /// Whether `values` more values stay within the limit of memory. Small values are made without
    /// asking, so each loop asks too.
    #[inline]
    pub(super) fn has_room_for(&self, values: usize) -> bool {
        let weight = self.heap.borrow().scratch.weight();
        let has_room = weight.saturating_add(values) <= self.memory_limit();
        if !has_room {
            self.stop(Limit::Memory);
        }
        has_room
    }

    /// Counts the work of making `values` more values, and says whether they may be made.
    #[inline]
    pub(super) fn afford(&self, values: usize) -> bool {
        self.has_room_for(values) && self.spend(values / VALUES_PER_STEP)
    }

    /// Runs one level of a recursion that data or rules steer, or gives `too_deep`.
    #[inline]
    pub(crate) fn deeper<T>(&self, too_deep: T, work: impl FnOnce() -> T) -> T {
        let depth = self.recursion.depth.get();
        if depth >= DEEP {
            self.recursion.has_gone_deep.set(true);
            if depth == MAX_DEPTH {
                self.stop(Limit::Depth);
                return too_deep;
            }
        }
        if stack::is_exhausted(depth) {
            self.stop(Limit::Stack);
            return too_deep;
        }
        self.recursion.depth.set(depth + 1);
        let result = if stack::is_low() {
            self.on_new_stack(work).unwrap_or(too_deep)
        } else {
            work()
        };
        self.recursion.depth.set(depth);
        result
    }

    #[cold]
    fn on_new_stack<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let segments = self.recursion.stack_segments.get();
        if segments == MAX_STACK_SEGMENTS {
            self.stop(Limit::Stack);
            return None;
        }
        self.recursion.stack_segments.set(segments + 1);
        let result = stack::grow_if_low(work);
        self.recursion.stack_segments.set(segments);
        Some(result)
    }

    /// Whether a recursion has been deep enough to outgrow a thread's stack.
    pub(crate) fn has_gone_deep(&self) -> bool {
        self.recursion.has_gone_deep.get()
    }

    #[cold]
    pub(super) fn describe_limit(&self, limit: Limit, steps: u64) -> String {
        match limit {
            Limit::Depth => {
                format!("calls nest more than {MAX_DEPTH} deep; the data may have a cycle")
            }
            Limit::Stack => {
                "calls nest deeper than the stack allows; the data may have a cycle".to_owned()
            }
            Limit::Steps => format!("it takes more than {steps} steps"),
            Limit::Memory => {
                let megabytes = self.memory_limit() * size_of::<Value>() / 1_000_000;
                format!("its aggregates and strings outgrow {megabytes} MB")
            }
        }
    }
}
