//! Giving a value the declared type of the variable, parameter or result that takes it (13.3.2).

use super::context::Context;
use super::value::{Flag, Kind, Space, Value};
use crate::dictionary::{Aggregate, AggregateKind, Bound, Ty, TypeKind};

impl Context<'_> {
    /// A parameter keeps the type that the caller declared. An aggregate initializer has none, so it
    /// takes `ty`.
    #[inline]
    pub fn parameter(&self, value: Value, ty: Ty) -> Value {
        if value.is(Kind::Aggregate) && value.ty() == Ty::AGGREGATE {
            self.coerce(value, ty)
        } else {
            value
        }
    }

    /// A value that cannot be of the type stays as it is.
    #[inline]
    pub fn coerce(&self, value: Value, ty: Ty) -> Value {
        let has_own_bounds = [Flag::NoLowerBound, Flag::NoUpperBound, Flag::ComputedBounds]
            .into_iter()
            .any(|flag| value.has(flag));
        if value.is_entity() || (value.ty() == ty && !has_own_bounds) {
            return value;
        }
        self.convert(value, ty)
    }

    #[inline(never)]
    fn convert(&self, value: Value, ty: Ty) -> Value {
        let fits = match (value.kind(), self.dictionary.fundamental(ty)) {
            (Kind::Aggregate, TypeKind::Aggregate(declared)) => {
                return self.coerce_aggregate(value, ty, declared);
            }
            (Kind::Integer | Kind::Real, TypeKind::Real | TypeKind::Number)
            | (Kind::Integer, TypeKind::Integer)
            | (Kind::Logical, TypeKind::Boolean | TypeKind::Logical)
            | (Kind::String, TypeKind::String(_))
            | (Kind::Binary, TypeKind::Binary(_)) => true,
            (Kind::Item, TypeKind::Enumeration(_)) => self.are_related(value.ty(), ty),
            _ => false,
        };
        let is_defined_type = self.dictionary[ty].declaration.is_some();
        if fits && is_defined_type && !self.is_declared_as(value, ty) {
            value.typed(ty)
        } else {
            value
        }
    }

    /// Whether the value's type is `ty` or renames it.
    fn is_declared_as(&self, value: Value, ty: Ty) -> bool {
        let mut renamings = self.dictionary.renamings(value.ty());
        renamings.any(|renamed| renamed == ty)
    }

    #[inline(never)]
    fn coerce_aggregate(&self, value: Value, ty: Ty, declared: &Aggregate) -> Value {
        let given = self.aggregate_type(value);
        if leaves_type_open(declared, given) {
            return value;
        }
        let converts_elements =
            given.kind == AggregateKind::Initializer && self.changes_values(declared.element);
        let becomes_set = declared.kind == AggregateKind::Set && given.kind != AggregateKind::Set;
        // A stored aggregate's type says how its elements are read.
        let is_tied_to_type =
            value.space() == Space::Model && value.len() > 0 && given.element != declared.element;

        let result = if converts_elements || becomes_set {
            if !self.spend(value.len()) {
                return self.stopped();
            }
            let mut rebuilt = Value::empty(ty);
            for mut element in self.elements(value) {
                if converts_elements {
                    element = self.deeper(element, || self.coerce(element, declared.element));
                }
                rebuilt = self.add_element(rebuilt, element);
            }
            rebuilt
        } else if is_tied_to_type {
            self.copy(value)
        } else {
            value
        };

        let ty = if self.is_declared_as(value, ty) {
            value.ty()
        } else {
            ty
        };
        result
            .typed(ty)
            .flagged(Flag::NoLowerBound, false)
            .flagged(Flag::NoUpperBound, false)
            .flagged(Flag::ComputedBounds, false)
    }

    /// Whether coercing to the type can do anything.
    fn changes_values(&self, ty: Ty) -> bool {
        let is_simple = ty <= Ty::BINARY;
        let takes_values_as_they_are = matches!(
            self.dictionary.fundamental(ty),
            TypeKind::Entity(_) | TypeKind::Select(_) | TypeKind::Generic
        );
        !is_simple && !takes_values_as_they_are
    }
}

/// `AGGREGATE OF x` leaves the kind to the value, and `ARRAY OF x` leaves it the indices.
fn leaves_type_open(declared: &Aggregate, given: &Aggregate) -> bool {
    match declared.kind {
        AggregateKind::Initializer => true,
        AggregateKind::Array => {
            given.kind == AggregateKind::Array && !matches!(declared.lower, Bound::Fixed(_))
        }
        _ => false,
    }
}
