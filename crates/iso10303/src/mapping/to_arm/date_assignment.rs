//! The dates, times and events that the MIM assigns under a role (Part 1061, 5.1.1.5 to 5.1.1.14).

use std::collections::BTreeMap;

use expressc_runtime::{AnyEntity, Entity, Select};

use super::{Run, report_description};
use crate::mapping::OmissionKind;
use crate::mapping::omission::Obstacle;
use crate::mapping::run::instance_in;
use crate::project::role;
use crate::{Ref, arm, mim};

/// By item and the name of the role. An attribute takes its own out, and the rest are reported.
pub(super) struct DateAssignments {
    untaken: BTreeMap<(Ref<AnyEntity>, String), Vec<Assigned>>,
    /// Why an assignment was not carried for one of its items.
    obstacles: Vec<(Ref<AnyEntity>, Obstacle)>,
}

#[derive(Clone, Copy)]
struct Assigned {
    assignment: Ref<AnyEntity>,
    role: Ref<AnyEntity>,
    value: Ref<AnyEntity>,
}

/// The value, the role and the items of an assignment.
type Attributes<R, I> = (Ref<AnyEntity>, Ref<R>, Vec<I>);

impl DateAssignments {
    pub fn new(run: &mut Run) -> Self {
        let mut all = Self {
            untaken: BTreeMap::new(),
            obstacles: Vec::new(),
        };
        all.gather(
            run,
            |a: mim::AppliedDateAssignment| (a.assigned_date.erase(), a.role, a.items),
            |role| role.name,
        );
        all.gather(
            run,
            |a: mim::AppliedDateAndTimeAssignment| {
                (a.assigned_date_and_time.erase(), a.role, a.items)
            },
            |role| role.name,
        );
        all.gather(
            run,
            |a: mim::AppliedEventOccurrenceAssignment| {
                (a.assigned_event_occurrence.erase(), a.role, a.items)
            },
            |role| role.name,
        );
        all
    }

    fn gather<A: Entity<Schema = mim::Schema>, R: Entity<Schema = mim::Schema>, I: Select>(
        &mut self,
        run: &mut Run,
        attributes: fn(A) -> Attributes<R, I>,
        name: fn(R) -> mim::Label,
    ) {
        for assignment in run.source.all::<A>() {
            let Some((value, role, items)) = run.read(assignment).map(attributes) else {
                continue;
            };
            let name = match run.value("role", role) {
                Ok(role) => name(role).0,
                Err(obstacle) => {
                    run.leave_out(assignment, obstacle);
                    continue;
                }
            };
            let assigned = Assigned {
                assignment: assignment.erase(),
                role: role.erase(),
                value,
            };
            // Only the planned dates have a row for an event.
            let is_actual_event = run
                .source
                .downcast::<mim::EventOccurrenceRole>(role)
                .is_some()
                && [role::ACTUAL_START, role::ACTUAL_END].contains(&name.as_str());
            for item in &items {
                match instance_in("items", item) {
                    Ok(item) if is_actual_event => self
                        .obstacles
                        .push((assigned.assignment, no_row(run, item, &name))),
                    Ok(item) => self
                        .untaken
                        .entry((item, name.clone()))
                        .or_default()
                        .push(assigned),
                    Err(obstacle) => self.obstacles.push((assigned.assignment, obstacle)),
                }
            }
        }
    }

    /// The value of the `attribute` of an item that is being carried.
    pub fn take<V: Select<Schema = arm::Schema>>(
        &mut self,
        run: &mut Run,
        item: Ref<impl Sized>,
        attribute: &'static str,
        role: &str,
    ) -> Option<V> {
        let item = item.erase();
        let all = self.untaken.remove(&(item, role.to_owned()))?;
        let value = if all.iter().all(|assigned| assigned.value == all[0].value) {
            run.selected(attribute, all[0].value)
        } else {
            let names: Vec<_> = all
                .iter()
                .map(|assigned| run.describe(assigned.assignment))
                .collect();
            let problem = format!(
                "{} each give it a '{role}', and the ARM takes one",
                names.join(" and ")
            );
            Err(Obstacle::new(OmissionKind::Ambiguous, attribute, problem))
        };
        for assigned in all {
            match &value {
                Ok(_) => absorb(run, assigned),
                Err(obstacle) => {
                    let problem = format!("{} is carried without a '{role}'", run.describe(item));
                    self.obstacles.push((
                        assigned.assignment,
                        Obstacle::new(obstacle.kind, "items", problem),
                    ));
                }
            }
        }
        run.or_report(item, value)
    }

    pub fn report_unused(mut self, run: &mut Run) {
        for ((item, role), all) in self.untaken {
            for assigned in all {
                let takes_dates = run
                    .source
                    .downcast::<mim::OrganizationalProject>(item)
                    .is_some()
                    || run.source.downcast::<mim::EventOccurrence>(item).is_some();
                let is_dependent = takes_dates && !run.has_counterpart(item);
                let obstacle = if is_dependent {
                    run.no_counterpart("items", item)
                } else {
                    no_row(run, item, &role)
                };
                self.obstacles.push((assigned.assignment, obstacle));
            }
        }
        for (assignment, obstacle) in self.obstacles {
            if run.is_absorbed(assignment) {
                run.carry_in_part(assignment, obstacle);
            } else {
                run.leave_out(assignment, obstacle);
            }
        }
    }
}

fn absorb(run: &mut Run, assigned: Assigned) {
    run.absorb(assigned.assignment);
    if run.absorb(assigned.role)
        && let Ok(Some(role)) = run.part::<mim::EventOccurrenceRole>(assigned.role)
    {
        report_description(run, assigned.role, role.description.as_ref());
    }
}

fn no_row(run: &Run, item: Ref<AnyEntity>, role: &str) -> Obstacle {
    let problem = format!(
        "no row of the mapping takes this '{role}' of {}",
        run.describe(item)
    );
    Obstacle::new(OmissionKind::Unmapped, "role", problem)
}
