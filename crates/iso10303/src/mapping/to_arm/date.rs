//! Dates and times (ISO/TS 10303-1010).

use super::Run;
use crate::{arm, mim};

pub(super) fn carry(run: &mut Run) {
    run.carry_all(|run, _, date: mim::CalendarDate| {
        Ok(run.target.add(arm::CalendarDate {
            year_component: date.year_component.0.into(),
            month_component: date.month_component.0.into(),
            day_component: date.day_component.0.into(),
        }))
    });
    run.carry_all(|run, _, zone: mim::CoordinatedUniversalTimeOffset| {
        Ok(run.target.add(arm::TimeOffset {
            hour_offset: zone.hour_offset,
            minute_offset: zone.minute_offset,
            sense: match zone.sense {
                mim::AheadOrBehind::Ahead => arm::OffsetOrientation::Ahead,
                mim::AheadOrBehind::Exact => arm::OffsetOrientation::Exact,
                mim::AheadOrBehind::Behind => arm::OffsetOrientation::Behind,
            },
        }))
    });
    run.carry_all(|run, _, time: mim::LocalTime| {
        Ok(run.target.add(arm::LocalTime {
            hour_component: time.hour_component.0.into(),
            minute_component: time.minute_component.map(|minute| minute.0.into()),
            second_component: time.second_component.map(|second| second.0.into()),
            zone: run.counterpart("zone", time.zone)?,
        }))
    });
    run.carry_all(|run, _, date_time: mim::DateAndTime| {
        Ok(run.target.add(arm::DateTime {
            date_component: run.counterpart("date_component", date_time.date_component)?,
            time_component: run.counterpart("time_component", date_time.time_component)?,
        }))
    });
}
