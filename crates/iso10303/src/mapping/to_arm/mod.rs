//! From the MIM to the ARM. Each step needs the counterparts that the earlier ones add.

mod date;
mod date_assignment;
mod duration;
mod event;
mod identifier;
mod organization;
mod project;
mod property;

use super::omission::Obstacle;
use crate::{Ref, arm, mim};

type Run<'m> = super::run::Run<'m, mim::Schema, arm::Schema>;

/// The keywords of the entities that are carried.
pub(super) const KEYWORDS: &str = "
    APPLIED_DATE_AND_TIME_ASSIGNMENT APPLIED_DATE_ASSIGNMENT APPLIED_EVENT_OCCURRENCE_ASSIGNMENT
    APPLIED_ORGANIZATIONAL_PROJECT_ASSIGNMENT CALENDAR_DATE CLASS CLASS_BY_EXTENSION CLASS_BY_INTENSION
    CONTEXT_DEPENDENT_UNIT CONVERSION_BASED_UNIT COORDINATED_UNIVERSAL_TIME_OFFSET DATE DATE_AND_TIME
    DATE_AND_TIME_ASSIGNMENT DATE_ASSIGNMENT DATE_ROLE DATE_TIME_ROLE DIMENSIONAL_EXPONENTS EVENT_OCCURRENCE
    EVENT_OCCURRENCE_ASSIGNMENT EVENT_OCCURRENCE_RELATIONSHIP EVENT_OCCURRENCE_ROLE EXTERNALLY_DEFINED_ITEM
    EXTERNAL_SOURCE GENERAL_PROPERTY GENERAL_PROPERTY_RELATIONSHIP GROUP ID_ATTRIBUTE LOCAL_TIME MEASURE_WITH_UNIT
    NAMED_UNIT ORGANIZATION ORGANIZATIONAL_PROJECT ORGANIZATIONAL_PROJECT_ASSIGNMENT
    ORGANIZATIONAL_PROJECT_RELATIONSHIP ORGANIZATIONAL_PROJECT_ROLE ORGANIZATION_RELATIONSHIP
    PHYSICAL_QUANTITY_INSTANCE PHYSICAL_QUANTITY_RANGE PHYSICAL_QUANTITY_SPACE PHYSICAL_QUANTITY_SYMMETRY
    PHYSICAL_QUANTITY_SYMMETRY_BY_LIBRARY_REFERENCE RELATIVE_EVENT_OCCURRENCE SI_UNIT SPACE_FOR_PHYSICAL_QUANTITY
    STANDARD_PHYSICAL_QUANTITY_SYMMETRY SYMMETRY_FOR_PHYSICAL_QUANTITY TIME_MEASURE_WITH_UNIT TIME_UNIT";

pub(super) fn carry(run: &mut Run) {
    let identifiers = identifier::Identifiers::new(run);
    let mut assignments = date_assignment::DateAssignments::new(run);
    organization::carry(run);
    date::carry(run);
    duration::carry(run);
    event::carry(run, &mut assignments);
    property::carry(run, &identifiers);
    project::carry(run, &identifiers, &mut assignments);
    assignments.report_unused(run);
}

/// Reports a description for which the ARM has no attribute.
fn report_description(run: &mut Run, id: Ref<impl Sized>, description: Option<&mim::Text>) {
    if description.is_some() {
        let obstacle = Obstacle::inexpressible("description", "the ARM has no place for it");
        run.carry_in_part(id, obstacle);
    }
}
