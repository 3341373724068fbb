//! Parses parameters into the cells of a segment.

use super::cursor::{Cursor, leading};
use super::fault::Fault;
use super::number::instance_name;
use super::string::RawString;
use super::vocabulary::Vocabulary;
use crate::part21::read::oddity::Oddity;
use crate::part21::store::{Cell, Extent, MAX_NESTING, Segment, Symbol, TextId};
use crate::part21::word;

/// The values of a block so far.
#[derive(Debug, Default)]
pub struct Values {
    pub segment: Segment,
    pub vocabulary: Vocabulary,
    /// The elements of the lists that are open, which move to the segment as each closes.
    pub stack: Vec<Cell>,
    pub unusual: Unusual,
    /// Room for the bytes of one string, kept to spare allocations.
    pub undecoded: Vec<u8>,
    /// Room for the text of one string or binary, likewise.
    pub decoded: String,
}

/// What the current statement holds that needs attention later. It is dropped if the statement turns out faulty.
#[derive(Debug, Default)]
pub struct Unusual {
    pub oddities: Vec<Oddity>,
    pub raw_strings: Vec<RawString>,
    pub externals: Vec<TextId>,
}

impl Unusual {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.oddities.is_empty() && self.raw_strings.is_empty() && self.externals.is_empty()
    }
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
    #[cold]
    pub fn note(&mut self, oddity: Oddity) {
        self.unusual.oddities.push(oddity);
    }

    /// Drops the values of a faulty statement, before which the segment had that extent.
    #[cold]
    pub fn roll_back(&mut self, extent: Extent) {
        self.segment.truncate(extent);
        self.stack.clear();
        self.unusual = Unusual::default();
    }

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
            // A comma nearly always follows at once.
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
        let first = self.stack.len();
        self.elements(cursor, depth)?;
        let list = self.segment.list(&self.stack[first..]);
        self.stack.truncate(first);
        Ok(list)
    }

    /// Parses `LENGTH_MEASURE(1.5)`.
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

    /// Parses `.METRE.`, or a real like `.5`.
    #[inline(never)]
    fn enumeration(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let start = cursor.at;
        let after_dot = cursor.rest().get(1).copied().unwrap_or(0);
        if after_dot.is_ascii_digit() {
            return self.number(cursor);
        }
        if !starts_word(after_dot) {
            return Err(Fault::Enumeration);
        }
        cursor.at += 1;
        let item = self.symbol(cursor, start + 1);
        if cursor.peek() != b'.' {
            cursor.at = start;
            return Err(Fault::Enumeration);
        }
        cursor.at += 1;
        Ok(Cell::enumeration(item))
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
        // If all up to the next punctuation is a known symbol, its letters need no check.
        let ahead = &cursor.rest()[..cursor.rest().len().min(LONG_KEYWORD)];
        let length = word::punctuation(ahead);
        let candidate = &cursor.bytes[start..cursor.at + length];
        match self.vocabulary.find(candidate) {
            Some(symbol) if length < LONG_KEYWORD => {
                cursor.at += length;
                symbol
            }
            _ => self.unfamiliar_symbol(cursor, start),
        }
    }

    #[cold]
    fn unfamiliar_symbol(&mut self, cursor: &mut Cursor, start: usize) -> Symbol {
        cursor.take_while(in_word);
        let word = &cursor.bytes[start..cursor.at];
        if word.iter().any(u8::is_ascii_lowercase) {
            self.note(Oddity::LowerCase);
        }
        self.vocabulary.symbol(&word.to_ascii_uppercase())
    }

    /// Parses what looks like edition 3's `@1`, `#NAME`, `@NAME` or `<uri>`. Only the whole file can tell whether it is.
    #[cold]
    fn external(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let start = cursor.at;
        if cursor.peek() == b'<' {
            resource(cursor)?;
        } else {
            let word = leading(&cursor.rest()[1..], in_word);
            let is_name = word.first().is_some_and(|&first| starts_word(first));
            let is_number = !word.is_empty() && word.iter().all(u8::is_ascii_digit);
            if !is_name && !is_number {
                return Err(Fault::Name);
            }
            cursor.at += 1 + word.len();
        }
        let text = String::from_utf8_lossy(&cursor.bytes[start..cursor.at]);
        let id = self.segment.add_text(&text);
        self.unusual.externals.push(id);
        Ok(Cell::external(id))
    }
}

/// Parses `<uri>`, and returns what is between the brackets.
pub fn resource(cursor: &mut Cursor) -> Result<String, Fault> {
    let after_bracket = &cursor.rest()[1..];
    let in_uri = |byte: u8| byte.is_ascii_graphic() && byte != b'<' && byte != b'>';
    let uri = leading(after_bracket, in_uri);
    match after_bracket.get(uri.len()) {
        Some(b'>') => {
            cursor.at += uri.len() + 2;
            Ok(String::from_utf8_lossy(uri).into_owned())
        }
        Some(_) => Err(Fault::Resource),
        None => {
            // A fault at the end of the block makes the parser wait for the next, which may hold the rest.
            cursor.at = cursor.bytes.len();
            Err(Fault::Resource)
        }
    }
}
