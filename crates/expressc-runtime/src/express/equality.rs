//! Value equality and instance equality (12.2.1, 12.2.2).

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::context::Context;
use super::value::{Kind, Value};
use crate::dictionary::{Attr, Source, Ty};

/// How entities compare.
enum Mode {
    Instance,
    /// With the pairs met so far. One that is still being compared counts as equal (12.2.1.7).
    Value(FxHashMap<(Value, Value), Value>),
}

impl Context<'_> {
    /// `=`. Values of different kinds, as a SELECT may hold, are unequal.
    #[inline]
    pub fn equal(&self, left: Value, right: Value) -> Value {
        plain_equality(left, right)
            .unwrap_or_else(|| self.compare(left, right, &mut Mode::Value(FxHashMap::default())))
    }

    #[inline]
    pub fn not_equal(&self, left: Value, right: Value) -> Value {
        self.not(self.equal(left, right))
    }

    /// `:=:`
    #[inline]
    pub fn same(&self, left: Value, right: Value) -> Value {
        if let (Some(left), Some(right)) = (left.as_instance(), right.as_instance()) {
            return Value::boolean(left == right);
        }
        plain_equality(left, right)
            .unwrap_or_else(|| self.compare(left, right, &mut Mode::Instance))
    }

    #[inline]
    pub fn not_same(&self, left: Value, right: Value) -> Value {
        self.not(self.same(left, right))
    }

    fn compare(&self, left: Value, right: Value, mode: &mut Mode) -> Value {
        match (left.kind(), right.kind()) {
            (Kind::Failed, _) => left,
            (_, Kind::Failed) => right,
            (Kind::Unset, _) | (_, Kind::Unset) => Value::UNKNOWN,
            (Kind::Item, Kind::Item) => Value::boolean(left.body() == right.body()),
            (Kind::Aggregate, Kind::Aggregate) => self.deeper(Value::UNKNOWN, || {
                self.compare_aggregates(left, right, mode)
            }),
            _ if left.is_entity() && right.is_entity() => match mode {
                _ if left.typed(Ty::GENERIC) == right.typed(Ty::GENERIC) => Value::TRUE,
                Mode::Instance => Value::FALSE,
                Mode::Value(_) => {
                    self.deeper(Value::UNKNOWN, || self.compare_entities(left, right, mode))
                }
            },
            _ => Value::boolean(self.order(left, right).is_some_and(|order| order.is_eq())),
        }
    }

    /// Whether they have different defined types. In a SELECT, that makes equal numbers different values (12.2.1.7 d).
    pub(crate) fn differ_in_type(&self, left: Value, right: Value) -> bool {
        let is_defined =
            |value: Value| !value.is_entity() && self.dictionary[value.ty()].declaration.is_some();
        left.ty() != right.ty() && is_defined(left) && is_defined(right)
    }

    fn compare_all(&self, pairs: impl Iterator<Item = (Value, Value)>, mode: &mut Mode) -> Value {
        let mut all = Value::TRUE;
        for (left, right) in pairs {
            if !self.spend(1) {
                return self.stopped();
            }
            all = self.and(all, self.compare(left, right, mode));
            if all.is_false() {
                break;
            }
        }
        all
    }

    fn compare_aggregates(&self, left: Value, right: Value, mode: &mut Mode) -> Value {
        if left.len() != right.len() {
            return Value::FALSE;
        }
        let pairs = || self.elements(left).zip(self.elements(right));
        let is_mixed = self.holds_selects(left) && self.holds_selects(right);
        let in_order =
            match is_mixed && pairs().any(|(left, right)| self.differ_in_type(left, right)) {
                true => Value::FALSE,
                false => self.compare_all(pairs(), mode),
            };
        if in_order.is_true()
            || !(self.aggregate_kind(left).is_unordered()
                || self.aggregate_kind(right).is_unordered())
        {
            return in_order;
        }
        if self.subset(left, right).is_true() {
            return Value::TRUE;
        }
        let (mut unmatched, mut all): (Vec<_>, _) = (self.elements(right).collect(), Value::TRUE);
        for element in self.elements(left) {
            let mut any = Value::FALSE;
            let matched = unmatched.iter().position(|&other| {
                if self.spend(1) && !(is_mixed && self.differ_in_type(element, other)) {
                    any = self.or(any, self.compare(element, other, mode));
                }
                any.is_true()
            });
            if let Some(position) = matched {
                unmatched.swap_remove(position);
            }
            if !self.spend(0) {
                return self.stopped();
            }
            all = self.and(all, any);
            if all.is_false() {
                break;
            }
        }
        all
    }

    fn compare_entities(&self, left: Value, right: Value, mode: &mut Mode) -> Value {
        if let Mode::Value(met) = mode {
            if let Some(&known) = met.get(&(left, right)) {
                return known;
            }
            if !self.same_entities(left, right) {
                return Value::FALSE;
            }
            met.insert((left, right), Value::TRUE);
        }
        let attributes = self.compared_attributes(left);
        let pair = |&attribute: &Attr| {
            (
                self.attribute(left, attribute),
                self.attribute(right, attribute),
            )
        };
        let selects = attributes
            .iter()
            .filter(|&&a| self.dictionary.select(self.dictionary[a].ty).is_some());
        let mut result = match selects
            .map(pair)
            .any(|(left, right)| self.differ_in_type(left, right))
        {
            true => Value::FALSE,
            false => self.compare_all(attributes.iter().map(pair), mode),
        };
        if result.is_true() && (self.is_partly_unknown(left) || self.is_partly_unknown(right)) {
            result = Value::UNKNOWN;
        }
        if let Mode::Value(met) = mode {
            met.insert((left, right), result);
        }
        result
    }

    fn same_entities(&self, left: Value, right: Value) -> bool {
        match (left.ty(), right.ty()) {
            (Ty::GENERIC, _) | (_, Ty::GENERIC) => self.with_shape(left, |left| {
                self.with_shape(right, |right| left.entities == right.entities)
            }),
            (left, right) => left == right,
        }
    }

    /// Under a group qualifier, those of that entity.
    fn compared_attributes(&self, entity: Value) -> Vec<Attr> {
        if entity.ty() != Ty::GENERIC {
            return self.dictionary.own_explicit(entity.ty()).collect();
        }
        self.with_shape(entity, |shape| {
            shape
                .slots
                .iter()
                .filter(|slot| matches!(slot.source, Source::Given { .. }))
                .map(|slot| slot.attribute)
                .collect()
        })
    }

    /// Equal for values that are the same under `:=:`.
    #[inline]
    pub(crate) fn hash(&self, value: Value) -> u64 {
        match value.as_instance() {
            Some(record) => FxBuildHasher.hash_one(record),
            None => self.hash_within(value, 3, false),
        }
    }

    /// Equal for values that are equal under `=`.
    pub(super) fn value_hash(&self, value: Value) -> u64 {
        self.hash_within(value, 4, true)
    }

    fn hash_within(&self, value: Value, depth: u8, by_value: bool) -> u64 {
        let combined = |parts: &mut dyn Iterator<Item = Value>| {
            let hashes = parts.map(|part| self.hash_within(part, depth - 1, by_value));
            hashes.fold(0u64, |sum, hash| {
                sum.wrapping_add(FxBuildHasher.hash_one(hash ^ hash >> 29))
            })
        };
        match value.kind() {
            Kind::Unset | Kind::Failed => 1,
            Kind::String | Kind::Binary => self.with_text(value, |text| {
                self.spend_on_text(text.len());
                FxBuildHasher.hash_one(text)
            }),
            Kind::Integer | Kind::Real => {
                FxBuildHasher.hash_one(value.as_whole().map_or(value.body(), |n| n as u64))
            }
            Kind::Aggregate if depth == 0 || !self.spend(value.len() / 4) => value.len() as u64,
            Kind::Aggregate => combined(&mut self.elements(value)),
            _ if value.is_entity() && by_value && depth == 0 => 0,
            _ if value.is_entity() && by_value => combined(
                &mut self
                    .compared_attributes(value)
                    .into_iter()
                    .map(|attribute| self.attribute(value, attribute)),
            ),
            _ => FxBuildHasher.hash_one(value.body() as u32),
        }
    }
}

#[inline]
fn plain_equality(left: Value, right: Value) -> Option<Value> {
    let plain = matches!(left.kind(), Kind::Integer | Kind::Logical | Kind::Item)
        && left.kind() == right.kind();
    plain.then(|| Value::boolean(left.body() == right.body()))
}
