//! Turns instance names into record indexes, and reports names that are defined twice.

use std::collections::HashMap;

use super::oddity::Site;
use crate::finding::{Finding, FindingKind, Severity};
use crate::part21::pipeline;
use crate::part21::store::{Cell, Mark, Names, Store, Symbol};

/// `symbols` translates those of each segment, and `external` has the names that the REFERENCE section defines.
pub fn link(store: &mut Store, symbols: &[Vec<Symbol>], external: &[(u64, Site)]) {
    index_names(store);
    let external = define_external(store, external);
    let names = &store.names;
    let resolve = |name| {
        names
            .find(name)
            .map(Cell::reference)
            .or_else(|| external.get(&name).copied())
    };
    let dangling = pipeline::map(&mut store.segments[..symbols.len()], |(at, segment)| {
        segment.link(&symbols[at], resolve)
    });
    dangling
        .into_iter()
        .flatten()
        .for_each(|name| store.names.reserve(name));
    store
        .layout
        .opaque_texts()
        .for_each(|text| store.names.reserve_mentions(text));
    for (_, mark) in &store.layout.marks {
        match mark {
            Mark::ScopeStart { name, .. } => store.names.reserve(*name),
            Mark::ScopeEnd(exports) => exports.iter().for_each(|&name| store.names.reserve(name)),
            Mark::Section(_) | Mark::SectionEnd | Mark::Stray(_) => {}
        }
    }
}

fn index_names(store: &mut Store) {
    let mut duplicates = Vec::new();
    store.names = Names::index(&store.records, |later, first| {
        duplicates.push((later, first))
    });
    for (later, first) in duplicates {
        let name = store.name(later);
        let place = store
            .line(first)
            .map(|line| format!(" on line {line}"))
            .unwrap_or_default();
        let message = format!("#{name} is already defined{place}; references go to that instance");
        let finding = Finding::new(Severity::Error, FindingKind::Syntax, message);
        store.findings.push(Finding {
            instance: Some(name),
            line: store.line(later),
            ..finding
        });
    }
}

fn define_external(store: &mut Store, entries: &[(u64, Site)]) -> HashMap<u64, Cell> {
    let mut cells = HashMap::new();
    for &(name, site) in entries {
        if cells
            .insert(name, store.external(&format!("#{name}")))
            .is_some()
            || store.find(name).is_some()
        {
            let message =
                format!("#{name} is defined in the REFERENCE section, and also elsewhere");
            store
                .findings
                .push(site.finding(Severity::Error, FindingKind::Syntax, message));
        }
    }
    cells
}
