//! Relating two projects without closing a cycle.

use std::collections::HashSet;

use super::argument::present;
use crate::check::named;
use crate::{Error, Ref, arm};

/// Relates two projects (4.3.3): `relating` is the whole or the earlier one, `related` the part, or the later or
/// dependent one. [`relation_type`](super::relation_type) has the standard types.
///
/// ```
/// use iso10303::arm;
/// use iso10303::project::{self, Project, relation_type};
///
/// let mut model = arm::Model::new();
/// let whole = Project::new("P-1", "New alloy").add_to(&mut model)?;
/// let part = Project::new("P-2", "Casting").add_to(&mut model)?;
/// project::relate(&mut model, whole, relation_type::DECOMPOSITION, part)?;
///
/// let cycle = project::relate(&mut model, part, relation_type::SEQUENCE, whole).unwrap_err();
/// assert_eq!(cycle.field(), Some("related"));
/// # Ok::<(), iso10303::Error>(())
/// ```
///
/// # Errors
/// Names `relating` or `related` if it is not in the model, `relation_type` if it is blank, and `related` if the
/// relationship would close a cycle (IP1).
pub fn relate(
    model: &mut arm::Model,
    relating: Ref<arm::Project>,
    relation_type: impl Into<String>,
    related: Ref<arm::Project>,
) -> Result<Ref<arm::ProjectRelationship>, Error> {
    let relation_type = relation_type.into();
    present("relating", model, relating)?;
    present("related", model, related)?;
    named("relation_type", &relation_type)?;
    if leads_to(model, related, relating) {
        let from = model.name(relating).unwrap_or_default();
        let to = model.name(related).unwrap_or_default();
        let problem = format!(
            "a relationship from #{from} to #{to} would close a cycle of projects, which IP1 forbids"
        );
        return Err(Error::invalid("related", problem));
    }
    Ok(model.add(arm::ProjectRelationship {
        relation_type,
        description: None,
        relating_project: relating,
        related_project: related,
    }))
}

/// Whether relationships lead from one project to another.
///
/// Take a chain of 100,000 projects, and a new project that is to go before or after it. A search from the chain's side
/// walks all of it, and one from the new project ends at once. So two searches take turns, forwards from `from` and
/// backwards from `to`, and the one at the newer project goes first.
///
/// If one comes to a project that the other has reached, there is a way. If one runs out of projects, it has seen all
/// that it can reach, and the other's start was not among them, so there is none.
fn leads_to(model: &arm::Model, from: Ref<arm::Project>, to: Ref<arm::Project>) -> bool {
    let mut active = Search::new(from, Direction::Forwards);
    let mut waiting = Search::new(to, Direction::Backwards);
    if to > from {
        std::mem::swap(&mut active, &mut waiting);
    }
    while let Some(project) = active.pending.pop() {
        if waiting.reached.contains(&project) {
            return true;
        }
        active.follow(model, project);
        if active.pending.is_empty() {
            break;
        }
        std::mem::swap(&mut active, &mut waiting);
    }
    false
}

enum Direction {
    /// From the relating project to the related one.
    Forwards,
    Backwards,
}

struct Search {
    direction: Direction,
    pending: Vec<Ref<arm::Project>>,
    reached: HashSet<Ref<arm::Project>>,
}

impl Search {
    fn new(start: Ref<arm::Project>, direction: Direction) -> Self {
        Self {
            direction,
            pending: vec![start],
            reached: HashSet::from([start]),
        }
    }

    fn follow(&mut self, model: &arm::Model, project: Ref<arm::Project>) {
        for relationship in model.node(project).used_in::<arm::ProjectRelationship>() {
            // A relationship in the other direction gives `project` itself, which has been reached.
            let next = match self.direction {
                Direction::Forwards => relationship.related_project(),
                Direction::Backwards => relationship.relating_project(),
            };
            if let Ok(next) = next
                && self.reached.insert(next.to_ref())
            {
                self.pending.push(next.to_ref());
            }
        }
    }
}
