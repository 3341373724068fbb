//! TYPEOF (15.25), and the bit tests that its usual uses fold into.

use super::context::Context;
use super::memo::Cached;
use super::value::{Kind, Value};
use crate::dictionary::{Ty, TypeSet};

impl Context<'_> {
    /// `'SCHEMA.TY' IN TYPEOF(value)`
    pub fn is(&self, value: Value, ty: Ty) -> Value {
        if let Some(record) = value.as_instance()
            && let layout = self.population.layout(record)
            && !layout.has_unknown_parts
        {
            return Value::boolean(layout.shape.types.contains(ty));
        }
        self.other_is(value, ty)
    }

    #[inline(never)]
    fn other_is(&self, value: Value, ty: Ty) -> Value {
        if let Some(answer) = self.wary_type_test(value, ty, Value::TRUE) {
            return answer;
        }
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
        if let Some(refusal) = self.wary_refusal(value) {
            return refusal;
        }
        Value::count(types.filter(|&ty| self.is_member(value, ty)).count())
    }

    #[inline]
    pub(crate) fn is_member(&self, value: Value, ty: Ty) -> bool {
        if value.is_entity() {
            return self.with_shape(value, |shape| shape.types.contains(ty));
        }
        let is_within =
            |own: Ty| own != Ty::GENERIC && self.dictionary.memberships(own).contains(ty);
        self.own_types(value).into_iter().any(is_within)
    }

    /// Its declared type and the type that it represents.
    fn own_types(&self, value: Value) -> [Ty; 2] {
        let represented = match value.kind() {
            Kind::Unset | Kind::Failed => return [Ty::GENERIC; 2],
            // A declared type says for itself whether it is BOOLEAN too.
            Kind::Logical if value == Value::UNKNOWN || value.ty() != Ty::GENERIC => Ty::LOGICAL,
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
        if let Some(refusal) = self.wary_refusal(value) {
            return refusal;
        }
        let key = match value.kind() {
            Kind::Failed => return value,
            Kind::Instance => {
                // The cache would hide that the answer is in doubt.
                self.inherit_doubt(self.is_partly_unknown(value));
                Cached::FormTypes(self.store.form_of(value.body() as u32))
            }
            Kind::Constructed => Cached::ConstructedTypes(self.shape_number(value)),
            _ => {
                let [declared, represented] = self.own_types(value);
                Cached::ValueTypes(declared, represented)
            }
        };
        self.cached(key, || self.type_names(value))
    }

    fn type_names(&self, value: Value) -> Value {
        let mut names = Vec::new();
        for ty in self.types_of(value).iter() {
            for name in self.dictionary.type_names(ty) {
                names.push(self.string(name));
            }
        }
        self.collect(Ty::SET, &names)
    }
}
