//! Strings and binaries (12.3, 12.5), indexed and measured in characters.

use std::ops::Range;

use super::context::Context;
use super::heap::Side;
use super::value::{Kind, Space, Value};
use crate::store::TextId;

/// Of comparing, hashing or parsing.
const BYTES_PER_STEP: usize = 64;
/// Counting characters is much quicker.
const COUNTED_BYTES_PER_STEP: usize = 512;
/// From this many bytes on, a string that gets a small piece is expected to get more.
const LONG: usize = 128;

impl Context<'_> {
    #[inline]
    pub fn string(&self, text: &str) -> Value {
        self.text(Kind::String, text)
    }

    /// From the digits `0` and `1`.
    pub fn binary(&self, bits: &str) -> Value {
        self.text(Kind::Binary, bits)
    }

    #[inline]
    pub(super) fn text(&self, kind: Kind, text: &str) -> Value {
        let start = self.heap.borrow_mut().scratch.add_text(text);
        Value::handle(kind, Space::Scratch, start, text.len())
    }

    /// `read` must make no value.
    #[inline]
    pub(crate) fn with_text<T>(&self, value: Value, read: impl FnOnce(&str) -> T) -> T {
        match value.space() {
            Space::Model => read(self.store.text(TextId(value.body()))),
            _ => read(self.heap.borrow().text(value)),
        }
    }

    pub(super) fn byte_length(&self, value: Value) -> usize {
        self.with_text(value, str::len)
    }

    /// Counts the work of going through a text, which is next to none for a short one.
    #[inline]
    pub(super) fn spend_on_text(&self, bytes: usize) {
        if bytes >= BYTES_PER_STEP {
            self.spend(bytes / BYTES_PER_STEP);
        }
    }

    pub(super) fn afford_text(&self, bytes: usize) -> bool {
        self.afford(bytes / size_of::<Value>())
    }

    pub(super) fn concatenate(&self, left: Value, right: Value) -> Value {
        let grown = if self.byte_length(left) >= self.byte_length(right) {
            self.grow(left, Side::After, right)
        } else {
            self.grow(right, Side::Before, left)
        };
        grown.unwrap_or_else(|| self.concatenate_copies(left, right))
    }

    fn grow(&self, text: Value, side: Side, piece: Value) -> Option<Value> {
        if !self.afford_text(self.byte_length(piece)) {
            return Some(self.stopped());
        }
        let piece = self.with_text(piece, str::to_owned);
        self.heap.borrow_mut().grow_text(text, side, &piece)
    }

    fn concatenate_copies(&self, left: Value, right: Value) -> Value {
        let bytes = self.byte_length(left) + self.byte_length(right);
        let shorter = self.byte_length(left).min(self.byte_length(right));
        let is_growing = bytes >= LONG && shorter <= bytes / 4;
        let room = if is_growing { bytes / 2 } else { 0 };
        if !self.afford_text(bytes + 2 * room) {
            return self.stopped();
        }
        let mut joined = String::with_capacity(bytes);
        self.with_text(left, |left| joined.push_str(left));
        self.with_text(right, |right| joined.push_str(right));
        if !is_growing {
            return self.text(left.kind(), &joined);
        }
        let mut heap = self.heap.borrow_mut();
        heap.add_growing_text(left.kind(), &joined, room)
    }

    /// `x[from:to]`, which is `?` out of range.
    pub fn range(&self, value: Value, from: Value, to: Value) -> Value {
        let (true, Some(from), Some(to)) = (value.is_text(), from.as_whole(), to.as_whole()) else {
            return self.unusable("a range", &[value, from, to], Value::UNSET);
        };
        let count = self.count_characters(value);
        if from < 1 || from > to || to > count as i64 {
            return Value::UNSET;
        }
        let characters = from as usize - 1..to as usize;
        let bytes = self.with_text(value, |text| self.bytes_of(text, count, characters));
        if value.space() != Space::Model {
            let start = value.body() + bytes.start as u64;
            return Value::handle(value.kind(), value.space(), start, bytes.len());
        }
        if !self.afford_text(bytes.len()) {
            return self.stopped();
        }
        let stored = self.store.text(TextId(value.body()));
        self.text(value.kind(), &stored[bytes])
    }

    /// Where some of the `count` characters of a text are. Each is sought from the nearer end.
    fn bytes_of(&self, text: &str, count: usize, characters: Range<usize>) -> Range<usize> {
        if count == text.len() {
            return characters;
        }
        let offset_of = |position: usize| {
            let from_end = count - position;
            self.spend_on_text(position.min(from_end));
            let mut characters = text.char_indices();
            let found = match from_end {
                0 => None,
                _ if position <= from_end => characters.nth(position),
                _ => characters.nth_back(from_end - 1),
            };
            found.map_or(text.len(), |(offset, _)| offset)
        };
        offset_of(characters.start)..offset_of(characters.end)
    }

    fn count_characters(&self, value: Value) -> usize {
        self.with_text(value, |text| {
            self.spend(text.len() / COUNTED_BYTES_PER_STEP);
            text.chars().count()
        })
    }

    pub fn length(&self, value: Value) -> Value {
        if !value.is(Kind::String) {
            return self.unusable("LENGTH", &[value], Value::UNSET);
        }
        Value::count(self.count_characters(value))
    }

    pub fn bit_length(&self, value: Value) -> Value {
        if !value.is(Kind::Binary) {
            return self.unusable("BLENGTH", &[value], Value::UNSET);
        }
        Value::count(self.byte_length(value))
    }

    /// VALUE: the number that a string spells, or `?`.
    pub fn number_from(&self, value: Value) -> Value {
        if !value.is(Kind::String) {
            return self.unusable("VALUE", &[value], Value::UNSET);
        }
        self.with_text(value, |text| {
            self.spend_on_text(text.len());
            parse_number(text.trim_ascii())
        })
    }
}

fn parse_number(text: &str) -> Value {
    if let Ok(integer) = text.parse() {
        return Value::integer(integer);
    }
    // Rust would also take `.5`, `inf` and `NaN`.
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
        return Value::UNSET;
    }
    match text.parse::<f64>() {
        Ok(real) if real.is_finite() => Value::real(real),
        _ => Value::UNSET,
    }
}
