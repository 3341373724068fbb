//! Schema level diagrams (D.6).

use std::collections::VecDeque;

use expressc_resolve::ir::{InterfaceKind, Library, SchemaId};
use rustc_hash::FxHashSet;

use super::drawing::{Drawing, End, Line, Shape, Stroke, Symbol};
use super::graph::Graph;
use super::notation::{summarised, summarised_rows};
use super::sheet::whole;
use super::star::{Row, Star};
use super::text::Text;
use crate::site::{Site, Target};

const MOST_SCHEMAS: usize = 60;
/// With more lines, only the first that leads to each schema is drawn.
const MOST_LINES: usize = 40;
/// On each side of one schema.
const MOST_ROWS: usize = 12;
/// In the label of one line.
const MOST_NAMES: usize = 3;
const LABEL_COLUMNS: usize = 48;

pub(crate) struct Imports {
    pub drawing: Drawing,
    pub hidden_schemas: usize,
    /// Among the schemas that are drawn.
    pub hidden_lines: usize,
}

struct Reached {
    schema: SchemaId,
    /// The number of imports that lead to it from a subject.
    distance: usize,
}

/// The schemas that are nearest to the subjects of the site, and their interfaces.
pub(crate) fn all_imports(site: &Site<'_>) -> Imports {
    let library = site.library;
    let drawn = nearest(site);
    let mut graph = Graph::default();
    for (from, &Reached { schema, .. }) in drawn.iter().enumerate() {
        graph.add(symbol(library, schema));
        for source in imported(library, schema) {
            if let Some(to) = drawn.iter().position(|other| other.schema == source) {
                graph.connect(from, to, interface(library, schema, source));
            }
        }
    }

    let all_lines = graph.edges.len();
    if all_lines > MOST_LINES {
        graph
            .edges
            .retain(|edge| drawn[edge.from].distance < drawn[edge.to].distance);
        let mut targets = FxHashSet::default();
        graph.edges.retain(|edge| targets.insert(edge.to));
    }
    Imports {
        hidden_schemas: library.schemas.len() - drawn.len(),
        hidden_lines: all_lines - graph.edges.len(),
        drawing: whole(graph),
    }
}

/// Breadth first, from each subject in turn.
fn nearest(site: &Site<'_>) -> Vec<Reached> {
    let mut found: Vec<Reached> = Vec::new();
    for &schema in site.subjects {
        let mut pending = VecDeque::from([Reached {
            schema,
            distance: 0,
        }]);
        while let Some(next) = pending.pop_front() {
            if found.len() == MOST_SCHEMAS {
                return found;
            }
            if found.iter().any(|known| known.schema == next.schema) {
                continue;
            }
            let distance = next.distance + 1;
            for schema in imported(site.library, next.schema) {
                pending.push_back(Reached { schema, distance });
            }
            found.push(next);
        }
    }
    found
}

/// One schema between those that import it and those that it imports.
pub(crate) fn imports_of(site: &Site<'_>, schema: SchemaId) -> Option<Drawing> {
    let library = site.library;
    let importers = site.usage.importers.of(schema).iter().map(|&importer| {
        let line = interface(library, importer, schema);
        Row::new(line, symbol(library, importer))
    });
    let sources = imported(library, schema).into_iter().map(|source| {
        let mut line = interface(library, schema, source);
        line.above = listed_names(library, schema, source);
        Row::new(line, symbol(library, source))
    });

    let mut star = Star::new(Symbol::new(Shape::Schema, &library[schema].name, None));
    star.left = summarised_rows(importers, MOST_ROWS, "importers");
    star.right = summarised_rows(sources, MOST_ROWS, "imports");
    star.arrange()
}

fn symbol(library: &Library, schema: SchemaId) -> Symbol {
    let target = Some(Target::Schema(schema));
    Symbol::new(Shape::Schema, &library[schema].name, target)
}

/// The other schemas that it has an interface to, each once.
fn imported(library: &Library, schema: SchemaId) -> Vec<SchemaId> {
    let mut sources = Vec::new();
    for interface in &library[schema].interfaces {
        if interface.schema != schema && !sources.contains(&interface.schema) {
            sources.push(interface.schema);
        }
    }
    sources
}

fn interface(library: &Library, from: SchemaId, to: SchemaId) -> Line {
    let mut clauses = library[from].interfaces.iter();
    let uses = clauses.any(|clause| clause.schema == to && clause.kind == InterfaceKind::Use);
    let stroke = if uses { Stroke::Normal } else { Stroke::Dashed };
    Line::new(stroke, End::Circle)
}

/// The names that are imported. Empty if the whole schema is.
fn listed_names(library: &Library, from: SchemaId, to: SchemaId) -> Text {
    let mut names = Vec::new();
    for clause in &library[from].interfaces {
        if clause.schema != to {
            continue;
        }
        let Some(imports) = &clause.items else {
            return Text::default();
        };
        for import in imports {
            let name = &library.head(import.item).name;
            names.push(match &import.alias {
                Some(alias) => format!("{name} > {alias}"),
                None => name.clone(),
            });
        }
    }
    let more = |count| format!("and {count} more");
    let mut label = Text::default();
    for name in summarised(names.into_iter(), MOST_NAMES, more) {
        label.append(Text::within(&name, LABEL_COLUMNS));
    }
    label
}
