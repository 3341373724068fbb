//! Projects, their assignments and their relationships (Part 1061, 5.1).

use std::collections::HashMap;

use expressc_runtime::Untyped;

use super::Run;
use super::date::{Dated, Roles};
use crate::mapping::omission::Obstacle;
use crate::mapping::run::{Needs, instance_in};
use crate::project::role;
use crate::{Ref, arm, mim};

pub(super) fn carry(run: &mut Run, roles: &mut Roles) {
    run.carry_all(|run, id, project| add_project(run, roles, id, project));
    let mut project_roles = HashMap::new();
    run.carry_all(|run, id, assignment| add_assignment(run, &mut project_roles, id, assignment));
    run.carry_all(add_relationship);
}

/// The mapping of `Project` (5.1.1).
fn add_project(
    run: &mut Run,
    roles: &mut Roles,
    id: Ref<arm::Project>,
    project: arm::Project,
) -> Result<Ref<mim::OrganizationalProject>, Obstacle> {
    if project.responsible_organizations.is_empty() {
        return Err(Obstacle::inexpressible(
            "responsible_organizations",
            "the MIM needs at least one",
        ));
    }
    let organizations = project
        .responsible_organizations
        .iter()
        .map(|organization| Ok(organization.erase()));
    let organizations = run.members(
        id,
        "responsible_organizations",
        organizations,
        Needs::AtLeastOne,
    )?;
    let counterpart = run.target.add(mim::OrganizationalProject {
        name: project.name.into(),
        description: project.description.map(Into::into),
        responsible_organizations: organizations
            .into_iter()
            .filter_map(|id| run.target.downcast(id))
            .collect(),
    });
    run.target.add(mim::IdAttribute {
        attribute_value: project.id.into(),
        identified_item: counterpart.into(),
    });
    let mut dated = Dated {
        run,
        roles,
        source: id.erase(),
        counterpart: counterpart.erase(),
    };
    dated.assign(
        "planned_start_date",
        role::PLANNED_START,
        project.planned_start_date,
    );
    dated.assign(
        "planned_end_date",
        role::PLANNED_END,
        project.planned_end_date,
    );
    dated.assign(
        "actual_start_date",
        role::ACTUAL_START,
        project.actual_start_date,
    );
    dated.assign("actual_end_date", role::ACTUAL_END, project.actual_end_date);
    Ok(counterpart)
}

/// The mapping of `Project_assignment` (5.1.2). Assignments share the roles that have one name.
fn add_assignment(
    run: &mut Run,
    roles: &mut HashMap<String, Ref<mim::OrganizationalProjectRole>>,
    id: Ref<arm::ProjectAssignment>,
    assignment: arm::ProjectAssignment,
) -> Result<Ref<mim::AppliedOrganizationalProjectAssignment>, Obstacle> {
    let assigned_organizational_project =
        run.counterpart("assigned_project", assignment.assigned_project)?;
    let items = assignment
        .items
        .iter()
        .map(|item| instance_in("items", item));
    let items = run.members(id, "items", items, Needs::AtLeastOne)?;
    let items = items
        .into_iter()
        .map(|item| mim::ProjectItem::Other(Untyped::Instance(item)))
        .collect();
    let role = *roles.entry(assignment.role).or_insert_with_key(|name| {
        run.target.add(mim::OrganizationalProjectRole {
            name: name.as_str().into(),
            description: None,
        })
    });
    Ok(run.target.add(mim::AppliedOrganizationalProjectAssignment {
        assigned_organizational_project,
        role,
        items,
    }))
}

/// The mapping of `Project_relationship` (5.1.3).
fn add_relationship(
    run: &mut Run,
    _: Ref<arm::ProjectRelationship>,
    link: arm::ProjectRelationship,
) -> Result<Ref<mim::OrganizationalProjectRelationship>, Obstacle> {
    let relating = run.counterpart("relating_project", link.relating_project)?;
    let related = run.counterpart("related_project", link.related_project)?;
    Ok(run.target.add(mim::OrganizationalProjectRelationship {
        name: link.relation_type.into(),
        description: link.description.map(Into::into),
        relating_organizational_project: relating,
        related_organizational_project: related,
    }))
}
