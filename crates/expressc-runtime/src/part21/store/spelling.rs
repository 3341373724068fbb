//! The text of records as their file has it, for reports to show.

use super::Store;

/// The text of some of the records of one block.
#[derive(Clone, Debug, Default)]
pub struct Spellings {
    /// The index in the store of the block's first record.
    pub first_record: u32,
    text: Vec<u8>,
    /// In the order of the records. Each text starts where the one before ends.
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// Counted from the block's first record.
    record: u32,
    end: u32,
}

impl Spellings {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// `record` counts from the block's first record.
    pub fn push(&mut self, record: u32, text: &[u8]) {
        self.text.extend_from_slice(text);
        let end = self.text.len() as u32;
        self.entries.push(Entry { record, end });
    }

    fn find(&self, record: u32) -> Option<&[u8]> {
        let position = self
            .entries
            .binary_search_by_key(&record, |entry| entry.record)
            .ok()?;
        let start = match position {
            0 => 0,
            _ => self.entries[position - 1].end,
        };
        Some(&self.text[start as usize..self.entries[position].end as usize])
    }
}

impl Store {
    /// The record's text in the file, if it could not be parsed or the reader was asked to keep it.
    pub(crate) fn spelling(&self, index: u32) -> Option<&[u8]> {
        if let Some(text) = self.layout.unparsed.get(&index) {
            return Some(text);
        }
        let blocks = &self.origin.spellings;
        let started = blocks.partition_point(|block| block.first_record <= index);
        let block = blocks[..started].last()?;
        block.find(index - block.first_record)
    }
}
