//! What a file holds besides its header and its instances, kept so that it can be written back.

use std::collections::BTreeMap;

/// All text is in the bytes of the file.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The entries of the ANCHOR section, if there is one.
    pub anchors: Option<Vec<Vec<u8>>>,
    /// The entries of the REFERENCE section, if there is one.
    pub references: Option<Vec<Vec<u8>>>,
    /// Each with the index of the record that it stands before, in order.
    pub marks: Vec<(u32, Mark)>,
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
    /// Text that is no record, and has no legible name.
    Stray(Vec<u8>),
    /// `#name=&SCOPE`. The record of that name comes after those in its scope, unless the scope is never closed.
    ScopeStart { name: u64, owner: Option<u32> },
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
        let entries = self.anchors.iter().chain(&self.references).flatten();
        entries.chain(strays).chain(self.unparsed.values()).chain([&self.trailer]).map(Vec::as_slice)
    }
}
