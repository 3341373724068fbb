//! QUERY (12.6.7), and the populations that global rules run it on.

use super::context::Context;
use super::memo::Cached;
use super::value::{Flag, Kind, Value};
use crate::dictionary::{AggregateKind, Ty};

/// An expression with one variable, such as a query's condition.
pub(super) type Condition<'c> = &'c dyn Fn(Value) -> Value;

impl Context<'_> {
    /// All instances of an entity.
    pub fn instances(&self, entity: Ty) -> Value {
        self.has_read_model.set(true);
        self.cached(Cached::Population(entity), || {
            self.set_of_records(self.governed_extent(entity))
        })
    }

    /// The records must differ.
    pub(super) fn set_of_records(&self, records: Vec<u32>) -> Value {
        let instances: Vec<_> = records.into_iter().map(Value::instance).collect();
        self.collect(Ty::SET, &instances)
    }

    /// An ARRAY keeps its bounds, and has `?` for each element that is refused. The other kinds lose
    /// their lower bound.
    pub fn query(&self, source: Value, condition: Condition<'_>) -> Value {
        if !source.is(Kind::Aggregate) {
            return self.unusable("QUERY", &[source], Value::UNSET);
        }
        let is_array = self.aggregate_kind(source) == AggregateKind::Array;
        let mut found = Value::empty(self.dictionary[source.ty()].base)
            .flagged(Flag::NoLowerBound, !is_array)
            .flagged(Flag::NoUpperBound, source.has(Flag::NoUpperBound));
        for element in self.elements(source) {
            let verdict = self.test(condition, element);
            if verdict.is(Kind::Failed) {
                return verdict;
            }
            if verdict.is_true() {
                found = self.push(found, element);
            } else if is_array {
                found = self.push(found, Value::UNSET);
            }
        }
        let Some(mut bounds) = self.computed_bounds(source) else {
            return found;
        };
        if !is_array {
            bounds.lower = 0;
        }
        self.with_bounds(found, bounds)
    }

    /// `SIZEOF(QUERY(…))` where any count from `enough` up would do. As TRUE does in an OR, reaching
    /// it wins over errors.
    pub fn count(&self, source: Value, enough: i64, condition: Condition<'_>) -> Value {
        if !source.is(Kind::Aggregate) || self.aggregate_kind(source) == AggregateKind::Array {
            return self.size_of(self.query(source, condition));
        }
        let mut count = 0;
        let mut first_failure = None;
        for element in self.elements(source) {
            let verdict = self.test(condition, element);
            count += i64::from(verdict.is_true());
            if count >= enough {
                return Value::integer(count);
            }
            if verdict.is(Kind::Failed) {
                first_failure = first_failure.or(Some(verdict));
                if self.has_stopped() {
                    break;
                }
            }
        }
        first_failure.unwrap_or(Value::integer(count))
    }

    #[inline(always)]
    fn test(&self, condition: Condition<'_>, element: Value) -> Value {
        if !self.spend(1) {
            return self.stopped();
        }
        self.scoped(|| self.logical(condition(element)))
    }
}
