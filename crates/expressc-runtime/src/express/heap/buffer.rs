//! The buffers that hold the elements of aggregates and the attributes of entities.
//!
//! An aggregate is a window on a buffer, and several may share one:
//!
//! ```text
//! buffer           _ _ 0 1 2 3 4       `_` is room to prepend
//! a := [1, 2, 3]         └───┘
//! b := a + 4             └─────┘
//! c := 0 + b           └───────┘
//! REMOVE(b, 1)             └───┘
//! ```
//!
//! So a loop that adds or removes at either end copies nothing. No window sees what another does,
//! because a position is written only once: a window grows only at an edge of the used part. `a + 5`
//! would find the position after `a` taken, and would copy.
//!
//! The exception is an *exclusive* buffer, which only one variable has, and which is changed in place.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Heap;
use crate::express::value::{Space, Value};

/// What a buffer costs beside its values, in values.
const BUFFER_WEIGHT: usize = 6;

#[derive(Debug, Default)]
pub(in crate::express) struct Buffer {
    pub values: Vec<Value>,
    /// How many of the first positions are still unused.
    pub room: u32,
    /// Of a constructed entity.
    pub shape: u32,
    pub exclusive: bool,
    /// For the windows that have `Flag::ComputedBounds`. Once set, they never change.
    pub bounds: Option<Bounds>,
    index: Option<Box<Index>>,
}

/// The bounds of an aggregate whose declaration computes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::express) struct Bounds {
    pub lower: i32,
    pub upper: Option<i32>,
}

/// Finds the values in a part of a buffer by their hashes.
#[derive(Debug, Default)]
pub(in crate::express) struct Index {
    pub covered: Range<usize>,
    /// The first position of each hash.
    pub first: FxHashMap<u64, u32>,
    /// Whether some hash is at several positions.
    pub has_repeats: bool,
}

impl Buffer {
    /// Its size, in values.
    #[inline]
    pub(super) fn weight(&self) -> usize {
        let index = self.index.as_ref().map_or(0, |index| index.first.len());
        BUFFER_WEIGHT + self.values.len() + index
    }

    /// Makes it as new, but for its capacity.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.values.clear();
        self.room = 0;
        self.exclusive = false;
        self.bounds = None;
        self.index = None;
    }
}

impl Heap {
    /// The elements of an aggregate, or the attributes of an entity.
    #[inline]
    pub fn values(&self, value: Value) -> &[Value] {
        &self.buffer(value).values[value.window()]
    }

    #[inline]
    pub fn values_mut(&mut self, value: Value) -> &mut [Value] {
        &mut self.buffer_mut(value).values[value.window()]
    }

    /// A buffer that is in no region yet, with a copy of just this value's content.
    pub fn detached(&self, value: Value) -> Buffer {
        let original = self.buffer(value);
        Buffer {
            values: self.values(value).to_vec(),
            shape: original.shape,
            bounds: original.bounds,
            ..Buffer::default()
        }
    }

    /// The vector of the next scratch buffer, so that its capacity can be used while the heap is
    /// being read.
    #[inline]
    pub fn spare_vector(&mut self) -> Vec<Value> {
        match self.scratch.buffers.get_mut(self.scratch.live) {
            Some(buffer) => std::mem::take(&mut buffer.values),
            None => Vec::new(),
        }
    }

    #[inline]
    pub fn can_append(&self, aggregate: Value) -> bool {
        aggregate.space() == Space::Scratch
            && aggregate.window().end == self.buffer(aggregate).values.len()
    }

    pub fn can_prepend(&self, aggregate: Value) -> bool {
        if aggregate.space() != Space::Scratch {
            return false;
        }
        let room = self.buffer(aggregate).room as usize;
        room > 0 && aggregate.window().start == room
    }

    pub fn is_exclusive(&self, aggregate: Value) -> bool {
        aggregate.space() == Space::Scratch && self.buffer(aggregate).exclusive
    }

    /// For an aggregate that passes `can_append`. `add` pushes the new elements.
    #[inline]
    pub fn append(&mut self, aggregate: Value, add: impl FnOnce(&mut Vec<Value>)) -> Value {
        let window = aggregate.window();
        let values = &mut self.scratch.buffers[aggregate.buffer()].values;
        add(values);
        let end = values.len();
        self.scratch.weight += end - window.end;
        aggregate.with_window(window.start..end)
    }

    /// For an aggregate that passes `can_prepend`.
    pub fn prepend(&mut self, aggregate: Value, element: Value) -> Value {
        let window = aggregate.window();
        let buffer = self.buffer_mut(aggregate);
        buffer.room -= 1;
        buffer.values[window.start - 1] = element;
        aggregate.with_window(window.start - 1..window.end)
    }

    /// For an aggregate that has its buffer to itself. The new elements are `?`.
    pub fn lengthen(&mut self, aggregate: Value, len: usize) -> Value {
        let window = aggregate.window();
        let end = window.start + len;
        let values = &mut self.scratch.buffers[aggregate.buffer()].values;
        if end > values.len() {
            self.scratch.weight += end - values.len();
            values.resize(end, Value::UNSET);
        }
        values[window.end..end].fill(Value::UNSET);
        aggregate.with_window(window.start..end)
    }

    /// For an aggregate that has its buffer to itself.
    pub fn store(&mut self, aggregate: Value, position: usize, element: Value) {
        self.take_index(aggregate);
        self.values_mut(aggregate)[position] = element;
    }

    /// For an aggregate that has its buffer to itself.
    pub fn insert(&mut self, aggregate: Value, position: usize, element: Value) -> Value {
        let window = aggregate.window();
        let longer = if position == 0 && window.start > 0 {
            let buffer = self.buffer_mut(aggregate);
            buffer.room = buffer.room.min(window.start as u32 - 1);
            aggregate.with_window(window.start - 1..window.end)
        } else {
            let longer = self.lengthen(aggregate, window.len() + 1);
            let elements = self.values_mut(longer);
            elements.copy_within(position..window.len(), position + 1);
            longer
        };
        self.store(longer, position, element);
        longer
    }

    /// For an aggregate that has its buffer to itself.
    pub fn remove(&mut self, aggregate: Value, position: usize) -> Value {
        self.take_index(aggregate);
        let elements = self.values_mut(aggregate);
        elements.copy_within(position + 1.., position);
        let window = aggregate.window();
        aggregate.with_window(window.start..window.end - 1)
    }

    pub fn take_index(&mut self, aggregate: Value) -> Option<Box<Index>> {
        let index = self.buffer_mut(aggregate).index.take()?;
        self.region_mut(aggregate.space()).weight -= index.first.len();
        Some(index)
    }

    pub fn put_index(&mut self, aggregate: Value, index: Box<Index>) {
        self.take_index(aggregate);
        self.region_mut(aggregate.space()).weight += index.first.len();
        self.buffer_mut(aggregate).index = Some(index);
    }
}
