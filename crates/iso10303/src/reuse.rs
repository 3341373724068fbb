//! Finds an instance that the model has already, so that helpers share units, contexts and qualifiers.

use expressc_runtime::{Entity, Ref};

use crate::mim::{Model, Schema};

/// An instance with these values, added if there is none. Only for entities that have few instances.
pub(crate) fn shared<T: Entity<Schema = Schema> + PartialEq>(
    model: &mut Model,
    entity: T,
) -> Ref<T> {
    for id in model.all::<T>() {
        if model.get(id).is_ok_and(|other| other == entity) {
            return id;
        }
    }
    model.add(entity)
}
