//! QUERY (12.6.7), and the populations that global rules run it on.

use super::context::{Cached, Context};
use super::value::{Flag, Kind, Value};
use crate::dictionary::{AggregateKind, Ty};

/// A query's condition, given an element.
pub(super) type Condition<'c> = &'c dyn Fn(Value) -> Value;

impl Context<'_> {
    /// All instances of an entity.
    pub fn instances(&self, entity: Ty) -> Value {
        self.cached(Cached::Population(entity), || {
            let instances: Vec<_> = self
                .population
                .extent(entity)
                .into_iter()
                .map(Value::instance)
                .collect();
            self.collect(Ty::SET, &instances)
        })
    }

    pub fn query(&self, source: Value, condition: Condition<'_>) -> Value {
        if !source.is(Kind::Aggregate) {
            return self.unusable("QUERY", &[source], Value::UNSET);
        }
        let is_array = self.aggregate_kind(source) == AggregateKind::Array;
        let mut found = Value::empty(self.dictionary[source.ty()].base)
            .flagged(Flag::NoLowerBound, !is_array)
            .flagged(Flag::NoUpperBound, source.has(Flag::NoUpperBound));
        for element in self.elements(source) {
            match self.test(condition, element) {
                failed if failed.is(Kind::Failed) => return failed,
                verdict if verdict.is_true() => found = self.push(found, element),
                _ if is_array => found = self.push(found, Value::UNSET),
                _ => {}
            }
        }
        match self.computed_bounds(source) {
            Some((lower, upper)) => {
                self.with_bounds(found, (if is_array { lower } else { 0 }, upper))
            }
            None => found,
        }
    }

    /// `SIZEOF(QUERY(…))` where any count from `enough` up would do. Like OR, reaching it wins over errors.
    pub fn count(&self, source: Value, enough: i64, condition: Condition<'_>) -> Value {
        if !source.is(Kind::Aggregate) || self.aggregate_kind(source) == AggregateKind::Array {
            return self.size_of(self.query(source, condition));
        }
        let (mut count, mut failure) = (0, None);
        for element in self.elements(source) {
            let verdict = self.test(condition, element);
            count += i64::from(verdict.is_true());
            if count >= enough {
                return Value::integer(count);
            }
            if verdict.is(Kind::Failed) {
                failure = failure.or(Some(verdict));
                if !self.spend(0) {
                    break;
                }
            }
        }
        failure.unwrap_or(Value::integer(count))
    }

    #[inline]
    fn test(&self, condition: Condition<'_>, element: Value) -> Value {
        if self.spend(1) {
            self.scoped(|| self.logical(condition(element)))
        } else {
            self.stopped()
        }
    }
}
