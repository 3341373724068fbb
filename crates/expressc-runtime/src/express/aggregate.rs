//! Making, reading and measuring aggregates.

use super::context::Context;
use super::value::{Flag, Kind, Space, Value};
use crate::dictionary::{Aggregate, AggregateKind, Bound, Ty};
use crate::store::ListId;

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
        self.aggregate_type(aggregate).kind
    }

    /// By its position from 0, which is in range.
    #[inline]
    pub(crate) fn element(&self, aggregate: Value, position: usize) -> Value {
        if aggregate.space() != Space::Model {
            return self.heap.borrow().buffer(aggregate).values[position];
        }
        let cell = self.store.list(ListId(aggregate.body()))[position];
        self.load(
            cell,
            self.aggregate_type(aggregate).element,
            aggregate.has(Flag::Narrowed),
            Value::UNSET,
        )
    }

    /// Nothing, if it is no aggregate.
    #[inline]
    pub fn elements(&self, aggregate: Value) -> impl Iterator<Item = Value> {
        let len = if aggregate.is(Kind::Aggregate) {
            aggregate.len()
        } else {
            0
        };
        (0..len).map(move |position| self.element(aggregate, position))
    }

    /// `[a, b, c]`
    pub fn aggregate(&self, elements: &[Value]) -> Value {
        match elements.iter().find(|element| element.is(Kind::Failed)) {
            Some(&failed) => failed,
            None => self.collect(Ty::AGGREGATE, elements),
        }
    }

    /// `[element : count]` after the elements of `initializer`. A count of `?` adds none (12.9).
    pub fn repeated(&self, initializer: Value, element: Value, count: Value) -> Value {
        match count.as_whole().map(usize::try_from) {
            _ if !initializer.is(Kind::Aggregate) => initializer,
            _ if element.is(Kind::Failed) => element,
            Some(Ok(count)) if !self.afford(count) => self.stopped(),
            Some(Ok(count)) => {
                let longer = self.appendable(initializer);
                self.heap
                    .borrow_mut()
                    .buffer_mut(longer)
                    .values
                    .resize(longer.len() + count, element);
                longer.moved(Space::Scratch, longer.body(), longer.len() + count)
            }
            _ => self.unusable("a repetition", &[count], initializer),
        }
    }

    pub(super) fn collect(&self, ty: Ty, elements: &[Value]) -> Value {
        if elements.is_empty() {
            return Value::empty(ty);
        }
        self.afford(elements.len());
        let mut heap = self.heap.borrow_mut();
        let (place, buffer) = heap.scratch.allocate();
        buffer.values.extend_from_slice(elements);
        Value::empty(ty).moved(Space::Scratch, place, elements.len())
    }

    /// A copy in a scratch buffer of its own, without computed bounds.
    pub(super) fn copy(&self, aggregate: Value) -> Value {
        self.afford(aggregate.len());
        let (place, mut values) = {
            let mut heap = self.heap.borrow_mut();
            let (place, buffer) = heap.scratch.allocate();
            (place, std::mem::take(&mut buffer.values))
        };
        if aggregate.space() == Space::Model {
            values.extend(self.elements(aggregate));
        } else {
            values
                .extend_from_slice(&self.heap.borrow().buffer(aggregate).values[..aggregate.len()]);
        }
        let copy = aggregate.moved(Space::Scratch, place, aggregate.len());
        self.heap.borrow_mut().buffer_mut(copy).values = values;
        copy
    }

    /// The same elements, at the end of a scratch buffer.
    #[inline]
    pub(super) fn appendable(&self, aggregate: Value) -> Value {
        let at_end = aggregate.space() == Space::Scratch && {
            let heap = self.heap.borrow();
            let buffer = heap.buffer(aggregate);
            buffer.values.len() == aggregate.len() && buffer.bounds.is_none()
        };
        if at_end {
            aggregate
        } else {
            self.copy(aggregate)
        }
    }

    #[inline]
    pub(super) fn push(&self, aggregate: Value, element: Value) -> Value {
        let aggregate = self.appendable(aggregate);
        let mut heap = self.heap.borrow_mut();
        heap.scratch.weight += 1;
        heap.buffer_mut(aggregate).values.push(element);
        aggregate.moved(Space::Scratch, aggregate.body(), aggregate.len() + 1)
    }

    pub(super) fn extend(&self, aggregate: Value, more: Value) -> Value {
        if !self.afford(more.len()) {
            return self.stopped();
        }
        if more.len() <= FEW {
            return self
                .elements(more)
                .fold(aggregate, |all, element| self.push(all, element));
        }
        let (aggregate, more): (_, Vec<_>) =
            (self.appendable(aggregate), self.elements(more).collect());
        self.heap
            .borrow_mut()
            .buffer_mut(aggregate)
            .values
            .extend_from_slice(&more);
        aggregate.moved(
            Space::Scratch,
            aggregate.body(),
            aggregate.len() + more.len(),
        )
    }

    pub(super) fn computed_bounds(&self, aggregate: Value) -> Option<(i32, Option<i32>)> {
        if aggregate.space() == Space::Model {
            None
        } else {
            self.heap.borrow().buffer(aggregate).bounds
        }
    }

    /// An aggregate under bounds that are computed.
    pub fn bounded(&self, aggregate: Value, lower: Value, upper: Value) -> Value {
        let small = |bound: Value| i32::try_from(bound.as_whole()?).ok();
        match small(lower) {
            _ if !aggregate.is(Kind::Aggregate) => aggregate,
            Some(lower) if !upper.is(Kind::Failed) => {
                self.with_bounds(aggregate, (lower, small(upper)))
            }
            _ => self.unusable("a bound", &[lower, upper], aggregate),
        }
    }

    pub(super) fn with_bounds(&self, aggregate: Value, bounds: (i32, Option<i32>)) -> Value {
        if self.computed_bounds(aggregate) == Some(bounds) {
            return aggregate;
        }
        let copy = self.copy(aggregate);
        self.heap.borrow_mut().buffer_mut(copy).bounds = Some(bounds);
        copy
    }

    /// Its declared bounds.
    pub(super) fn bounds(&self, aggregate: Value) -> (i64, Option<i64>) {
        let declared = self.aggregate_type(aggregate);
        let fixed = |bound, flag| match bound {
            Bound::Fixed(bound) if !aggregate.has(flag) => Some(bound),
            _ => None,
        };
        let (lower, upper) = match self.computed_bounds(aggregate) {
            Some((lower, upper)) => (Some(lower.into()), upper.map(i64::from)),
            None => (
                fixed(declared.lower, Flag::NoLowerBound),
                fixed(declared.upper, Flag::NoUpperBound),
            ),
        };
        if declared.kind != AggregateKind::Array {
            return (lower.unwrap_or(0), upper);
        }
        let lower = lower.unwrap_or(1);
        (
            lower,
            upper.or(lower.checked_add(aggregate.len() as i64 - 1)),
        )
    }

    #[inline]
    pub(super) fn first_index(&self, aggregate: Value) -> i64 {
        if self.aggregate_kind(aggregate) == AggregateKind::Array {
            self.bounds(aggregate).0
        } else {
            1
        }
    }

    /// `x[i]`, which is `?` out of range.
    #[inline]
    pub fn index(&self, value: Value, index: Value) -> Value {
        match (value.kind(), index.as_whole()) {
            (Kind::Aggregate, Some(index)) => {
                match usize::try_from(index.saturating_sub(self.first_index(value))) {
                    Ok(position) if position < value.len() => self.element(value, position),
                    _ => Value::UNSET,
                }
            }
            (Kind::String | Kind::Binary, _) => self.range(value, index, index),
            _ => self.unusable("an index", &[value, index], Value::UNSET),
        }
    }

    #[inline]
    fn measure(&self, name: &str, value: Value, measure: impl FnOnce() -> Option<i64>) -> Value {
        if value.is(Kind::Aggregate) {
            measure().map_or(Value::UNSET, Value::integer)
        } else {
            self.unusable(name, &[value], Value::UNSET)
        }
    }

    #[inline]
    pub fn size_of(&self, value: Value) -> Value {
        self.measure("SIZEOF", value, || Some(value.len() as i64))
    }

    pub fn lo_index(&self, value: Value) -> Value {
        self.measure("LOINDEX", value, || Some(self.first_index(value)))
    }

    #[inline]
    pub fn hi_index(&self, value: Value) -> Value {
        self.measure("HIINDEX", value, || {
            self.first_index(value).checked_add(value.len() as i64 - 1)
        })
    }

    pub fn lo_bound(&self, value: Value) -> Value {
        self.measure("LOBOUND", value, || Some(self.bounds(value).0))
    }

    pub fn hi_bound(&self, value: Value) -> Value {
        self.measure("HIBOUND", value, || self.bounds(value).1)
    }
}
