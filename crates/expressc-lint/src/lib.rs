//! Finds what is valid in a schema, but probably not meant. Each lint is a pass over the IR, in a file of its own.
//!
//! This crate is internal to expressc, and may change in any release.

mod allow;
mod imports;
mod impossible;
mod loop_index;
mod variables;
mod walk;

use expressc_load::Loaded;
use expressc_resolve::ir::{Item, Library, SchemaId};
use expressc_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

/// Adds the warnings about the given schemas to the diagnostics. What those import is not judged.
///
/// A schema with a fault is left out, since a name in faulty text does not count as a use.
pub fn lint(loaded: &mut Loaded) {
    let library = &loaded.library;
    let mut declarations: FxHashMap<SchemaId, Vec<Item>> = FxHashMap::default();
    for &schema in &loaded.given {
        if !has_fault(library, schema, &loaded.diagnostics) {
            declarations.insert(schema, Vec::new());
        }
    }
    for item in library.items() {
        if let Some(items) = declarations.get_mut(&library.head(item).schema) {
            items.push(item);
        }
    }
    // A missing schema further up the imports leaves faults without diagnostics of their own.
    declarations.retain(|_, items| !items.iter().any(|&item| walk::has_fault(library, item)));

    let mut warnings = imports::check(library, &declarations);
    // A string that names nothing relies on nothing.
    let void_strings = loaded
        .diagnostics
        .iter()
        .filter(|each| each.code == Code::UnknownTypeString);
    let void_strings: Vec<Span> = void_strings.map(|each| each.span).collect();
    warnings.retain(|warning| allow::holding(&void_strings, warning.span).is_none());
    warnings.extend(impossible::check(library, &declarations));
    for &item in declarations.values().flatten() {
        variables::check(library, item, &mut warnings);
        loop_index::check(library, item, &mut warnings);
    }
    allow::apply(library, &loaded.given, &mut warnings);

    loaded.diagnostics.extend(warnings);
    loaded
        .diagnostics
        .sort_by_key(|each| (each.span, each.code));
}

/// Drops the warnings that have one of these codes. An error cannot be allowed.
pub fn allow(diagnostics: &mut Vec<Diagnostic>, codes: &[Code]) {
    diagnostics.retain(|each| each.is_error() || !codes.contains(&each.code));
}

/// The code that a user has named, or else a message for them.
pub fn code_named(name: &str) -> Result<Code, String> {
    if let Some(code) = Code::named(name) {
        return Ok(code);
    }
    let known = Code::ALL.iter().map(|code| code.as_str());
    Err(match expressc_syntax::closest(name, known) {
        Some(meant) => format!("there is no code `{name}`; did you mean `{meant}`?"),
        None => format!("there is no code `{name}`"),
    })
}

/// `diagnostics` are in the order of the text.
fn has_fault(library: &Library, schema: SchemaId, diagnostics: &[Diagnostic]) -> bool {
    let span = library[schema].span;
    let before = diagnostics.partition_point(|each| each.span.start < span.start);
    diagnostics[before..]
        .iter()
        .take_while(|each| each.span.start <= span.end)
        .any(|each| each.is_error() || each.confined)
}
