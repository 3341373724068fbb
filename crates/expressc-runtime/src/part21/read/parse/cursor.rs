//! A position in a block, which counts lines and steps over what separates tokens.

use super::comment::may_hide_statement;
use super::fault::Fault;

#[derive(Debug)]
pub struct Cursor<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    /// The line ends passed.
    pub line: u32,
    /// The comments passed that may hide statements, until the parser takes them over.
    pub comments: Vec<Comment>,
    /// No comment ends after here. Knowing it keeps many unclosed comments from taking quadratic time.
    no_comment_end_after: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub at: usize,
    pub line: u32,
}

#[derive(Debug)]
pub struct Comment {
    pub start: Position,
    pub end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8], line: u32) -> Self {
        Self {
            bytes,
            at: 0,
            line,
            comments: Vec::new(),
            no_comment_end_after: bytes.len(),
        }
    }

    #[inline(always)]
    pub fn position(&self) -> Position {
        Position {
            at: self.at,
            line: self.line,
        }
    }

    pub fn go_back(&mut self, position: Position) {
        self.at = position.at;
        self.line = position.line;
    }

    /// Forgets the comments that reach beyond `end`, because that text will be read again.
    pub fn forget_comments_after(&mut self, end: usize) {
        self.comments.retain(|comment| comment.end <= end);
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
                b'\n' => {
                    self.at += 1;
                    self.line += 1;
                }
                b'\r' => {
                    self.at += 1;
                    // CR LF is counted at its LF.
                    self.line += u32::from(self.peek() != b'\n');
                }
                _ => {
                    if !self.skip_rare_separator()? {
                        return Ok(byte);
                    }
                }
            }
        }
    }

    /// Steps over a tab, a print directive or a comment, and says whether there was one.
    #[cold]
    fn skip_rare_separator(&mut self) -> Result<bool, Fault> {
        match self.rest() {
            [b'\t' | 0x0B | 0x0C, ..] => self.at += 1,
            [b'\\', b'N' | b'F', b'\\', ..] => self.at += 3,
            [b'/', b'*', ..] => self.skip_comment()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn skip_comment(&mut self) -> Result<(), Fault> {
        let start = self.position();
        let end = self.comment_end(start.at).ok_or(Fault::UnclosedComment)?;
        if may_hide_statement(&self.bytes[start.at..end]) {
            self.comments.push(Comment { start, end });
        }
        self.advance_to(end);
        Ok(())
    }

    /// The position after the comment that opens at `start`.
    pub fn comment_end(&mut self, start: usize) -> Option<usize> {
        if start >= self.no_comment_end_after {
            return None;
        }
        let body_start = start + 2;
        let body = &self.bytes[body_start..];
        for slash in memchr::memchr_iter(b'/', body) {
            if body[..slash].ends_with(b"*") {
                return Some(body_start + slash + 1);
            }
        }
        self.no_comment_end_after = start;
        None
    }

    /// Steps over the next token if it is `byte`, and says whether it was.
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
        let taken = leading(self.rest(), wanted);
        self.at += taken.len();
        taken
    }

    /// Moves over text that may hold line ends.
    pub fn advance_to(&mut self, end: usize) {
        let mut passed = &self.bytes[self.at..end];
        // CR LF is counted at its LF.
        if self.bytes.get(end) == Some(&b'\n') {
            passed = passed.strip_suffix(b"\r").unwrap_or(passed);
        }
        self.line += count_line_ends(passed);
        self.at = end;
    }
}

/// The bytes at the start that `wanted` accepts.
#[inline(always)]
pub fn leading(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> &[u8] {
    let end = bytes.iter().position(|&byte| !wanted(byte));
    &bytes[..end.unwrap_or(bytes.len())]
}

/// LF, CR LF and CR each count as one.
pub fn count_line_ends(text: &[u8]) -> u32 {
    let mut count = 0;
    for at in memchr::memchr2_iter(b'\n', b'\r', text) {
        if !text[at..].starts_with(b"\r\n") {
            count += 1;
        }
    }
    count
}
