//! Looking for a value in an aggregate: IN (12.2.3), `VALUE_IN` and `VALUE_UNIQUE` (15.28, 15.29).

use rustc_hash::FxHashMap;

use super::context::{Cached, Context};
use super::value::{Kind, Space, Value};

/// Up to this length a scan beats an index.
const SHORT: usize = 24;

impl Context<'_> {
    /// IN
    pub fn member(&self, value: Value, aggregate: Value) -> Value {
        if !aggregate.is(Kind::Aggregate) || matches!(value.kind(), Kind::Unset | Kind::Failed) {
            return self.unusable("IN", &[value, aggregate], Value::UNKNOWN);
        }
        match self.position(aggregate, value) {
            Some(_) => Value::TRUE,
            None if self.position(aggregate, Value::UNSET).is_some() => Value::UNKNOWN,
            None => Value::FALSE,
        }
    }

    /// The first element that is the same instance as `value`, or that is `?` as `value` is.
    #[inline]
    pub(super) fn position(&self, aggregate: Value, value: Value) -> Option<usize> {
        if aggregate.len() <= SHORT {
            self.scan(aggregate, value)
        } else {
            self.look_up(aggregate, value)
        }
    }

    #[inline]
    fn matches(&self, aggregate: Value, element: Value, value: Value) -> bool {
        if value.is(Kind::Unset) {
            return element.is(Kind::Unset);
        }
        let is_other_member = || {
            self.differ_in_type(element, value)
                && self.holds_selects(aggregate)
                && self.is_member(value, self.aggregate_type(aggregate).element)
        };
        self.same(element, value).is_true() && !is_other_member()
    }

    pub(super) fn holds_selects(&self, aggregate: Value) -> bool {
        self.dictionary
            .select(self.aggregate_type(aggregate).element)
            .is_some()
    }

    fn scan(&self, aggregate: Value, value: Value) -> Option<usize> {
        if aggregate.space() != Space::Model && matches!(value.kind(), Kind::Instance | Kind::Unset)
        {
            let heap = self.heap.borrow();
            let elements = &heap.buffer(aggregate).values[..aggregate.len()];
            return elements
                .iter()
                .position(|e| e.is(value.kind()) && e.as_instance() == value.as_instance());
        }
        self.elements(aggregate)
            .position(|element| self.matches(aggregate, element, value))
    }

    fn look_up(&self, aggregate: Value, value: Value) -> Option<usize> {
        let aggregate = match aggregate.space() {
            Space::Model => {
                self.cached(Cached::StoredAggregate(aggregate), || self.copy(aggregate))
            }
            _ => aggregate,
        };
        let index = self.heap.borrow_mut().buffer_mut(aggregate).index.take();
        let Some(mut index) = index else {
            // Many aggregates are searched only once, so the index waits for the second search.
            self.heap.borrow_mut().buffer_mut(aggregate).index = Some(Box::default());
            self.spend(aggregate.len() / 8);
            return self.scan(aggregate, value);
        };
        for position in index.len..aggregate.len() {
            index
                .first
                .entry(self.hash(self.element(aggregate, position)))
                .or_insert(position as u32);
        }
        self.afford(aggregate.len().saturating_sub(index.len));
        index.len = index.len.max(aggregate.len());
        let first = index
            .first
            .get(&self.hash(value))
            .map(|&position| position as usize);
        self.heap.borrow_mut().buffer_mut(aggregate).index = Some(index);

        let first = first.filter(|&position| position < aggregate.len())?;
        if self.matches(aggregate, self.element(aggregate, first), value) {
            return Some(first);
        }
        self.spend(aggregate.len() / 8);
        self.scan(aggregate, value)
    }

    pub fn value_in(&self, aggregate: Value, value: Value) -> Value {
        if !aggregate.is(Kind::Aggregate) || matches!(value.kind(), Kind::Unset | Kind::Failed) {
            return self.unusable("VALUE_IN", &[aggregate, value], Value::UNKNOWN);
        }
        self.any_equal(self.elements(aggregate), value)
    }

    pub fn value_unique(&self, aggregate: Value) -> Value {
        if !aggregate.is(Kind::Aggregate) {
            return self.unusable("VALUE_UNIQUE", &[aggregate], Value::UNKNOWN);
        }
        let is_mixed = self.holds_selects(aggregate);
        let (mut earlier, mut duplicate) = (FxHashMap::<u64, Vec<Value>>::default(), Value::FALSE);
        for element in self.elements(aggregate) {
            let alike = earlier.entry(self.value_hash(element)).or_default();
            let rivals = alike
                .iter()
                .copied()
                .filter(|&other| !(is_mixed && self.differ_in_type(element, other)));
            let found = if element.is(Kind::Unset) {
                element
            } else {
                self.any_equal(rivals, element)
            };
            duplicate = self.or(duplicate, found);
            if duplicate.is_true() {
                break;
            }
            alike.push(element);
        }
        self.not(duplicate)
    }

    fn any_equal(&self, elements: impl Iterator<Item = Value>, value: Value) -> Value {
        let mut any = Value::FALSE;
        for element in elements {
            if !self.spend(1) {
                return self.stopped();
            }
            any = self.or(any, self.equal(element, value));
            if any.is_true() {
                break;
            }
        }
        any
    }
}
