//! Copies of values that outlive scratch memory.

use super::context::Context;
use super::value::{Kind, Space, Value};

/// What nests deeper may be a cycle.
const MAX_NESTING: usize = 16;
/// In values. A part that stands in several places is copied for each, so a copy may dwarf its
/// original.
const MAX_INNER_WEIGHT: usize = 1_000_000;

/// What to do with a value that holds a constructed entity, whose copy is another instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entities {
    Copy,
    Refuse,
}

/// Weighs a value before it is copied.
struct Scales<'s> {
    cx: &'s Context<'s>,
    entities: Entities,
    /// In values.
    room: usize,
}

impl Scales<'_> {
    fn admit(&mut self, value: Value, depth: usize) -> bool {
        if value.space() != Space::Scratch {
            return true;
        }
        let weight = if value.is_text() {
            value.len() / size_of::<Value>()
        } else {
            value.len()
        };
        if weight > self.room {
            return false;
        }
        self.room -= weight;
        if value.is_text() {
            return true;
        }
        let is_refused = value.is(Kind::Constructed) && self.entities == Entities::Refuse;
        if is_refused || depth == MAX_NESTING {
            return false;
        }
        let heap = self.cx.heap.borrow();
        let parts = heap.values(value);
        parts.iter().all(|&part| self.admit(part, depth + 1))
    }
}

impl Context<'_> {
    /// The value, with all its parts, outside scratch memory. `None` if it is unfit for that.
    pub(super) fn keep(&self, value: Value, entities: Entities) -> Option<Value> {
        if value.space() != Space::Scratch {
            return Some(value);
        }
        let room = value.len() + MAX_INNER_WEIGHT;
        let mut scales = Scales {
            cx: self,
            entities,
            room,
        };
        let is_admitted = scales.admit(value, 0);
        let weight = room - scales.room;
        if !self.spend(weight / 8) || !is_admitted {
            return None;
        }
        Some(self.kept_copy(value))
    }

    /// Whether it is a constructed entity, or an aggregate that starts with one.
    pub(super) fn holds_constructed(&self, mut value: Value) -> bool {
        for _ in 0..MAX_NESTING {
            if value.space() != Space::Scratch {
                return false;
            }
            if value.is(Kind::Constructed) {
                return true;
            }
            match self.elements(value).next() {
                Some(first) => value = first,
                None => return false,
            }
        }
        false
    }

    fn kept_copy(&self, value: Value) -> Value {
        if value.space() != Space::Scratch {
            return value;
        }
        if value.is_text() {
            return self.heap.borrow_mut().keep_text(value);
        }
        let mut copy = self.heap.borrow().detached(value);
        for part in &mut copy.values {
            *part = self.kept_copy(*part);
        }
        let mut heap = self.heap.borrow_mut();
        let number = heap.kept.add_buffer(|buffer| *buffer = copy);
        value.moved(Space::Kept, number, value.len())
    }
}
