//! The dates, times and events that the MIM assigns under a role (Part 1061, 5.1.1.5 to 5.1.1.14).

use std::collections::BTreeMap;

use expressc_runtime::{AnyEntity, Entity, Select};

use super::{Run, report_description};
use crate::downcast::Downcast;
use crate::mapping::OmissionKind;
use crate::mapping::omission::Obstacle;
use crate::mapping::run::instance_in;
use crate::project::role;
use crate::{Ref, arm, mim};

/// The dates, times and events that are assigned to each item under each role.
///
/// The ARM's `planned_start_date` of a project is, in the MIM, an assignment that has the project among its items and
/// the role `'planned start'`. Each such attribute [takes](Self::take) its assignments out of here, and the rest are
/// [reported](Self::report_unused).
pub(super) struct DateAssignments {
    /// By item and the name of the role.
    untaken: BTreeMap<(Ref<AnyEntity>, String), Vec<Assigned>>,
    /// Assignments, each with why it was not carried for one of its items.
    obstacles: Vec<(Ref<AnyEntity>, Obstacle)>,
}

#[derive(Clone, Copy)]
struct Assigned {
    assignment: Ref<AnyEntity>,
    role: Ref<AnyEntity>,
    value: Ref<AnyEntity>,
}

/// What the three entities that assign a date, a time or an event have in common.
trait Assignment: Entity<Schema = mim::Schema> {
    type Role: Entity<Schema = mim::Schema>;

    fn value(&self) -> Ref<AnyEntity>;
    fn role(&self) -> Ref<Self::Role>;
    fn items(&self) -> &[impl Select];
    fn role_name(role: Self::Role) -> String;
}

macro_rules! impl_assignment {
    ($entity:ident, $value:ident, $role:ident) => {
        impl Assignment for mim::$entity {
            type Role = mim::$role;

            fn value(&self) -> Ref<AnyEntity> {
                self.$value.erase()
            }

            fn role(&self) -> Ref<Self::Role> {
                self.role
            }

            fn items(&self) -> &[impl Select] {
                &self.items
            }

            fn role_name(role: Self::Role) -> String {
                role.name.0
            }
        }
    };
}

impl_assignment!(AppliedDateAssignment, assigned_date, DateRole);
impl_assignment!(
    AppliedDateAndTimeAssignment,
    assigned_date_and_time,
    DateTimeRole
);
impl_assignment!(
    AppliedEventOccurrenceAssignment,
    assigned_event_occurrence,
    EventOccurrenceRole
);

impl DateAssignments {
    pub fn new(run: &mut Run) -> Self {
        let mut assignments = Self {
            untaken: BTreeMap::new(),
            obstacles: Vec::new(),
        };
        assignments.gather::<mim::AppliedDateAssignment>(run);
        assignments.gather::<mim::AppliedDateAndTimeAssignment>(run);
        assignments.gather::<mim::AppliedEventOccurrenceAssignment>(run);
        assignments
    }

    fn gather<A: Assignment>(&mut self, run: &mut Run) {
        for id in run.source.all::<A>() {
            let Some(assignment) = run.read(id) else {
                continue;
            };
            let role_name = match run.value("role", assignment.role()) {
                Ok(role) => A::role_name(role),
                Err(obstacle) => {
                    run.leave_out(id, obstacle);
                    continue;
                }
            };
            let assigned = Assigned {
                assignment: id.erase(),
                role: assignment.role().erase(),
                value: assignment.value(),
            };
            for item in assignment.items() {
                if let Err(obstacle) = self.insert(run, item, &role_name, assigned) {
                    self.obstacles.push((id.erase(), obstacle));
                }
            }
        }
    }

    fn insert(
        &mut self,
        run: &Run,
        item: &impl Select,
        role_name: &str,
        assigned: Assigned,
    ) -> Result<(), Obstacle> {
        let item = instance_in("items", item)?;
        // Only the planned dates have a row for an event.
        let is_event = run.source.is_a::<mim::EventOccurrenceRole>(assigned.role);
        if is_event && [role::ACTUAL_START, role::ACTUAL_END].contains(&role_name) {
            return Err(no_row(run, item, role_name));
        }
        let key = (item, role_name.to_owned());
        self.untaken.entry(key).or_default().push(assigned);
        Ok(())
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
        let assignments = self.untaken.remove(&(item, role.to_owned()))?;
        let first_value = assignments[0].value;
        let all_agree = assignments.iter().all(|other| other.value == first_value);
        let value = if all_agree {
            run.selected(attribute, first_value)
        } else {
            Err(ambiguity(run, attribute, role, &assignments))
        };
        for assigned in assignments {
            match &value {
                Ok(_) => absorb(run, assigned),
                Err(cause) => {
                    let problem = format!("{} is carried without a '{role}'", run.describe(item));
                    let obstacle = Obstacle::new(cause.kind, "items", problem);
                    self.obstacles.push((assigned.assignment, obstacle));
                }
            }
        }
        run.or_report(item, value)
    }

    pub fn report_unused(mut self, run: &mut Run) {
        for ((item, role), assignments) in self.untaken {
            for assigned in assignments {
                let obstacle = why_untaken(run, item, &role);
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

fn ambiguity(run: &Run, attribute: &'static str, role: &str, assignments: &[Assigned]) -> Obstacle {
    let names: Vec<_> = assignments
        .iter()
        .map(|assigned| run.describe(assigned.assignment))
        .collect();
    let names = names.join(" and ");
    let problem = format!("{names} each give it a '{role}', and the ARM takes one");
    Obstacle::new(OmissionKind::Ambiguous, attribute, problem)
}

fn why_untaken(run: &Run, item: Ref<AnyEntity>, role: &str) -> Obstacle {
    let takes_dates = run.source.is_a::<mim::OrganizationalProject>(item)
        || run.source.is_a::<mim::EventOccurrence>(item);
    if takes_dates && !run.has_counterpart(item) {
        return run.no_counterpart("items", item);
    }
    no_row(run, item, role)
}

fn absorb(run: &mut Run, assigned: Assigned) {
    run.absorb(assigned.assignment);
    // Assignments may share a role, whose description is reported once.
    let is_first_use = run.absorb(assigned.role);
    if is_first_use && let Some(role) = run.source.get_as::<mim::EventOccurrenceRole>(assigned.role)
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
