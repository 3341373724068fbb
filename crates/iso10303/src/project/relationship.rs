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
        let [from, to] = [relating, related].map(|project| model.name(project).unwrap_or_default());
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

/// Searches from both ends in turn, and the newer end first, so that adding to a large plan does not walk all of it.
fn leads_to(model: &arm::Model, from: Ref<arm::Project>, to: Ref<arm::Project>) -> bool {
    let (mut this, mut other) = (Search::new(from, true), Search::new(to, false));
    if to > from {
        std::mem::swap(&mut this, &mut other);
    }
    while let Some(project) = this.pending.pop() {
        if other.reached.contains(&project) {
            return true;
        }
        this.follow(model, project);
        if this.pending.is_empty() {
            break;
        }
        std::mem::swap(&mut this, &mut other);
    }
    false
}

struct Search {
    forwards: bool,
    pending: Vec<Ref<arm::Project>>,
    reached: HashSet<Ref<arm::Project>>,
}

impl Search {
    fn new(start: Ref<arm::Project>, forwards: bool) -> Self {
        Self {
            forwards,
            pending: vec![start],
            reached: HashSet::from([start]),
        }
    }

    fn follow(&mut self, model: &arm::Model, project: Ref<arm::Project>) {
        let relationships = model.all_referring_to::<arm::ProjectRelationship>(project);
        for link in relationships.filter_map(|relationship| model.get(relationship).ok()) {
            let next = if self.forwards {
                link.related_project
            } else {
                link.relating_project
            };
            if self.reached.insert(next) {
                self.pending.push(next);
            }
        }
    }
}
