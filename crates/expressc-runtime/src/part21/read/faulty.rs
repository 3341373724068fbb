//! Reports and keeps the statements that could not be parsed.

use super::cursor::Cursor;
use super::fault::Fault;
use super::oddity::{Oddity, Site};
use super::parser::{Event, Parsed};
use super::section::Section;
use super::statement::starts_with_word;
use crate::finding::FindingKind;
use crate::part21::fence::unfenced;
use crate::part21::store::Form;

impl Parsed {
    /// Tries a faulty statement again without its line breaks: some exporters wrap at a fixed column.
    #[cold]
    pub(super) fn parse_unbroken(&mut self, text: &[u8], line: u32) -> bool {
        let unbroken: Vec<u8> = text
            .iter()
            .copied()
            .filter(|&byte| byte != b'\n' && byte != b'\r')
            .collect();
        if unbroken.len() == text.len() || !unbroken.ends_with(b";") {
            return false;
        }
        let (mut cursor, extent) = (Cursor::new(&unbroken, line), self.values.segment.extent());
        match cursor
            .token()
            .and_then(|_| self.values.statement(&mut cursor, &self.state))
        {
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
    pub(super) fn keep_faulty(
        &mut self,
        mut cursor: Cursor,
        end: usize,
        fault: Fault,
        fault_at: usize,
    ) {
        let (text, line) = (
            unfenced(cursor.bytes[cursor.at..end].trim_ascii_end()).to_vec(),
            cursor.line,
        );
        // Only a string that lacks its closing apostrophe carries the parser beyond the statement.
        let (fault, fault_at) = if fault_at > end {
            (Fault::UnclosedString, end)
        } else {
            (fault, fault_at)
        };
        let rest = &cursor.bytes[fault_at..];
        let message = || fault.message(rest);
        if fault != Fault::UnclosedString {
            cursor.advance_to(fault_at.min(cursor.at + text.len()));
        }
        let closes_scope = !self.state.scopes.is_empty() && starts_with_word(&text, "ENDSCOPE");
        let name = match self.state.section {
            Section::Reference => None,
            _ if closes_scope => self.close_scope(Vec::new(), line),
            _ => legible_name(&text),
        };
        let site = Site {
            line: cursor.line.into(),
            instance: name,
        };
        let (kind, kept) = match (name, self.state.section) {
            (Some(name), _) => {
                self.enter_data(line);
                self.add_record(name, Form::Unparsed, line);
                (
                    FindingKind::Syntax,
                    Event::Unparsed(self.records.len() as u32 - 1, text),
                )
            }
            (_, Section::Start | Section::BeforeHeader | Section::Header) => {
                self.enter_header(line);
                (FindingKind::Header, Event::UnparsedHeaderEntity(text))
            }
            (_, Section::Anchor | Section::Reference) => (FindingKind::Syntax, Event::Entry(text)),
            _ => return self.keep_stray(site, text, message),
        };
        self.events
            .extend([(site, Event::Fault(kind, message())), (site, kept)]);
    }

    /// One stretch of rubbish is one event, however many `;` it holds.
    fn keep_stray(&mut self, site: Site, text: Vec<u8>, message: impl FnOnce() -> String) {
        let next_record = self.records.len() as u32;
        match self.events.last_mut() {
            Some((_, Event::Stray(before, stretch, _))) if *before == next_record => {
                stretch.push(b'\n');
                stretch.extend(text);
            }
            _ => self
                .events
                .push((site, Event::Stray(next_record, text, message()))),
        }
    }
}

/// The name that a faulty record starts with, even if no `=` follows it.
fn legible_name(text: &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(text, 0);
    let name = super::number::instance_name(&mut cursor).ok()?;
    // A name before one of these is a reference in the remains of another record.
    (!matches!(cursor.token(), Ok(b',' | b')'))).then_some(name)
}
