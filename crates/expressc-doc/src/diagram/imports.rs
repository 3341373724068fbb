//! Schema level diagrams (D.6).

use std::collections::VecDeque;

use expressc_resolve::ir::{InterfaceKind, Library, SchemaId};
use rustc_hash::FxHashSet;

use super::drawing::{Drawing, End, Line, Shape, Stroke, Symbol};
use super::layered::Graph;
use super::notation::summarised;
use super::sheet::whole;
use super::star::Star;
use super::text::Text;
use crate::site::{Site, Target};

const MOST_SCHEMAS: usize = 60;
/// With more lines, only the first that leads to each schema is drawn.
const MOST_LINES: usize = 40;
const MOST_ROWS: usize = 12;
const MOST_NAMES: usize = 3;

pub(crate) struct Imports {
    pub drawing: Drawing,
    pub hidden_schemas: usize,
    /// Among the schemas that are drawn.
    pub hidden_lines: usize,
}

/// The schemas that are nearest to the subjects of the site, and their interfaces.
pub(crate) fn all_imports(site: &Site<'_>) -> Imports {
    let library = site.library;
    let (schemas, distances): (Vec<_>, Vec<_>) = nearest(site).into_iter().unzip();
    let mut lines = Vec::new();
    for (from, &schema) in schemas.iter().enumerate() {
        let drawn = imported(library, schema)
            .into_iter()
            .filter_map(|to| schemas.iter().position(|&other| other == to));
        lines.extend(drawn.map(|to| (from, to)));
    }
    let count = lines.len();
    if count > MOST_LINES {
        let mut is_reached = vec![false; schemas.len()];
        lines.retain(|&(from, to)| {
            distances[from] < distances[to] && !std::mem::replace(&mut is_reached[to], true)
        });
    }
    let line =
        |&(from, to): &(usize, usize)| (from, to, interface(library, schemas[from], schemas[to]));
    let symbols = schemas
        .iter()
        .map(|&schema| symbol(library, schema))
        .collect();
    Imports {
        drawing: whole(Graph {
            symbols,
            lines: lines.iter().map(line).collect(),
        }),
        hidden_schemas: library.schemas.len() - schemas.len(),
        hidden_lines: count - lines.len(),
    }
}

/// Breadth first from each subject in turn, with the number of imports that lead to it.
fn nearest(site: &Site<'_>) -> Vec<(SchemaId, usize)> {
    let mut found: Vec<(SchemaId, usize)> = Vec::new();
    for &subject in site.subjects {
        let mut pending = VecDeque::from([(subject, 0)]);
        while let Some((schema, distance)) = pending.pop_front() {
            if found.len() < MOST_SCHEMAS && found.iter().all(|&(other, _)| other != schema) {
                found.push((schema, distance));
                pending.extend(
                    imported(site.library, schema)
                        .into_iter()
                        .map(|next| (next, distance + 1)),
                );
            }
        }
    }
    found
}

/// One schema between those that import it and those that it imports.
pub(crate) fn imports_of(site: &Site<'_>, schema: SchemaId) -> Option<Drawing> {
    let library = site.library;
    let more = |section| move |count| (Line::default(), Symbol::more(count, Target::Here(section)));
    let importers = site.usage.importers.of(schema).iter();
    let importers =
        importers.map(|&from| (interface(library, from, schema), symbol(library, from)));
    let imported = imported(library, schema).into_iter().map(|to| {
        (
            Line {
                above: listed(library, schema, to),
                ..interface(library, schema, to)
            },
            symbol(library, to),
        )
    });
    let star = Star {
        left: summarised(importers, MOST_ROWS, more("importers")),
        right: summarised(imported, MOST_ROWS, more("imports")),
        ..Star::new(Symbol {
            target: None,
            ..symbol(library, schema)
        })
    };
    Some(star.arrange()).filter(|drawing| !drawing.routes.is_empty())
}

fn symbol(library: &Library, schema: SchemaId) -> Symbol {
    Symbol::new(
        Shape::Schema,
        &library[schema].name,
        Some(Target::Schema(schema)),
    )
}

/// Each once.
fn imported(library: &Library, schema: SchemaId) -> Vec<SchemaId> {
    let mut seen = FxHashSet::from_iter([schema]);
    library[schema]
        .interfaces
        .iter()
        .map(|interface| interface.schema)
        .filter(|&other| seen.insert(other))
        .collect()
}

fn interface(library: &Library, from: SchemaId, to: SchemaId) -> Line {
    let uses = library[from]
        .interfaces
        .iter()
        .any(|clause| clause.schema == to && clause.kind == InterfaceKind::Use);
    Line::new(
        if uses { Stroke::Normal } else { Stroke::Dashed },
        End::Circle,
    )
}

/// The names that are imported. Empty if the whole schema is.
fn listed(library: &Library, from: SchemaId, to: SchemaId) -> Text {
    let clauses = library[from]
        .interfaces
        .iter()
        .filter(|clause| clause.schema == to);
    let lists: Option<Vec<_>> = clauses.map(|clause| clause.items.as_ref()).collect();
    let imports: Vec<_> = lists.into_iter().flatten().flatten().collect();
    let names =
        imports.into_iter().map(
            |import| match (&library.head(import.item).name, &import.alias) {
                (name, Some(alias)) => format!("{name} > {alias}"),
                (name, None) => name.clone(),
            },
        );
    let names = summarised(names, MOST_NAMES, |count| format!("and {count} more"));
    Text(
        names
            .iter()
            .flat_map(|name| Text::within(name, 48).0)
            .collect(),
    )
}
