//! The text of a file, for a store that is to write it back byte for byte, and what has been edited since.
//!
//! The store does not know where each record lies in the text, since that would take eight more bytes for each. It keeps
//! the text in the pieces in which it was parsed, each with all that its parsing depended on. To find an edited record,
//! the writer parses that one piece again.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::{Cell, FormId, Store};
use crate::part21::header::Header;
use crate::part21::state::State;

#[derive(Clone, Debug)]
pub struct Kept {
    /// Clones of the store share it.
    pub text: Arc<KeptText>,
    /// How the file encodes the text, if not byte for byte.
    pub utf16: Option<Utf16>,
    /// As it was read.
    pub header: Header,
    /// How many records were read. Later ones come from edits.
    pub record_count: u32,
    /// What each record that has been replaced or removed was at first.
    pub originals: BTreeMap<u32, Original>,
}

#[derive(Clone, Copy, Debug)]
pub struct Utf16 {
    pub is_big_endian: bool,
    pub has_byte_order_mark: bool,
}

#[derive(Clone, Debug)]
pub struct Original {
    pub form: FormId,
    pub cells: Vec<Cell>,
}

/// Positions in it count bytes from the start of the file.
#[derive(Default)]
pub struct KeptText {
    pieces: Vec<Piece>,
}

pub struct Piece {
    /// Where it lies in the text.
    pub range: Range<usize>,
    /// Its text, followed by whatever else the parser was given to look at.
    pub input: Box<[u8]>,
    /// `None` for what stands before the exchange structure.
    pub parsing: Option<Parsing>,
}

/// How a piece was parsed, and which records it gave.
pub struct Parsing {
    pub state: State,
    pub is_last: bool,
    pub records: Range<u32>,
}

impl Kept {
    /// `store` has just been read from `text`.
    pub fn new(text: KeptText, store: &Store) -> Self {
        Self {
            text: Arc::new(text),
            utf16: None,
            header: store.header().clone(),
            record_count: store.len(),
            originals: BTreeMap::new(),
        }
    }
}

impl KeptText {
    /// Adds the first `length` bytes of `input` to the text.
    pub fn push(&mut self, input: Box<[u8]>, length: usize, parsing: Option<Parsing>) {
        let start = self.end();
        self.pieces.push(Piece {
            range: start..start + length,
            input,
            parsing,
        });
    }

    pub fn end(&self) -> usize {
        self.pieces.last().map_or(0, |piece| piece.range.end)
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The text in `range`, as one slice for each piece that it touches.
    pub fn slices(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = &[u8]> {
        let ends_before = |piece: &Piece| piece.range.end <= range.start;
        let rest = &self.pieces[self.pieces.partition_point(ends_before)..];
        let count = rest.partition_point(|piece| piece.range.start < range.end);
        rest[..count].iter().map(move |piece| {
            let start = range.start.max(piece.range.start);
            let end = range.end.min(piece.range.end);
            &piece.input[start - piece.range.start..end - piece.range.start]
        })
    }

    pub fn bytes(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = u8> {
        self.slices(range).flatten().copied()
    }

    pub fn to_vec(&self, range: Range<usize>) -> Vec<u8> {
        self.slices(range).collect::<Vec<_>>().concat()
    }
}

impl fmt::Debug for KeptText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "KeptText({} bytes)", self.end())
    }
}

impl Store {
    /// Remembers a record that is about to change, if the text is kept and this is its first change.
    pub(super) fn keep_original(&mut self, index: u32) {
        let Some(kept) = &self.origin.kept else {
            return;
        };
        if index >= kept.record_count || kept.originals.contains_key(&index) {
            return;
        }
        let original = Original {
            form: self.form_of(index),
            cells: self.cells_as_written(index).to_vec(),
        };
        if let Some(kept) = &mut self.origin.kept {
            kept.originals.insert(index, original);
        }
    }
}
