//! A position in a block, which counts lines and steps over what separates tokens.

use super::fault::Fault;

#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    /// The line ends passed.
    pub line: u32,
    /// No comment ends after here. Knowing it keeps many unclosed comments from taking quadratic time.
    pub no_comment_end_after: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8], line: u32) -> Self {
        Self {
            bytes,
            at: 0,
            line,
            no_comment_end_after: bytes.len(),
        }
    }

    /// The next byte, or 0 at the end.
    #[inline(always)]
    pub fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    #[inline(always)]
    pub fn at_end(&self) -> bool {
        self.at >= self.bytes.len()
    }

    /// Moves to the next token, and returns its first byte.
    #[inline(always)]
    pub fn token(&mut self) -> Result<u8, Fault> {
        loop {
            let byte = self.peek();
            if byte > b' ' && byte != b'/' && byte != b'\\' {
                return Ok(byte);
            }
            match byte {
                b' ' => self.at += 1,
                b'\n' => (self.at, self.line) = (self.at + 1, self.line + 1),
                b'\r' => {
                    self.at += 1;
                    self.line += u32::from(self.peek() != b'\n');
                }
                _ if self.skip_rare_separator()? => {}
                _ => return Ok(byte),
            }
        }
    }

    #[cold]
    fn skip_rare_separator(&mut self) -> Result<bool, Fault> {
        match self.rest() {
            [b'\t' | 0x0B | 0x0C, ..] => self.at += 1,
            [b'\\', b'N' | b'F', b'\\', ..] => self.at += 3,
            [b'/', b'*', ..] => {
                let end = self.comment_end(self.at).ok_or(Fault::UnclosedComment)?;
                self.advance_to(end);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The position after the comment that opens at `start`.
    pub fn comment_end(&mut self, start: usize) -> Option<usize> {
        if start >= self.no_comment_end_after {
            return None;
        }
        let body = &self.bytes[start + 2..];
        let slash = memchr::memchr_iter(b'/', body).find(|&slash| body[..slash].ends_with(b"*"));
        if slash.is_none() {
            self.no_comment_end_after = start;
        }
        slash.map(|slash| start + 2 + slash + 1)
    }

    /// Steps over the next token if it is `byte`.
    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> Result<bool, Fault> {
        let found = self.peek() == byte || self.token()? == byte;
        self.at += usize::from(found);
        Ok(found)
    }

    /// Steps over the next token if it is a `/`, which `eat` would not tell from the start of a comment.
    pub fn eat_slash(&mut self) -> Result<bool, Fault> {
        self.token()?;
        self.eat(b'/')
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, otherwise: Fault) -> Result<(), Fault> {
        if self.eat(byte)? {
            Ok(())
        } else {
            Err(otherwise)
        }
    }

    /// Steps over the bytes that `wanted` accepts, which are no line ends.
    #[inline(always)]
    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest
            .iter()
            .position(|&byte| !wanted(byte))
            .unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Moves over text that may hold line ends: LF, CR LF or CR.
    pub fn advance_to(&mut self, end: usize) {
        let ends_line =
            |at: &usize| self.bytes[*at] == b'\n' || self.bytes.get(at + 1) != Some(&b'\n');
        let breaks = memchr::memchr2_iter(b'\n', b'\r', &self.bytes[self.at..end])
            .map(|offset| self.at + offset);
        self.line += breaks.filter(ends_line).count() as u32;
        self.at = end;
    }
}
