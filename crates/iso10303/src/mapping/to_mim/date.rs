//! Dates and times (ISO/TS 10303-1010), and their assignment under a role (Part 1061, 5.1.1.5 to 5.1.1.14).

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, Select};

use super::Run;
use crate::mapping::omission::Obstacle;
use crate::mapping::run::instance_in;
use crate::project::date::missing_day;
use crate::{Ref, arm, mim};

pub(super) fn carry(run: &mut Run) {
    run.carry_all(|run, _, date: arm::CalendarDate| {
        let (year, month, day) = (
            date.year_component.0,
            date.month_component.0,
            date.day_component.0,
        );
        // Only the MIM has a rule against it.
        if let Some(problem) = missing_day(year, month, day) {
            return Err(Obstacle::inexpressible("day_component", problem));
        }
        let (year_component, day_component, month_component) =
            (year.into(), day.into(), month.into());
        Ok(run.target.add(mim::CalendarDate {
            year_component,
            day_component,
            month_component,
        }))
    });
    run.carry_all(|run, _, zone: arm::TimeOffset| {
        Ok(run.target.add(mim::CoordinatedUniversalTimeOffset {
            hour_offset: zone.hour_offset,
            minute_offset: zone.minute_offset,
            sense: match zone.sense {
                arm::OffsetOrientation::Ahead => mim::AheadOrBehind::Ahead,
                arm::OffsetOrientation::Exact => mim::AheadOrBehind::Exact,
                arm::OffsetOrientation::Behind => mim::AheadOrBehind::Behind,
            },
        }))
    });
    run.carry_all(|run, _, time: arm::LocalTime| {
        if time.minute_component.is_none() && time.second_component.is_some() {
            return Err(Obstacle::inexpressible(
                "minute_component",
                "the MIM takes seconds only with minutes",
            ));
        }
        Ok(run.target.add(mim::LocalTime {
            hour_component: time.hour_component.0.into(),
            minute_component: time.minute_component.map(|minute| minute.0.into()),
            second_component: time.second_component.map(|second| second.0.into()),
            zone: run.counterpart("zone", time.zone)?,
        }))
    });
    run.carry_all(|run, _, date_time: arm::DateTime| {
        Ok(run.target.add(mim::DateAndTime {
            date_component: run.counterpart("date_component", date_time.date_component)?,
            time_component: run.counterpart("time_component", date_time.time_component)?,
        }))
    });
}

/// The roles that have been added, so that assignments share them.
#[derive(Default)]
pub(super) struct Roles {
    date: HashMap<&'static str, Ref<mim::DateRole>>,
    date_time: HashMap<&'static str, Ref<mim::DateTimeRole>>,
    event: HashMap<&'static str, Ref<mim::EventOccurrenceRole>>,
}

/// A project or an event that is being given its dates.
pub(super) struct Dated<'r, 'm> {
    pub run: &'r mut Run<'m>,
    pub roles: &'r mut Roles,
    pub source: Ref<AnyEntity>,
    pub counterpart: Ref<AnyEntity>,
}

impl Dated<'_, '_> {
    /// Carries the date, time or event of an attribute as an assignment.
    pub fn assign(
        &mut self,
        attribute: &'static str,
        role: &'static str,
        value: Option<impl Select>,
    ) {
        let Some(value) = value else { return };
        let assigned = instance_in(attribute, &value)
            .and_then(|value| self.add_assignment(attribute, role, value));
        self.run.or_report(self.source, assigned);
    }

    fn add_assignment(
        &mut self,
        attribute: &'static str,
        role: &'static str,
        value: Ref<AnyEntity>,
    ) -> Result<(), Obstacle> {
        let (run, name) = (&mut *self.run, role.into());
        if let Ok(assigned_date) = run.counterpart(attribute, value) {
            let role = *self
                .roles
                .date
                .entry(role)
                .or_insert_with(|| run.target.add(mim::DateRole { name }));
            let items = Vec::from_iter(run.target.select(self.counterpart));
            run.target.add(mim::AppliedDateAssignment {
                assigned_date,
                role,
                items,
            });
        } else if let Ok(assigned_date_and_time) = run.counterpart(attribute, value) {
            let role = *self
                .roles
                .date_time
                .entry(role)
                .or_insert_with(|| run.target.add(mim::DateTimeRole { name }));
            let items = Vec::from_iter(run.target.select(self.counterpart));
            run.target.add(mim::AppliedDateAndTimeAssignment {
                assigned_date_and_time,
                role,
                items,
            });
        } else {
            let assigned_event_occurrence = run.counterpart(attribute, value)?;
            let new_role = || {
                run.target.add(mim::EventOccurrenceRole {
                    name,
                    description: None,
                })
            };
            let role = *self.roles.event.entry(role).or_insert_with(new_role);
            let items = Vec::from_iter(run.target.select(self.counterpart));
            run.target.add(mim::AppliedEventOccurrenceAssignment {
                assigned_event_occurrence,
                role,
                items,
            });
        }
        Ok(())
    }
}
