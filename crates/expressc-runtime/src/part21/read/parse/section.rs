//! Follows the sections and scopes of a file, and reports those that are not opened or not closed.

use super::statement::{Keyword, KeywordStatement, OccurrenceName, Statement};
use super::{Event, HeaderEntity, Parsed};
use crate::part21::read::site::Site;
use crate::part21::state::Section;
use crate::part21::store::{Cell, Mark};

impl Parsed {
    /// Takes in a statement, whose source is `text`.
    pub(super) fn apply(&mut self, statement: Statement, text: &[u8], line: u32) {
        match statement {
            Statement::Instance(name, form) => {
                self.enter_data(line);
                self.add_record(name, form, line);
            }
            Statement::ScopeStart(name) => {
                self.enter_data(line);
                self.state.scopes.push(name);
                self.mark(line, Mark::ScopeStart { name, owner: None });
            }
            Statement::ScopeEnd { exports, form } => {
                if let Some(name) = self.close_scope(exports, line) {
                    self.add_record(name, form, line);
                }
            }
            Statement::Keyword(statement) => self.apply_keyword(statement, text, line),
            Statement::HeaderEntity {
                keyword,
                parameters,
            } => {
                self.enter_header(line);
                let entity = HeaderEntity::Parsed {
                    keyword,
                    parameters,
                };
                self.event(line, Event::HeaderEntity(entity));
            }
            Statement::Anchor(anchor) => self.event(line, Event::Anchor(*anchor, text.to_vec())),
            Statement::Reference(reference) => {
                let mut site = Site::on_line(line);
                if let OccurrenceName::Entity(name) = reference.name {
                    site.instance = Some(name);
                }
                self.event_at(site, Event::Reference(*reference, text.to_vec()));
            }
            Statement::Signature => self.event(line, Event::Signature(text.to_vec())),
        }
        self.note_unusual(Site::on_line(line));
    }

    fn apply_keyword(&mut self, statement: KeywordStatement, text: &[u8], line: u32) {
        let keyword = statement.keyword;
        if !statement.has_semicolon {
            self.fault(line, format!("expected `;` after `{}`", keyword.text()));
        }
        let is_in_place = self.is_in_place(keyword);
        if !is_in_place {
            self.fault(line, format!("`{};` is out of place", keyword.text()));
        }
        match keyword {
            Keyword::Start if is_in_place => self.state.section = Section::BeforeHeader,
            Keyword::Start => {}
            Keyword::Header => self.enter(Section::Header, line),
            Keyword::Anchor => {
                self.enter(Section::Anchor, line);
                self.event(line, Event::EntrySection(keyword));
            }
            Keyword::Reference => {
                self.enter(Section::Reference, line);
                self.event(line, Event::EntrySection(keyword));
            }
            Keyword::Data => {
                self.enter(Section::Data, line);
                self.open_data(line, statement.parameters, data_opening(statement, text));
            }
            Keyword::EndSection => self.switch_to(Section::Between, line),
            Keyword::End => self.enter(Section::End, line),
        }
    }

    fn is_in_place(&self, keyword: Keyword) -> bool {
        match keyword {
            Keyword::Start => self.state.section == Section::Start,
            Keyword::Header => matches!(self.state.section, Section::Start | Section::BeforeHeader),
            Keyword::EndSection => self.open_section().is_some(),
            _ => true,
        }
    }

    /// Makes up for a missing `HEADER;`.
    pub(super) fn enter_header(&mut self, line: u32) {
        if self.state.section == Section::Header {
            return;
        }
        self.enter(Section::Header, line);
        self.event(line, Event::HeaderFault("`HEADER;` is missing".to_owned()));
    }

    /// Makes up for a missing `DATA;`.
    pub(super) fn enter_data(&mut self, line: u32) {
        if self.state.section == Section::Data {
            return;
        }
        self.enter(Section::Data, line);
        self.fault(line, "`DATA;` is missing before this instance");
        self.open_data(line, None, b"DATA;".to_vec());
    }

    fn open_data(&mut self, line: u32, parameters: Option<Cell>, text: Vec<u8>) {
        self.event(line, Event::DataSection(parameters));
        self.mark(line, Mark::Section(text));
    }

    /// Returns the name of the scope's owner, which must be the next record.
    pub(super) fn close_scope(&mut self, exports: Vec<u64>, line: u32) -> Option<u64> {
        self.mark(line, Mark::ScopeEnd(exports));
        self.state.scopes.pop()
    }

    /// Starts a section, before which none should be open.
    fn enter(&mut self, section: Section, line: u32) {
        if let Some(open) = self.open_section() {
            self.fault(
                line,
                format!("the {} section lacks its `ENDSEC;`", open.text()),
            );
        }
        self.switch_to(section, line);
    }

    fn switch_to(&mut self, section: Section, line: u32) {
        if self.state.section == Section::Start {
            self.fault(line, "the file does not start with `ISO-10303-21;`");
        }
        for name in std::mem::take(&mut self.state.scopes) {
            let site = Site {
                line: line.into(),
                instance: Some(name),
            };
            let message = "its `&SCOPE` lacks an `ENDSCOPE`".to_owned();
            self.event_at(site, Event::Fault(message));
        }
        if self.state.section == Section::Data {
            self.mark(line, Mark::SectionEnd);
        }
        self.state.section = section;
    }

    /// The keyword of the section that awaits its `ENDSEC;`.
    fn open_section(&self) -> Option<Keyword> {
        match self.state.section {
            Section::Header => Some(Keyword::Header),
            Section::Anchor => Some(Keyword::Anchor),
            Section::Reference => Some(Keyword::Reference),
            Section::Data => Some(Keyword::Data),
            _ => None,
        }
    }

    fn mark(&mut self, line: u32, mark: Mark) {
        self.event(line, Event::Mark(mark));
    }

    fn fault(&mut self, line: u32, message: impl Into<String>) {
        self.event(line, Event::Fault(message.into()));
    }
}

/// The text to write for a `DATA` statement: its parameters as they are, and the rest as it should be.
fn data_opening(statement: KeywordStatement, text: &[u8]) -> Vec<u8> {
    let mut opening = b"DATA".to_vec();
    if statement.parameters.is_some() {
        opening.extend_from_slice(text["DATA".len()..].trim_ascii_end());
    }
    if !opening.ends_with(b";") {
        opening.push(b';');
    }
    opening
}
