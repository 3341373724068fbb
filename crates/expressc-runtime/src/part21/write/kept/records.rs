//! The splices for the records that were changed, removed or added.

use std::collections::BTreeSet;
use std::ops::Range;

use super::splice::{self, Splice};
use crate::error::Error;
use crate::part21::fence::Fences;
use crate::part21::read::locate::{self, Located, Role};
use crate::part21::state::Section;
use crate::part21::store::{Comparison, Kept, KeptText, Mark, Original, Piece, Store};
use crate::part21::write::Keywords;
use crate::part21::write::records::Records;

pub fn splices(store: &Store, kept: &Kept, keywords: Keywords) -> Result<Vec<Splice>, Error> {
    let mut splicer = Splicer {
        store,
        kept,
        records: Records::new(store, keywords, Fences::new(store)),
        removed_scopes: removed_scopes(store),
        splices: Vec::new(),
        removed: Vec::new(),
    };
    for piece in kept.text.pieces() {
        if !splicer.may_have_edits(piece) {
            continue;
        }
        for statement in locate::statements(piece) {
            splicer.visit(&statement)?;
        }
    }
    splicer.add_new_records()?;
    let mut splices = splicer.splices;
    splices.extend(splice::removals(&kept.text, splicer.removed));
    Ok(splices)
}

/// The `#name=&SCOPE` of each removed owner, as the index of the next record and that name.
fn removed_scopes(store: &Store) -> BTreeSet<(u32, u64)> {
    let mut scopes = BTreeSet::new();
    for placed in &store.layout.marks {
        if let Mark::ScopeStart { name, owner } = placed.mark
            && owner.is_some_and(|owner| store.is_removed(owner))
        {
            scopes.insert((placed.before, name));
        }
    }
    scopes
}

struct Splicer<'a> {
    store: &'a Store,
    kept: &'a Kept,
    records: Records<'a>,
    removed_scopes: BTreeSet<(u32, u64)>,
    splices: Vec<Splice>,
    /// The statements to remove, in order.
    removed: Vec<Range<usize>>,
}

impl Splicer<'_> {
    fn may_have_edits(&self, piece: &Piece) -> bool {
        let Some(parsing) = &piece.parsing else {
            return false;
        };
        let records = &parsing.records;
        let mut edited = self.kept.originals.range(records.clone());
        // A scope that starts at the end of the piece stands before a record of the next one.
        let places_of_scopes = (records.start, 0)..=(records.end, u64::MAX);
        let mut scopes = self.removed_scopes.range(places_of_scopes);
        edited.next().is_some() || scopes.next().is_some()
    }

    fn visit(&mut self, statement: &Located) -> Result<(), Error> {
        let index = statement.record;
        match statement.role {
            Role::ScopeStart(name) if self.removed_scopes.contains(&(index, name)) => {
                self.remove(statement);
            }
            Role::Record if self.store.is_removed(index) => self.remove(statement),
            Role::Record => {
                if let Some(original) = self.kept.originals.get(&index) {
                    self.change(statement, original)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn remove(&mut self, statement: &Located) {
        if statement.suspect_comments.is_empty() {
            self.removed.push(statement.range.clone());
        } else {
            self.splices.push(Splice::of_statement(statement, b""));
        }
    }

    /// Replaces the parameters that differ from the original's, or else the whole record.
    fn change(&mut self, statement: &Located, original: &Original) -> Result<(), Error> {
        let index = statement.record;
        let cells = self.store.cells_as_written(index);
        let comparison = Comparison {
            left: self.store,
            right: self.store,
            same_target: &|left, right| left == right,
        };
        if self.store.form_of(index) != original.form {
            return self.respell(statement);
        }
        if comparison.all_same(cells, &original.cells) {
            return Ok(());
        }
        let Some(ranges) = splice::parameter_ranges(&self.kept.text, statement, cells.len()) else {
            return self.respell(statement);
        };
        for (position, range) in ranges.into_iter().enumerate() {
            if !comparison.same(cells[position], original.cells[position]) {
                let text = self.records.parameter_text(index, cells[position])?;
                self.splices.push(Splice { range, text });
            }
        }
        Ok(())
    }

    fn respell(&mut self, statement: &Located) -> Result<(), Error> {
        let exports = statement.exports.as_deref();
        let text = self.records.record_text(statement.record, exports)?;
        self.splices.push(Splice::of_statement(statement, &text));
        Ok(())
    }

    fn add_new_records(&mut self) -> Result<(), Error> {
        let mut lines = Vec::new();
        for index in self.kept.record_count..self.store.len() {
            if !self.store.is_removed(index) {
                lines.push(self.records.record_text(index, None)?);
            }
        }
        if lines.is_empty() {
            return Ok(());
        }
        let text = &self.kept.text;
        let position = match end_of_data(text) {
            Some(position) => position,
            None => {
                lines.insert(0, b"DATA;".to_vec());
                lines.push(b"ENDSEC;".to_vec());
                end_of_structure(text)
            }
        };
        let splice = Splice::of_new_lines(text, position, &lines);
        self.splices.push(splice);
        Ok(())
    }
}

fn statements_backwards(text: &KeptText) -> impl Iterator<Item = Located> {
    let pieces = text.pieces().iter().rev();
    pieces.flat_map(|piece| locate::statements(piece).into_iter().rev())
}

/// The position of the statement that ends the last DATA section, or of the end of a file that is cut short in it.
fn end_of_data(text: &KeptText) -> Option<usize> {
    for statement in statements_backwards(text) {
        if statement.section_after == Section::Data {
            return Some(text.end());
        }
        if statement.section_before == Section::Data {
            return Some(statement.range.start);
        }
    }
    None
}

/// The position of `END-ISO-10303-21;`, or of the end of a file that lacks it.
fn end_of_structure(text: &KeptText) -> usize {
    match statements_backwards(text).next() {
        Some(last) if last.section_after == Section::End => last.range.start,
        _ => text.end(),
    }
}
