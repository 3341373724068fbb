//! Finds where statements and their parameters lie in kept text, by parsing it again.
//!
//! A piece is parsed from the same bytes and the same state as the first time. So it gives the same statements, faulty
//! ones included, and its records are those of the store, in their order.

use std::ops::Range;

use super::cursor::Cursor;
use super::fault::Fault;
use super::number::instance_name;
use super::parameter::Values;
use super::{Event, Keeping, Parser, Request, Section};
use crate::part21::store::{Mark, Piece};

#[derive(Debug)]
pub struct Located {
    /// Where it lies in the whole text, without the blanks and comments around it.
    pub range: Range<usize>,
    pub role: Role,
    /// The index of the record that it is, or else of the next one.
    pub record: u32,
    pub section_before: Section,
    pub section_after: Section,
    /// The names that it exports, if it ends a scope.
    pub exports: Option<Vec<u64>>,
    /// The comments inside it that may have swallowed statements.
    pub suspect_comments: Vec<Vec<u8>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Record,
    /// With the name of its owner.
    ScopeStart(u64),
    HeaderEntity,
    Other,
}

/// The statements of a piece, up to the end of the exchange structure.
pub fn statements(piece: &Piece) -> Vec<Located> {
    let Some(parsing) = &piece.parsing else {
        return Vec::new();
    };
    let request = Request {
        state: parsing.state.clone(),
        block_number: 0,
        is_last: parsing.is_last,
        keeping: Keeping::default(),
    };
    let mut parser = Parser::new(&piece.input, request);
    let mut statements = Vec::new();
    while let Some(mut statement) = parser.locate_next() {
        statement.range.start += piece.range.start;
        statement.range.end += piece.range.start;
        statement.record += parsing.records.start;
        statements.push(statement);
    }
    statements
}

impl Parser<'_> {
    /// Positions and indexes count from the start of the piece.
    fn locate_next(&mut self) -> Option<Located> {
        let section_before = self.parsed.state.section;
        if matches!(section_before, Section::End | Section::Trailer) {
            return None;
        }
        // An unclosed comment stops the cursor at its start, where `take_statement` meets it again.
        let _first_byte = self.cursor.token();
        self.cursor.comments.clear();
        if self.cursor.at_end() {
            return None;
        }
        let start = self.cursor.at;
        let records_before = self.parsed.records.len();
        self.take_statement().ok()?;

        let text = self.cursor.bytes[start..self.cursor.at].trim_ascii_end();
        let mut located = Located {
            range: start..start + text.len(),
            role: Role::Other,
            record: records_before as u32,
            section_before,
            section_after: self.parsed.state.section,
            exports: None,
            suspect_comments: Vec::new(),
        };
        if self.parsed.records.len() > records_before {
            located.role = Role::Record;
        }
        for placed in self.parsed.notes.events.drain(..) {
            match placed.event {
                Event::HeaderEntity(_) => located.role = Role::HeaderEntity,
                Event::Mark(Mark::ScopeStart { name, .. }) => located.role = Role::ScopeStart(name),
                Event::Mark(Mark::ScopeEnd(names)) => located.exports = Some(names),
                Event::Mark(Mark::Comment(text)) => located.suspect_comments.push(text),
                _ => {}
            }
        }
        Some(located)
    }
}

/// Where the parameters of `#1=A(…);`, `#1=(A(…) B(…));` or a header entity lie in its text.
///
/// It is `None` for any other text, and for a statement that can be read only without its line breaks.
pub fn parameters(statement: &[u8]) -> Option<Vec<Range<usize>>> {
    let mut finder = ParameterFinder {
        cursor: Cursor::new(statement, 0),
        values: Values::default(),
        found: Vec::new(),
    };
    finder.statement().ok()?;
    Some(finder.found)
}

struct ParameterFinder<'a> {
    cursor: Cursor<'a>,
    values: Values,
    found: Vec<Range<usize>>,
}

impl ParameterFinder<'_> {
    fn statement(&mut self) -> Result<(), Fault> {
        if self.cursor.peek() == b'#' {
            instance_name(&mut self.cursor)?;
            self.cursor.expect(b'=', Fault::Equals)?;
        }
        let is_complex = self.cursor.eat(b'(')?;
        self.part()?;
        while is_complex && !self.cursor.eat(b')')? {
            self.part()?;
        }
        self.cursor.expect(b';', Fault::Semicolon)
    }

    fn part(&mut self) -> Result<(), Fault> {
        let cursor = &mut self.cursor;
        cursor.token()?;
        self.values.keyword(cursor)?;
        cursor.expect(b'(', Fault::Open)?;
        if cursor.eat(b')')? {
            return Ok(());
        }
        loop {
            cursor.token()?;
            let start = cursor.at;
            self.values.parameter(cursor, 0)?;
            self.found.push(start..cursor.at);
            if cursor.eat(b')')? {
                return Ok(());
            }
            cursor.expect(b',', Fault::CommaOrClose)?;
        }
    }
}
