//! Placing items under a project.

use expressc_runtime::Select;

use super::argument::{absent, distinct, present};
use crate::check::named;
use crate::{Error, Ref, arm};

/// Places activities, products, properties or other projects under a project (4.3.2).
///
/// `role` says what the project is to them: [`WORK_PROGRAM`](super::role::WORK_PROGRAM) for its activities.
///
/// ```
/// use iso10303::arm;
/// use iso10303::project::{self, Project};
///
/// let mut model = arm::Model::new();
/// let trials = Project::new("P-1", "Rolling trials").add_to(&mut model)?;
/// let sheet = model.add(arm::Product { id: "S-1".into(), name: None, description: None });
/// project::assign(&mut model, trials, "deliverable", [sheet])?;
/// assert!(model.validate().is_valid());
/// # Ok::<(), iso10303::Error>(())
/// ```
///
/// # Errors
/// Names `project` if it is not in the model, `role` if it is blank, and `items` if there are none, or one is given
/// twice or is no project item of the model.
pub fn assign(
    model: &mut arm::Model,
    project: Ref<arm::Project>,
    role: impl Into<String>,
    items: impl IntoIterator<Item = impl Into<arm::ProjectItem>>,
) -> Result<Ref<arm::ProjectAssignment>, Error> {
    let role = role.into();
    present("project", model, project)?;
    named("role", &role)?;
    let items: Vec<_> = items
        .into_iter()
        .map(|item| checked_item(model, &item.into()))
        .collect::<Result<_, _>>()?;
    if items.is_empty() {
        return Err(Error::invalid("items", "an assignment needs at least one"));
    }
    distinct("items", model, items.iter().filter_map(Select::instance))?;
    Ok(model.add(arm::ProjectAssignment {
        assigned_project: project,
        role,
        items,
    }))
}

/// The item as the model reads it back.
fn checked_item(model: &arm::Model, item: &arm::ProjectItem) -> Result<arm::ProjectItem, Error> {
    let no_item = || Error::invalid("items", "one is no project_item");
    let id = item.instance().ok_or_else(no_item)?;
    if model.name(id).is_none() {
        return Err(absent("items"));
    }
    model.select(id).ok_or_else(no_item)
}
