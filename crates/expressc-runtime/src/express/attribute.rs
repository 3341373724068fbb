//! Attribute and group references (12.7.3, 12.7.4).

use super::context::Context;
use super::value::{Kind, Value};
use crate::dictionary::{AggregateKind, Attr, Inverse, Slot, Source, Ty};
use crate::population::Layout;

impl<'p> Context<'p> {
    /// Reading an instance that is not all known puts the result in doubt.
    #[inline]
    pub(super) fn layout(&self, record: u32) -> &'p Layout {
        let layout = self.population.layout(record);
        if layout.has_unknown_parts {
            self.in_doubt.set(true);
        }
        layout
    }

    pub(super) fn is_partly_unknown(&self, entity: Value) -> bool {
        entity
            .as_instance()
            .is_some_and(|record| self.layout(record).has_unknown_parts)
    }

    /// `entity.attribute`. An entity that is not of the expected type may still have an attribute of that name.
    #[inline]
    pub fn attribute(&self, entity: Value, attribute: Attr) -> Value {
        if !entity.is_entity() {
            return unset_or_failed(entity);
        }
        self.find_slot(entity, attribute)
            .map_or(Value::UNSET, |slot| self.read(entity, slot))
    }

    /// The entity's one attribute that is spelled like `attribute`.
    pub fn attribute_like(&self, entity: Value, attribute: Attr, renaming: Option<Ty>) -> Value {
        if !entity.is_entity() {
            return unset_or_failed(entity);
        }
        let name = match renaming.and_then(|owner| self.dictionary.entity(owner)) {
            Some(owner) => owner
                .attributes
                .iter()
                .find(|own| own.attribute == attribute)
                .map(|own| own.name_number),
            None => Some(self.dictionary[attribute].name_number),
        };
        let slot = self.with_shape(entity, |shape| shape.slot_named(name?));
        slot.map_or(Value::UNSET, |slot| self.read(entity, slot))
    }

    /// `entity\group`, which is `?` unless the entity is one.
    #[inline]
    pub fn group(&self, entity: Value, group: Ty) -> Value {
        if entity.is_entity() && self.with_shape(entity, |shape| shape.types.contains(group)) {
            entity.typed(group)
        } else {
            unset_or_failed(entity)
        }
    }

    #[inline]
    pub(super) fn find_slot(&self, entity: Value, attribute: Attr) -> Option<Slot> {
        self.with_shape(entity, |shape| {
            shape
                .slot(attribute)
                .or_else(|| shape.slot_named(self.dictionary[attribute].name_number))
        })
    }

    #[inline]
    pub(crate) fn read(&self, entity: Value, slot: Slot) -> Value {
        let entity = entity.typed(Ty::GENERIC);
        match (slot.source, slot.position, entity.as_instance()) {
            (Source::Given { .. }, Some(position), Some(record)) => self.load(
                self.store.cells(record)[position as usize],
                slot.ty,
                slot.narrowed,
                entity,
            ),
            (Source::Given { .. }, Some(position), None) => {
                self.heap.borrow().buffer(entity).values[position as usize]
            }
            (Source::Given { .. }, None, _) => Value::UNSET,
            (Source::Derived { body }, ..) => self.run(body, entity),
            (Source::Inverse(inverse), ..) => self.read_inverse(entity, slot.ty, inverse),
        }
    }

    fn read_inverse(&self, entity: Value, ty: Ty, inverse: Inverse) -> Value {
        let users = self.inverse_users(entity, ty, inverse);
        match self.dictionary.aggregate(ty) {
            Some(_) => users.typed(ty),
            None if users.len() == 1 => self.element(users, 0),
            None => Value::UNSET,
        }
    }

    /// Only a BAG has an instance once for each use (9.2.1.3).
    pub(crate) fn inverse_users(&self, entity: Value, ty: Ty, inverse: Inverse) -> Value {
        let is_bag = self
            .dictionary
            .aggregate(ty)
            .is_some_and(|aggregate| aggregate.kind == AggregateKind::Bag);
        self.users(entity, inverse.entity, Some(inverse.attribute), !is_bag)
    }
}

#[inline]
fn unset_or_failed(value: Value) -> Value {
    if value.is(Kind::Failed) {
        value
    } else {
        Value::UNSET
    }
}
