//! Spells the DATA sections: their records, and what stands between them.

use std::ops::Range;

use super::value::{Unwritable, push_cell, push_list, push_name};
use super::{EntityKeywords, Keywords, push_line};
use crate::error::{Error, ErrorKind};
use crate::part21::fence::Fences;
use crate::part21::store::{Cell, Form, MAX_NESTING, Mark, Store};

pub struct Records<'a> {
    store: &'a Store,
    /// For each form, its parts in the order of writing.
    parts: Vec<Vec<WrittenPart>>,
    fences: Fences,
}

struct WrittenPart {
    keywords: EntityKeywords,
    /// Which of the record's cells are its parameters.
    cells: Range<usize>,
}

impl<'a> Records<'a> {
    pub fn new(store: &'a Store, keywords: Keywords, fences: Fences) -> Self {
        let forms = 0..store.forms().len();
        let parts = forms
            .map(|form| written_parts(store, form, keywords))
            .collect();
        Self {
            store,
            parts,
            fences,
        }
    }

    /// Pushes these records, each with the marks before it. The last record is followed by the remaining marks.
    pub fn push(&self, records: Range<u32>, out: &mut Vec<u8>) -> Result<(), Error> {
        let all_marks = &self.store.layout.marks;
        let is_new_file = all_marks.is_empty();
        if is_new_file && records.start == 0 {
            push_line(b"DATA;", out);
        }

        let passed = all_marks.partition_point(|placed| placed.before < records.start);
        let mut marks = all_marks[passed..].iter().peekable();
        for index in records.clone() {
            let mut exports = None;
            while let Some(placed) = marks.next_if(|placed| placed.before == index) {
                match &placed.mark {
                    Mark::ScopeEnd(names) => exports = Some(names.as_slice()),
                    mark => self.push_mark(mark, out),
                }
            }
            if let Err(why) = self.push_record(index, exports, out) {
                return Err(refusal(why).at(self.store.name(index)));
            }
        }

        if records.end == self.store.len() {
            for placed in marks {
                self.push_mark(&placed.mark, out);
            }
            if is_new_file {
                push_line(b"ENDSEC;", out);
            }
        }
        Ok(())
    }

    /// The text of a record that has values, without a line end. `exports` is given if it ends a scope.
    pub fn record_text(&self, index: u32, exports: Option<&[u64]>) -> Result<Vec<u8>, Error> {
        let mut text = Vec::new();
        if let Err(why) = self.push_record(index, exports, &mut text) {
            return Err(refusal(why).at(self.store.name(index)));
        }
        text.truncate(text.trim_ascii_end().len());
        Ok(text)
    }

    /// The text of one of that record's parameters.
    pub fn parameter_text(&self, index: u32, parameter: Cell) -> Result<Vec<u8>, Error> {
        let mut text = Vec::new();
        if let Err(why) = push_cell(self.store, parameter, 0, &mut text) {
            return Err(refusal(why).at(self.store.name(index)));
        }
        Ok(text)
    }

    /// The text of each record that has values, or `None` if it cannot be written.
    pub fn parsed_texts(&self) -> impl Iterator<Item = Option<Vec<u8>>> {
        let has_values = |&index: &u32| !self.store.form(index).parts().is_empty();
        let records = (0..self.store.len()).filter(has_values);
        records.map(|index| self.record_text(index, None).ok())
    }

    fn push_mark(&self, mark: &Mark, out: &mut Vec<u8>) {
        match mark {
            Mark::Section(text) | Mark::Comment(text) => push_line(text, out),
            Mark::Stray(text) => self.fences.push_line(text, out),
            Mark::SectionEnd => push_line(b"ENDSEC;", out),
            Mark::ScopeStart { name, owner } => {
                if owner.is_some_and(|owner| self.store.is_removed(owner)) {
                    return;
                }
                push_name(*name, out);
                push_line(b"=&SCOPE", out);
            }
            // It is written as part of the record that owns the scope.
            Mark::ScopeEnd(_) => {}
        }
    }

    /// `exports` is given if the record ends a scope.
    #[inline]
    fn push_record(
        &self,
        index: u32,
        exports: Option<&[u64]>,
        out: &mut Vec<u8>,
    ) -> Result<(), Unwritable> {
        let form = self.store.form_of(index).0 as usize;
        let is_complex = match self.store.forms()[form] {
            Form::Simple(_) => false,
            Form::Complex(_) => true,
            Form::Removed => return Ok(()),
            Form::Unparsed => {
                if let Some(text) = self.store.layout.unparsed.get(&index) {
                    self.fences.push_line(text, out);
                }
                return Ok(());
            }
        };
        if let Some(exports) = exports {
            push_scope_end(exports, out);
        } else {
            push_name(self.store.name(index), out);
            out.push(b'=');
        }
        if is_complex {
            out.push(b'(');
        }
        let cells = self.store.cells_as_written(index);
        for part in &self.parts[form] {
            out.extend_from_slice(part.keywords.written.as_bytes());
            push_list(self.store, &cells[part.cells.clone()], 0, out)?;
        }
        if is_complex {
            out.push(b')');
        }
        out.extend_from_slice(b";\n");
        Ok(())
    }
}

/// The parts go in the order of their entities' long names, also where short names are written.
fn written_parts(store: &Store, form: usize, keywords: Keywords) -> Vec<WrittenPart> {
    let mut parts = Vec::new();
    let mut first_cell = 0;
    let mut has_unknown_part = false;
    for part in store.forms()[form].parts() {
        let keyword = store.symbol_text(part.keyword);
        let known = keywords(keyword);
        has_unknown_part |= known.is_none();
        let keywords = known.unwrap_or_else(|| EntityKeywords {
            long_name: keyword.to_owned(),
            written: keyword.to_owned(),
        });
        let cells = first_cell..first_cell + part.count as usize;
        first_cell = cells.end;
        parts.push(WrittenPart { keywords, cells });
    }
    // An unknown keyword may be a short name, and then only the file knows its place.
    let was_read = form < store.origin.form_count;
    if was_read && has_unknown_part {
        return parts;
    }
    parts.sort_by(|left, right| left.keywords.long_name.cmp(&right.keywords.long_name));
    parts
}

/// Pushes `ENDSCOPE /#1,#2/ `.
fn push_scope_end(exports: &[u64], out: &mut Vec<u8>) {
    out.extend_from_slice(b"ENDSCOPE ");
    if exports.is_empty() {
        return;
    }
    out.push(b'/');
    for (position, &name) in exports.iter().enumerate() {
        if position > 0 {
            out.push(b',');
        }
        push_name(name, out);
    }
    out.extend_from_slice(b"/ ");
}

#[cold]
fn refusal(why: Unwritable) -> Error {
    match why {
        Unwritable::NotFinite(value) => Error::new(
            ErrorKind::NotFinite,
            format!("an exchange file cannot hold the real {value}"),
        ),
        Unwritable::TooDeep => Error::new(
            ErrorKind::Limit,
            format!("lists and typed values nest deeper than the limit of {MAX_NESTING}"),
        ),
    }
}
