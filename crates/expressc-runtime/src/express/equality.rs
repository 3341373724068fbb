//! Value equality and instance equality (12.2.1, 12.2.2).

use rustc_hash::FxHashMap;

use super::context::Context;
use super::value::{Kind, Value};
use crate::dictionary::{Attr, Source, Ty, TypeKind};

/// What a pair in a [`Verdicts`] costs, in values.
const PAIR_WEIGHT: usize = 4;

/// The verdict on each pair of entities that one comparison has met.
type Verdicts = FxHashMap<(Value, Value), Value>;

/// How entities compare.
enum Mode {
    Instance,
    Value(Verdicts),
}

impl Context<'_> {
    /// `=`. Values of different kinds, as a SELECT may hold, are unequal.
    #[inline]
    pub fn equal(&self, left: Value, right: Value) -> Value {
        if are_equal_if_bodies_are(left, right) {
            return Value::boolean(left.body() == right.body());
        }
        self.equal_in_value(left, right)
    }

    fn equal_in_value(&self, left: Value, right: Value) -> Value {
        match (left.kind(), right.kind()) {
            (Kind::Real, Kind::Real) => Value::boolean(left.as_number() == right.as_number()),
            (Kind::String, Kind::String) => Value::boolean(self.have_same_text(left, right)),
            _ => self.compare(left, right, &mut Mode::Value(Verdicts::default())),
        }
    }

    #[inline]
    fn have_same_text(&self, left: Value, right: Value) -> bool {
        self.with_text(left, |left| {
            self.with_text(right, |right| {
                self.spend_on_text(left.len().min(right.len()));
                left == right
            })
        })
    }

    #[inline]
    pub fn not_equal(&self, left: Value, right: Value) -> Value {
        self.not(self.equal(left, right))
    }

    /// `:=:`
    #[inline]
    pub fn same(&self, left: Value, right: Value) -> Value {
        let are_instances = left.is(Kind::Instance) && right.is(Kind::Instance);
        if are_instances || are_equal_if_bodies_are(left, right) {
            return Value::boolean(left.body() == right.body());
        }
        self.compare(left, right, &mut Mode::Instance)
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
            (Kind::String, Kind::String) => Value::boolean(self.have_same_text(left, right)),
            (Kind::Item, Kind::Item) => {
                let have_one_name = left.body() == right.body();
                Value::boolean(have_one_name && self.are_related(left.ty(), right.ty()))
            }
            (Kind::Aggregate, Kind::Aggregate) => self.deeper(Value::UNKNOWN, || {
                self.compare_aggregates(left, right, mode)
            }),
            _ if left.is_entity() && right.is_entity() => self.compare_entities(left, right, mode),
            _ => Value::boolean(self.order(left, right).is_some_and(|order| order.is_eq())),
        }
    }

    /// Whether an item of one name is the same value in two enumerations (8.4.1). It is if renaming
    /// and `BASED_ON` lead from both to one type.
    pub(super) fn are_related(&self, left: Ty, right: Ty) -> bool {
        let left = self.dictionary[left].base;
        let right = self.dictionary[right].base;
        if left == right {
            return true;
        }
        let kinds = (&self.dictionary[left].kind, &self.dictionary[right].kind);
        let (TypeKind::Enumeration(of_left), TypeKind::Enumeration(of_right)) = kinds else {
            // The item of a GENERIC attribute has only its name.
            return true;
        };
        // Two extensions of one type are not each other's relatives, but have that one in common.
        let mut relatives = of_left.relatives.iter();
        relatives.any(|relative| *relative == right || of_right.relatives.contains(relative))
    }

    /// Whether they have different defined types. In a SELECT, that makes equal numbers different
    /// values (12.2.1.7 d).
    pub(crate) fn differ_in_type(&self, left: Value, right: Value) -> bool {
        if left.ty() == right.ty() {
            return false;
        }
        let is_defined =
            |value: Value| !value.is_entity() && self.dictionary[value.ty()].declaration.is_some();
        // An extension has the very items of its base, so nothing but equality tells those apart.
        let is_enumeration =
            |value: Value| matches!(self.dictionary[value.ty()].kind, TypeKind::Enumeration(_));
        is_defined(left) && is_defined(right) && !(is_enumeration(left) && is_enumeration(right))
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
        let in_order = self.compare_in_order(left, right, mode);
        let is_order_free =
            self.aggregate_kind(left).is_unordered() || self.aggregate_kind(right).is_unordered();
        if in_order.is_true() || !is_order_free {
            return in_order;
        }
        // The same instances are equal in value too, and an index finds them quickly.
        if self.subset(left, right).is_true() {
            return Value::TRUE;
        }
        self.compare_in_any_order(left, right, mode)
    }

    fn compare_in_order(&self, left: Value, right: Value, mode: &mut Mode) -> Value {
        let pairs = || self.elements(left).zip(self.elements(right));
        let hold_selects = self.holds_selects(left) && self.holds_selects(right);
        if hold_selects && pairs().any(|(left, right)| self.differ_in_type(left, right)) {
            return Value::FALSE;
        }
        self.compare_all(pairs(), mode)
    }

    /// Matches each element on the left with an equal one on the right that is still free.
    fn compare_in_any_order(&self, left: Value, right: Value, mode: &mut Mode) -> Value {
        let hold_selects = self.holds_selects(left) && self.holds_selects(right);
        let mut unmatched: Vec<_> = self.elements(right).collect();
        let mut all = Value::TRUE;
        for element in self.elements(left) {
            let mut any = Value::FALSE;
            for position in 0..unmatched.len() {
                if !self.spend(1) {
                    return self.stopped();
                }
                let other = unmatched[position];
                if hold_selects && self.differ_in_type(element, other) {
                    continue;
                }
                any = self.or(any, self.compare(element, other, mode));
                if any.is_true() {
                    unmatched.swap_remove(position);
                    break;
                }
            }
            all = self.and(all, any);
            if all.is_false() {
                break;
            }
        }
        all
    }

    fn compare_entities(&self, left: Value, right: Value, mode: &mut Mode) -> Value {
        if left.typed(Ty::GENERIC) == right.typed(Ty::GENERIC) {
            return Value::TRUE;
        }
        let Mode::Value(verdicts) = mode else {
            return Value::FALSE;
        };
        if let Some(&known) = verdicts.get(&(left, right)) {
            return known;
        }
        if !self.have_same_entities(left, right) {
            return Value::FALSE;
        }
        if !self.has_room_for(verdicts.len() * PAIR_WEIGHT) {
            return self.stopped();
        }
        // A pair that a cycle leads back to counts as equal there (12.2.1.7).
        verdicts.insert((left, right), Value::TRUE);
        let verdict = self.deeper(Value::UNKNOWN, || {
            self.compare_attributes(left, right, mode)
        });
        if let Mode::Value(verdicts) = mode {
            verdicts.insert((left, right), verdict);
        }
        verdict
    }

    fn compare_attributes(&self, left: Value, right: Value, mode: &mut Mode) -> Value {
        let attributes = self.compared_attributes(left);
        let values_of = |attribute: Attr| {
            (
                self.attribute(left, attribute),
                self.attribute(right, attribute),
            )
        };
        for &attribute in &attributes {
            let ty = self.dictionary[attribute].ty;
            if self.dictionary.select(ty).is_some() {
                let (of_left, of_right) = values_of(attribute);
                if self.differ_in_type(of_left, of_right) {
                    return Value::FALSE;
                }
            }
        }
        let verdict = self.compare_all(attributes.into_iter().map(values_of), mode);
        if verdict.is_true() && (self.is_partly_unknown(left) || self.is_partly_unknown(right)) {
            return Value::UNKNOWN;
        }
        verdict
    }

    /// Two group qualifiers must name one entity. Otherwise the whole instances must agree.
    fn have_same_entities(&self, left: Value, right: Value) -> bool {
        if left.ty() != Ty::GENERIC && right.ty() != Ty::GENERIC {
            return left.ty() == right.ty();
        }
        self.with_shape(left, |left| {
            self.with_shape(right, |right| left.entities == right.entities)
        })
    }

    /// Its explicit attributes. Under a group qualifier, only those of that entity.
    pub(super) fn compared_attributes(&self, entity: Value) -> Vec<Attr> {
        if entity.ty() != Ty::GENERIC {
            return self.dictionary.own_explicit(entity.ty()).collect();
        }
        self.with_shape(entity, |shape| {
            let slots = shape.slots.iter();
            let explicit = slots.filter(|slot| matches!(slot.source, Source::Given { .. }));
            explicit.map(|slot| slot.attribute).collect()
        })
    }
}

#[inline]
fn are_equal_if_bodies_are(left: Value, right: Value) -> bool {
    match left.kind() {
        kind @ (Kind::Integer | Kind::Logical) => right.is(kind),
        Kind::Item => right.is(Kind::Item) && left.ty() == right.ty(),
        _ => false,
    }
}
