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
        let year = date.year_component.0;
        let month = date.month_component.0;
        let day = date.day_component.0;
        // Only the MIM has a rule against a day that the calendar lacks.
        if let Some(problem) = missing_day(year, month, day) {
            return Err(Obstacle::inexpressible("day_component", problem));
        }
        Ok(run.target.add(mim::CalendarDate {
            year_component: year.into(),
            day_component: day.into(),
            month_component: month.into(),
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
            let problem = "the MIM takes seconds only with minutes";
            return Err(Obstacle::inexpressible("minute_component", problem));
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

impl Roles {
    fn of_date(&mut self, model: &mut mim::Model, name: &'static str) -> Ref<mim::DateRole> {
        let add = || model.add(mim::DateRole { name: name.into() });
        *self.date.entry(name).or_insert_with(add)
    }

    fn of_date_time(
        &mut self,
        model: &mut mim::Model,
        name: &'static str,
    ) -> Ref<mim::DateTimeRole> {
        let add = || model.add(mim::DateTimeRole { name: name.into() });
        *self.date_time.entry(name).or_insert_with(add)
    }

    fn of_event(
        &mut self,
        model: &mut mim::Model,
        name: &'static str,
    ) -> Ref<mim::EventOccurrenceRole> {
        let add = || {
            model.add(mim::EventOccurrenceRole {
                name: name.into(),
                description: None,
            })
        };
        *self.event.entry(name).or_insert_with(add)
    }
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
        let assigned = self.add_assignment(attribute, role, &value);
        self.run.or_report(self.source, assigned);
    }

    /// Each kind of value has an entity of its own for the assignment, and another for the role.
    fn add_assignment(
        &mut self,
        attribute: &'static str,
        role: &'static str,
        value: &impl Select,
    ) -> Result<(), Obstacle> {
        let value = instance_in(attribute, value)?;
        if let Ok(assigned_date) = self.run.counterpart(attribute, value) {
            let assignment = mim::AppliedDateAssignment {
                assigned_date,
                role: self.roles.of_date(self.run.target, role),
                items: self.as_items(),
            };
            self.run.target.add(assignment);
        } else if let Ok(assigned_date_and_time) = self.run.counterpart(attribute, value) {
            let assignment = mim::AppliedDateAndTimeAssignment {
                assigned_date_and_time,
                role: self.roles.of_date_time(self.run.target, role),
                items: self.as_items(),
            };
            self.run.target.add(assignment);
        } else {
            let assignment = mim::AppliedEventOccurrenceAssignment {
                assigned_event_occurrence: self.run.counterpart(attribute, value)?,
                role: self.roles.of_event(self.run.target, role),
                items: self.as_items(),
            };
            self.run.target.add(assignment);
        }
        Ok(())
    }

    /// The project or event, as the only item of an assignment.
    fn as_items<I: Select<Schema = mim::Schema>>(&self) -> Vec<I> {
        Vec::from_iter(self.run.target.select(self.counterpart))
    }
}
