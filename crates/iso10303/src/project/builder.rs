//! Adding a project with its dates.

use super::Date;
use super::argument::{distinct, present};
use crate::check::named;
use crate::{Error, Ref, arm};

/// A project to add to a model (4.3.1). See the [module](super) for an example.
///
/// The ARM allows a project without an organization, but the MIM needs one.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "nothing is added until `add_to`"]
pub struct Project {
    id: String,
    name: String,
    description: Option<String>,
    organizations: Vec<Ref<arm::Organization>>,
    planned_start: Option<Planned>,
    planned_end: Option<Planned>,
    actual_start: Option<Date>,
    actual_end: Option<Date>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Planned {
    Date(Date),
    Event(Ref<arm::Event>),
}

impl Planned {
    fn add_to(self, model: &mut arm::Model) -> arm::DateOrEvent {
        match self {
            Self::Date(date) => date.add_as(model),
            Self::Event(event) => event.into(),
        }
    }
}

impl Project {
    /// A project with its number or code, and its title.
    pub fn new(id: impl Into<String>, name: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            name: name.into(),
            description: None,
            organizations: Vec::new(),
            planned_start: None,
            planned_end: None,
            actual_start: None,
            actual_end: None,
        }
    }

    /// Sets free text about the project.
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.description = Some(description.into());
        self
    }

    /// Adds one more organization that answers for the project.
    pub fn organization(mut self, organization: Ref<arm::Organization>) -> Self {
        self.organizations.push(organization);
        self
    }

    /// Sets when work is due to begin.
    pub fn planned_start(mut self, date: Date) -> Self {
        self.planned_start = Some(Planned::Date(date));
        self
    }

    /// Sets the event at which work is due to begin, in place of a date.
    pub fn planned_start_event(mut self, event: Ref<arm::Event>) -> Self {
        self.planned_start = Some(Planned::Event(event));
        self
    }

    /// Sets when work is due to finish.
    pub fn planned_end(mut self, date: Date) -> Self {
        self.planned_end = Some(Planned::Date(date));
        self
    }

    /// Sets the event at which work is due to finish, in place of a date.
    pub fn planned_end_event(mut self, event: Ref<arm::Event>) -> Self {
        self.planned_end = Some(Planned::Event(event));
        self
    }

    /// Sets when work did begin.
    pub fn actual_start(mut self, date: Date) -> Self {
        self.actual_start = Some(date);
        self
    }

    /// Sets when work did finish.
    pub fn actual_end(mut self, date: Date) -> Self {
        self.actual_end = Some(date);
        self
    }

    /// Adds the project and its dates.
    ///
    /// # Errors
    /// Names `id` or `name` if it is blank, `organization` if one is given twice, and `organization`,
    /// `planned_start_event` or `planned_end_event` if the instance is not in the model.
    pub fn add_to(&self, model: &mut arm::Model) -> Result<Ref<arm::Project>, Error> {
        named("id", &self.id)?;
        named("name", &self.name)?;
        self.check_references(model)?;
        let project = arm::Project {
            id: self.id.clone(),
            name: self.name.clone(),
            description: self.description.clone(),
            responsible_organizations: self.organizations.clone(),
            planned_start_date: self.planned_start.map(|planned| planned.add_to(model)),
            planned_end_date: self.planned_end.map(|planned| planned.add_to(model)),
            actual_start_date: self.actual_start.map(|date| date.add_to(model)),
            actual_end_date: self.actual_end.map(|date| date.add_to(model)),
        };
        Ok(model.add(project))
    }

    fn check_references(&self, model: &arm::Model) -> Result<(), Error> {
        for &organization in &self.organizations {
            present("organization", model, organization)?;
        }
        let organizations = self.organizations.iter().map(|id| id.erase());
        distinct("organization", model, organizations)?;
        if let Some(Planned::Event(event)) = self.planned_start {
            present("planned_start_event", model, event)?;
        }
        if let Some(Planned::Event(event)) = self.planned_end {
            present("planned_end_event", model, event)?;
        }
        Ok(())
    }
}
