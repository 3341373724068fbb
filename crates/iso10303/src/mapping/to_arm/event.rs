//! Events (ISO/TS 10303-1064).

use super::Run;
use super::date_assignment::DateAssignments;
use crate::mapping::imported::{EVENT_ACTUAL_START, EVENT_PLANNED_START};
use crate::mapping::omission::Obstacle;
use crate::{Ref, arm, mim};

pub(super) fn carry(run: &mut Run, dates: &mut DateAssignments) {
    run.carry_all(|run, id, occurrence: mim::EventOccurrence| {
        let event = arm::Event {
            id: occurrence.id.0,
            name: occurrence.name.0,
            description: occurrence.description.map(|text| text.0),
            actual_start_date: dates.take(run, id, "actual_start_date", EVENT_ACTUAL_START),
            planned_start_date: dates.take(run, id, "planned_start_date", EVENT_PLANNED_START),
        };
        Ok(run.target.add(event))
    });
    // In a second pass, since a base event may come later.
    for id in run.source.all::<mim::RelativeEventOccurrence>() {
        if let Some(occurrence) = run.read(id) {
            let relative = make_relative(run, id, &occurrence);
            run.or_report(id, relative);
        }
    }
    run.carry_all(|run, _, link: mim::EventOccurrenceRelationship| {
        Ok(run.target.add(arm::EventRelationship {
            relation_type: link.name.0,
            description: link.description.map(|text| text.0),
            relating_event: run.counterpart("relating_event", link.relating_event)?,
            related_event: run.counterpart("related_event", link.related_event)?,
        }))
    });
}

/// Makes the event that has been added for `id` a `Relative_event` too.
fn make_relative(
    run: &mut Run,
    id: Ref<mim::RelativeEventOccurrence>,
    occurrence: &mim::RelativeEventOccurrence,
) -> Result<(), Obstacle> {
    let base_event = run.counterpart("base_event", occurrence.base_event)?;
    let offset = run.counterpart("offset", occurrence.offset)?;
    let event = run.counterpart("id", id)?;
    let arm::Event {
        id,
        name,
        description,
        actual_start_date,
        planned_start_date,
    } = run.target.get(event)?;
    let relative = arm::RelativeEvent {
        id,
        name,
        description,
        actual_start_date,
        planned_start_date,
        base_event,
        offset,
    };
    run.target.add_part(event, relative)?;
    Ok(())
}
