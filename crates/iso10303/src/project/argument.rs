//! Checks of the references that the helpers are given.

use std::collections::HashSet;

use expressc_runtime::{AnyEntity, Entity};

use crate::{Error, Ref, arm};

/// The instance is in the model, and is a `T`.
pub(super) fn present<T: Entity<Schema = arm::Schema>>(
    field: &str,
    model: &arm::Model,
    id: Ref<T>,
) -> Result<(), Error> {
    match model.downcast::<T>(id) {
        Some(_) => Ok(()),
        None => Err(absent(field)),
    }
}

pub(super) fn absent(field: &str) -> Error {
    Error::invalid(
        field,
        "the instance has been removed, or is from another model",
    )
}

/// The instances can be the members of a SET.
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
