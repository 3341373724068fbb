//! Checks of the references that the helpers are given.

use std::collections::HashSet;

use expressc_runtime::{AnyEntity, Entity};

use crate::downcast::Downcast;
use crate::{Error, Ref, arm};

/// Refuses a reference unless the instance is in the model, and is a `T`.
pub(super) fn present<T: Entity<Schema = arm::Schema>>(
    field: &str,
    model: &arm::Model,
    id: Ref<T>,
) -> Result<(), Error> {
    if !model.is_a::<T>(id) {
        return Err(absent(field));
    }
    Ok(())
}

pub(super) fn absent(field: &str) -> Error {
    Error::invalid(
        field,
        "the instance has been removed, or is from another model",
    )
}

/// Refuses instances that cannot be the members of a SET, since one is absent or comes twice.
pub(super) fn distinct(
    field: &str,
    model: &arm::Model,
    ids: impl IntoIterator<Item = Ref<AnyEntity>>,
) -> Result<(), Error> {
    let mut seen = HashSet::new();
    for id in ids {
        let name = model.name(id).ok_or_else(|| absent(field))?;
        if !seen.insert(name) {
            return Err(Error::invalid(field, format!("#{name} is given twice")));
        }
    }
    Ok(())
}
