//! Finds the references that a store holds only as text, and so cannot change.

use super::names::mentions;
use super::{Mark, Store};

/// Text that has the name of an instance in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention {
    /// The record of that index, which could not be parsed.
    UnparsedRecord(u32),
    /// An entry of the section with that keyword.
    Entry(&'static str),
    /// Text between records.
    Stray,
    /// The export list of a scope.
    Export,
}

impl Store {
    /// What mentions a record, besides the cells of other records.
    pub(crate) fn mentions_of(&self, index: u32) -> Vec<Mention> {
        let name = self.name(index);
        let mut found = Vec::new();
        // Reading has reserved every name that is mentioned. A name that is defined twice means its first record.
        if !self.names.is_reserved(name) || self.find(name) != Some(index) {
            return found;
        }
        for (&record, text) in &self.layout.unparsed {
            if record != index && mentions(text, name) {
                found.push(Mention::UnparsedRecord(record));
            }
        }
        for section in &self.layout.entry_sections {
            if section.entries.iter().any(|entry| mentions(entry, name)) {
                found.push(Mention::Entry(section.keyword));
            }
        }
        for placed in &self.layout.marks {
            match &placed.mark {
                Mark::Stray(text) if mentions(text, name) => found.push(Mention::Stray),
                Mark::ScopeEnd(names) if names.contains(&name) => found.push(Mention::Export),
                _ => {}
            }
        }
        found.dedup();
        found
    }
}
