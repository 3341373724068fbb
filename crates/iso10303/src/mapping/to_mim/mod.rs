//! From the ARM to the MIM. Each step needs the counterparts that the earlier ones add.

mod date;
mod duration;
mod event;
mod organization;
mod project;
mod property;

use crate::{arm, mim};

type Run<'m> = super::run::Run<'m, arm::Schema, mim::Schema>;

/// The keywords of the entities that are carried.
pub(super) const KEYWORDS: &str = "
    CALENDAR_DATE CLASS CLASS_BY_EXTENSION CLASS_BY_INTENSION CONTEXT_DEPENDENT_UNIT CONVERSION_BASED_UNIT DATE_TIME
    DURATION EVENT EVENT_RELATIONSHIP INDEPENDENT_PROPERTY INDEPENDENT_PROPERTY_RELATIONSHIP LOCAL_TIME ORGANIZATION
    ORGANIZATION_RELATIONSHIP PHYSICAL_QUANTITY_INSTANCE PHYSICAL_QUANTITY_RANGE PHYSICAL_QUANTITY_SPACE
    PHYSICAL_QUANTITY_SYMMETRY PHYSICAL_QUANTITY_SYMMETRY_BY_LIBRARY_REFERENCE PROJECT PROJECT_ASSIGNMENT
    PROJECT_RELATIONSHIP RELATIVE_EVENT SPACE_FOR_PHYSICAL_QUANTITY STANDARD_PHYSICAL_QUANTITY_SYMMETRY
    SYMMETRY_FOR_PHYSICAL_QUANTITY TIME_OFFSET TIME_UNIT UNIT VALUE_WITH_UNIT";

pub(super) fn carry(run: &mut Run) {
    let mut roles = date::Roles::default();
    organization::carry(run);
    date::carry(run);
    duration::carry(run);
    event::carry(run, &mut roles);
    property::carry(run);
    project::carry(run, &mut roles);
}
