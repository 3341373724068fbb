//! Checks of a helper's input, which all run before it changes the model.

use expressc_runtime::{Entity, Ref, Select};

use crate::Error;
use crate::mim::{Model, Schema};

/// Refuses a name that is empty or only white space.
pub(crate) fn named(field: &str, name: &str) -> Result<(), Error> {
    if name.trim().is_empty() {
        return Err(Error::invalid(field, "it is empty"));
    }
    Ok(())
}

pub(crate) fn finite(field: &str, number: f64) -> Result<(), Error> {
    if !number.is_finite() {
        let problem = format!("{number} is not a finite number");
        return Err(Error::invalid(field, problem));
    }
    Ok(())
}

pub(crate) fn positive(field: &str, number: f64) -> Result<(), Error> {
    finite(field, number)?;
    if number <= 0.0 {
        let problem = format!("{number} is not greater than 0");
        return Err(Error::invalid(field, problem));
    }
    Ok(())
}

/// The instance's values, if it is in the model and sound.
pub(crate) fn present<T: Entity<Schema = Schema>>(
    field: &str,
    model: &Model,
    id: Ref<T>,
) -> Result<T, Error> {
    model
        .get(id)
        .map_err(|error| Error::invalid(field, error.to_string()))
}

/// The choice as the model reads it back, so that it compares equal to those in the model.
pub(crate) fn chosen<S: Select<Schema = Schema>>(
    field: &str,
    model: &Model,
    choice: &S,
) -> Result<S, Error> {
    let found = choice.instance().and_then(|id| model.select(id));
    found.ok_or_else(|| {
        Error::invalid(
            field,
            "it is not in this model, or is of an entity that cannot stand here",
        )
    })
}
