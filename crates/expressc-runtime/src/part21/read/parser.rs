//! Parses the statements of one block, and goes on after each fault.

use super::cursor::Cursor;
use super::fault::Fault;
use super::oddity::{Oddities, Site};
use super::parameter::Values;
use super::recover;
use super::section::{Section, State};
use super::statement::{Statement, starts_with_word};
use super::string::RawString;
use crate::finding::FindingKind;
use crate::part21::store::{Cell, Extent, Form, Mark, Record, Segment, Symbol};

/// What a block holds. Lines, record indexes, symbols and forms count from the block's start.
#[derive(Debug, Default)]
pub struct Parsed {
    pub values: Values,
    pub records: Vec<Record>,
    pub events: Vec<(Site, Event)>,
    pub oddities: Oddities,
    pub raw_strings: Vec<(RawString, Site)>,
    /// The bytes up to the end of the last whole statement.
    pub consumed: usize,
    /// The line ends in those bytes.
    pub lines: u32,
    /// The state after them.
    pub state: State,
}

/// Whatever a block holds besides records that could be parsed.
#[derive(Debug)]
pub enum Event {
    Fault(FindingKind, String),
    HeaderEntity(Symbol, Cell),
    UnparsedHeaderEntity(Vec<u8>),
    /// The keyword that opens an ANCHOR or a REFERENCE section.
    EntrySection(&'static str),
    /// An entry of that section. The site has the instance name that it defines.
    Entry(Vec<u8>),
    /// A DATA section starts before that record, with these parameters.
    DataSection(u32, Option<Cell>),
    Mark(u32, Mark),
    /// Text without a legible name before that record, and what is wrong with it.
    Stray(u32, Vec<u8>, String),
    Unparsed(u32, Vec<u8>),
    Signature(Vec<u8>),
    Trailer(Vec<u8>),
}

/// Parses `bytes` as block `number`. Unless it is the `last`, a statement that may go on in the next is left.
pub fn parse(bytes: &[u8], state: State, number: usize, last: bool) -> Parsed {
    // No look-ahead crosses a `;`, so a block that ends in one needs no other care about its end.
    let bytes = if last {
        bytes
    } else {
        &bytes[..memchr::memrchr(b';', bytes).map_or(0, |at| at + 1)]
    };
    let mut parsed = Parsed {
        state,
        records: Vec::with_capacity(bytes.len() / 40),
        ..Parsed::default()
    };
    parsed.values.segment = Segment::new(number, bytes.len() / 8);
    let mut cursor = Cursor::new(bytes, 0);
    let mut patience = bytes.len().saturating_mul(16).max(1 << 20);
    while !cursor.at_end() && parsed.next(&mut cursor, last, &mut patience).is_some() {
        (parsed.consumed, parsed.lines) = (cursor.at, cursor.line);
    }
    parsed.values.segment.shrink_to_fit();
    parsed
}

impl Parsed {
    /// Takes one statement, or returns `None` if that needs more input.
    #[inline(always)]
    fn next(&mut self, cursor: &mut Cursor, last: bool, patience: &mut usize) -> Option<()> {
        if matches!(self.state.section, Section::End | Section::Trailer) {
            return self.after_end(cursor, last);
        }
        let first = cursor.token();
        let (at, line, extent) = (cursor.at, cursor.line, self.values.segment.extent());
        let statement = match first {
            Ok(b'#') if self.state.section == Section::Data => self.values.instance(cursor),
            Ok(_) if cursor.at_end() => return Some(()),
            Ok(_) => self.values.statement(cursor, &self.state),
            Err(fault) => Err(fault),
        };
        match statement {
            Ok(Statement::Instance(name, form)) if self.state.section == Section::Data => {
                self.add_record(name, form, line)
            }
            Ok(statement) => self.apply(statement, &cursor.bytes[at..cursor.at], line),
            Err(fault) => {
                self.roll_back(extent);
                if !last && (cursor.at_end() || fault == Fault::UnclosedComment) {
                    return None;
                }
                let fault_at = cursor.at;
                (cursor.at, cursor.line) = (at, line);
                // Going back to the start of statement after statement would be quadratic on a contrived file.
                let end = recover::statement_end(
                    cursor,
                    if *patience == 0 { fault_at } else { at },
                    last,
                )?;
                *patience = patience.saturating_sub(fault_at.saturating_sub(end));
                if !self.parse_unbroken(&cursor.bytes[at..end], line) {
                    self.keep_faulty(*cursor, end, fault, fault_at);
                }
                cursor.advance_to(end);
            }
        }
        Some(())
    }

    pub(super) fn roll_back(&mut self, extent: Extent) {
        self.values.segment.truncate(extent);
        self.values.stack.clear();
        self.values.odd.clear();
        self.values.raw_strings.clear();
    }

    /// Takes a SIGNATURE section. From anything else on, all the input is kept as it is.
    #[cold]
    fn after_end(&mut self, cursor: &mut Cursor, last: bool) -> Option<()> {
        if self.state.section == Section::End {
            if cursor.token().is_err() && !last {
                return None;
            }
            let mut ahead = *cursor;
            if starts_with_word(cursor.rest(), "SIGNATURE") {
                if let Ok(signature) = self.values.statement(&mut ahead, &self.state) {
                    self.apply(signature, &cursor.bytes[cursor.at..ahead.at], cursor.line);
                    *cursor = ahead;
                    return Some(());
                }
                self.values.odd.clear();
                if !last {
                    return None;
                }
            }
        }
        self.state.section = Section::Trailer;
        self.event(cursor.line, Event::Trailer(cursor.rest().to_vec()));
        cursor.advance_to(cursor.bytes.len());
        Some(())
    }

    /// Adds the record whose parameters are on the stack.
    #[inline(always)]
    pub(super) fn add_record(&mut self, name: u64, form: Form, line: u32) {
        let form = match form {
            Form::Simple(part) => self.values.vocabulary.simple_form(part),
            other => self.values.vocabulary.form(other),
        };
        let place = self.values.segment.run(&self.values.stack);
        self.values.stack.clear();
        self.records.push(Record {
            name,
            place,
            form,
            line,
        });
        if !self.values.odd.is_empty() || !self.values.raw_strings.is_empty() {
            self.blame(Site {
                line: line.into(),
                instance: Some(name),
            });
        }
    }

    /// Gives the oddities of the current statement their site.
    #[cold]
    pub(super) fn blame(&mut self, site: Site) {
        for oddity in self.values.odd.drain(..) {
            self.oddities.note(oddity, site);
        }
        self.raw_strings.extend(
            self.values
                .raw_strings
                .drain(..)
                .map(|string| (string, site)),
        );
    }

    pub(super) fn event(&mut self, line: u32, event: Event) {
        self.events.push((
            Site {
                line: line.into(),
                instance: None,
            },
            event,
        ));
    }
}
