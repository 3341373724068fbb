//! Giving a value the declared type of the variable, parameter or result that takes it (13.3.2).

use super::context::Context;
use super::value::{Flag, Kind, Value};
use crate::dictionary::{Aggregate, AggregateKind, Bound, Ty, TypeKind};

impl Context<'_> {
    /// A parameter keeps the type that the caller declared. An aggregate initializer has none, so it takes `ty`.
    #[inline]
    pub fn parameter(&self, value: Value, ty: Ty) -> Value {
        if value.is(Kind::Aggregate) && value.ty() == Ty::AGGREGATE {
            self.coerce(value, ty)
        } else {
            value
        }
    }

    pub fn coerce(&self, value: Value, ty: Ty) -> Value {
        let fits = match (value.kind(), self.dictionary.fundamental(ty)) {
            (Kind::Aggregate, TypeKind::Aggregate(declared)) => {
                return self.coerce_aggregate(value, ty, declared);
            }
            (Kind::Integer | Kind::Real, TypeKind::Real | TypeKind::Number)
            | (Kind::Integer, TypeKind::Integer)
            | (Kind::Logical, TypeKind::Boolean | TypeKind::Logical)
            | (Kind::String, TypeKind::String(_))
            | (Kind::Binary, TypeKind::Binary(_))
            | (Kind::Item, TypeKind::Enumeration(_)) => true,
            _ => false,
        };
        if fits && self.dictionary[ty].declaration.is_some() && !self.is_declared_as(value, ty) {
            value.typed(ty)
        } else {
            value
        }
    }

    fn is_declared_as(&self, value: Value, ty: Ty) -> bool {
        self.dictionary
            .renamings(value.ty())
            .any(|renamed| renamed == ty)
    }

    fn coerce_aggregate(&self, value: Value, ty: Ty, declared: &Aggregate) -> Value {
        let given = self.aggregate_type(value);
        let keeps_type = match declared.kind {
            AggregateKind::Initializer => true,
            AggregateKind::Array => {
                given.kind == declared.kind && !matches!(declared.lower, Bound::Fixed(_))
            }
            _ => false,
        };
        if keeps_type {
            return value;
        }
        let element_kind = self.dictionary.fundamental(declared.element);
        let converts_elements = given.kind == AggregateKind::Initializer
            && !matches!(
                element_kind,
                TypeKind::Entity(_) | TypeKind::Select(_) | TypeKind::Generic
            )
            && declared.element > Ty::BINARY;
        let mut result = value;
        if converts_elements
            || (declared.kind == AggregateKind::Set && given.kind != AggregateKind::Set)
        {
            if !self.spend(value.len()) {
                return self.stopped();
            }
            result = self.elements(value).fold(Value::empty(ty), |all, element| {
                let converted = || self.deeper(element, || self.coerce(element, declared.element));
                self.insert_element(
                    all,
                    if converts_elements {
                        converted()
                    } else {
                        element
                    },
                )
            });
        } else if value.len() > 0 && !self.is_retypable(value, given, declared) {
            result = self.copy(value);
        }
        let ty = if self.is_declared_as(value, ty) {
            value.ty()
        } else {
            ty
        };
        result
            .typed(ty)
            .flagged(Flag::NoLowerBound, false)
            .flagged(Flag::NoUpperBound, false)
    }

    /// A stored aggregate's type says how its elements are read, and a buffer's own bounds hide its type's.
    fn is_retypable(&self, value: Value, given: &Aggregate, declared: &Aggregate) -> bool {
        match value.space() {
            super::value::Space::Model => given.element == declared.element,
            _ => self.computed_bounds(value).is_none(),
        }
    }
}
