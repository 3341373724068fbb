//! Schema level diagrams (D.6).

use expressc_resolve::ir::{InterfaceKind, Library, SchemaId};

use super::drawing::{Drawing, End, Line, Shape, Stroke, Symbol};
use super::layered::Graph;
use super::notation::summarised;
use super::star::Star;
use super::text::Text;
use crate::site::{Site, Target};

const MOST_SCHEMAS: usize = 60;
/// With more lines, those that a chain of others implies are left out.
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
    let mut schemas: Vec<_> = site.subjects.iter().copied().take(MOST_SCHEMAS).collect();
    let mut lines = Vec::new();
    for from in 0.. {
        let Some(&schema) = schemas.get(from) else { break };
        for imported in imported(library, schema) {
            if !schemas.contains(&imported) && schemas.len() < MOST_SCHEMAS {
                schemas.push(imported);
            }
            lines.extend(schemas.iter().position(|&other| other == imported).map(|to| (from, to)));
        }
    }
    let count = lines.len();
    if count > MOST_LINES {
        drop_implied(&mut lines, schemas.len());
    }
    let line = |&(from, to): &(usize, usize)| (from, to, interface(library, schemas[from], schemas[to]));
    let symbols = schemas.iter().map(|&schema| symbol(library, schema)).collect();
    Imports {
        drawing: Graph { symbols, lines: lines.iter().map(line).collect() }.arrange(),
        hidden_schemas: library.schemas.len() - schemas.len(),
        hidden_lines: count - lines.len(),
    }
}

/// One schema between those that import it and those that it imports.
pub(crate) fn imports_of(site: &Site<'_>, schema: SchemaId) -> Option<Drawing> {
    let library = site.library;
    let more = |section| move |count| (Line::default(), Symbol::more(count, Target::Here(section)));
    let importers = site.usage.importers.of(schema).iter();
    let importers = importers.map(|&from| (interface(library, from, schema), symbol(library, from)));
    let imported = imported(library, schema)
        .into_iter()
        .map(|to| (Line { above: listed(library, schema, to), ..interface(library, schema, to) }, symbol(library, to)));
    let star = Star {
        left: summarised(importers, MOST_ROWS, more("importers")),
        right: summarised(imported, MOST_ROWS, more("imports")),
        ..Star::new(Symbol { target: None, ..symbol(library, schema) })
    };
    Some(star.arrange()).filter(|drawing| !drawing.routes.is_empty())
}

fn symbol(library: &Library, schema: SchemaId) -> Symbol {
    Symbol::new(Shape::Schema, &library[schema].name, Some(Target::Schema(schema)))
}

/// Each once.
fn imported(library: &Library, schema: SchemaId) -> Vec<SchemaId> {
    let mut seen = rustc_hash::FxHashSet::from_iter([schema]);
    library[schema].interfaces.iter().map(|interface| interface.schema).filter(|&other| seen.insert(other)).collect()
}

fn interface(library: &Library, from: SchemaId, to: SchemaId) -> Line {
    let uses = library[from].interfaces.iter().any(|clause| clause.schema == to && clause.kind == InterfaceKind::Use);
    Line::new(if uses { Stroke::Normal } else { Stroke::Dashed }, End::Circle)
}

/// The names that are imported. Empty if the whole schema is.
fn listed(library: &Library, from: SchemaId, to: SchemaId) -> Text {
    let clauses = library[from].interfaces.iter().filter(|clause| clause.schema == to);
    let lists: Option<Vec<_>> = clauses.map(|clause| clause.items.as_ref()).collect();
    let imports: Vec<_> = lists.into_iter().flatten().flatten().collect();
    let names = imports.into_iter().map(|import| match (&library.head(import.item).name, &import.alias) {
        (name, Some(alias)) => format!("{name} > {alias}"),
        (name, None) => name.clone(),
    });
    let names = summarised(names, MOST_NAMES, |count| format!("and {count} more"));
    Text(names.iter().flat_map(|name| Text::within(name, 48).0).collect())
}

/// Leaves every schema reachable from all that reached it before.
fn drop_implied(lines: &mut Vec<(usize, usize)>, schemas: usize) {
    for position in (0..lines.len()).rev() {
        let (from, to) = lines.remove(position);
        let (mut reached, mut pending) = (vec![false; schemas], vec![from]);
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut reached[next], true) {
                pending.extend(lines.iter().filter(|line| line.0 == next).map(|line| line.1));
            }
        }
        if !reached[to] {
            lines.insert(position, (from, to));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_implied_lines_are_dropped() {
        let mut lines = vec![(0, 1), (0, 2), (1, 2), (2, 3), (3, 2)];
        super::drop_implied(&mut lines, 4);
        assert_eq!(lines, [(0, 1), (1, 2), (2, 3), (3, 2)]);
    }
}
