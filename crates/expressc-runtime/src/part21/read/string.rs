//! Finds the end of a string literal, and decodes it unless that takes knowing the file's encoding.

use super::cursor::Cursor;
use super::escape;
use super::fault::Fault;
use super::oddity::Oddity;
use super::parameter::Values;
use crate::part21::store::{Cell, TextId};
use crate::part21::word;

/// A string with bytes outside ASCII. It is decoded at the end, when all of them can vouch for one encoding.
#[derive(Debug)]
pub struct RawString {
    pub id: TextId,
    /// Without line breaks and doubled apostrophes, but with its escapes.
    pub bytes: Box<[u8]>,
}

impl Values {
    #[inline(always)]
    pub fn string(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        let body = &cursor.rest()[1..];
        let (text, rest) = body.split_at(word::plain_length(body));
        if let [b'\'', next, ..] = rest
            && *next != b'\''
            && let Ok(text) = if text.is_empty() {
                Ok("")
            } else {
                str::from_utf8(text)
            }
        {
            cursor.at += text.len() + 2;
            return Ok(Cell::string(self.segment.add_text(text)));
        }
        self.intricate_string(cursor)
    }

    #[inline(never)]
    fn intricate_string(&mut self, cursor: &mut Cursor) -> Result<Cell, Fault> {
        self.gather(cursor)?;
        if self.undecoded.iter().any(u8::is_ascii_control) {
            self.odd.push(Oddity::ControlCharacter);
        }
        match str::from_utf8(&self.undecoded) {
            Ok(text) if text.is_ascii() => {
                if !escape::decode(text, &mut self.decoded) {
                    self.odd.push(Oddity::Backslash);
                }
                Ok(Cell::string(self.segment.add_text(&self.decoded)))
            }
            _ => {
                let id = self.segment.reserve_text();
                self.raw_strings.push(RawString {
                    id,
                    bytes: self.undecoded.as_slice().into(),
                });
                Ok(Cell::string(id))
            }
        }
    }

    /// Moves the literal's body to `undecoded`. No supported encoding has an apostrophe inside a character.
    fn gather(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        self.undecoded.clear();
        cursor.at += 1;
        loop {
            let Some(length) = memchr::memchr(b'\'', cursor.rest()) else {
                cursor.at = cursor.bytes.len();
                return Err(Fault::UnclosedString);
            };
            let start = self.undecoded.len();
            self.undecoded.extend(
                cursor.rest()[..length]
                    .iter()
                    .filter(|&&byte| byte != b'\n' && byte != b'\r'),
            );
            cursor.advance_to(cursor.at + length + 1);
            if !escape::awaits_character(&self.undecoded[start..]) {
                if cursor.peek() != b'\'' {
                    return Ok(());
                }
                cursor.at += 1;
            }
            self.undecoded.push(b'\'');
        }
    }
}
