//! Parses the statements of one block, and goes on after each fault.

use super::cursor::Cursor;
use super::fault::Fault;
use super::oddity::{Oddities, Oddity, Site};
use super::parameter::Values;
use super::recover;
use super::section::{Section, State};
use super::statement::{Statement, starts_with_word};
use super::string::RawString;
use crate::finding::FindingKind;
use crate::store::{Cell, Extent, Form, Mark, Record, Segment, Symbol};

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
    /// An entry of the ANCHOR section, or its opening.
    Anchor(Option<Vec<u8>>),
    /// An entry of the REFERENCE section, or its opening. The site has the name that it defines.
    Reference(Option<Vec<u8>>),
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
    let bytes = if last { bytes } else { &bytes[..memchr::memrchr(b';', bytes).map_or(0, |at| at + 1)] };
    let mut parsed = Parsed { state, records: Vec::with_capacity(bytes.len() / 40), ..Parsed::default() };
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
                let end = recover::statement_end(cursor, if *patience == 0 { fault_at } else { at }, last)?;
                *patience = patience.saturating_sub(fault_at.saturating_sub(end));
                if !self.parse_unbroken(&cursor.bytes[at..end], line) {
                    self.keep_faulty(*cursor, end, fault, fault_at);
                }
                cursor.advance_to(end);
            }
        }
        Some(())
    }

    fn roll_back(&mut self, extent: Extent) {
        self.values.segment.truncate(extent);
        self.values.stack.clear();
        self.values.odd.clear();
        self.values.raw_strings.clear();
    }

    /// Tries a faulty statement again without its line breaks: some exporters wrap at a fixed column.
    #[cold]
    fn parse_unbroken(&mut self, text: &[u8], line: u32) -> bool {
        let unbroken: Vec<u8> = text.iter().copied().filter(|&byte| byte != b'\n' && byte != b'\r').collect();
        if unbroken.len() == text.len() || !unbroken.ends_with(b";") {
            return false;
        }
        let (mut cursor, extent) = (Cursor::new(&unbroken, line), self.values.segment.extent());
        match cursor.token().and_then(|_| self.values.statement(&mut cursor, &self.state)) {
            Ok(statement) if cursor.at_end() => {
                self.values.odd.push(Oddity::SplitToken);
                self.apply(statement, &unbroken, line);
                true
            }
            _ => {
                self.roll_back(extent);
                false
            }
        }
    }

    /// Reports the statement from the cursor to `end`, and keeps its text.
    #[cold]
    fn keep_faulty(&mut self, mut cursor: Cursor, end: usize, fault: Fault, fault_at: usize) {
        let (text, line) = (cursor.bytes[cursor.at..end].trim_ascii_end().to_vec(), cursor.line);
        // Only a string that lacks its closing apostrophe carries the parser beyond the statement.
        let (fault, fault_at) = if fault_at > end { (Fault::UnclosedString, end) } else { (fault, fault_at) };
        let message = fault.message(&cursor.bytes[fault_at..]);
        if fault != Fault::UnclosedString {
            cursor.advance_to(fault_at.min(cursor.at + text.len()));
        }
        let closes_scope = !self.state.scopes.is_empty() && starts_with_word(&text, "ENDSCOPE");
        let name = match self.state.section {
            Section::Reference => None,
            _ if closes_scope => self.close_scope(Vec::new(), line),
            _ => legible_name(&text),
        };
        let site = Site { line: cursor.line.into(), instance: name };
        let (kind, kept) = match (name, self.state.section) {
            (Some(name), _) => {
                self.enter_data(line);
                self.add_record(name, Form::Unparsed, line);
                (FindingKind::Syntax, Event::Unparsed(self.records.len() as u32 - 1, text))
            }
            (_, Section::Start | Section::BeforeHeader | Section::Header) => {
                self.enter_header(line);
                (FindingKind::Header, Event::UnparsedHeaderEntity(text))
            }
            (_, Section::Anchor) => (FindingKind::Syntax, Event::Anchor(Some(text))),
            (_, Section::Reference) => (FindingKind::Syntax, Event::Reference(Some(text))),
            _ => return self.events.push((site, Event::Stray(self.records.len() as u32, text, message))),
        };
        self.events.extend([(site, Event::Fault(kind, message)), (site, kept)]);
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
        self.records.push(Record { name, place, form, line });
        if !self.values.odd.is_empty() || !self.values.raw_strings.is_empty() {
            self.blame(Site { line: line.into(), instance: Some(name) });
        }
    }

    /// Gives the oddities of the current statement their site.
    #[cold]
    pub(super) fn blame(&mut self, site: Site) {
        for oddity in self.values.odd.drain(..) {
            self.oddities.note(oddity, site);
        }
        self.raw_strings.extend(self.values.raw_strings.drain(..).map(|string| (string, site)));
    }

    pub(super) fn event(&mut self, line: u32, event: Event) {
        self.events.push((Site { line: line.into(), instance: None }, event));
    }
}

/// The name that a faulty record starts with, even if no `=` follows it.
fn legible_name(text: &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(text, 0);
    let name = super::number::instance_name(&mut cursor).ok()?;
    // A name before one of these is a reference in the remains of another record.
    (!matches!(cursor.token(), Ok(b',' | b')'))).then_some(name)
}
