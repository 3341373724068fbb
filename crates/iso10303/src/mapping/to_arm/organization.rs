//! Organizations (ISO/TS 10303-1011).

use super::{Run, report_description};
use crate::{arm, mim};

pub(super) fn carry(run: &mut Run) {
    run.carry_all(|run, id, organization: mim::Organization| {
        report_description(run, id, organization.description.as_ref());
        Ok(run.target.add(arm::Organization {
            id: organization.id.map(|id| id.0),
            name: organization.name.0,
        }))
    });
    run.carry_all(|run, _, link: mim::OrganizationRelationship| {
        Ok(run.target.add(arm::OrganizationRelationship {
            relation_type: link.name.0,
            description: link.description.map(|text| text.0),
            relating_organization: run
                .counterpart("relating_organization", link.relating_organization)?,
            related_organization: run
                .counterpart("related_organization", link.related_organization)?,
        }))
    });
}
