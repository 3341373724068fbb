//! Making and reading aggregates.

use super::context::Context;
use super::failure::first_failed;
use super::value::{Flag, Kind, Space, Value};
use crate::dictionary::{Aggregate, AggregateKind, Class, Ty};
use crate::store::ListId;

/// Up to this many elements are quicker to add one by one.
const FEW: usize = 16;

impl Context<'_> {
    #[inline]
    pub(super) fn aggregate_type(&self, aggregate: Value) -> &Aggregate {
        self.dictionary
            .aggregate(aggregate.ty())
            .expect("an aggregate value has an aggregate type")
    }

    #[inline]
    pub(super) fn aggregate_kind(&self, aggregate: Value) -> AggregateKind {
        self.kind_and_element_type(aggregate).0
    }

    #[inline]
    pub(super) fn kind_and_element_type(&self, aggregate: Value) -> (AggregateKind, Ty) {
        match self.dictionary[aggregate.ty()].class {
            Class::Aggregate { kind, element, .. } => (kind, element),
            _ => unreachable!("an aggregate value has an aggregate type"),
        }
    }

    /// By its position from 0, which is in range.
    #[inline]
    pub(crate) fn element(&self, aggregate: Value, position: usize) -> Value {
        if aggregate.space() != Space::Model {
            let position = aggregate.window().start + position;
            return self.heap.borrow().buffer(aggregate).values[position];
        }
        self.stored_element(aggregate, position)
    }

    fn stored_element(&self, aggregate: Value, position: usize) -> Value {
        let cell = self.store.list(ListId(aggregate.body()))[position];
        let (_, ty) = self.kind_and_element_type(aggregate);
        self.load_as_written(cell, ty, aggregate.has(Flag::Narrowed), Value::UNSET)
    }

    /// Nothing, if it is no aggregate.
    #[inline]
    pub fn elements(&self, aggregate: Value) -> impl DoubleEndedIterator<Item = Value> {
        let len = if aggregate.is(Kind::Aggregate) {
            aggregate.len()
        } else {
            0
        };
        (0..len).map(move |position| self.element(aggregate, position))
    }

    /// `x[i]`, which is `?` out of range.
    pub fn index(&self, value: Value, index: Value) -> Value {
        if value.is(Kind::Aggregate)
            && let Some(index) = index.as_integer()
            && (1..=value.len() as i64).contains(&index)
            && self.aggregate_kind(value) != AggregateKind::Array
        {
            return self.element(value, index as usize - 1);
        }
        self.other_index(value, index)
    }

    #[inline(never)]
    fn other_index(&self, value: Value, index: Value) -> Value {
        match (value.kind(), index.as_whole()) {
            (Kind::Aggregate, Some(index)) => match self.position_of_index(value, index) {
                Some(position) if position < value.len() => self.element(value, position),
                _ => Value::UNSET,
            },
            (Kind::String | Kind::Binary, _) => self.range(value, index, index),
            _ => self.unusable("an index", &[value, index], Value::UNSET),
        }
    }

    /// `[a, b, c]`
    pub fn aggregate(&self, elements: &[Value]) -> Value {
        match first_failed(elements) {
            Some(failed) => failed,
            None => self.collect(Ty::AGGREGATE, elements),
        }
    }

    /// `[element : count]` after the elements of `initializer`. A count of `?` adds none (12.9).
    pub fn repeated(&self, initializer: Value, element: Value, count: Value) -> Value {
        if let Some(failed) = first_failed(&[initializer, element]) {
            return failed;
        }
        let Some(count) = count.as_count() else {
            return self.unusable("a repetition", &[count], initializer);
        };
        if !self.afford(count) {
            return self.stopped();
        }
        let start = self.appendable(initializer);
        let add = |values: &mut Vec<Value>| values.resize(values.len() + count, element);
        self.heap.borrow_mut().append(start, add)
    }

    pub(super) fn collect(&self, ty: Ty, elements: &[Value]) -> Value {
        if elements.is_empty() {
            return Value::empty(ty);
        }
        self.afford(elements.len());
        let scratch = &mut self.heap.borrow_mut().scratch;
        let number = scratch.add_buffer(|buffer| buffer.values.extend_from_slice(elements));
        Value::empty(ty).moved(Space::Scratch, number, elements.len())
    }

    /// A copy in a scratch buffer of its own, without computed bounds.
    pub(super) fn copy(&self, aggregate: Value) -> Value {
        self.copy_with_room(aggregate, 0)
    }

    /// A [`copy`](Self::copy) to which `room` elements can be prepended.
    ///
    /// Once a limit has ended the evaluation the copy is empty. The statements that still run on the
    /// way out then take no memory, and their result is never used.
    pub(super) fn copy_with_room(&self, aggregate: Value, room: usize) -> Value {
        let mut values = self.heap.borrow_mut().spare_vector();
        values.resize(room, Value::UNSET);
        if self.afford(room + aggregate.len()) {
            match aggregate.space() {
                Space::Model => values.extend(self.elements(aggregate)),
                _ => values.extend_from_slice(self.heap.borrow().values(aggregate)),
            }
        }
        let window = room..values.len();
        let number = self.heap.borrow_mut().scratch.add_buffer(|buffer| {
            buffer.values = values;
            buffer.room = room as u32;
        });
        aggregate
            .moved(Space::Scratch, number, 0)
            .with_window(window)
    }

    /// The same elements, at the end of a scratch buffer.
    #[inline]
    pub(super) fn appendable(&self, aggregate: Value) -> Value {
        if self.heap.borrow().can_append(aggregate) {
            return aggregate;
        }
        self.copy(aggregate)
    }

    #[inline]
    pub(super) fn push(&self, aggregate: Value, element: Value) -> Value {
        let start = self.appendable(aggregate);
        let mut heap = self.heap.borrow_mut();
        heap.append(start, |values| values.push(element))
    }

    pub(super) fn push_front(&self, mut aggregate: Value, element: Value) -> Value {
        if !self.heap.borrow().can_prepend(aggregate) {
            aggregate = self.prependable_copy(aggregate);
        }
        self.heap.borrow_mut().prepend(aggregate, element)
    }

    /// The room grows with the aggregate, so a loop that prepends copies ever more rarely.
    pub(super) fn prependable_copy(&self, aggregate: Value) -> Value {
        let room = if self.has_stopped() {
            1
        } else {
            aggregate.len() / 2 + 1
        };
        self.copy_with_room(aggregate, room)
    }

    pub(super) fn extend(&self, mut aggregate: Value, more: Value) -> Value {
        if !self.afford(more.len()) {
            return self.stopped();
        }
        if more.len() <= FEW {
            for element in self.elements(more) {
                aggregate = self.push(aggregate, element);
            }
            return aggregate;
        }
        let more: Vec<_> = self.elements(more).collect();
        let start = self.appendable(aggregate);
        let mut heap = self.heap.borrow_mut();
        heap.append(start, |values| values.extend_from_slice(&more))
    }
}
