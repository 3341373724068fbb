//! The values of one block of a file. Blocks are parsed apart, and their segments are never joined.

use std::ops::Range;

use super::cell::{PAYLOAD, sign_extend, tag};
use super::{Cell, Symbol, TextId};

const OFFSET_BITS: u32 = 30;

/// A place has to fit the 48 bits of a cell's payload.
pub const MAX_SEGMENTS: usize = 1 << (48 - OFFSET_BITS);

/// Edits go on in a segment until it holds this many items. The bound keeps offsets small and regrowth cheap.
const FULL: usize = 1 << 22;

/// The number of a segment, and an offset in its cells, its texts or its wide numbers.
#[derive(Clone, Copy, Debug)]
pub struct Place(pub(super) u64);

impl Place {
    #[inline]
    pub(super) fn segment(self) -> usize {
        (self.0 >> OFFSET_BITS) as usize
    }

    #[inline]
    pub(super) fn offset(self) -> usize {
        (self.0 & ((1 << OFFSET_BITS) - 1)) as usize
    }
}

#[derive(Clone, Debug, Default)]
pub struct Segment {
    first_place: u64,
    /// Runs of parameters. A list's run starts with its length, and a typed value's with its keyword.
    pub(super) cells: Vec<Cell>,
    /// Integers and names of more than 48 bits.
    pub(super) wide: Vec<u64>,
    /// Where each text lies in `text`. The first is the empty text, which all empty strings share.
    spans: Vec<Range<u32>>,
    text: String,
}

/// How full a segment was, to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    cells: usize,
    spans: usize,
    text: usize,
}

impl Segment {
    pub fn new(number: usize, expected_cells: usize) -> Self {
        let first_place = (number as u64) << OFFSET_BITS;
        let mut segment = Self {
            first_place,
            cells: Vec::with_capacity(expected_cells),
            ..Self::default()
        };
        segment.spans.push(0..0);
        segment
    }

    #[inline]
    fn place(&self, offset: usize) -> Place {
        Place(self.first_place + offset as u64)
    }

    /// Adds cells that stay side by side.
    #[inline]
    pub fn run(&mut self, cells: &[Cell]) -> Place {
        let place = self.place(self.cells.len());
        self.cells.extend_from_slice(cells);
        place
    }

    #[inline]
    pub fn list(&mut self, elements: &[Cell]) -> Cell {
        let length = Cell::tagged(tag::INTEGER, elements.len() as u64);
        let place = self.run(&[length]);
        self.run(elements);
        Cell::tagged(tag::LIST, place.0)
    }

    #[inline]
    pub fn typed(&mut self, keyword: Symbol, value: Cell) -> Cell {
        // As an enumeration item, the keyword is renumbered by `link` like any other symbol.
        let place = self.run(&[Cell::enumeration(keyword), value]);
        Cell::tagged(tag::TYPED, place.0)
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Cell {
        let payload = value as u64 & PAYLOAD;
        if sign_extend(payload) == value {
            Cell::tagged(tag::INTEGER, payload)
        } else {
            self.add_wide(tag::WIDE_INTEGER, value as u64)
        }
    }

    /// A reference that is not linked to a record.
    #[inline]
    pub fn name(&mut self, name: u64) -> Cell {
        if name <= PAYLOAD {
            Cell::tagged(tag::NAME, name)
        } else {
            self.add_wide(tag::WIDE_NAME, name)
        }
    }

    #[cold]
    fn add_wide(&mut self, tag: u16, bits: u64) -> Cell {
        let place = self.place(self.wide.len());
        self.wide.push(bits);
        Cell::tagged(tag, place.0)
    }

    #[inline]
    pub fn add_text(&mut self, text: &str) -> TextId {
        if text.is_empty() {
            return TextId(self.first_place);
        }
        let id = self.reserve_text();
        self.set_text(id, text);
        id
    }

    /// A text that is empty until it is set.
    #[inline]
    pub fn reserve_text(&mut self) -> TextId {
        let place = self.place(self.spans.len());
        self.spans.push(0..0);
        TextId(place.0)
    }

    #[inline]
    pub fn set_text(&mut self, id: TextId, text: &str) {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        let end = u32::try_from(self.text.len()).expect("a string is shorter than 4 GB");
        self.spans[Place(id.0).offset()] = start..end;
    }

    #[inline]
    pub(super) fn text(&self, index: usize) -> &str {
        let span = &self.spans[index];
        &self.text[span.start as usize..span.end as usize]
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        Extent {
            cells: self.cells.len(),
            spans: self.spans.len(),
            text: self.text.len(),
        }
    }

    pub fn truncate(&mut self, extent: Extent) {
        self.cells.truncate(extent.cells);
        self.spans.truncate(extent.spans);
        self.text.truncate(extent.text);
    }

    pub fn shrink_to_fit(&mut self) {
        self.cells.shrink_to_fit();
        self.spans.shrink_to_fit();
        self.text.shrink_to_fit();
    }

    pub(super) fn has_room(&self) -> bool {
        self.cells.len() + self.wide.len() + self.text.len() < FULL
    }

    /// Turns names into references, and the block's own symbols into the store's. Returns the names that are left.
    pub fn link(&mut self, symbols: &[Symbol], resolve: impl Fn(u64) -> Option<Cell>) -> Vec<u64> {
        let mut dangling = Vec::new();
        for cell in &mut self.cells {
            let name = match cell.tag() {
                tag::NAME => cell.payload(),
                tag::WIDE_NAME => self.wide[Place(cell.payload()).offset()],
                tag::ENUMERATION => {
                    *cell = Cell::enumeration(symbols[cell.payload() as usize]);
                    continue;
                }
                _ => continue,
            };
            match resolve(name) {
                Some(target) => *cell = target,
                None => dangling.push(name),
            }
        }
        dangling
    }
}
