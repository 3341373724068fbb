//! Joins parsed blocks, in order, into a store.

use std::mem::take;

use encoding_rs::{Encoding, UTF_8};

use super::blocks::Block;
use super::header::{self, Entity};
use super::oddity::{Oddities, Oddity, Site};
use super::parser::{self, Event, Parsed};
use super::section::{Section, State};
use super::string::RawString;
use super::{charset, link, recover};
use crate::error::{Error, ErrorKind};
use crate::finding::{FindingKind, Severity};
use crate::part21::store::{
    Cell, Form, FormId, MAX_RECORDS, MAX_SEGMENTS, Mark, Parameter, Part, Record, SectionStart,
    Segment, Store, Symbol,
};

/// It keeps the offsets in a segment within their bits, although a binary's text is four times its literal.
const MAX_STATEMENT: usize = 512 << 20;

pub struct Assembler {
    store: Store,
    tolerated: Severity,
    state: State,
    /// The line ends so far.
    lines: u64,
    /// The start of a statement that the blocks so far do not finish.
    unfinished: Vec<u8>,
    /// Waiting until it has doubled keeps the parsing of a very long statement linear.
    retry_at: usize,
    /// By segment: the store's symbol for each of its own.
    symbols: Vec<Vec<Symbol>>,
    oddities: Oddities,
    raw_strings: Vec<(RawString, Site)>,
    header: Vec<(Site, Entity)>,
    /// The instance names that the REFERENCE section defines.
    external: Vec<(u64, Site)>,
    /// The positions of the marks of the open scopes.
    scopes: Vec<usize>,
    trailer: Option<Site>,
    /// The first record and the parameters of each DATA section.
    sections: Vec<(u32, Option<Cell>)>,
}

impl Assembler {
    pub fn new(tolerated: Severity) -> Self {
        Self {
            store: Store::default(),
            tolerated,
            state: State::default(),
            lines: 0,
            unfinished: Vec::new(),
            retry_at: 0,
            symbols: Vec::new(),
            oddities: Oddities::default(),
            raw_strings: Vec::new(),
            header: Vec::new(),
            external: Vec::new(),
            scopes: Vec::new(),
            trailer: None,
            sections: Vec::new(),
        }
    }

    /// Notes an oddity of the file as a whole.
    pub fn note(&mut self, oddity: Oddity) {
        self.oddities.note(oddity, Site::default());
    }

    pub fn add(&mut self, block: &mut Block) -> Result<(), Error> {
        let guessed_right = self.unfinished.is_empty() && self.state == block.guessed_state();
        let parsed = match block.parsed.take() {
            Some(parsed) if guessed_right => {
                self.unfinished
                    .extend_from_slice(&block.bytes()[parsed.consumed..]);
                parsed
            }
            _ => {
                self.unfinished.extend_from_slice(block.bytes());
                if block.last || self.unfinished.len() >= self.retry_at.min(MAX_STATEMENT) {
                    let parsed = parser::parse(
                        &self.unfinished,
                        take(&mut self.state),
                        block.number,
                        block.last,
                    );
                    self.unfinished.drain(..parsed.consumed);
                    self.retry_at = self.unfinished.len() * 2;
                    parsed
                } else {
                    let mut nothing = Parsed {
                        state: take(&mut self.state),
                        ..Parsed::default()
                    };
                    nothing.values.segment = Segment::new(block.number, 0);
                    nothing
                }
            }
        };
        self.check_limits(&parsed)?;
        self.merge(parsed);
        Ok(())
    }

    fn check_limits(&self, parsed: &Parsed) -> Result<(), Error> {
        let message = if self.unfinished.len() >= MAX_STATEMENT {
            let line = self.lines + u64::from(parsed.lines) + 1;
            format!(
                "the record or comment after line {line} is longer than the limit of {} MiB",
                MAX_STATEMENT >> 20
            )
        } else if parsed.records.len() > MAX_RECORDS - self.store.records.len() {
            format!("the file has more than the limit of {MAX_RECORDS} instances")
        } else if self.store.segments.len() >= MAX_SEGMENTS / 2 {
            format!(
                "the file is larger than the limit of {} GiB",
                (MAX_SEGMENTS as u64 / 2 * super::BLOCK_SIZE as u64) >> 30
            )
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Limit, message))
    }

    fn merge(&mut self, parsed: Parsed) {
        let (vocabulary, lines, base) = (parsed.values.vocabulary, self.lines, self.store.len());
        let symbols: Vec<Symbol> = vocabulary
            .symbols
            .iter()
            .map(|text| self.store.intern(text))
            .collect();
        let forms: Vec<FormId> = vocabulary
            .forms
            .into_iter()
            .map(|form| self.store.forms.intern(translate(form, &symbols)))
            .collect();
        self.store
            .records
            .extend(parsed.records.iter().map(|record| Record {
                form: forms[record.form.0 as usize],
                line: u32::try_from(lines + u64::from(record.line) + 1).unwrap_or(0),
                ..*record
            }));
        for (site, event) in parsed.events {
            self.handle(event, site.after(lines), base, &symbols);
        }
        self.oddities.merge(parsed.oddities, lines);
        self.raw_strings.extend(
            parsed
                .raw_strings
                .into_iter()
                .map(|(string, site)| (string, site.after(lines))),
        );
        self.store.segments.push(parsed.values.segment);
        self.symbols.push(symbols);
        self.lines += u64::from(parsed.lines);
        self.state = parsed.state;
    }

    fn handle(&mut self, event: Event, site: Site, base: u32, symbols: &[Symbol]) {
        let layout = &mut self.store.layout;
        match event {
            Event::Fault(kind, message) => {
                let severity = if kind == FindingKind::Header {
                    self.tolerated
                } else {
                    Severity::Error
                };
                self.store
                    .findings
                    .push(site.finding(severity, kind, message));
            }
            Event::HeaderEntity(keyword, list) => self
                .header
                .push((site, Entity::Parsed(symbols[keyword.0 as usize], list))),
            Event::UnparsedHeaderEntity(text) => self.header.push((site, Entity::Unparsed(text))),
            Event::EntrySection(keyword) => {
                let follows =
                    |(before, _): &(&str, _)| (*before, keyword) == ("ANCHOR", "REFERENCE");
                if !layout.entry_sections.last().is_none_or(follows) || !layout.marks.is_empty() {
                    let message = "a file has at most one ANCHOR and then one REFERENCE section, before its data";
                    self.store.findings.push(site.finding(
                        Severity::Error,
                        FindingKind::Syntax,
                        message,
                    ));
                }
                layout.entry_sections.push((keyword, Vec::new()));
            }
            Event::Entry(text) => {
                if let Some((_, entries)) = layout.entry_sections.last_mut() {
                    entries.push(text);
                }
                self.external.extend(site.instance.map(|name| (name, site)));
            }
            Event::DataSection(before, parameters) => {
                self.sections.push((base + before, parameters))
            }
            Event::Mark(before, mark) => self.mark(base + before, mark),
            Event::Stray(before, text, message) => match layout.marks.last_mut() {
                // It goes on from the block before.
                Some((position, Mark::Stray(stretch))) if *position == base + before => {
                    stretch.push(b'\n');
                    stretch.extend(text);
                }
                _ => {
                    layout.marks.push((base + before, Mark::Stray(text)));
                    self.store.findings.push(site.finding(
                        Severity::Error,
                        FindingKind::Syntax,
                        message,
                    ));
                }
            },
            Event::Unparsed(record, text) => drop(layout.unparsed.insert(base + record, text)),
            Event::Signature(text) => layout.signatures.push(text),
            Event::Trailer(text) => {
                self.trailer.get_or_insert(site);
                layout.trailer.extend(text);
            }
        }
    }

    fn mark(&mut self, before: u32, mark: Mark) {
        let marks = &mut self.store.layout.marks;
        match mark {
            Mark::ScopeStart { .. } => self.scopes.push(marks.len()),
            Mark::ScopeEnd(_) => {
                if let Some((_, Mark::ScopeStart { owner, .. })) =
                    self.scopes.pop().map(|start| &mut marks[start])
                {
                    *owner = Some(before);
                }
            }
            Mark::Section(_) | Mark::SectionEnd | Mark::Stray(_) => {}
        }
        marks.push((before, mark));
    }

    pub fn finish(mut self, encoding: Option<&'static Encoding>) -> Store {
        self.check_end();
        self.close_last_section();
        let mut store = self.store;
        charset::decode(&self.raw_strings, encoding, &mut store, &mut self.oddities);
        link::link(&mut store, &self.symbols, &self.external);
        header::interpret(&mut store, self.header, self.tolerated);
        store.origin.is_strict = self.tolerated == Severity::Error;
        store.origin.form_count = store.forms().len();
        for (first_record, parameters) in self.sections {
            let names = parameters.and_then(|list| section_names(&store, list));
            let (name, schema) = names.unzip();
            store.layout.sections.push(SectionStart {
                first_record,
                name,
                schema,
            });
        }
        // Edition 3 allows UTF-8.
        if store.header().is_edition_3() {
            self.oddities.forget(Oddity::RawText(UTF_8.name()));
        }
        store
            .findings
            .extend(self.oddities.findings(self.tolerated));
        store
            .findings
            .sort_by_key(|finding| finding.line.unwrap_or(u32::MAX));
        store
    }

    fn close_last_section(&mut self) {
        let marks = &mut self.store.layout.marks;
        let has_section = marks
            .iter()
            .any(|(_, mark)| matches!(mark, Mark::Section(_)));
        if !has_section {
            marks.push((0, Mark::Section(b"DATA;".to_vec())));
        }
        if !has_section || self.state.section == Section::Data {
            marks.push((0, Mark::SectionEnd));
        }
        let end = marks
            .iter()
            .rposition(|(_, mark)| *mark == Mark::SectionEnd)
            .unwrap_or(marks.len());
        marks[end..]
            .iter_mut()
            .for_each(|(before, _)| *before = u32::MAX);
    }

    fn check_end(&mut self) {
        let trailer = &mut self.store.layout.trailer;
        let (site, severity, message) =
            if !matches!(self.state.section, Section::End | Section::Trailer) {
                let site = Site {
                    line: self.lines,
                    instance: None,
                };
                (
                    site,
                    Severity::Error,
                    "the file is cut short: it ends before `END-ISO-10303-21;`",
                )
            } else if let Some(site) = self.trailer.filter(|_| !trailer.is_empty()) {
                if trailer
                    .iter()
                    .all(|byte| matches!(byte, 0 | 0x1A) || byte.is_ascii_whitespace())
                {
                    trailer.clear();
                    (site, self.tolerated, "padding follows `END-ISO-10303-21;`")
                } else if memchr::memchr_iter(b'#', trailer)
                    .any(|at| recover::instance_name(&trailer[at..]).is_some())
                {
                    (
                        site,
                        Severity::Error,
                        "instances follow `END-ISO-10303-21;`; they are kept as text, and not read",
                    )
                } else {
                    (site, self.tolerated, "text follows `END-ISO-10303-21;`")
                }
            } else {
                return;
            };
        self.store
            .findings
            .push(site.finding(severity, FindingKind::Syntax, message));
    }
}

/// The name and the schema in `('name',('SCHEMA'))`.
fn section_names(store: &Store, parameters: Cell) -> Option<(String, String)> {
    let elements = |cell| match store.view(cell) {
        Parameter::List(list) => store.list(list),
        _ => &[],
    };
    let string = |cell| match store.view(cell) {
        Parameter::String(text) => Some(store.text(text).to_owned()),
        _ => None,
    };
    let &[name, schemas] = elements(parameters) else {
        return None;
    };
    let &[schema] = elements(schemas) else {
        return None;
    };
    Some((string(name)?, string(schema)?))
}

fn translate(form: Form, symbols: &[Symbol]) -> Form {
    let translated = |part: Part| Part {
        keyword: symbols[part.keyword.0 as usize],
        ..part
    };
    match form {
        Form::Simple(part) => Form::Simple(translated(part)),
        Form::Complex(parts) => Form::Complex(parts.into_iter().map(translated).collect()),
        Form::Unparsed | Form::Removed => form,
    }
}
