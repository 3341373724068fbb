//! Parses parameters into the cells of a segment.

use super::cursor::Cursor;
use super::fault::Fault;
use super::number::instance_name;
use super::oddity::Oddity;
use super::string::RawString;
use super::vocabulary::Vocabulary;
use crate::part21::store::{Cell, MAX_NESTING, Segment, Symbol};
use crate::part21::word;

/// The values of a block so far.
#[derive(Debug, Default)]
pub struct Values {
    pub segment: Segment,
    pub vocabulary: Vocabulary,
    /// The elements of the lists that are open, which move to the segment as each closes.
    pub stack: Vec<Cell>,
    /// Those of the current statement.
    pub odd: Vec<Oddity>,
    /// Those of the current statement.
    pub raw_strings: Vec<RawString>,
    /// Scratch space.
    pub undecoded: Vec<u8>,
    /// Scratch space.
    pub decoded: String,
}

/// Bounds the look-ahead for the end of a keyword.
const LONG_KEYWORD: usize = 128;

pub fn in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

#[inline(always)]
pub fn starts_word(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

impl Values {
    /// Parses `(a,b)` onto the stack. `depth` counts the lists and typed values around the elements.
    pub fn elements(&mut self, cursor: &mut Cursor, depth: usize) -> Result<(), Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::Nesting);
        }
        cursor.expect(b'(', Fault::Open)?;
        if cursor.token()? == b')' {
            cursor.at += 1;
            return Ok(());
        }
        loop {
            let cell = self.parameter(cursor, depth)?;
            self.stack.push(cell);
            if cursor.peek() != b',' {
                match cursor.token()? {
                    b',' => {}
                    b')' => break,
                    _ => return Err(Fault::CommaOrClose),
                }
            }
            cursor.at += 1;
        }
        cursor.at += 1;
        Ok(())
    }

    #[inline(always)]
    pub fn parameter(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Cell, Fault> {
        match cursor.token()? {
            b'#' if cursor.rest().get(1).is_some_and(u8::is_ascii_digit) => {
                Ok(self.segment.name(instance_name(cursor)?))
            }
            b'0'..=b'9' | b'-' | b'+' => self.number(cursor),
            b'\'' => self.string(cursor),
            b'$' => {
                cursor.at += 1;
                Ok(Cell::UNSET)
            }
            b'*' => {
                cursor.at += 1;
                Ok(Cell::DERIVED)
            }
            b'(' => self.list(cursor, depth + 1),
            b'.' => self.enumeration(cursor),
            b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!' => self.typed(cursor, depth + 1),
            b'"' => self.binary(cursor),
            b'#' | b'@' | b'<' => self.external(cursor),
            _ => Err(Fault::Parameter),
        }
    }

    #[inline(always)]
    pub fn list(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Cell, Fault> {
        let base = self.stack.len();
        self.elements(cursor, depth)?;
        let list = self.segment.list(&self.stack[base..]);
        self.stack.truncate(base);
        Ok(list)
    }

    #[inline(never)]
    fn typed(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Cell, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::Nesting);
        }
        let start = cursor.at;
        let keyword = self.keyword(cursor)?;
        if !cursor.eat(b'(')? {
            // A bare word is more likely a string without quotes, or `NaN`, than a type without its value.
            cursor.at = start;
            return Err(Fault::Parameter);
        }
        let value = self.parameter(cursor, depth)?;
        cursor.expect(b')', Fault::Close)?;
        Ok(self.segment.typed(keyword, value))
    }

    #[inline(never)]
    fn enumeration(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let start = cursor.at;
        match cursor.rest().get(1) {
            Some(b'0'..=b'9') => return self.number(cursor),
            Some(&first) if starts_word(first) => {
                cursor.at += 1;
                let item = self.symbol(cursor, start + 1);
                if cursor.peek() == b'.' {
                    cursor.at += 1;
                    return Ok(Cell::enumeration(item));
                }
            }
            _ => {}
        }
        cursor.at = start;
        Err(Fault::Enumeration)
    }

    /// Parses a standard or a user-defined keyword.
    #[inline(always)]
    pub fn keyword(&mut self, cursor: &mut Cursor) -> Result<Symbol, Fault> {
        let start = cursor.at;
        cursor.at += usize::from(cursor.peek() == b'!');
        if !starts_word(cursor.peek()) {
            return Err(Fault::Keyword);
        }
        Ok(self.symbol(cursor, start))
    }

    /// Steps to the end of the word that began at `start`.
    #[inline(always)]
    fn symbol(&mut self, cursor: &mut Cursor, start: usize) -> Symbol {
        // Text that is a known symbol needs no further check.
        let ahead = &cursor.rest()[..cursor.rest().len().min(LONG_KEYWORD)];
        let length = word::punctuation(ahead);
        match self
            .vocabulary
            .find(&cursor.bytes[start..cursor.at + length])
        {
            Some(symbol) if length < LONG_KEYWORD => {
                cursor.at += length;
                symbol
            }
            _ => self.unfamiliar_symbol(cursor, start),
        }
    }

    #[cold]
    fn unfamiliar_symbol(&mut self, cursor: &mut Cursor, start: usize) -> Symbol {
        if cursor
            .take_while(in_word)
            .iter()
            .any(u8::is_ascii_lowercase)
        {
            self.odd.push(Oddity::LowerCase);
        }
        self.vocabulary
            .symbol(&cursor.bytes[start..cursor.at].to_ascii_uppercase())
    }

    /// Parses edition 3's `@1`, `#NAME`, `@NAME` and `<uri>`.
    #[cold]
    pub fn external(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let mut ahead = Cursor {
            at: cursor.at + 1,
            ..*cursor
        };
        if cursor.peek() == b'<' {
            ahead.take_while(|byte| byte.is_ascii_graphic() && byte != b'<' && byte != b'>');
            if ahead.peek() != b'>' {
                // At the end of a block, the rest of the URI may be in the next.
                cursor.at = if ahead.at_end() { ahead.at } else { cursor.at };
                return Err(Fault::Resource);
            }
            ahead.at += 1;
        } else {
            let word = ahead.take_while(in_word);
            if !word
                .first()
                .is_some_and(|&first| starts_word(first) || word.iter().all(u8::is_ascii_digit))
            {
                return Err(Fault::Name);
            }
        }
        let text = self
            .segment
            .add_text(&String::from_utf8_lossy(&cursor.bytes[cursor.at..ahead.at]));
        cursor.at = ahead.at;
        Ok(Cell::external(text))
    }
}
