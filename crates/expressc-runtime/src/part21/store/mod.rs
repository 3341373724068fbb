//! The instances of an exchange file, held without regard to any schema.

mod cell;
mod constant;
mod edit;
mod form;
mod layout;
mod names;
mod origin;
mod part_order;
mod section;
mod segment;
mod symbol;

use cell::tag;
pub use cell::{Cell, ListId, Parameter, TextId};
use form::Forms;
pub use form::{Form, FormId, Part};
pub(crate) use layout::{Layout, Mark};
pub(crate) use names::Names;
use origin::Origin;
pub(crate) use section::SectionStart;
use segment::split;
pub(crate) use segment::{Extent, MAX_SEGMENTS, Segment};
pub use symbol::Symbol;
use symbol::Symbols;

use crate::finding::Finding;
use crate::part21::header::Header;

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
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub name: u64,
    /// Where its cells start.
    pub place: u64,
    pub form: FormId,
    /// 0 if it has none.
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

    #[inline]
    pub fn name(&self, index: u32) -> u64 {
        self.records[index as usize].name
    }

    #[inline]
    pub fn line(&self, index: u32) -> Option<u32> {
        Some(self.records[index as usize].line).filter(|&line| line != 0)
    }

    #[inline]
    pub fn form_of(&self, index: u32) -> FormId {
        self.records[index as usize].form
    }

    #[inline]
    pub fn forms(&self) -> &[Form] {
        self.forms.all()
    }

    pub(crate) fn is_removed(&self, index: u32) -> bool {
        matches!(self.forms()[self.form_of(index).0 as usize], Form::Removed)
    }

    /// The parameters of all the record's parts, one part after the other.
    #[inline]
    pub fn cells(&self, index: u32) -> &[Cell] {
        let record = &self.records[index as usize];
        &self.cells_from(record.place)[..self.forms.cell_count(record.form)]
    }

    /// The first record of that name, unless it has been removed.
    pub fn find(&self, name: u64) -> Option<u32> {
        self.names
            .find(name)
            .filter(|&index| !self.is_removed(index))
    }

    #[inline]
    pub fn view(&self, cell: Cell) -> Parameter {
        let payload = cell.payload();
        match cell.tag() {
            tag::UNSET => Parameter::Unset,
            tag::DERIVED => Parameter::Derived,
            tag::INTEGER => Parameter::Integer((payload as i64) << 16 >> 16),
            tag::WIDE_INTEGER => Parameter::Integer(self.wide(payload) as i64),
            tag::STRING => Parameter::String(TextId(payload)),
            tag::BINARY => Parameter::Binary(TextId(payload)),
            tag::REFERENCE => Parameter::Reference(payload as u32),
            tag::EXTERNAL => Parameter::External(TextId(payload)),
            tag::LIST => Parameter::List(ListId(payload)),
            tag::TYPED => {
                let run = self.cells_from(payload);
                Parameter::Typed(Symbol(run[0].payload() as u32), run[1])
            }
            tag::ENUMERATION => Parameter::Enumeration(Symbol(payload as u32)),
            tag::NAME => Parameter::Dangling(payload),
            tag::WIDE_NAME => Parameter::Dangling(self.wide(payload)),
            _ => Parameter::Real(f64::from_bits(cell.bits())),
        }
    }

    #[inline]
    pub fn text(&self, id: TextId) -> &str {
        let (segment, index) = split(id.0);
        self.segments[segment].text(index)
    }

    #[inline]
    pub fn list(&self, id: ListId) -> &[Cell] {
        let run = self.cells_from(id.0);
        &run[1..][..run[0].payload() as usize]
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
    #[inline]
    pub fn for_each_reference(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        match cell.tag() {
            tag::REFERENCE => visit(cell.payload() as u32),
            tag::LIST => self.for_each_reference_in(self.list(ListId(cell.payload())), visit),
            tag::TYPED => self.for_each_reference_in(&self.cells_from(cell.payload())[1..2], visit),
            _ => {}
        }
    }

    fn for_each_reference_in(&self, cells: &[Cell], visit: &mut impl FnMut(u32)) {
        for &cell in cells {
            self.for_each_reference(cell, visit);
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

    /// Whether it was read with [`ReadOptions::strict`](crate::ReadOptions::strict).
    pub fn is_strict(&self) -> bool {
        self.origin.is_strict
    }

    /// Whether the input was no exchange file at all. The one finding says what it was.
    pub fn is_foreign(&self) -> bool {
        self.origin.is_foreign
    }

    #[inline]
    pub(crate) fn segment_of(&self, index: u32) -> usize {
        split(self.records[index as usize].place).0
    }

    /// Fills in a text that the reader reserved.
    pub(crate) fn set_text(&mut self, id: TextId, text: &str) {
        self.segments[split(id.0).0].set_text(id, text);
    }

    #[inline]
    fn cells_from(&self, place: u64) -> &[Cell] {
        let (segment, offset) = split(place);
        &self.segments[segment].cells[offset..]
    }

    #[cold]
    fn wide(&self, place: u64) -> u64 {
        let (segment, index) = split(place);
        self.segments[segment].wide[index]
    }
}
