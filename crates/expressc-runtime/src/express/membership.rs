//! Looking for a value in an aggregate: IN (12.2.3), `VALUE_IN` and `VALUE_UNIQUE` (15.28, 15.29).

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::heap::Index;
use super::memo::Cached;
use super::value::{Kind, Space, Value};
use crate::store::TextId;

/// Up to this length a scan beats an index.
const SHORT: usize = 24;

impl Context<'_> {
    /// IN
    pub fn member(&self, value: Value, aggregate: Value) -> Value {
        if !aggregate.is(Kind::Aggregate) || value.is_missing() {
            return self.unusable("IN", &[value, aggregate], Value::UNKNOWN);
        }
        if self.position(aggregate, value).is_some() {
            Value::TRUE
        } else if self.position(aggregate, Value::UNSET).is_some() {
            Value::UNKNOWN
        } else {
            Value::FALSE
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

    /// Whether an element of the aggregate is the value that is looked for.
    #[inline]
    pub(super) fn matches(&self, aggregate: Value, element: Value, value: Value) -> bool {
        if value.is(Kind::Unset) {
            return element.is(Kind::Unset);
        }
        if !self.same(element, value).is_true() {
            return false;
        }
        let is_other_member_of_select = self.differ_in_type(element, value)
            && self.holds_selects(aggregate)
            && self.is_member(value, self.aggregate_type(aggregate).element);
        !is_other_member_of_select
    }

    pub(super) fn holds_selects(&self, aggregate: Value) -> bool {
        let element = self.aggregate_type(aggregate).element;
        self.dictionary.select(element).is_some()
    }

    fn scan(&self, aggregate: Value, value: Value) -> Option<usize> {
        let is_plain = value.is(Kind::Instance) || value.is(Kind::Unset);
        if is_plain && aggregate.space() != Space::Model {
            let heap = self.heap.borrow();
            return heap.values(aggregate).iter().position(|element| {
                element.is(value.kind()) && element.as_instance() == value.as_instance()
            });
        }
        if value.is(Kind::String)
            && aggregate.space() != Space::Model
            && !self.holds_selects(aggregate)
        {
            return self.scan_for_string(aggregate, value);
        }
        self.elements(aggregate)
            .position(|element| self.matches(aggregate, element, value))
    }

    /// For an aggregate in the heap.
    fn scan_for_string(&self, aggregate: Value, string: Value) -> Option<usize> {
        let heap = self.heap.borrow();
        let text_of = |string: Value| match string.space() {
            Space::Model => self.store.text(TextId(string.body())),
            _ => heap.text(string),
        };
        let wanted = text_of(string);
        let mut elements = heap.values(aggregate).iter();
        elements.position(|&element| {
            self.spend_on_text(wanted.len());
            element.is(Kind::String) && text_of(element) == wanted
        })
    }

    fn scan_long(&self, aggregate: Value, value: Value) -> Option<usize> {
        if !self.spend(aggregate.len() / 8) {
            return None;
        }
        self.scan(aggregate, value)
    }

    /// The index belongs to the buffer, so a set that grows or shrinks in a loop keeps it.
    fn look_up(&self, mut aggregate: Value, value: Value) -> Option<usize> {
        if aggregate.space() == Space::Model {
            let stored = aggregate;
            aggregate = self.cached(Cached::StoredAggregate(stored), || self.copy(stored));
        }
        let index = self.heap.borrow_mut().take_index(aggregate);
        let Some(mut index) = index else {
            // Many aggregates are searched only once, so the index waits for the second search.
            self.heap.borrow_mut().put_index(aggregate, Box::default());
            return self.scan_long(aggregate, value);
        };
        self.cover(&mut index, aggregate);
        let first = index.first.get(&self.hash(value)).copied();
        let has_repeats = index.has_repeats;
        self.heap.borrow_mut().put_index(aggregate, index);

        let first = first? as usize;
        let window = aggregate.window();
        if window.contains(&first) {
            let position = first - window.start;
            if self.matches(aggregate, self.element(aggregate, position), value) {
                return Some(position);
            }
        }
        // Only a later element with the same hash could still match.
        if has_repeats && first < window.end {
            return self.scan_long(aggregate, value);
        }
        None
    }

    /// Makes the index cover all the elements of the aggregate.
    fn cover(&self, index: &mut Index, aggregate: Value) {
        let window = aggregate.window();
        let touches = window.start <= index.covered.end && index.covered.start <= window.end;
        if !touches {
            // What lies between them may refer to memory that has been freed.
            *index = Index::default();
            index.covered = window.start..window.start;
        }
        let covered = index.covered.clone();
        self.add_to_index(index, aggregate, window.start..covered.start);
        self.add_to_index(index, aggregate, covered.end..window.end);
        index.covered = covered.start.min(window.start)..covered.end.max(window.end);
    }

    #[inline]
    fn add_to_index(&self, index: &mut Index, aggregate: Value, positions: Range<usize>) {
        if positions.is_empty() {
            return;
        }
        self.afford(positions.len());
        for position in positions {
            let element = self.element(aggregate, position - aggregate.window().start);
            let position = position as u32;
            match index.first.entry(self.hash(element)) {
                Entry::Vacant(entry) => {
                    entry.insert(position);
                }
                Entry::Occupied(mut entry) => {
                    entry.insert(position.min(*entry.get()));
                    index.has_repeats = true;
                }
            }
        }
    }

    pub fn value_in(&self, aggregate: Value, value: Value) -> Value {
        if !aggregate.is(Kind::Aggregate) || value.is_missing() {
            return self.unusable("VALUE_IN", &[aggregate, value], Value::UNKNOWN);
        }
        self.any_equal(self.elements(aggregate), value)
    }

    pub fn value_unique(&self, aggregate: Value) -> Value {
        if !aggregate.is(Kind::Aggregate) {
            return self.unusable("VALUE_UNIQUE", &[aggregate], Value::UNKNOWN);
        }
        let holds_selects = self.holds_selects(aggregate);
        // The positions that have one hash form a chain, from the latest back to the first.
        let mut latest_by_hash: FxHashMap<u64, u32> = FxHashMap::default();
        let mut previous_alike: Vec<Option<u32>> = Vec::new();
        let mut has_duplicate = Value::FALSE;
        for (position, element) in (0..).zip(self.elements(aggregate)) {
            let previous = latest_by_hash.insert(self.value_hash(element), position);
            previous_alike.push(previous);
            if element.is(Kind::Unset) {
                has_duplicate = self.or(has_duplicate, Value::UNKNOWN);
                continue;
            }
            let alike = std::iter::successors(previous, |&alike| previous_alike[alike as usize]);
            let rivals = alike
                .map(|position| self.element(aggregate, position as usize))
                .filter(|&other| !(holds_selects && self.differ_in_type(element, other)));
            has_duplicate = self.or(has_duplicate, self.any_equal(rivals, element));
            if has_duplicate.is_true() {
                break;
            }
        }
        self.not(has_duplicate)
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
