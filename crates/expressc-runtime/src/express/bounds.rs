//! The bounds, indices and size of an aggregate (15.10 to 15.13, 15.17, 15.22).

use super::context::Context;
use super::heap::Bounds;
use super::value::{Flag, Kind, Space, Value};
use crate::dictionary::{AggregateKind, Bound};

impl Context<'_> {
    /// An aggregate under bounds that its declaration computes, as in `ARRAY [low : high]`.
    pub fn bounded(&self, aggregate: Value, lower: Value, upper: Value) -> Value {
        if !aggregate.is(Kind::Aggregate) {
            return aggregate;
        }
        let small = |bound: Value| i32::try_from(bound.as_whole()?).ok();
        match small(lower) {
            Some(lower) if !upper.is(Kind::Failed) => {
                let upper = small(upper);
                self.with_bounds(aggregate, Bounds { lower, upper })
            }
            _ => self.unusable("a bound", &[lower, upper], aggregate),
        }
    }

    pub(super) fn with_bounds(&self, mut aggregate: Value, bounds: Bounds) -> Value {
        let can_hold_them = aggregate.space() != Space::Model && {
            let held = self.heap.borrow().buffer(aggregate).bounds;
            held.is_none_or(|held| held == bounds)
        };
        if !can_hold_them {
            aggregate = self.copy(aggregate);
        }
        self.heap.borrow_mut().buffer_mut(aggregate).bounds = Some(bounds);
        aggregate.flagged(Flag::ComputedBounds, true)
    }

    #[inline]
    pub(super) fn computed_bounds(&self, aggregate: Value) -> Option<Bounds> {
        if !aggregate.has(Flag::ComputedBounds) {
            return None;
        }
        self.heap.borrow().buffer(aggregate).bounds
    }

    /// An ARRAY's first index, and for the other kinds the least number of elements.
    pub(super) fn lower_bound(&self, aggregate: Value) -> i64 {
        if let Some(computed) = self.computed_bounds(aggregate) {
            return computed.lower.into();
        }
        let declared = self.aggregate_type(aggregate);
        match declared.lower {
            Bound::Fixed(lower) if !aggregate.has(Flag::NoLowerBound) => lower,
            _ if declared.kind == AggregateKind::Array => 1,
            _ => 0,
        }
    }

    /// An ARRAY's last index, and for the other kinds the greatest number of elements.
    pub(super) fn upper_bound(&self, aggregate: Value) -> Option<i64> {
        let declared = self.aggregate_type(aggregate);
        let upper = match (self.computed_bounds(aggregate), declared.upper) {
            (Some(computed), _) => computed.upper.map(i64::from),
            (None, Bound::Fixed(upper)) if !aggregate.has(Flag::NoUpperBound) => Some(upper),
            (None, _) => None,
        };
        if upper.is_none() && declared.kind == AggregateKind::Array {
            return self.last_index(aggregate);
        }
        upper
    }

    #[inline]
    fn first_index(&self, aggregate: Value) -> i64 {
        if self.aggregate_kind(aggregate) == AggregateKind::Array {
            self.lower_bound(aggregate)
        } else {
            1
        }
    }

    #[inline]
    fn last_index(&self, aggregate: Value) -> Option<i64> {
        let len = aggregate.len() as i64;
        self.first_index(aggregate).checked_add(len - 1)
    }

    /// The position from 0 that an index stands for. It may lie past the end.
    #[inline]
    pub(super) fn position_of_index(&self, aggregate: Value, index: i64) -> Option<usize> {
        usize::try_from(index.saturating_sub(self.first_index(aggregate))).ok()
    }

    #[inline]
    pub fn size_of(&self, value: Value) -> Value {
        self.measure("SIZEOF", value, || Some(value.len() as i64))
    }

    pub fn lo_index(&self, value: Value) -> Value {
        self.measure("LOINDEX", value, || Some(self.first_index(value)))
    }

    pub fn hi_index(&self, value: Value) -> Value {
        if value.is(Kind::Aggregate) && self.aggregate_kind(value) != AggregateKind::Array {
            return Value::count(value.len());
        }
        self.measure("HIINDEX", value, || self.last_index(value))
    }

    pub fn lo_bound(&self, value: Value) -> Value {
        self.measure("LOBOUND", value, || Some(self.lower_bound(value)))
    }

    pub fn hi_bound(&self, value: Value) -> Value {
        self.measure("HIBOUND", value, || self.upper_bound(value))
    }

    #[inline]
    fn measure(&self, name: &str, value: Value, measure: impl FnOnce() -> Option<i64>) -> Value {
        if !value.is(Kind::Aggregate) {
            return self.unusable(name, &[value], Value::UNSET);
        }
        measure().map_or(Value::UNSET, Value::integer)
    }
}
