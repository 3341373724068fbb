//! Attribute and group references (12.7.3, 12.7.4).

use super::context::Context;
use super::failure::failed_or;
use super::value::Value;
use crate::dictionary::{Attr, Inverse, Slot, Source, Ty};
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

    /// `entity.attribute`. An entity that is not of the expected type may still have an attribute
    /// of that name.
    pub fn attribute(&self, entity: Value, attribute: Attr) -> Value {
        if let Some(record) = entity.as_instance()
            && let layout = self.population.layout(record)
            && !layout.has_unknown_parts
            && let Some(slot) = layout.shape.find(attribute)
        {
            return self.read_record(record, slot);
        }
        self.other_attribute(entity, attribute)
    }

    #[inline(never)]
    fn other_attribute(&self, entity: Value, attribute: Attr) -> Value {
        if !entity.is_entity() {
            return failed_or(entity, Value::UNSET);
        }
        if let Some(value) = self.wary_attribute(entity, attribute) {
            return value;
        }
        match self.find_slot(entity, attribute) {
            Some(slot) => self.read(entity, slot),
            None => Value::UNSET,
        }
    }

    /// The entity's one attribute that is spelled like `attribute`, or as the entity `renaming` has
    /// renamed that.
    pub fn attribute_like(&self, entity: Value, attribute: Attr, renaming: Option<Ty>) -> Value {
        if !entity.is_entity() {
            return failed_or(entity, Value::UNSET);
        }
        if let Some(value) = self.wary_attribute(entity, attribute) {
            return value;
        }
        let name = self.name_number(attribute, renaming);
        match self.with_shape(entity, |shape| shape.slot_named(name?)) {
            Some(slot) => self.read(entity, slot),
            None => Value::UNSET,
        }
    }

    fn name_number(&self, attribute: Attr, renaming: Option<Ty>) -> Option<u32> {
        let Some(owner) = renaming.and_then(|owner| self.dictionary.entity(owner)) else {
            return Some(self.dictionary[attribute].name_number);
        };
        let mut declarations = owner.attributes.iter();
        let redeclaration = declarations.find(|own| own.attribute == attribute)?;
        Some(redeclaration.name_number)
    }

    /// `entity\group`, which is `?` unless the entity is one.
    #[inline]
    pub fn group(&self, entity: Value, group: Ty) -> Value {
        if let Some(value) = self.wary_type_test(entity, group, entity.typed(group)) {
            return value;
        }
        if entity.is_entity() && self.with_shape(entity, |shape| shape.types.contains(group)) {
            entity.typed(group)
        } else {
            failed_or(entity, Value::UNSET)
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

    pub(crate) fn read(&self, entity: Value, slot: Slot) -> Value {
        if let Some(record) = entity.as_instance() {
            return self.read_record(record, &slot);
        }
        let entity = entity.typed(Ty::GENERIC);
        match (slot.source, slot.position) {
            (Source::Given { .. }, None) => Value::UNSET,
            (Source::Given { .. }, Some(position)) => {
                self.heap.borrow().values(entity)[position as usize]
            }
            (Source::Derived { body }, _) => self.run(body, entity),
            (Source::Inverse(inverse), _) => self.read_inverse(entity, slot.ty, inverse),
        }
    }

    #[inline(always)]
    fn read_record(&self, record: u32, slot: &Slot) -> Value {
        self.has_read_model.set(true);
        let this = Value::instance(record);
        match (slot.source, slot.position) {
            (Source::Given { .. }, None) => Value::UNSET,
            (Source::Given { .. }, Some(position)) => {
                let cell = self.store.cell(record, position);
                self.load_as_written(cell, slot.ty, slot.narrowed, this)
            }
            (Source::Derived { body }, _) => self.derived_value(record, body),
            (Source::Inverse(inverse), _) => self.read_inverse(this, slot.ty, inverse),
        }
    }

    #[inline(never)]
    fn read_inverse(&self, entity: Value, ty: Ty, inverse: Inverse) -> Value {
        let users = self.inverse_users(entity, ty, inverse);
        match self.dictionary.aggregate(ty) {
            Some(_) => users.typed(ty),
            None if users.len() == 1 => self.element(users, 0),
            None => Value::UNSET,
        }
    }

    pub(crate) fn inverse_users(&self, entity: Value, ty: Ty, inverse: Inverse) -> Value {
        let distinct = self.dictionary.counts_users_once(ty);
        self.users(entity, inverse.entity, Some(inverse.attribute), distinct)
    }
}
