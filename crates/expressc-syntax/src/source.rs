//! The text of schema files, and places in it.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use crate::limits;

/// A range of bytes in [`Sources`], whose files lie one after another in one address space.
///
/// The default span lies in no file.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Of a range of bytes in a text that starts at `base`.
    pub fn of_range(base: u32, range: Range<usize>) -> Span {
        Span {
            start: base + range.start as u32,
            end: base + range.end as u32,
        }
    }

    /// From the start of this span to the end of `last`.
    #[must_use]
    pub fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end.max(self.start),
        }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

/// Where a span starts. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: u32,
    pub column: u32,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One decoded file, whose lines end in `\n`.
#[derive(Debug)]
pub struct SourceFile {
    name: String,
    text: Cow<'static, str>,
    start: u32,
    line_starts: OnceLock<Vec<u32>>,
    /// The number of characters before each block, so that a column is quick to find on a very long line.
    block_starts: OnceLock<Vec<u32>>,
}

/// In bytes.
const BLOCK: usize = 512;

fn count_characters(utf8: &[u8]) -> u32 {
    let continues_character = |byte: u8| (0x80..0xc0).contains(&byte);
    let first_bytes = utf8.iter().filter(|&&byte| !continues_character(byte));
    first_bytes.count() as u32
}

impl SourceFile {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The whole file.
    pub fn span(&self) -> Span {
        Span {
            start: self.start,
            end: self.start + self.text.len() as u32,
        }
    }

    /// The number of the line that holds `position`, and the offset in the text at which that line starts.
    pub(crate) fn line_of(&self, position: u32) -> (u32, usize) {
        let starts = self.line_starts.get_or_init(|| self.find_line_starts());
        let line = starts.partition_point(|&start| start <= position - self.start);
        (line as u32, starts[line - 1] as usize)
    }

    fn find_line_starts(&self) -> Vec<u32> {
        let mut starts = vec![0];
        for line_feed in memchr::memchr_iter(b'\n', self.text.as_bytes()) {
            starts.push(line_feed as u32 + 1);
        }
        starts
    }

    fn characters_between(&self, from: usize, to: usize) -> u32 {
        if to - from <= BLOCK {
            return count_characters(&self.text.as_bytes()[from..to]);
        }
        self.characters_before(to) - self.characters_before(from)
    }

    fn characters_before(&self, offset: usize) -> u32 {
        let block_starts = self.block_starts.get_or_init(|| self.find_block_starts());
        let block = offset / BLOCK;
        block_starts[block] + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
    }

    fn find_block_starts(&self) -> Vec<u32> {
        let mut starts = vec![0];
        let mut total = 0;
        for block in self.text.as_bytes().chunks(BLOCK) {
            total += count_characters(block);
            starts.push(total);
        }
        starts
    }
}

/// The files of one compilation.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    /// Adds decoded text and returns its span, or `None` if that would exceed [`limits::TEXT_SIZE`].
    pub fn add(
        &mut self,
        name: impl Into<String>,
        text: impl Into<Cow<'static, str>>,
    ) -> Option<Span> {
        let text = text.into();
        // The gap keeps the end of one file apart from the start of the next, and the default span out of all.
        let start = self.files.last().map_or(0, |file| file.span().end) + 1;
        if start as usize + text.len() > limits::TEXT_SIZE {
            return None;
        }
        self.files.push(SourceFile {
            name: name.into(),
            text,
            start,
            line_starts: OnceLock::new(),
            block_starts: OnceLock::new(),
        });
        self.files.last().map(SourceFile::span)
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The file in which `span` starts.
    #[inline]
    pub fn file(&self, span: Span) -> Option<&SourceFile> {
        let started = self.files.partition_point(|file| file.start <= span.start);
        let file = self.files[..started].last()?;
        if span.start > file.span().end {
            return None;
        }
        Some(file)
    }

    /// Empty for a span that lies in no file.
    #[inline]
    pub fn text(&self, span: Span) -> &str {
        let Some(file) = self.file(span) else {
            return "";
        };
        let start = span.start - file.start;
        let end = span.end.saturating_sub(file.start);
        file.text.get(start as usize..end as usize).unwrap_or("")
    }

    /// Line 1 of a file without a name, for a span that lies in no file.
    pub fn location(&self, span: Span) -> Location<'_> {
        let Some(file) = self.file(span) else {
            return Location {
                file: "",
                line: 1,
                column: 1,
            };
        };
        let (line, line_start) = file.line_of(span.start);
        let column = file.characters_between(line_start, (span.start - file.start) as usize) + 1;
        Location {
            file: &file.name,
            line,
            column,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_on_short_and_long_lines() {
        let mut sources = Sources::default();
        sources.add("a", "first");
        let file = sources
            .add("b", format!("é\n{}", "é".repeat(2000)))
            .unwrap();
        for before in [0, 3, 256, 257, 2000] {
            let start = file.start + 3 + 2 * before;
            assert_eq!(
                sources.location(Span { start, end: start }),
                Location {
                    file: "b",
                    line: 2,
                    column: before + 1
                }
            );
        }
        assert_eq!(sources.text(Span::default()), "");
        assert_eq!(sources.location(Span::default()).file, "");
    }
}
