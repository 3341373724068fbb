//! Projects, their assignments and their relationships (Part 1061, 5.1).

use expressc_runtime::Untyped;

use super::date_assignment::DateAssignments;
use super::identifier::Identifiers;
use super::{Run, report_description};
use crate::mapping::omission::Obstacle;
use crate::mapping::run::{Needs, instance_in};
use crate::project::role;
use crate::{Ref, arm, mim};

pub(super) fn carry(run: &mut Run, identifiers: &Identifiers, dates: &mut DateAssignments) {
    run.carry_all(|run, id, project| add_project(run, identifiers, dates, id, project));
    run.carry_all(add_assignment);
    run.carry_all(add_relationship);
}

/// The mapping of `Project` (5.1.1).
fn add_project(
    run: &mut Run,
    identifiers: &Identifiers,
    dates: &mut DateAssignments,
    id: Ref<mim::OrganizationalProject>,
    project: mim::OrganizationalProject,
) -> Result<Ref<arm::Project>, Obstacle> {
    let identifier = identifiers.take(run, id)?;
    let organizations = project
        .responsible_organizations
        .iter()
        .map(|organization| Ok(organization.erase()));
    let organizations = run.members(
        id,
        "responsible_organizations",
        organizations,
        Needs::AnyNumber,
    )?;
    let project = arm::Project {
        id: identifier,
        name: project.name.0,
        description: project.description.map(|text| text.0),
        responsible_organizations: organizations
            .into_iter()
            .filter_map(|id| run.target.downcast(id))
            .collect(),
        planned_start_date: dates.take(run, id, "planned_start_date", role::PLANNED_START),
        planned_end_date: dates.take(run, id, "planned_end_date", role::PLANNED_END),
        actual_start_date: dates.take(run, id, "actual_start_date", role::ACTUAL_START),
        actual_end_date: dates.take(run, id, "actual_end_date", role::ACTUAL_END),
    };
    Ok(run.target.add(project))
}

/// The mapping of `Project_assignment` (5.1.2).
fn add_assignment(
    run: &mut Run,
    id: Ref<mim::AppliedOrganizationalProjectAssignment>,
    assignment: mim::AppliedOrganizationalProjectAssignment,
) -> Result<Ref<arm::ProjectAssignment>, Obstacle> {
    let assigned_project = run.counterpart(
        "assigned_organizational_project",
        assignment.assigned_organizational_project,
    )?;
    let role = run.value("role", assignment.role)?;
    let items = assignment
        .items
        .iter()
        .map(|item| instance_in("items", item));
    let items = run.members(id, "items", items, Needs::AtLeastOne)?;
    let items = items
        .into_iter()
        .map(|item| arm::ProjectItem::Other(Untyped::Instance(item)))
        .collect();
    let is_first_use = run.absorb(assignment.role);
    if is_first_use {
        report_description(run, assignment.role, role.description.as_ref());
    }
    Ok(run.target.add(arm::ProjectAssignment {
        assigned_project,
        role: role.name.0,
        items,
    }))
}

/// The mapping of `Project_relationship` (5.1.3).
fn add_relationship(
    run: &mut Run,
    _: Ref<mim::OrganizationalProjectRelationship>,
    link: mim::OrganizationalProjectRelationship,
) -> Result<Ref<arm::ProjectRelationship>, Obstacle> {
    let relating_project = run.counterpart(
        "relating_organizational_project",
        link.relating_organizational_project,
    )?;
    let related_project = run.counterpart(
        "related_organizational_project",
        link.related_organizational_project,
    )?;
    Ok(run.target.add(arm::ProjectRelationship {
        relation_type: link.name.0,
        description: link.description.map(|text| text.0),
        relating_project,
        related_project,
    }))
}
