//! The informal proposition IP1 of ISO/TS 10303-1061, 4.3.3: the relationships among projects form no cycle.
//!
//! The standard states it in prose, so no table has it. It lives here because both the command line and the crate
//! `iso10303` check it, and the command line has no generated code.
//!
//! A depth-first search follows the relationships from project to project. One that leads back to a project on the
//! current path closes a cycle, and is blamed. Every cycle holds such a relationship, so without them none is left.

use rustc_hash::FxHashMap;

use super::Options;
use crate::dictionary::{Attr, Dictionary, Ty};
use crate::express::Definition;
use crate::finding::{Finding, FindingKind, Severity};
use crate::population::Population;
use crate::store::{Cell, Parameter};

/// A longer cycle is shown by its two ends. Without a limit, the messages could take quadratic space.
const PROJECTS_SHOWN: usize = 50;
const NAME_CHARACTERS_SHOWN: usize = 40;

/// What one of the module's two schemas calls a relationship between projects.
struct Names {
    schema: &'static str,
    entity: &'static str,
    from: &'static str,
    to: &'static str,
}

const NAMES: [Names; 2] = [
    Names {
        schema: "project_arm",
        entity: "project_relationship",
        from: "relating_project",
        to: "related_project",
    },
    Names {
        schema: "project_mim",
        entity: "organizational_project_relationship",
        from: "relating_organizational_project",
        to: "related_organizational_project",
    },
];

/// Those names, looked up in a dictionary.
struct Relationship {
    rule: String,
    entity: Ty,
    from: Attr,
    to: Attr,
}

impl Names {
    /// `None` unless the root schema is the module's, or is built on it.
    fn look_up(&self, dictionary: &Dictionary) -> Option<Relationship> {
        let role =
            |attribute| dictionary.role(&format!("{}.{}.{attribute}", self.schema, self.entity));
        // Spares other schemas the index of names that `role` makes.
        let mut schemas = dictionary.schemas.iter();
        if !schemas.any(|schema| schema.eq_ignore_ascii_case(self.schema)) {
            return None;
        }
        let (entity, from) = role(self.from)?;
        let (_, to) = role(self.to)?;
        Some(Relationship {
            rule: format!("{}.ip1", self.entity),
            entity,
            from,
            to,
        })
    }
}

fn relationships(dictionary: &Dictionary) -> impl Iterator<Item = Relationship> {
    NAMES.iter().filter_map(|names| names.look_up(dictionary))
}

impl Definition {
    /// The names of the informal propositions that apply to the schema.
    #[must_use]
    pub fn informal_propositions(&self) -> Vec<String> {
        relationships(self.dictionary())
            .map(|relationship| relationship.rule)
            .collect()
    }
}

impl Population {
    pub(crate) fn project_cycles(&self, options: &Options<'_>) -> Vec<Finding> {
        let mut findings = Vec::new();
        for relationship in relationships(self.dictionary()) {
            if options.is_skipped(&relationship.rule) {
                continue;
            }
            let mut own = Vec::new();
            Graph::new(self, &relationship).for_each_cycle(|record, projects| {
                own.push((record, self.describe_cycle(projects, &relationship)));
            });
            own.sort();
            for (record, message) in own {
                findings.push(Finding {
                    instance: Some(self.store().name(record)),
                    line: self.store().line(record),
                    rule: Some(relationship.rule.clone()),
                    ..Finding::new(Severity::Error, FindingKind::Where, message)
                });
            }
        }
        findings
    }

    fn describe_cycle(&self, projects: &[u32], relationship: &Relationship) -> String {
        let label = |&project: &u32| self.project_label(project, relationship);
        let (head, rest) = projects.split_at(projects.len().min(PROJECTS_SHOWN / 2));
        let (hidden, tail) = rest.split_at(projects.len().saturating_sub(PROJECTS_SHOWN));

        let mut steps: Vec<String> = head.iter().map(label).collect();
        if !hidden.is_empty() {
            steps.push(format!("({} more)", hidden.len()));
        }
        steps.extend(tail.iter().map(label));
        steps.push(label(&projects[0]));
        format!("it closes a cycle of projects: {}", steps.join(" -> "))
    }

    fn project_label(&self, project: u32, relationship: &Relationship) -> String {
        let number = self.store().name(project);
        let Some(name) = self.project_name(project, relationship) else {
            return format!("#{number}");
        };
        match name.char_indices().nth(NAME_CHARACTERS_SHOWN) {
            Some((end, _)) => format!("#{number} '{}...'", &name[..end]),
            None => format!("#{number} '{name}'"),
        }
    }

    fn project_name(&self, project: u32, relationship: &Relationship) -> Option<&str> {
        let dictionary = self.dictionary();
        let name = dictionary.attribute_named(dictionary[relationship.from].ty, "name")?;
        match self.store().view(self.parameter(project, name)?) {
            Parameter::String(text) => Some(self.store().text(text)),
            _ => None,
        }
    }

    /// Straight from the record, so that a fault in another attribute does not hide a cycle.
    fn parameter(&self, record: u32, attribute: Attr) -> Option<Cell> {
        let position = self.layout(record).shape.slot(attribute)?.position?;
        Some(self.store().cells(record)[position as usize])
    }
}

/// The projects and the relationships between them, all by their records.
#[derive(Default)]
struct Graph {
    /// Those that any relationship leaves, in the order of the relationships.
    starts: Vec<u32>,
    links: FxHashMap<u32, Vec<Link>>,
}

struct Link {
    relationship: u32,
    to: u32,
}

#[derive(Clone, Copy)]
enum Visit {
    OnPathAt(usize),
    Done,
}

impl Graph {
    fn new(population: &Population, relationship: &Relationship) -> Self {
        let mut graph = Self::default();
        for record in population.extent(relationship.entity) {
            let project = |attribute| population.parameter(record, attribute)?.as_reference();
            if let Some(from) = project(relationship.from)
                && let Some(to) = project(relationship.to)
            {
                graph.starts.push(from);
                graph.links.entry(from).or_default().push(Link {
                    relationship: record,
                    to,
                });
            }
        }
        graph
    }

    fn links_from(&self, project: u32) -> std::slice::Iter<'_, Link> {
        self.links
            .get(&project)
            .map_or(&[][..], Vec::as_slice)
            .iter()
    }

    /// Gives `found` each relationship that closes a cycle, with the projects on that cycle.
    /// The stack is our own, because a file decides its depth.
    fn for_each_cycle(&self, mut found: impl FnMut(u32, &[u32])) {
        let mut visits = FxHashMap::default();
        for &start in &self.starts {
            if visits.contains_key(&start) {
                continue;
            }
            visits.insert(start, Visit::OnPathAt(0));
            let mut path = vec![start];
            // For each project on the path.
            let mut unfollowed = vec![self.links_from(start)];
            while let Some(links) = unfollowed.last_mut() {
                let Some(link) = links.next() else {
                    unfollowed.pop();
                    if let Some(project) = path.pop() {
                        visits.insert(project, Visit::Done);
                    }
                    continue;
                };
                match visits.get(&link.to) {
                    Some(&Visit::OnPathAt(position)) => found(link.relationship, &path[position..]),
                    Some(Visit::Done) => {}
                    None => {
                        visits.insert(link.to, Visit::OnPathAt(path.len()));
                        path.push(link.to);
                        unfollowed.push(self.links_from(link.to));
                    }
                }
            }
        }
    }
}
