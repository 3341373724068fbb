//! What a file holds besides its header and its instances, kept so that it can be written back.

use std::collections::BTreeMap;

use super::{Place, SectionStart};

/// All text is in the bytes of the file.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Stray bytes before the start of the exchange structure.
    pub leader: Vec<u8>,
    pub entry_sections: Vec<EntrySection>,
    /// In the order of the file. There are none if no file was read.
    pub marks: Vec<PlacedMark>,
    /// The DATA sections that were read.
    pub sections: Vec<SectionStart>,
    /// The text of each record that could not be parsed.
    pub unparsed: BTreeMap<u32, Vec<u8>>,
    /// The original cells of each record whose references into the file were replaced by what they lead to.
    pub cells_as_written: BTreeMap<u32, Place>,
    /// The SIGNATURE sections, whole.
    pub signatures: Vec<Vec<u8>>,
    /// What follows the end of the exchange structure.
    pub trailer: Vec<u8>,
}

/// An ANCHOR or a REFERENCE section.
#[derive(Clone, Debug)]
pub struct EntrySection {
    pub keyword: &'static str,
    pub entries: Vec<Vec<u8>>,
}

#[derive(Clone, Debug)]
pub struct PlacedMark {
    /// The index of the record that it stands before, or [`AFTER_ALL`](Self::AFTER_ALL).
    pub before: u32,
    pub mark: Mark,
}

impl PlacedMark {
    /// The place of the last section's end and of what follows it, so that new records join that section.
    pub const AFTER_ALL: u32 = u32::MAX;
}

/// Something that stands between records.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The opening of a DATA section, with its parameters.
    Section(Vec<u8>),
    SectionEnd,
    /// Text that is no record, and has no legible name.
    Stray(Vec<u8>),
    /// A comment that may have swallowed statements. No other comment is kept.
    Comment(Vec<u8>),
    /// `#name=&SCOPE`. The record of that name comes after those in its scope, unless the scope is never closed.
    ScopeStart {
        name: u64,
        owner: Option<u32>,
    },
    /// The next record owns a scope, and exports these names from it.
    ScopeEnd(Vec<u64>),
}

impl Layout {
    /// The texts that may mention instance names without the store knowing.
    pub fn opaque_texts(&self) -> impl Iterator<Item = &[u8]> {
        let entries = self
            .entry_sections
            .iter()
            .flat_map(|section| &section.entries);
        let strays = self.marks.iter().filter_map(|placed| match &placed.mark {
            Mark::Stray(text) => Some(text),
            _ => None,
        });
        entries
            .chain(strays)
            .chain(self.unparsed.values())
            .chain([&self.leader, &self.trailer])
            .map(Vec::as_slice)
    }
}
