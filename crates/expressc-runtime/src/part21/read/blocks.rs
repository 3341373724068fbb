//! Cuts the input into blocks that are likely to end with a record.

use std::io::{self, Read};

use super::parse::{self, Keeping, Parsed, Request};
use crate::part21::pipeline::Then;
use crate::part21::state::State;

/// A block grows to at most this many times its usual size in search of a record's end.
const MAX_GROWTH: usize = 64;

/// A block of this many times the usual size counts as large.
const LARGE: usize = 8;

#[derive(Debug, Default)]
pub struct Block {
    /// It stays initialised beyond `length`, so that reusing it costs nothing.
    buffer: Vec<u8>,
    length: usize,
    pub number: usize,
    pub is_last: bool,
    /// The result of parsing it from `guessed_state`.
    pub parsed: Option<Parsed>,
}

impl Block {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    pub fn guessed_state(&self) -> State {
        if self.number == 0 {
            State::default()
        } else {
            State::in_data()
        }
    }

    pub fn parse_on_a_guess(&mut self, keeping: Keeping) {
        let request = self.request(self.guessed_state(), keeping);
        self.parsed = Some(parse::parse(self.bytes(), request));
    }

    pub fn request(&self, state: State, keeping: Keeping) -> Request {
        Request {
            state,
            block_number: self.number,
            is_last: self.is_last,
            keeping,
        }
    }

    fn make_room(&mut self, length: usize) {
        if self.buffer.is_empty() {
            // Zeroed pages cost nothing until they are used, and the slack spares regrowth for a longer rest.
            self.buffer = vec![0; length + length / 16];
        } else if self.buffer.len() < length {
            self.buffer.resize(length, 0);
        }
    }
}

pub struct Blocks<'a> {
    input: &'a mut dyn Read,
    size: usize,
    /// What was read beyond the end of the block before.
    rest: Vec<u8>,
    count: usize,
}

impl<'a> Blocks<'a> {
    pub fn new(input: &'a mut dyn Read, size: usize) -> Self {
        Self {
            input,
            size,
            rest: Vec::new(),
            count: 0,
        }
    }

    /// Makes `block` the next block of the input.
    pub fn fill(&mut self, block: &mut Block) -> io::Result<Then> {
        block.number = self.count;
        self.count += 1;

        let mut filled = self.rest.len();
        block.make_room(filled + self.size);
        block.buffer[..filled].copy_from_slice(&self.rest);
        self.rest.clear();

        block.length = loop {
            let start = filled;
            block.make_room(start + self.size);
            let count = self.read_fully(&mut block.buffer[start..start + self.size])?;
            filled += count;
            block.is_last = count < self.size;
            if block.is_last {
                break filled;
            }
            if let Some(end) = likely_record_end(&block.buffer[start..filled]) {
                break start + end;
            }
            if filled >= self.size.saturating_mul(MAX_GROWTH) {
                break filled;
            }
        };
        self.rest
            .extend_from_slice(&block.buffer[block.length..filled]);

        if block.is_last {
            Ok(Then::Done)
        } else if filled / self.size >= LARGE {
            Ok(Then::MoreAfterLarge)
        } else {
            Ok(Then::More)
        }
    }

    /// It fills less than the buffer only at the end of the input.
    fn read_fully(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            match self.input.read(&mut buffer[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(filled)
    }
}

/// The position after the last `;` that a record or a comment follows.
fn likely_record_end(bytes: &[u8]) -> Option<usize> {
    for semicolon in memchr::memrchr_iter(b';', bytes) {
        let end = semicolon + 1;
        if let [b'#', b'0'..=b'9', ..] | [b'/', b'*', ..] = bytes[end..].trim_ascii_start() {
            return Some(end);
        }
    }
    None
}
