//! Finds the end of a string literal, and decodes it unless that takes knowing the file's encoding.

use super::cursor::Cursor;
use super::escape::{self, decode_escapes};
use super::fault::Fault;
use super::parameter::Values;
use crate::part21::read::oddity::Oddity;
use crate::part21::store::{Cell, TextId};
use crate::part21::word;

/// A string with bytes outside ASCII. It is decoded at the end, when all of them can vouch for one encoding.
#[derive(Debug)]
pub struct RawString {
    pub id: TextId,
    /// Without line breaks and doubled apostrophes, but with its escapes.
    pub bytes: Box<[u8]>,
}

/// The value of a literal that is nothing but printable ASCII. `body` starts after the opening apostrophe.
#[inline(always)]
fn plain_string(body: &[u8]) -> Option<&str> {
    let (text, rest) = body.split_at(word::plain_length(body));
    let [b'\'', after_apostrophe, ..] = rest else {
        return None;
    };
    if *after_apostrophe == b'\'' {
        return None;
    }
    // Most strings are empty, and this spares them a call.
    if text.is_empty() {
        return Some("");
    }
    str::from_utf8(text).ok()
}

impl Values {
    #[inline(always)]
    pub fn string(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let Some(text) = plain_string(&cursor.rest()[1..]) else {
            return self.intricate_string(cursor);
        };
        cursor.at += text.len() + 2;
        Ok(Cell::string(self.segment.add_text(text)))
    }

    #[inline(never)]
    fn intricate_string(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        self.gather(cursor)?;
        if self.undecoded.iter().any(u8::is_ascii_control) {
            self.note(Oddity::ControlCharacter);
        }
        if let Ok(text) = str::from_utf8(&self.undecoded)
            && text.is_ascii()
        {
            let is_well_formed = decode_escapes(text, &mut self.decoded);
            if !is_well_formed {
                self.note(Oddity::Backslash);
            }
            return Ok(Cell::string(self.segment.add_text(&self.decoded)));
        }
        let id = self.segment.reserve_text();
        let bytes = self.undecoded.as_slice().into();
        self.unusual.raw_strings.push(RawString { id, bytes });
        Ok(Cell::string(id))
    }

    /// Moves the literal's body to `undecoded`: `'it''s \S\''` gives `it's \S\'`.
    ///
    /// It goes from one apostrophe to the next. One that is doubled, or follows `\S\`, belongs to the text, and any
    /// other ends it. No supported encoding has an apostrophe inside a character.
    fn gather(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        self.undecoded.clear();
        cursor.at += 1;
        loop {
            let Some(length) = memchr::memchr(b'\'', cursor.rest()) else {
                cursor.at = cursor.bytes.len();
                return Err(Fault::UnclosedString);
            };
            let piece_start = self.undecoded.len();
            let piece = cursor.rest()[..length].iter();
            self.undecoded
                .extend(piece.filter(|&&byte| byte != b'\n' && byte != b'\r'));
            cursor.advance_to(cursor.at + length + 1);

            let is_escaped = escape::awaits_character(&self.undecoded[piece_start..]);
            if !is_escaped {
                let is_doubled = cursor.peek() == b'\'';
                if !is_doubled {
                    return Ok(());
                }
                cursor.at += 1;
            }
            self.undecoded.push(b'\'');
        }
    }
}
