//! The characters of all the strings and binaries of a region, one after the other.
//!
//! A string that grows piece by piece, as in `s := s + 'x'`, gets room on both sides when it is
//! copied, and later pieces are written there. As with a buffer, each position is written only
//! once, so the shorter strings that share those characters stay as they are.

use std::ops::Range;

use super::Heap;
use crate::express::value::{Kind, Space, Value};

#[derive(Debug, Default)]
pub(super) struct Text {
    all: String,
    /// In the order of their positions.
    growing: Vec<Growing>,
}

/// A string with room around it.
#[derive(Debug)]
struct Growing {
    reserved: Range<usize>,
    used: Range<usize>,
}

/// Where a piece joins a string.
#[derive(Clone, Copy)]
pub(in crate::express) enum Side {
    Before,
    After,
}

impl Text {
    #[inline]
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Gives the position where the text starts.
    #[inline]
    pub fn add(&mut self, text: &str) -> usize {
        let start = self.all.len();
        self.all.push_str(text);
        start
    }

    fn add_with_room(&mut self, text: &str, room: usize) -> usize {
        let padding = " ".repeat(room);
        let reserved_start = self.add(&padding);
        let start = self.add(text);
        let end = self.add(&padding);
        self.growing.push(Growing {
            reserved: reserved_start..self.all.len(),
            used: start..end,
        });
        start
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.all.truncate(len);
        while let Some(last) = self.growing.last()
            && last.reserved.start >= len
        {
            self.growing.pop();
        }
    }

    /// The latest string with room that starts at or before `position`.
    fn growing_at(&mut self, position: usize) -> Option<&mut Growing> {
        let after = self
            .growing
            .partition_point(|growing| growing.reserved.start <= position);
        self.growing[..after].last_mut()
    }

    /// Writes `piece` after the string, if that place is free, and gives the range of both.
    fn append(&mut self, string: Range<usize>, piece: &str) -> Option<Range<usize>> {
        let end = string.end + piece.len();
        if string.end == self.all.len() {
            self.all.push_str(piece);
            return Some(string.start..end);
        }
        let growing = self.growing_at(string.start)?;
        if string.end != growing.used.end || end > growing.reserved.end {
            return None;
        }
        growing.used.end = end;
        self.all.replace_range(string.end..end, piece);
        Some(string.start..end)
    }

    /// Writes `piece` before the string, if that place is free, and gives the range of both.
    fn prepend(&mut self, string: Range<usize>, piece: &str) -> Option<Range<usize>> {
        let start = string.start.checked_sub(piece.len())?;
        let growing = self.growing_at(string.start)?;
        if string.start != growing.used.start || start < growing.reserved.start {
            return None;
        }
        growing.used.start = start;
        self.all.replace_range(start..string.start, piece);
        Some(start..string.end)
    }
}

impl Heap {
    #[inline]
    pub fn text(&self, value: Value) -> &str {
        &self.region(value.space()).text.all[bytes_of(value)]
    }

    /// Copies a string or a binary from scratch memory to the kept region.
    pub fn keep_text(&mut self, value: Value) -> Value {
        let start = self.kept.add_text(&self.scratch.text.all[bytes_of(value)]);
        value.moved(Space::Kept, start, value.len())
    }

    /// A string or binary in scratch memory that can grow by `room` bytes on each side.
    pub fn add_growing_text(&mut self, kind: Kind, text: &str, room: usize) -> Value {
        let start = self.scratch.text.add_with_room(text, room);
        Value::handle(kind, Space::Scratch, start as u64, text.len())
    }

    /// Joins a piece to a string or a binary, if that needs no copy of it.
    pub fn grow_text(&mut self, value: Value, side: Side, piece: &str) -> Option<Value> {
        if value.space() != Space::Scratch {
            return None;
        }
        let joined = match side {
            Side::Before => self.scratch.text.prepend(bytes_of(value), piece)?,
            Side::After => self.scratch.text.append(bytes_of(value), piece)?,
        };
        let start = joined.start as u64;
        Some(Value::handle(
            value.kind(),
            Space::Scratch,
            start,
            joined.len(),
        ))
    }
}

#[inline]
fn bytes_of(text: Value) -> Range<usize> {
    let start = text.body() as usize;
    start..start + text.len()
}
