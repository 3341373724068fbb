//! Cuts the input into blocks that are likely to end with a record.

use std::io::{self, Read};

use super::parser::{self, Parsed};
use super::section::State;
use crate::part21::pipeline::Then;

/// A block grows to at most this many times its usual size in search of a record's end.
const MAX_GROWTH: usize = 64;

#[derive(Debug, Default)]
pub struct Block {
    /// It stays initialised beyond `length`, so that reusing it costs nothing.
    buffer: Vec<u8>,
    length: usize,
    pub number: usize,
    pub last: bool,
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

    pub fn parse(&mut self) {
        self.parsed = Some(parser::parse(
            self.bytes(),
            self.guessed_state(),
            self.number,
            self.last,
        ));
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

    pub fn fill(&mut self, block: &mut Block) -> io::Result<Then> {
        block.number = self.count;
        self.count += 1;
        let buffer = &mut block.buffer;
        let mut filled = self.rest.len();
        grow(buffer, filled + self.size);
        buffer[..filled].copy_from_slice(&self.rest);
        self.rest.clear();
        loop {
            let (start, end) = (filled, filled + self.size);
            grow(buffer, end);
            filled += self.read_fully(&mut buffer[start..end])?;
            block.last = filled < end;
            block.length = match record_end(&buffer[start..filled]) {
                _ if block.last => filled,
                Some(end) => start + end,
                None if filled >= self.size.saturating_mul(MAX_GROWTH) => filled,
                None => continue,
            };
            self.rest.extend_from_slice(&buffer[block.length..filled]);
            return Ok(match filled / self.size {
                _ if block.last => Then::Done,
                0..8 => Then::More,
                _ => Then::MoreAfterLarge,
            });
        }
    }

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

fn grow(buffer: &mut Vec<u8>, length: usize) {
    if buffer.is_empty() {
        // Zeroed pages cost nothing until they are used, and the slack spares regrowth for a longer rest.
        *buffer = vec![0; length + length / 16];
    } else if buffer.len() < length {
        buffer.resize(length, 0);
    }
}

/// The position after the last `;` that a record or a comment follows.
fn record_end(bytes: &[u8]) -> Option<usize> {
    memchr::memrchr_iter(b';', bytes)
        .map(|semicolon| semicolon + 1)
        .find(|&end| {
            matches!(
                bytes[end..].trim_ascii_start(),
                [b'#', b'0'..=b'9', ..] | [b'/', b'*', ..]
            )
        })
}
