//! The DATA sections: which records each holds, and which schema governs it.

use std::ops::Range;

use super::Store;

/// One DATA section, such as `DATA('parts',('SHOP'));`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataSection<'s> {
    /// `None` if the section has no parameters, or faulty ones.
    pub name: Option<&'s str>,
    /// The schema that governs it, as written. `None` if the section has no parameters, or faulty ones.
    pub schema: Option<&'s str>,
    /// The indexes of its records.
    pub records: Range<u32>,
}

/// A section lasts until the next one starts, so that new records join the last.
#[derive(Clone, Debug, Default)]
pub struct SectionStart {
    pub first_record: u32,
    pub name: Option<String>,
    pub schema: Option<String>,
}

impl Store {
    /// The DATA sections in their order. There is at least one, and together they hold every record.
    pub fn data_sections(&self) -> Vec<DataSection<'_>> {
        let starts = &self.layout.sections;
        if starts.is_empty() {
            return vec![DataSection {
                name: None,
                schema: None,
                records: 0..self.len(),
            }];
        }
        let mut sections = Vec::new();
        for (position, start) in starts.iter().enumerate() {
            let end = match starts.get(position + 1) {
                Some(next) => next.first_record,
                None => self.len(),
            };
            sections.push(DataSection {
                name: start.name.as_deref(),
                schema: start.schema.as_deref(),
                records: start.first_record..end,
            });
        }
        sections
    }
}
