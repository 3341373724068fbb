//! Reports and keeps the statements that could not be parsed.

use super::cursor::{Cursor, Position};
use super::fault::Fault;
use super::statement::Statement;
use super::{
    Event, HeaderEntity, NeedsMoreInput, Parsed, Parser, Section, not_finite, number, recover,
    starts_with_word,
};
use crate::part21::fence::unfenced;
use crate::part21::read::conflict;
use crate::part21::read::oddity::Oddity;
use crate::part21::read::site::Site;
use crate::part21::store::Form;

/// What is wrong with a statement.
struct Diagnosis {
    /// The position in the block whose line is reported.
    at: usize,
    message: String,
}

impl Parser<'_> {
    /// Deals with the statement from `start` on, which has a fault at the cursor, and moves to its end.
    #[cold]
    pub(super) fn recover(&mut self, start: Position, fault: Fault) -> Result<(), NeedsMoreInput> {
        if !self.is_last && (self.cursor.at_end() || fault == Fault::UnclosedComment) {
            return Err(NeedsMoreInput);
        }
        let fault_at = self.cursor.at;
        self.cursor.go_back(start);
        // An unclosed string takes the parser past later statements, so the search starts at this one's beginning.
        // Once too much has been read twice, it starts at the fault, and the statements before that are given up.
        let search_from = if self.rereading_left == 0 {
            fault_at
        } else {
            start.at
        };
        let end = recover::statement_end(&mut self.cursor, search_from, self.is_last)?;
        let to_be_reread = fault_at.saturating_sub(end);
        self.rereading_left = self.rereading_left.saturating_sub(to_be_reread);

        self.cursor.forget_comments_after(end);
        if !self.take_unbroken(end) {
            self.keep_faulty(end, fault, fault_at);
        }
        self.cursor.advance_to(end);
        Ok(())
    }

    /// Tries the statement again without its line breaks, since some exporters wrap at a fixed column.
    fn take_unbroken(&mut self, end: usize) -> bool {
        let start = self.cursor.position();
        let text = &self.cursor.bytes[start.at..end];
        let mut unbroken = text.to_vec();
        unbroken.retain(|&byte| byte != b'\n' && byte != b'\r');
        if unbroken.len() == text.len() || !unbroken.ends_with(b";") {
            return false;
        }

        let mut cursor = Cursor::new(&unbroken, start.line);
        let values = &mut self.parsed.values;
        let extent = values.segment.extent();
        let statement = match values.statement(&mut cursor, &self.parsed.state) {
            Ok(statement) if cursor.at_end() => statement,
            _ => {
                values.roll_back(extent);
                return false;
            }
        };
        values.unusual.oddities.push(Oddity::SplitToken);

        // The first cursor has the comments before the statement, and the second those inside it.
        self.cursor.forget_comments_after(start.at);
        self.parsed.keep_comments(&mut self.cursor, usize::MAX);
        let kept_from = if statement.is_kept_as_text() {
            0
        } else {
            usize::MAX
        };
        self.parsed.keep_comments(&mut cursor, kept_from);
        if let Statement::Instance(..) = statement {
            self.keep_spelling(start.at, end);
        }
        self.parsed.apply(statement, &unbroken, start.line);
        true
    }

    /// Reports the statement from the cursor to `end`, and keeps its text.
    fn keep_faulty(&mut self, end: usize, fault: Fault, fault_at: usize) {
        let start = self.cursor.position();
        let bytes = self.cursor.bytes;
        let text = unfenced(bytes[start.at..end].trim_ascii_end());
        self.parsed.keep_comments(&mut self.cursor, start.at);

        let marker = conflict::first_marker(text);
        let diagnosis = match marker {
            Some(offset) => Diagnosis {
                at: start.at + offset,
                message: conflict::MESSAGE.to_owned(),
            },
            None => diagnose(bytes, start.at..end, fault, fault_at),
        };
        self.cursor
            .advance_to(diagnosis.at.min(start.at + text.len()));
        let faulty = FaultyText {
            text: text.to_vec(),
            first_line: start.line,
            fault_line: self.cursor.line,
            message: diagnosis.message,
            is_conflict: marker.is_some(),
        };
        self.parsed.keep(faulty);
    }
}

/// `statement` is where the faulty statement lies in `bytes`.
fn diagnose(
    bytes: &[u8],
    statement: std::ops::Range<usize>,
    fault: Fault,
    fault_at: usize,
) -> Diagnosis {
    let rest = &bytes[fault_at..];
    // The parser gets beyond a statement's end inside a string, or by taking the next record's name for a value.
    let overrun = bytes.get(statement.end..fault_at).unwrap_or_default();
    if fault == Fault::UnclosedString || overrun.contains(&b'\'') {
        return Diagnosis {
            at: statement.start,
            message: Fault::UnclosedString.message(rest),
        };
    }
    if !overrun.is_empty() {
        return Diagnosis {
            at: statement.end,
            message: "the record is not finished where the next one starts".to_owned(),
        };
    }
    let offset = fault_at - statement.start;
    let explanation = not_finite::explain(&bytes[statement], offset);
    Diagnosis {
        at: fault_at,
        message: explanation.unwrap_or_else(|| fault.message(rest)),
    }
}

struct FaultyText {
    text: Vec<u8>,
    first_line: u32,
    fault_line: u32,
    message: String,
    /// Whether it holds the marker of a merge conflict.
    is_conflict: bool,
}

impl Parsed {
    /// Keeps faulty text as what it seems to be: a record, a header entity, an entry, or stray text.
    fn keep(&mut self, faulty: FaultyText) {
        let FaultyText {
            text,
            first_line,
            message,
            ..
        } = faulty;
        let name = self.name_of_faulty(&text, first_line);
        let site = Site {
            line: faulty.fault_line.into(),
            instance: name,
        };
        if let Some(name) = name {
            self.enter_data(first_line);
            self.event_at(site, Event::Fault(message));
            self.event_at(site, Event::UnparsedRecord(text));
            self.add_record(name, Form::Unparsed, first_line);
            return;
        }
        match self.state.section {
            Section::Start | Section::BeforeHeader | Section::Header => {
                // A marker before `HEADER;` does not mean that this keyword is missing.
                if faulty.is_conflict {
                    self.event_at(site, Event::Fault(message));
                } else {
                    self.enter_header(first_line);
                    self.event_at(site, Event::HeaderFault(message));
                }
                self.event_at(site, Event::HeaderEntity(HeaderEntity::Unparsed(text)));
            }
            Section::Anchor | Section::Reference => {
                self.event_at(site, Event::Fault(message));
                self.event_at(site, Event::UnparsedEntry(text));
            }
            _ => self.keep_stray(site, text, message),
        }
    }

    /// The name of the record that faulty text stands for. A faulty `ENDSCOPE` still closes its scope.
    fn name_of_faulty(&mut self, text: &[u8], line: u32) -> Option<u64> {
        if self.state.section == Section::Reference {
            return None;
        }
        if !self.state.scopes.is_empty() && starts_with_word(text, "ENDSCOPE") {
            return self.close_scope(Vec::new(), line);
        }
        legible_name(text)
    }

    /// One stretch of rubbish is one event, however many `;` it holds.
    fn keep_stray(&mut self, site: Site, text: Vec<u8>, message: String) {
        if let Some(last) = self.notes.events.last_mut()
            && last.next_record == self.records.len() as u32
            && let Event::Stray { text: stretch, .. } = &mut last.event
        {
            stretch.push(b'\n');
            stretch.extend(text);
            return;
        }
        self.event_at(site, Event::Stray { text, message });
    }
}

/// The name that a faulty record starts with, even if no `=` follows it.
fn legible_name(text: &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(text, 0);
    let name = number::instance_name(&mut cursor).ok()?;
    // A name before one of these is a reference in the remains of another record.
    if let Ok(b',' | b')') = cursor.token() {
        return None;
    }
    Some(name)
}
