//! Organizations (ISO/TS 10303-1011).

use super::Run;
use crate::{arm, mim};

pub(super) fn carry(run: &mut Run) {
    run.carry_all(|run, _, organization: arm::Organization| {
        Ok(run.target.add(mim::Organization {
            id: organization.id.map(Into::into),
            name: organization.name.into(),
            description: None,
        }))
    });
    run.carry_all(|run, _, link: arm::OrganizationRelationship| {
        Ok(run.target.add(mim::OrganizationRelationship {
            name: link.relation_type.into(),
            description: link.description.map(Into::into),
            relating_organization: run
                .counterpart("relating_organization", link.relating_organization)?,
            related_organization: run
                .counterpart("related_organization", link.related_organization)?,
        }))
    });
}
