//! Turns instance names into record indexes, and reports names that are defined twice.
//!
//! In `#7=LINE(#9); #9=POINT();` the parser leaves the name 9 in the line's cell, since it has not met that record yet.
//! Here the cell gets the index 1. Each block's cells are linked by one thread, which only reads the table of names.

use std::collections::HashMap;

use crate::finding::{Finding, FindingKind, Severity};
use crate::part21::pipeline;
use crate::part21::read::outline::Outline;
use crate::part21::read::parse::OccurrenceName;
use crate::part21::store::{Cell, Mark, Names, Store};

pub fn link(store: &mut Store, outline: &Outline) {
    index_names(store);
    let externals = external_cells(store, outline);
    let names = &store.names;
    let resolve = |name| match names.find(name) {
        Some(record) => Some(Cell::reference(record)),
        None => externals.get(&name).copied(),
    };
    let blocks = &mut store.segments[..outline.symbols.len()];
    let dangling = pipeline::map(blocks, |(number, segment)| {
        segment.link(&outline.symbols[number], resolve)
    });
    for name in dangling.into_iter().flatten() {
        store.names.reserve(name);
    }
    reserve_other_mentions(store);
}

fn index_names(store: &mut Store) {
    let (names, duplicates) = Names::index(&store.records);
    store.names = names;
    for duplicate in duplicates {
        let name = store.name(duplicate.later);
        let place = match store.line(duplicate.first) {
            Some(line) => format!(" on line {line}"),
            None => String::new(),
        };
        let message = format!("#{name} is already defined{place}; references go to that instance");
        let mut finding = Finding::new(Severity::Error, FindingKind::Syntax, message);
        finding.instance = Some(name);
        finding.line = store.line(duplicate.later);
        store.findings.push(finding);
    }
}

/// The cell that stands for each instance name that the REFERENCE section defines.
fn external_cells(store: &mut Store, outline: &Outline) -> HashMap<u64, Cell> {
    let mut cells = HashMap::new();
    for (_, reference) in &outline.references {
        if let OccurrenceName::Entity(name) = reference.name {
            cells.insert(name, store.external(&reference.name.to_string()));
        }
    }
    cells
}

/// Keeps new records from taking a name that is mentioned outside the cells.
fn reserve_other_mentions(store: &mut Store) {
    for text in store.layout.opaque_texts() {
        store.names.reserve_mentions(text);
    }
    for placed in &store.layout.marks {
        let mentioned = match &placed.mark {
            Mark::ScopeStart { name, .. } => std::slice::from_ref(name),
            Mark::ScopeEnd(exports) => exports,
            _ => continue,
        };
        for &name in mentioned {
            store.names.reserve(name);
        }
    }
}
