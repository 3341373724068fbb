//! Follows the sections and scopes of a file, and reports those that are not opened or not closed.

use super::oddity::Site;
use super::parser::{Event, Parsed};
use super::statement::{Keyword, Statement};
use crate::finding::FindingKind;
use crate::part21::store::Mark;

/// All that the meaning of a statement depends on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    pub section: Section,
    /// The names of the instances whose scopes are open.
    pub scopes: Vec<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    #[default]
    Start,
    BeforeHeader,
    Header,
    Between,
    Anchor,
    Reference,
    Data,
    End,
    Trailer,
}

impl State {
    pub fn in_data() -> Self {
        Self {
            section: Section::Data,
            scopes: Vec::new(),
        }
    }
}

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
            Statement::ScopeEnd(exports, form) => {
                if let Some(name) = self.close_scope(exports, line) {
                    self.add_record(name, form, line);
                }
            }
            Statement::Keyword {
                keyword,
                closed,
                parameters,
            } => {
                if !closed {
                    self.fault(
                        line,
                        FindingKind::Syntax,
                        format!("expected `;` after `{}`", keyword.text()),
                    );
                }
                self.keyword(keyword, line);
                if keyword == Keyword::Data {
                    self.event(
                        line,
                        Event::DataSection(self.records.len() as u32, parameters),
                    );
                    let parameters = if text.contains(&b'(') {
                        &text[keyword.text().len()..]
                    } else {
                        b";"
                    };
                    let end: &[u8] = if parameters.ends_with(b";") {
                        b""
                    } else {
                        b";"
                    };
                    self.mark(
                        line,
                        Mark::Section([b"DATA", parameters.trim_ascii_end(), end].concat()),
                    );
                }
            }
            Statement::HeaderEntity(keyword, parameters) => {
                self.enter_header(line);
                self.event(line, Event::HeaderEntity(keyword, parameters));
            }
            Statement::Anchor => self.event(line, Event::Entry(text.to_vec())),
            Statement::Reference(instance) => {
                self.events.push((
                    Site {
                        line: line.into(),
                        instance,
                    },
                    Event::Entry(text.to_vec()),
                ));
            }
            Statement::Signature => self.event(line, Event::Signature(text.to_vec())),
        }
        self.blame(Site {
            line: line.into(),
            instance: None,
        });
    }

    fn keyword(&mut self, keyword: Keyword, line: u32) {
        let in_place = match keyword {
            Keyword::Start => self.state.section == Section::Start,
            Keyword::Header => matches!(self.state.section, Section::Start | Section::BeforeHeader),
            Keyword::EndSection => self.open_section().is_some(),
            _ => true,
        };
        if !in_place {
            self.fault(
                line,
                FindingKind::Syntax,
                format!("`{};` is out of place", keyword.text()),
            );
        }
        match keyword {
            Keyword::Start if in_place => self.state.section = Section::BeforeHeader,
            Keyword::Start => {}
            Keyword::EndSection => self.switch_to(Section::Between, line),
            Keyword::Header => self.enter(Section::Header, line),
            Keyword::Data => self.enter(Section::Data, line),
            Keyword::End => self.enter(Section::End, line),
            Keyword::Anchor => {
                self.enter(Section::Anchor, line);
                self.event(line, Event::EntrySection(keyword.text()));
            }
            Keyword::Reference => {
                self.enter(Section::Reference, line);
                self.event(line, Event::EntrySection(keyword.text()));
            }
        }
    }

    pub(super) fn enter_header(&mut self, line: u32) {
        if self.state.section != Section::Header {
            self.enter(Section::Header, line);
            self.fault(line, FindingKind::Header, "`HEADER;` is missing".to_owned());
        }
    }

    pub(super) fn enter_data(&mut self, line: u32) {
        if self.state.section != Section::Data {
            self.enter(Section::Data, line);
            self.fault(
                line,
                FindingKind::Syntax,
                "`DATA;` is missing before this instance".to_owned(),
            );
            self.event(line, Event::DataSection(self.records.len() as u32, None));
            self.mark(line, Mark::Section(b"DATA;".to_vec()));
        }
    }

    /// Returns the name of the scope's owner, which must be the next record.
    pub(super) fn close_scope(&mut self, exports: Vec<u64>, line: u32) -> Option<u64> {
        self.mark(line, Mark::ScopeEnd(exports));
        self.state.scopes.pop()
    }

    fn enter(&mut self, section: Section, line: u32) {
        if let Some(open) = self.open_section() {
            self.fault(
                line,
                FindingKind::Syntax,
                format!("the {} section lacks its `ENDSEC;`", open.text()),
            );
        }
        self.switch_to(section, line);
    }

    fn switch_to(&mut self, section: Section, line: u32) {
        if self.state.section == Section::Start {
            self.fault(
                line,
                FindingKind::Syntax,
                "the file does not start with `ISO-10303-21;`".to_owned(),
            );
        }
        for name in std::mem::take(&mut self.state.scopes) {
            let fault = Event::Fault(
                FindingKind::Syntax,
                "its `&SCOPE` lacks an `ENDSCOPE`".to_owned(),
            );
            self.events.push((
                Site {
                    line: line.into(),
                    instance: Some(name),
                },
                fault,
            ));
        }
        if self.state.section == Section::Data {
            self.mark(line, Mark::SectionEnd);
        }
        self.state.section = section;
    }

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
        self.event(line, Event::Mark(self.records.len() as u32, mark));
    }

    fn fault(&mut self, line: u32, kind: FindingKind, message: String) {
        self.event(line, Event::Fault(kind, message));
    }
}
