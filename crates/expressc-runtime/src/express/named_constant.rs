//! The values of the parameters that name one of the schema's constants (ISO 10303-21:2016, 6.4.4).

use super::context::Context;
use super::value::{Kind, Value};
use crate::dictionary::{AggregateKind, Ty, TypeKind};
use crate::store::TextId;

impl Context<'_> {
    /// `None` if the text names no constant, or one of another type.
    #[cold]
    pub(super) fn load_constant(&self, text: TextId, ty: Ty) -> Option<Value> {
        let name = self.store.constant(text)?.name;
        let body = *self.dictionary.constants.as_ref()?.get(name)?;
        let value = self.constant(body);
        if value.is(Kind::Failed) {
            return Some(value);
        }
        if !self.is_assignable(value, ty) {
            return None;
        }
        Some(match self.dictionary.fundamental(ty) {
            TypeKind::Aggregate(_) => self.coerce(value, ty),
            TypeKind::Entity(_)
            | TypeKind::Select(_)
            | TypeKind::Generic
            | TypeKind::GenericEntity => value,
            // As if the file had spelled the value out.
            _ => value.typed(ty),
        })
    }

    /// Whether the value is of the type, apart from bounds, widths and rules (13.3.2).
    pub(crate) fn is_assignable(&self, value: Value, ty: Ty) -> bool {
        match (self.dictionary.fundamental(ty), value.kind()) {
            (_, Kind::Unset | Kind::Failed) => false,
            (TypeKind::Generic, _) => true,
            (TypeKind::GenericEntity, _) => value.is_entity(),
            (TypeKind::Entity(_) | TypeKind::Select(_), _) => self.is_member(value, ty),
            (TypeKind::Boolean, _) => value.is_true() || value.is_false(),
            (TypeKind::Logical, Kind::Logical)
            | (TypeKind::Integer, Kind::Integer)
            | (TypeKind::Real | TypeKind::Number, Kind::Integer | Kind::Real)
            | (TypeKind::String(_), Kind::String)
            | (TypeKind::Binary(_), Kind::Binary) => true,
            (TypeKind::Enumeration(_), Kind::Item) => {
                self.is_member(value, self.dictionary[ty].base)
            }
            (TypeKind::Aggregate(aggregate), Kind::Aggregate) => {
                let allows_gaps = aggregate.optional && aggregate.kind == AggregateKind::Array;
                let fits = |element: Value| {
                    (allows_gaps && element.is(Kind::Unset))
                        || self.is_assignable(element, aggregate.element)
                };
                self.deeper(false, || self.elements(value).all(fits))
            }
            _ => false,
        }
    }
}
