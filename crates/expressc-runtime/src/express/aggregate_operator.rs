//! Union, intersection, difference and subset (12.6), all under instance equality.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::list::Holder;
use super::memo::Cached;
use super::value::{Flag, Kind, Space, Value};
use crate::dictionary::{AggregateKind, Ty, TypeKind};

/// From this length on, an operand is worth not copying.
const LONG: usize = 32;
/// Deeper aggregates, as of a recursive type, are not told apart by their nesting.
const MAX_NESTING: usize = 8;

/// The elements of an aggregate that have not been matched yet. Equal elements are known by the
/// position of the first of them.
struct Unmatched<'c> {
    cx: &'c Context<'c>,
    aggregate: Value,
    matched: FxHashMap<usize, usize>,
    /// How often each element occurs. It is not counted until one is asked for twice.
    occurrences: Option<FxHashMap<usize, usize>>,
}

impl<'c> Unmatched<'c> {
    fn new(cx: &'c Context<'c>, aggregate: Value) -> Self {
        Self {
            cx,
            aggregate,
            matched: FxHashMap::default(),
            occurrences: None,
        }
    }

    /// Matches one occurrence of the value, if one is left.
    fn take(&mut self, value: Value) -> bool {
        if value.is(Kind::Unset) {
            return false;
        }
        let Some(first) = self.cx.position(self.aggregate, value) else {
            return false;
        };
        let matched = self.matched.entry(first).or_default();
        *matched += 1;
        let matched = *matched;
        matched == 1 || matched <= self.occurrences_of(first)
    }

    fn occurrences_of(&mut self, first: usize) -> usize {
        let occurrences = self.occurrences.get_or_insert_with(|| {
            let mut occurrences = FxHashMap::default();
            for element in self.cx.elements(self.aggregate) {
                if let Some(first) = self.cx.position(self.aggregate, element) {
                    *occurrences.entry(first).or_default() += 1;
                }
            }
            occurrences
        });
        occurrences.get(&first).copied().unwrap_or(0)
    }
}

impl Context<'_> {
    /// The operands exist, and at least one is an aggregate.
    pub(super) fn union(&self, left: Value, right: Value) -> Value {
        if !self.afford(1) {
            return self.stopped();
        }
        if self.is_element_for(right, left) {
            return self.add_element(self.unbounded(left), right);
        }
        if !self.is_element_for(left, right) {
            return self.union_of_aggregates(left, right);
        }
        if self.aggregate_kind(right).is_unordered() {
            return self.add_element(self.unbounded(right), left);
        }
        self.union(self.collect(right.ty(), &[left]), right)
    }

    fn union_of_aggregates(&self, mut left: Value, mut right: Value) -> Value {
        if self.aggregate_kind(left) == AggregateKind::Initializer {
            left = self.coerce(left, self.unbounded(right).ty());
            if left.is(Kind::Failed) {
                return left;
            }
        }
        // The longer operand grows in place, so `[x] + seen` copies nothing.
        let kind = self.aggregate_kind(left);
        if right.len() > LONG + left.len() {
            if !kind.is_unordered() && left.len() > 0 {
                return self.prepend_all(self.unbounded(left), right);
            }
            if kind.is_unordered() && kind == self.aggregate_kind(right) {
                std::mem::swap(&mut left, &mut right);
            }
        }

        let left = self.unbounded(left);
        let kind = self.aggregate_kind(left);
        if left.len() == 0 && kind == self.aggregate_kind(right) {
            return self.unbounded(right);
        }
        if kind == AggregateKind::Set {
            self.add_to_set(left, right)
        } else {
            self.extend(left, right)
        }
    }

    /// The result has the type of `front`.
    fn prepend_all(&self, front: Value, mut list: Value) -> Value {
        if !self.afford(front.len()) {
            return self.stopped();
        }
        for element in self.elements(front).rev() {
            list = self.push_front(list, element);
        }
        front.moved(Space::Scratch, list.body(), list.len())
    }

    fn add_to_set(&self, mut set: Value, more: Value) -> Value {
        if !self.spend(more.len() / 2) {
            return self.stopped();
        }
        if let Some(merged) = self.merge_instances(set, more) {
            return merged;
        }
        for element in self.elements(more) {
            set = self.add_element(set, element);
        }
        set
    }

    /// The commonest union, of a few instances into a set of a few, in one pass over the heap.
    fn merge_instances(&self, set: Value, more: Value) -> Option<Value> {
        const FEW: usize = 96;
        if more.space() == Space::Model || set.len() + more.len() > FEW {
            return None;
        }
        let set = self.appendable(set);
        let mut heap = self.heap.borrow_mut();
        let mut records = [0; FEW];
        let elements = heap.values(set).iter().chain(heap.values(more));
        for (record, element) in records.iter_mut().zip(elements) {
            *record = element.as_instance()?;
        }
        let merged = heap.append(set, |values| {
            for position in set.len()..set.len() + more.len() {
                let record = records[position];
                if !records[..position].contains(&record) {
                    values.push(Value::instance(record));
                }
            }
        });
        Some(merged)
    }

    /// Appends the element, unless the aggregate is a set that has it.
    #[inline]
    pub(super) fn add_element(&self, aggregate: Value, element: Value) -> Value {
        let is_set = self.aggregate_kind(aggregate) == AggregateKind::Set;
        if is_set && self.position(aggregate, element).is_some() {
            return aggregate;
        }
        self.push(aggregate, element)
    }

    /// Whether an operand is one element for `aggregate` rather than a further aggregate of its sort.
    fn is_element_for(&self, operand: Value, aggregate: Value) -> bool {
        if !aggregate.is(Kind::Aggregate) {
            return false;
        }
        if !operand.is(Kind::Aggregate) {
            return true;
        }
        match (self.nesting(operand), self.nesting(aggregate)) {
            (Some(inner), Some(outer)) => inner < outer,
            _ => false,
        }
    }

    /// How many aggregates lie inside one another: 2 for a `LIST OF LIST OF REAL`. Where the
    /// declared type does not say, the first elements do.
    fn nesting(&self, mut value: Value) -> Option<usize> {
        for depth in 0..MAX_NESTING {
            if !value.is(Kind::Aggregate) {
                return Some(depth);
            }
            if let Some(declared) = self.declared_nesting(value.ty()) {
                return Some(depth + declared);
            }
            value = self.elements(value).next()?;
        }
        None
    }

    /// `None` if the innermost elements are GENERIC.
    fn declared_nesting(&self, mut ty: Ty) -> Option<usize> {
        for depth in 0..MAX_NESTING {
            match self.dictionary.fundamental(ty) {
                TypeKind::Aggregate(aggregate) => ty = aggregate.element,
                TypeKind::Generic => return None,
                _ => return Some(depth),
            }
        }
        Some(MAX_NESTING - 1)
    }

    /// An operator's result has the kind and elements of its operand's type, but neither its name
    /// nor its bounds. An ARRAY cannot be without bounds, and becomes a LIST.
    #[inline]
    pub(super) fn unbounded(&self, mut aggregate: Value) -> Value {
        let mut ty = self.dictionary[aggregate.ty()].base;
        if self.aggregate_kind(aggregate) == AggregateKind::Array {
            // The elements of a stored aggregate can be read only under its own type.
            aggregate = self.copy(aggregate);
            ty = Ty::LIST;
        }
        aggregate
            .typed(ty)
            .flagged(Flag::NoLowerBound, true)
            .flagged(Flag::NoUpperBound, true)
            .flagged(Flag::ComputedBounds, false)
    }

    pub(super) fn intersection(&self, left: Value, right: Value) -> Value {
        // Lists of names meet the same few results of TYPEOF again and again.
        if self.holds_kept_strings(left) && self.holds_kept_strings(right) {
            let key = Cached::Intersection(left, right);
            return self.cached(key, || self.intersect(left, right));
        }
        self.intersect(left, right)
    }

    fn holds_kept_strings(&self, aggregate: Value) -> bool {
        aggregate.space() == Space::Kept
            && aggregate.len() > 0
            && self.element(aggregate, 0).is(Kind::String)
    }

    fn intersect(&self, mut short: Value, mut long: Value) -> Value {
        if short.len() > long.len() {
            std::mem::swap(&mut short, &mut long);
        }
        if !self.spend(short.len()) {
            return self.stopped();
        }
        let is_set = |operand| self.aggregate_kind(operand) == AggregateKind::Set;
        if is_set(short) || is_set(long) {
            self.intersect_as_sets(short, long)
        } else {
            self.intersect_as_bags(short, long)
        }
    }

    fn intersect_as_sets(&self, short: Value, long: Value) -> Value {
        let mut common = Value::empty(Ty::SET);
        for element in self.elements(short) {
            if !element.is(Kind::Unset) && self.position(long, element).is_some() {
                common = self.add_element(common, element);
            }
        }
        common
    }

    fn intersect_as_bags(&self, short: Value, long: Value) -> Value {
        let mut unmatched = Unmatched::new(self, long);
        let mut common = Value::empty(Ty::BAG);
        for element in self.elements(short) {
            if unmatched.take(element) {
                common = self.push(common, element);
            }
        }
        common
    }

    /// Each element of `right` removes one occurrence.
    pub(super) fn difference(&self, left: Value, right: Value) -> Value {
        if self.is_element_for(right, left) {
            return self.without(left, right);
        }
        if left.len() > LONG && right.len() == 1 && !self.element(right, 0).is_missing() {
            return self.without(left, self.element(right, 0));
        }
        if !self.spend(left.len()) {
            return self.stopped();
        }
        let mut unmatched = Unmatched::new(self, right);
        let mut rest = self.unbounded(Value::empty(left.ty()));
        for element in self.elements(left) {
            if !unmatched.take(element) {
                rest = self.push(rest, element);
            }
        }
        rest
    }

    fn without(&self, aggregate: Value, element: Value) -> Value {
        let position = self.position_to_remove(aggregate, element);
        let unbounded = self.unbounded(aggregate);
        if !self.spend(1) {
            return self.stopped();
        }
        match position {
            Some(position) => self.remove_at(Holder::Anyone, unbounded, position),
            None => unbounded,
        }
    }

    /// An end is cheap to remove, and where order is free any occurrence will do.
    fn position_to_remove(&self, aggregate: Value, element: Value) -> Option<usize> {
        if aggregate.len() > LONG {
            let is_at =
                |position| self.matches(aggregate, self.element(aggregate, position), element);
            let last = aggregate.len() - 1;
            if is_at(0) {
                return Some(0);
            }
            if self.aggregate_kind(aggregate).is_unordered() && is_at(last) {
                return Some(last);
            }
        }
        self.position(aggregate, element)
    }

    pub(super) fn subset(&self, part: Value, whole: Value) -> Value {
        if !self.spend(part.len()) {
            return self.stopped();
        }
        let mut unmatched = Unmatched::new(self, whole);
        Value::boolean(self.elements(part).all(|element| unmatched.take(element)))
    }
}
