//! What a file holds besides its header and its instances, kept so that it can be written back.

use std::collections::BTreeMap;

/// All text is in the bytes of the file.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The ANCHOR and REFERENCE sections: the keyword and the entries of each.
    pub entry_sections: Vec<(&'static str, Vec<Vec<u8>>)>,
    /// Each with the index of the record that it stands before, in order. From the end of the last section on, that
    /// is `u32::MAX`, so that new records join that section. There are none if no file was read.
    pub marks: Vec<(u32, Mark)>,
    /// The DATA sections that were read.
    pub sections: Vec<super::SectionStart>,
    /// The text of each record that could not be parsed.
    pub unparsed: BTreeMap<u32, Vec<u8>>,
    /// The SIGNATURE sections, whole.
    pub signatures: Vec<Vec<u8>>,
    /// What follows the end of the exchange structure.
    pub trailer: Vec<u8>,
}

/// Something that stands between records.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The opening of a DATA section, with its parameters.
    Section(Vec<u8>),
    SectionEnd,
    /// Text that is no record, and has no legible name.
    Stray(Vec<u8>),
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
        let strays = self.marks.iter().filter_map(|(_, mark)| match mark {
            Mark::Stray(text) => Some(text),
            _ => None,
        });
        let entries = self.entry_sections.iter().flat_map(|(_, entries)| entries);
        entries
            .chain(strays)
            .chain(self.unparsed.values())
            .chain([&self.trailer])
            .map(Vec::as_slice)
    }
}
