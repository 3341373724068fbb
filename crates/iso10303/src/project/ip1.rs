//! The informal proposition IP1 of 4.3.3: the relationships among projects form no cycle.

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, Entity, Model, Report, Untyped};

use crate::{Ref, arm, mim};

/// A longer cycle is shown by its two ends. Without a limit, the messages could take quadratic space.
const PROJECTS_SHOWN: usize = 50;
const NAME_CHARACTERS_SHOWN: usize = 40;

pub(crate) fn check_arm(model: &arm::Model, report: &mut Report) {
    let name = |id| Some(model.get(model.downcast::<arm::Project>(id)?).ok()?.name);
    check::<arm::ProjectRelationship>(model, "project_relationship", name, report);
}

pub(crate) fn check_mim(model: &mim::Model, report: &mut Report) {
    let name = |id| {
        Some(
            model
                .get(model.downcast::<mim::OrganizationalProject>(id)?)
                .ok()?
                .name
                .0,
        )
    };
    check::<mim::OrganizationalProjectRelationship>(
        model,
        "organizational_project_relationship",
        name,
        report,
    );
}

/// Blames each relationship that closes a cycle. Without those, no cycle is left.
fn check<R: Entity>(
    model: &Model<R::Schema>,
    entity: &str,
    project_name: impl Fn(Ref<AnyEntity>) -> Option<String>,
    report: &mut Report,
) {
    let mut graph = Graph::default();
    for relationship in model.all::<R>() {
        // From the record, so that a fault in another attribute does not hide a cycle.
        let parts = model.record(relationship);
        let part = parts
            .iter()
            .find(|part| part.keyword.eq_ignore_ascii_case(entity))
            .or(parts.first());
        if let Some([_, _, Untyped::Instance(from), Untyped::Instance(to), ..]) =
            part.map(|part| &part.parameters[..])
        {
            graph.link(*from, relationship.erase(), *to);
        }
    }

    let mut labels = HashMap::new();
    let mut label = |node: usize| -> String {
        let project = graph.projects[node];
        let describe = || {
            let number = model.name(project).unwrap_or_default();
            match project_name(project) {
                Some(name) if name.chars().count() <= NAME_CHARACTERS_SHOWN => {
                    format!("#{number} '{name}'")
                }
                Some(name) => format!("#{number} '{name:.NAME_CHARACTERS_SHOWN$}...'"),
                None => format!("#{number}"),
            }
        };
        labels.entry(node).or_insert_with(describe).clone()
    };
    let mut violations = Vec::new();
    graph.for_each_cycle(|relationship, cycle| {
        let hidden = cycle.len().saturating_sub(PROJECTS_SHOWN);
        let (head, tail) = cycle.split_at(cycle.len().min(PROJECTS_SHOWN / 2));
        let mut steps: Vec<_> = head.iter().map(|&node| label(node)).collect();
        steps.extend((hidden > 0).then(|| format!("({hidden} more)")));
        steps.extend(
            tail[hidden..]
                .iter()
                .chain(&cycle[..1])
                .map(|&node| label(node)),
        );
        violations.push((
            relationship,
            format!("it closes a cycle of projects: {}", steps.join(" -> ")),
        ));
    });
    violations.sort();
    for (relationship, message) in violations {
        report.add_violation(&format!("{entity}.ip1"), model.name(relationship), message);
    }
}

/// Projects by number, each with the relationships that leave it and where they lead.
#[derive(Default)]
struct Graph {
    nodes: HashMap<Ref<AnyEntity>, usize>,
    projects: Vec<Ref<AnyEntity>>,
    links: Vec<Vec<(Ref<AnyEntity>, usize)>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    OnPathAt(usize),
    Done,
}

impl Graph {
    fn link(&mut self, from: Ref<AnyEntity>, relationship: Ref<AnyEntity>, to: Ref<AnyEntity>) {
        let [from, to] = [from, to].map(|project| {
            *self.nodes.entry(project).or_insert_with(|| {
                self.projects.push(project);
                self.links.push(Vec::new());
                self.projects.len() - 1
            })
        });
        self.links[from].push((relationship, to));
    }

    /// A depth-first search on a stack of its own, which gives each link back into its path with the cycle.
    fn for_each_cycle(&self, mut found: impl FnMut(Ref<AnyEntity>, &[usize])) {
        let mut visits = vec![Visit::NotYet; self.projects.len()];
        let mut unfollowed: Vec<_> = self.links.iter().map(|links| links.iter()).collect();
        let mut path = Vec::new();
        for start in 0..visits.len() {
            if visits[start] == Visit::NotYet {
                visits[start] = Visit::OnPathAt(0);
                path.push(start);
            }
            while let Some(&node) = path.last() {
                let Some(&(relationship, next)) = unfollowed[node].next() else {
                    visits[node] = Visit::Done;
                    path.pop();
                    continue;
                };
                match visits[next] {
                    Visit::NotYet => {
                        visits[next] = Visit::OnPathAt(path.len());
                        path.push(next);
                    }
                    Visit::OnPathAt(position) => found(relationship, &path[position..]),
                    Visit::Done => {}
                }
            }
        }
    }
}
