//! The instances of an exchange file, held without regard to any schema.
//!
//! `#7=POINT('a',(1.,2.));` becomes a record of 24 bytes and five cells of 8:
//!
//! ```text
//! record   name 7, line 8, form ─▶ POINT with 2 parameters
//!          place ─▶ [string] [list] ─▶ [length 2] [1.0] [2.0]
//! ```
//!
//! Records are known by their indexes, which count from 0 in the order of the file and never change. Their cells and
//! strings lie in segments, and a *place* is the number of a segment with an offset in it.

mod cell;
mod compare;
mod constant;
mod edit;
mod form;
mod kept;
mod layout;
mod mention;
mod names;
mod origin;
mod part_order;
mod section;
mod segment;
mod spelling;
mod symbol;

use cell::tag;
pub use cell::{Cell, ListId, Parameter, TextId};
pub(crate) use compare::Comparison;
pub use constant::Constant;
use form::Forms;
pub use form::{Form, FormId, Part};
pub(crate) use kept::{Kept, KeptText, Original, Parsing, Piece, Utf16};
pub(crate) use layout::{EntrySection, Layout, Mark, PlacedMark};
pub(crate) use mention::Mention;
pub(crate) use names::Names;
use origin::Origin;
#[cfg(feature = "archives")]
pub(crate) use origin::Packing;
pub(crate) use section::SectionStart;
use segment::Place;
pub(crate) use segment::{Extent, MAX_SEGMENTS, Segment};
pub(crate) use spelling::Spellings;
pub use symbol::Symbol;
use symbol::Symbols;

use super::header::Header;
use crate::finding::{Finding, Severity};

pub(crate) const MAX_RECORDS: usize = u32::MAX as usize - 1;

/// How deep lists and typed values nest in a parameter that is read or written. It makes recursion over cells safe.
pub const MAX_NESTING: usize = 64;

/// Records, indexed in file order, with their values. Its fields are for the reader and the writer alone.
#[derive(Clone, Debug, Default)]
pub struct Store {
    pub(crate) records: Vec<Record>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) symbols: Symbols,
    pub(crate) forms: Forms,
    pub(crate) names: Names,
    pub(crate) layout: Layout,
    pub(crate) findings: Vec<Finding>,
    pub(crate) origin: Origin,
    header: Header,
    removed: usize,
    /// How often a record has been replaced or removed.
    revision: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub name: u64,
    /// Where its cells start.
    pub place: Place,
    pub form: FormId,
    /// From 1. It is 0 for a record that was not read from a file.
    pub line: u32,
}

#[expect(
    clippy::len_without_is_empty,
    reason = "its length counts removed records"
)]
impl Store {
    /// The number of indexes, those of removed records included.
    #[inline]
    pub fn len(&self) -> u32 {
        self.records.len() as u32
    }

    /// The number of records in the DATA sections: unparsed ones count, removed ones do not.
    pub fn record_count(&self) -> usize {
        self.records.len() - self.removed
    }

    /// The instance name: 26 for `#26`.
    #[inline]
    pub fn name(&self, index: u32) -> u64 {
        self.records[index as usize].name
    }

    /// The line on which the record starts, from 1, if it was read from a file.
    #[inline]
    pub fn line(&self, index: u32) -> Option<u32> {
        match self.records[index as usize].line {
            0 => None,
            line => Some(line),
        }
    }

    #[inline]
    pub fn form_of(&self, index: u32) -> FormId {
        self.records[index as usize].form
    }

    #[inline]
    pub fn forms(&self) -> &[Form] {
        self.forms.all()
    }

    #[inline]
    pub(crate) fn form(&self, index: u32) -> &Form {
        &self.forms()[self.form_of(index).0 as usize]
    }

    #[inline]
    pub(crate) fn is_removed(&self, index: u32) -> bool {
        self.removed > 0 && matches!(self.form(index), Form::Removed)
    }

    /// It stays the same for as long as no record is replaced or removed.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    /// The parameters of all the record's parts, one part after the other.
    #[inline]
    pub fn cells(&self, index: u32) -> &[Cell] {
        let record = &self.records[index as usize];
        &self.cells_from(record.place)[..self.forms.cell_count(record.form)]
    }

    /// One of [`cells`](Self::cells), which the record must have.
    #[inline]
    pub(crate) fn cell(&self, index: u32, position: u32) -> Cell {
        let place = self.records[index as usize].place;
        self.segments[place.segment()].cells[place.offset() + position as usize]
    }

    /// The same as `cells`, but with the names of the REFERENCE section where [`cells`](Self::cells) has what they lead to.
    #[inline]
    pub(crate) fn cells_as_written(&self, index: u32) -> &[Cell] {
        let cells = self.cells(index);
        match self.layout.cells_as_written.get(&index) {
            Some(&place) => &self.cells_from(place)[..cells.len()],
            None => cells,
        }
    }

    /// The first record of that name, unless it has been removed.
    pub fn find(&self, name: u64) -> Option<u32> {
        let index = self.names.find(name)?;
        if self.is_removed(index) {
            return None;
        }
        Some(index)
    }

    /// Unpacks a cell.
    #[inline]
    pub fn view(&self, cell: Cell) -> Parameter {
        let payload = cell.payload();
        match cell.tag() {
            tag::UNSET => Parameter::Unset,
            tag::DERIVED => Parameter::Derived,
            tag::INTEGER => Parameter::Integer(cell::sign_extend(payload)),
            tag::WIDE_INTEGER => Parameter::Integer(self.wide(Place(payload)) as i64),
            tag::STRING => Parameter::String(TextId(payload)),
            tag::BINARY => Parameter::Binary(TextId(payload)),
            tag::REFERENCE => Parameter::Reference(payload as u32),
            tag::EXTERNAL => Parameter::External(TextId(payload)),
            tag::LIST => Parameter::List(ListId(payload)),
            tag::TYPED => {
                let run = self.cells_from(Place(payload));
                let keyword = Symbol(run[0].payload() as u32);
                Parameter::Typed(keyword, run[1])
            }
            tag::ENUMERATION => Parameter::Enumeration(Symbol(payload as u32)),
            tag::NAME => Parameter::Dangling(payload),
            tag::WIDE_NAME => Parameter::Dangling(self.wide(Place(payload))),
            _ => Parameter::Real(f64::from_bits(cell.bits())),
        }
    }

    #[inline]
    pub fn text(&self, id: TextId) -> &str {
        let place = Place(id.0);
        self.segments[place.segment()].text(place.offset())
    }

    #[inline]
    pub fn list(&self, id: ListId) -> &[Cell] {
        let run = self.cells_from(Place(id.0));
        let length = run[0].payload() as usize;
        &run[1..][..length]
    }

    /// The text of a cell that is a string.
    pub(crate) fn as_string(&self, cell: Cell) -> Option<&str> {
        match self.view(cell) {
            Parameter::String(text) => Some(self.text(text)),
            _ => None,
        }
    }

    /// The elements of a cell that is a list.
    pub(crate) fn as_list(&self, cell: Cell) -> Option<&[Cell]> {
        match self.view(cell) {
            Parameter::List(list) => Some(self.list(list)),
            _ => None,
        }
    }

    /// In upper case, without dots. A user-defined keyword keeps its `!`.
    #[inline]
    pub fn symbol_text(&self, symbol: Symbol) -> &str {
        self.symbols.text(symbol)
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.count()
    }

    /// Visits the index of each record that `cell` refers to, through lists and typed values.
    #[inline(always)]
    pub fn for_each_reference(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        match cell.tag() {
            tag::REFERENCE => visit(cell.payload() as u32),
            tag::LIST | tag::TYPED => self.for_each_reference_within(cell, visit),
            _ => {}
        }
    }

    /// For a list or a typed value. The recursion goes through this function, so that the one above can be inlined.
    #[inline(never)]
    fn for_each_reference_within(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        let parts = match cell.as_list() {
            Some(list) => self.list(list),
            None => &self.cells_from(Place(cell.payload()))[1..2],
        };
        for &part in parts {
            self.for_each_reference(part, visit);
        }
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    /// What reading found, in file order.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// What reading would have found, had it been strict.
    pub(crate) fn strict_findings(&self) -> Vec<Finding> {
        let mut findings = self.findings.clone();
        for finding in &mut findings {
            if !finding.stays_a_warning {
                finding.severity = Severity::Error;
            }
        }
        findings
    }

    /// Whether it was read with [`ReadOptions::strict`](crate::ReadOptions::strict).
    pub fn is_strict(&self) -> bool {
        self.origin.is_strict
    }

    /// Whether the input was no exchange file at all. The one finding says what it was.
    pub fn is_foreign(&self) -> bool {
        self.origin.is_foreign
    }

    /// Why a packed input could not be unpacked, or not to its end. A finding says the same.
    pub fn unpacking_fault(&self) -> Option<&str> {
        self.origin.unpacking_fault.as_deref()
    }

    #[inline]
    pub(crate) fn segment_of(&self, index: u32) -> usize {
        self.records[index as usize].place.segment()
    }

    /// Fills in a text that the reader reserved.
    pub(crate) fn set_text(&mut self, id: TextId, text: &str) {
        self.segments[Place(id.0).segment()].set_text(id, text);
    }

    /// The cells from `place` to the end of its segment.
    #[inline]
    fn cells_from(&self, place: Place) -> &[Cell] {
        &self.segments[place.segment()].cells[place.offset()..]
    }

    #[cold]
    fn wide(&self, place: Place) -> u64 {
        self.segments[place.segment()].wide[place.offset()]
    }
}
