//! Union, intersection, difference and subset (12.6), all under instance equality.

use rustc_hash::FxHashMap;

use super::context::{Cached, Context};
use super::value::{Flag, Kind, Space, Value};
use crate::dictionary::{AggregateKind, Ty, TypeKind};

const LONG: usize = 32;

/// The elements of an aggregate that have not been matched yet.
struct Stock<'c> {
    cx: &'c Context<'c>,
    aggregate: Value,
    /// By the first position of each value; absent until a value is asked for twice.
    counts: Option<FxHashMap<usize, usize>>,
    taken: FxHashMap<usize, usize>,
}

impl<'c> Stock<'c> {
    fn new(cx: &'c Context<'c>, aggregate: Value) -> Self {
        Self {
            cx,
            aggregate,
            counts: None,
            taken: FxHashMap::default(),
        }
    }

    fn take(&mut self, value: Value) -> bool {
        let (cx, aggregate) = (self.cx, self.aggregate);
        let Some(first) = cx
            .position(aggregate, value)
            .filter(|_| !value.is(Kind::Unset))
        else {
            return false;
        };
        let taken = self.taken.entry(first).or_default();
        *taken += 1;
        *taken == 1 || {
            let counts = self.counts.get_or_insert_with(|| {
                let mut counts = FxHashMap::default();
                cx.elements(aggregate)
                    .filter_map(|e| cx.position(aggregate, e))
                    .for_each(|p| *counts.entry(p).or_default() += 1);
                counts
            });
            counts.get(&first).is_some_and(|count| *taken <= *count)
        }
    }
}

impl Context<'_> {
    /// The operands exist, and at least one is an aggregate.
    pub(super) fn union(&self, left: Value, right: Value) -> Value {
        if !self.afford(1) {
            return self.stopped();
        }
        if self.is_element_for(right, left) {
            return self.insert_element(self.unbounded(left), right);
        }
        if self.is_element_for(left, right) {
            if self.aggregate_kind(right).is_unordered() {
                return self.insert_element(self.unbounded(right), left);
            }
            return self.union(self.collect(right.ty(), &[left]), right);
        }
        let (mut all, mut right) = match self.aggregate_kind(left) {
            AggregateKind::Initializer => (self.coerce(left, self.unbounded(right).ty()), right),
            _ => (left, right),
        };
        // Where order is free, the long operand grows in place: `[x] + seen` in a recursion then copies nothing.
        let kind = self.aggregate_kind(all);
        if kind.is_unordered()
            && kind == self.aggregate_kind(right)
            && right.len() > LONG + all.len()
        {
            (all, right) = (right, all);
        }
        all = self.unbounded(all);
        if all.len() == 0 && self.aggregate_kind(all) == self.aggregate_kind(right) {
            return self.unbounded(right);
        }
        if self.aggregate_kind(all) != AggregateKind::Set {
            return self.extend(all, right);
        }
        if !self.spend(right.len() / 2) {
            return self.stopped();
        }
        let merged = self.merge_instances(all, right);
        merged.unwrap_or_else(|| {
            self.elements(right)
                .fold(all, |all, element| self.insert_element(all, element))
        })
    }

    /// The commonest union, of a few instances into a set of a few, in one pass over the heap.
    fn merge_instances(&self, set: Value, more: Value) -> Option<Value> {
        const FEW: usize = 96;
        if more.space() == Space::Model
            || set.len() + more.len() > FEW
            || self.aggregate_kind(set) != AggregateKind::Set
        {
            return None;
        }
        let (set, mut known) = (self.appendable(set), [0; FEW]);
        let mut heap = self.heap.borrow_mut();
        let parts = [
            &heap.buffer(set).values[..],
            &heap.buffer(more).values[..more.len()],
        ];
        for (record, value) in known.iter_mut().zip(parts.into_iter().flatten()) {
            *record = value.as_instance()?;
        }
        let values = &mut heap.buffer_mut(set).values;
        for position in set.len()..set.len() + more.len() {
            if !known[..position].contains(&known[position]) {
                values.push(Value::instance(known[position]));
            }
        }
        Some(set.moved(Space::Scratch, set.body(), values.len()))
    }

    #[inline]
    pub(super) fn insert_element(&self, aggregate: Value, element: Value) -> Value {
        if self.aggregate_kind(aggregate) == AggregateKind::Set
            && self.position(aggregate, element).is_some()
        {
            return aggregate;
        }
        self.push(aggregate, element)
    }

    /// Whether an operand is one element for `aggregate` rather than a further aggregate of its sort.
    fn is_element_for(&self, operand: Value, aggregate: Value) -> bool {
        aggregate.is(Kind::Aggregate)
            && (!operand.is(Kind::Aggregate)
                || matches!((self.nesting(operand), self.nesting(aggregate)), (Some(inner), Some(outer)) if inner < outer))
    }

    /// How many aggregates lie inside one another, by the declared type or, failing that, by the first elements.
    fn nesting(&self, mut value: Value) -> Option<usize> {
        const ENOUGH: usize = 8;
        for depth in 0..ENOUGH {
            if !value.is(Kind::Aggregate) {
                return Some(depth);
            }
            let declared = |ty: &Ty| Some(self.dictionary.aggregate(*ty)?.element);
            let types = std::iter::successors(Some(value.ty()), declared).take(ENOUGH);
            let (levels, innermost) = types.enumerate().last()?;
            if !matches!(self.dictionary.fundamental(innermost), TypeKind::Generic) {
                return Some(depth + levels);
            }
            value = self.elements(value).next()?;
        }
        None
    }

    /// An operator's result has the kind and elements of its operand's type, but neither its name nor its bounds.
    #[inline]
    pub(super) fn unbounded(&self, aggregate: Value) -> Value {
        let ty = match self.aggregate_kind(aggregate) {
            AggregateKind::Array => Ty::LIST,
            _ => self.dictionary[aggregate.ty()].base,
        };
        let aggregate = if ty == Ty::LIST && aggregate.ty() != ty {
            self.copy(aggregate)
        } else {
            aggregate
        };
        aggregate
            .typed(ty)
            .flagged(Flag::NoLowerBound, true)
            .flagged(Flag::NoUpperBound, true)
    }

    pub(super) fn intersection(&self, left: Value, right: Value) -> Value {
        // Lists of names meet the same few results of TYPEOF again and again.
        let is_names = |set: Value| {
            set.space() == Space::Kept
                && self
                    .elements(set)
                    .next()
                    .is_some_and(|e| e.is(Kind::String))
        };
        if is_names(left) && is_names(right) {
            return self.cached(Cached::Intersection(left, right), || {
                self.intersect(left, right)
            });
        }
        self.intersect(left, right)
    }

    fn intersect(&self, left: Value, right: Value) -> Value {
        let (short, long) = if left.len() <= right.len() {
            (left, right)
        } else {
            (right, left)
        };
        if !self.spend(short.len()) {
            return self.stopped();
        }
        if self.aggregate_kind(left) == AggregateKind::Set
            || self.aggregate_kind(right) == AggregateKind::Set
        {
            let common = self
                .elements(short)
                .filter(|&e| !e.is(Kind::Unset) && self.position(long, e).is_some());
            return common.fold(Value::empty(Ty::SET), |all, element| {
                self.insert_element(all, element)
            });
        }
        let mut stock = Stock::new(self, long);
        self.elements(short)
            .filter(|&e| stock.take(e))
            .fold(Value::empty(Ty::BAG), |all, e| self.push(all, e))
    }

    /// Each element of `right` removes one occurrence.
    pub(super) fn difference(&self, left: Value, right: Value) -> Value {
        if !self.spend(left.len()) {
            return self.stopped();
        }
        let none = self.unbounded(Value::empty(left.ty()));
        if self.is_element_for(right, left) {
            let found = self.position(left, right);
            let others = self
                .elements(left)
                .enumerate()
                .filter(|&(position, _)| Some(position) != found);
            return others.fold(none, |all, (_, element)| self.push(all, element));
        }
        let mut stock = Stock::new(self, right);
        self.elements(left)
            .filter(|&element| !stock.take(element))
            .fold(none, |all, element| self.push(all, element))
    }

    pub(super) fn subset(&self, part: Value, whole: Value) -> Value {
        if !self.spend(part.len()) {
            return self.stopped();
        }
        let mut stock = Stock::new(self, whole);
        Value::boolean(self.elements(part).all(|element| stock.take(element)))
    }
}
