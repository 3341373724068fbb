//! Events (ISO/TS 10303-1064).

use super::Run;
use super::date::{Dated, Roles};
use crate::mapping::imported::{EVENT_ACTUAL_START, EVENT_PLANNED_START};
use crate::mapping::omission::Obstacle;
use crate::{Ref, arm, mim};

pub(super) fn carry(run: &mut Run, roles: &mut Roles) {
    run.carry_all(|run, id, event: arm::Event| {
        let occurrence = run.target.add(mim::EventOccurrence {
            id: event.id.into(),
            name: event.name.into(),
            description: event.description.map(Into::into),
        });
        let mut dated = Dated {
            run,
            roles,
            source: id.erase(),
            counterpart: occurrence.erase(),
        };
        dated.assign(
            "actual_start_date",
            EVENT_ACTUAL_START,
            event.actual_start_date,
        );
        dated.assign(
            "planned_start_date",
            EVENT_PLANNED_START,
            event.planned_start_date,
        );
        Ok(occurrence)
    });
    // In a second pass, since a base event may come later.
    for id in run.source.all::<arm::RelativeEvent>() {
        if let Some(event) = run.read(id) {
            let relative = make_relative(run, id, &event);
            run.or_report(id, relative);
        }
    }
    run.carry_all(|run, _, link: arm::EventRelationship| {
        Ok(run.target.add(mim::EventOccurrenceRelationship {
            name: link.relation_type.into(),
            description: link.description.map(Into::into),
            relating_event: run.counterpart("relating_event", link.relating_event)?,
            related_event: run.counterpart("related_event", link.related_event)?,
        }))
    });
}

/// Makes the occurrence that has been added for `id` a `relative_event_occurrence` too.
fn make_relative(
    run: &mut Run,
    id: Ref<arm::RelativeEvent>,
    event: &arm::RelativeEvent,
) -> Result<(), Obstacle> {
    let base_event = run.counterpart("base_event", event.base_event)?;
    let offset = run.counterpart("offset", event.offset)?;
    let occurrence = run.counterpart("id", id)?;
    let mim::EventOccurrence {
        id,
        name,
        description,
    } = run.target.get(occurrence)?;
    let relative = mim::RelativeEventOccurrence {
        id,
        name,
        description,
        base_event,
        offset,
    };
    run.target.add_part(occurrence, relative)?;
    Ok(())
}
