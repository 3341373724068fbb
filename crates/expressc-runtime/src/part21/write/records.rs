//! Spells the DATA sections: their records, and what stands between them.

use std::ops::Range;

use super::value::{Unwritable, push_list, push_name};
use super::{Rename, push_line};
use crate::error::{Error, ErrorKind};
use crate::part21::fence::Fences;
use crate::part21::store::{Form, MAX_NESTING, Mark, Store};

pub struct Records<'a> {
    store: &'a Store,
    /// By form: its parts in the order of writing.
    parts: Vec<Vec<WrittenPart>>,
    fences: Fences,
}

struct WrittenPart {
    keyword: String,
    cells: Range<usize>,
}

impl<'a> Records<'a> {
    pub fn new(store: &'a Store, rename: Rename, fences: Fences) -> Self {
        let parts = store
            .forms()
            .iter()
            .map(|form| written_parts(store, form, rename))
            .collect();
        Self {
            store,
            parts,
            fences,
        }
    }

    pub fn push(&self, records: Range<u32>, out: &mut Vec<u8>) -> Result<(), Error> {
        let marks = &self.store.layout.marks;
        if records.start == 0 && marks.is_empty() {
            push_line(b"DATA;", out);
        }
        let mut next_mark = marks.partition_point(|(before, _)| *before < records.start);
        for index in records.clone() {
            let mut exports = None;
            while let Some((_, mark)) = marks.get(next_mark).filter(|(before, _)| *before == index)
            {
                exports = self.push_mark(mark, out);
                next_mark += 1;
            }
            self.push_record(index, exports, out)
                .map_err(|why| refusal(why).at(self.store.name(index)))?;
        }
        if records.end == self.store.len() {
            for (_, mark) in &marks[next_mark..] {
                self.push_mark(mark, out);
            }
            if marks.is_empty() {
                push_line(b"ENDSEC;", out);
            }
        }
        Ok(())
    }

    /// Returns the export list if the next record ends a scope.
    fn push_mark<'m>(&self, mark: &'m Mark, out: &mut Vec<u8>) -> Option<&'m [u64]> {
        match mark {
            Mark::Section(text) => push_line(text, out),
            Mark::Stray(text) => self.fences.push_line(text, out),
            Mark::SectionEnd => push_line(b"ENDSEC;", out),
            Mark::ScopeStart {
                owner: Some(owner), ..
            } if self.store.is_removed(*owner) => {}
            Mark::ScopeStart { name, .. } => {
                push_name(*name, out);
                push_line(b"=&SCOPE", out);
            }
            Mark::ScopeEnd(exports) => return Some(exports),
        }
        None
    }

    #[inline]
    fn push_record(
        &self,
        index: u32,
        exports: Option<&[u64]>,
        out: &mut Vec<u8>,
    ) -> Result<(), Unwritable> {
        let form = self.store.form_of(index).0 as usize;
        let complex = match self.store.forms()[form] {
            Form::Simple(_) => false,
            Form::Complex(_) => true,
            Form::Unparsed | Form::Removed => {
                self.store
                    .layout
                    .unparsed
                    .get(&index)
                    .into_iter()
                    .for_each(|text| self.fences.push_line(text, out));
                return Ok(());
            }
        };
        if let Some(exports) = exports {
            push_scope_end(exports, out);
        } else {
            push_name(self.store.name(index), out);
            out.push(b'=');
        }
        if complex {
            out.push(b'(');
        }
        let cells = self.store.cells(index);
        for part in &self.parts[form] {
            out.extend_from_slice(part.keyword.as_bytes());
            push_list(self.store, &cells[part.cells.clone()], 0, out)?;
        }
        if complex {
            out.push(b')');
        }
        out.extend_from_slice(b";\n");
        Ok(())
    }
}

/// The parts go in the alphabetical order of their entities' full names, also when short names are written.
fn written_parts(store: &Store, form: &Form, rename: Rename) -> Vec<WrittenPart> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for part in form.parts() {
        let held = store.symbol_text(part.keyword);
        let keyword = rename(held).unwrap_or_else(|| held.to_owned());
        let full_name = if keyword.len() >= held.len() {
            keyword.clone()
        } else {
            held.to_owned()
        };
        parts.push((
            full_name,
            WrittenPart {
                keyword,
                cells: start..start + part.count as usize,
            },
        ));
        start += part.count as usize;
    }
    parts.sort_by(|(a, _), (b, _)| a.cmp(b));
    parts.into_iter().map(|(_, part)| part).collect()
}

fn push_scope_end(exports: &[u64], out: &mut Vec<u8>) {
    out.extend_from_slice(b"ENDSCOPE ");
    for (position, &name) in exports.iter().enumerate() {
        out.push(if position == 0 { b'/' } else { b',' });
        push_name(name, out);
    }
    if !exports.is_empty() {
        out.extend_from_slice(b"/ ");
    }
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
