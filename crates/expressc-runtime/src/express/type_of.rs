//! TYPEOF (15.25), and the bit tests that its usual uses fold into.

use super::context::{Cached, Context};
use super::value::{Kind, Value};
use crate::dictionary::{Ty, TypeSet};

impl Context<'_> {
    /// `'SCHEMA.TY' IN TYPEOF(value)`
    #[inline]
    pub fn is(&self, value: Value, ty: Ty) -> Value {
        if value.is(Kind::Failed) {
            value
        } else {
            Value::boolean(self.is_member(value, ty))
        }
    }

    /// `SIZEOF(['SCHEMA.A', …] * TYPEOF(value))`
    pub fn count_types(&self, value: Value, types: &[Ty]) -> Value {
        self.count_types_of(value, types.iter().copied())
    }

    pub fn count_types_of(&self, value: Value, types: impl Iterator<Item = Ty>) -> Value {
        if value.is(Kind::Failed) {
            return value;
        }
        Value::count(types.filter(|&ty| self.is_member(value, ty)).count())
    }

    #[inline]
    pub(crate) fn is_member(&self, value: Value, ty: Ty) -> bool {
        if value.is_entity() {
            return self.with_shape(value, |shape| shape.types.contains(ty));
        }
        self.own_types(value)
            .into_iter()
            .any(|own| own != Ty::GENERIC && self.dictionary.memberships(own).contains(ty))
    }

    /// Its declared type and the type that it represents.
    fn own_types(&self, value: Value) -> [Ty; 2] {
        let represented = match value.kind() {
            Kind::Unset | Kind::Failed => return [Ty::GENERIC; 2],
            Kind::Logical if value.body() == 1 || value.ty() != Ty::GENERIC => Ty::LOGICAL,
            Kind::Logical => Ty::BOOLEAN,
            Kind::Integer => Ty::INTEGER,
            Kind::Real => Ty::REAL,
            Kind::String => Ty::STRING,
            Kind::Binary => Ty::BINARY,
            _ => Ty::GENERIC,
        };
        [value.ty(), represented]
    }

    pub(crate) fn types_of(&self, value: Value) -> TypeSet {
        if value.is_entity() {
            self.with_shape(value, |shape| shape.types.clone())
        } else {
            self.dictionary.generalizations(&self.own_types(value))
        }
    }

    pub fn type_of(&self, value: Value) -> Value {
        let key = match (value.kind(), self.own_types(value)) {
            (Kind::Failed, _) => return value,
            (Kind::Instance, _) => {
                self.layout(value.body() as u32);
                Cached::FormTypes(self.store.form_of(value.body() as u32))
            }
            (Kind::Constructed, _) => Cached::ConstructedTypes(self.shape_number(value)),
            (_, [declared, represented]) => Cached::ValueTypes(declared, represented),
        };
        self.cached(key, || {
            let types = self.types_of(value);
            let names: Vec<_> = types
                .iter()
                .flat_map(|ty| self.dictionary.type_names(ty))
                .map(|name| self.string(&name))
                .collect();
            self.collect(Ty::SET, &names)
        })
    }
}
