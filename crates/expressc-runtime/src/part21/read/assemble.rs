//! Joins parsed blocks, in order, into a store, and parses a block again if its guess was wrong.

use std::mem::take;

use encoding_rs::Encoding;

use super::blocks::Block;
use super::oddity::Oddity;
use super::outline::{BlockStart, Outline};
use super::parse::{self, Keeping, Parsed, count_line_ends};
use super::site::Site;
use super::{BLOCK_SIZE, ReadOptions, conflict, finish};
use crate::error::{Error, ErrorKind};
use crate::part21::state::State;
use crate::part21::store::{
    Form, FormId, Kept, KeptText, MAX_RECORDS, MAX_SEGMENTS, Parsing, Part, Record, Store, Symbol,
};

/// It keeps the offsets in a segment within their bits, although a binary's text is four times its literal.
const MAX_STATEMENT: usize = 512 << 20;

/// Each block becomes a segment. The other half is left for edits.
const MAX_BLOCKS: usize = MAX_SEGMENTS / 2;

pub struct Assembler {
    store: Store,
    outline: Outline,
    chosen_encoding: Option<&'static Encoding>,
    keeping: Keeping,
    /// It stays empty unless the text is kept.
    text: KeptText,
    /// The state after the last whole statement.
    state: State,
    /// The line ends up to there.
    lines: u64,
    /// The text after it: the start of a statement that the blocks so far do not finish.
    unfinished: Vec<u8>,
    /// The length at which `unfinished` is parsed again. Waiting until it has doubled keeps the time for a very long
    /// statement linear.
    retry_at: usize,
}

impl Assembler {
    pub fn new(options: &ReadOptions, chosen_encoding: Option<&'static Encoding>) -> Self {
        let mut store = Store::default();
        store.origin.is_strict = options.is_strict();
        Self {
            store,
            outline: Outline::default(),
            chosen_encoding,
            keeping: options.keeping(),
            text: KeptText::default(),
            state: State::default(),
            lines: 0,
            unfinished: Vec::new(),
            retry_at: 0,
        }
    }

    /// Notes an oddity of the file as a whole.
    pub fn note(&mut self, oddity: Oddity) {
        self.outline.oddities.note(oddity, Site::default());
    }

    /// Takes the bytes before the first block, which are not parsed, into the kept text.
    pub fn keep_opening(&mut self, opening: &[u8]) {
        if self.keeping.text {
            self.text.push(opening.into(), opening.len(), None);
        }
    }

    /// Reports and keeps the stray bytes before the first block, if there are any.
    pub fn keep_leader(&mut self, leader: &[u8]) {
        if leader.is_empty() {
            return;
        }
        let finding = match conflict::first_marker(leader) {
            Some(at) => Site::on_line(count_line_ends(&leader[..at])).error(conflict::MESSAGE),
            None => Site::default().error(stray_bytes_message(leader)),
        };
        self.store.findings.push(finding);
        self.store.layout.leader = leader.to_vec();
        self.store.origin.has_unparsed_text = true;
        self.lines = count_line_ends(leader).into();
    }

    pub fn add(&mut self, block: &mut Block) -> Result<(), Error> {
        let guessed_right = self.unfinished.is_empty() && self.state == block.guessed_state();
        let parsed = match block.parsed.take() {
            Some(parsed) if guessed_right => {
                self.unfinished
                    .extend_from_slice(&block.bytes()[parsed.consumed..]);
                parsed
            }
            _ => self.parse_in_order(block),
        };
        self.check_limits(&parsed)?;
        self.merge(parsed);
        Ok(())
    }

    fn parse_in_order(&mut self, block: &Block) -> Parsed {
        self.unfinished.extend_from_slice(block.bytes());
        let request = block.request(take(&mut self.state), self.keeping);
        let is_due = block.is_last || self.unfinished.len() >= self.retry_at.min(MAX_STATEMENT);
        if !is_due {
            // The block still takes up its segment, which stays empty.
            return parse::parse(&[], request);
        }
        let parsed = parse::parse(&self.unfinished, request);
        self.unfinished.drain(..parsed.consumed);
        self.retry_at = self.unfinished.len() * 2;
        parsed
    }

    fn check_limits(&self, parsed: &Parsed) -> Result<(), Error> {
        let exceeded = |message| Err(Error::new(ErrorKind::Limit, message));
        if self.unfinished.len() >= MAX_STATEMENT {
            let line = self.lines + u64::from(parsed.lines) + 1;
            let mebibytes = MAX_STATEMENT >> 20;
            return exceeded(format!(
                "the record or comment after line {line} is longer than the limit of {mebibytes} MiB"
            ));
        }
        if parsed.records.len() > MAX_RECORDS - self.store.records.len() {
            return exceeded(format!(
                "the file has more than the limit of {MAX_RECORDS} instances"
            ));
        }
        if self.store.segments.len() >= MAX_BLOCKS {
            let gibibytes = (MAX_BLOCKS as u64 * BLOCK_SIZE as u64) >> 30;
            return exceeded(format!(
                "the file is larger than the limit of {gibibytes} GiB"
            ));
        }
        Ok(())
    }

    /// Renumbers a block's symbols, forms, records and lines as the store's. The cells are renumbered later, in parallel.
    fn merge(&mut self, parsed: Parsed) {
        let store = &mut self.store;
        let vocabulary = parsed.values.vocabulary;
        let symbols: Vec<Symbol> = vocabulary
            .symbols
            .iter()
            .map(|text| store.intern(text))
            .collect();
        let mut forms: Vec<FormId> = Vec::new();
        for form in vocabulary.forms {
            forms.push(store.forms.intern(renumber(form, &symbols)));
        }
        let start = BlockStart {
            lines: self.lines,
            record: store.len(),
        };

        let records = parsed.records.iter().map(|record| Record {
            form: forms[record.form.0 as usize],
            line: u32::try_from(start.lines + u64::from(record.line) + 1).unwrap_or(0),
            ..*record
        });
        store.records.extend(records);
        store.segments.push(parsed.values.segment);
        if !parsed.spellings.is_empty() {
            let mut spellings = parsed.spellings;
            spellings.first_record = start.record;
            store.origin.spellings.push(spellings);
        }
        if let Some(input) = parsed.input {
            let parsing = Parsing {
                state: input.state,
                is_last: input.is_last,
                records: start.record..store.len(),
            };
            self.text.push(input.bytes, parsed.consumed, Some(parsing));
        }
        self.outline.add_block(store, parsed.notes, start, symbols);
        self.lines += u64::from(parsed.lines);
        self.state = parsed.state;
    }

    pub fn finish(mut self) -> Store {
        let end = finish::End {
            section: self.state.section,
            site: Site::on_line(self.lines),
        };
        finish::finish(&mut self.store, self.outline, end, self.chosen_encoding);
        if self.keeping.text {
            self.store.origin.kept = Some(Kept::new(self.text, &self.store));
        }
        self.store
    }
}

fn stray_bytes_message(leader: &[u8]) -> String {
    const SHOWN: usize = 24;
    let start = leader[..leader.len().min(SHOWN)].escape_ascii();
    match leader.len() {
        1 => format!("the file starts with a stray byte, `{start}`"),
        count @ ..=SHOWN => format!("the file starts with {count} stray bytes, `{start}`"),
        count => format!("the file starts with {count} stray bytes, `{start}…`"),
    }
}

fn renumber(form: Form, symbols: &[Symbol]) -> Form {
    let renumber_part = |part: Part| Part {
        keyword: symbols[part.keyword.0 as usize],
        ..part
    };
    match form {
        Form::Simple(part) => Form::Simple(renumber_part(part)),
        Form::Complex(parts) => Form::Complex(parts.into_iter().map(renumber_part).collect()),
        Form::Unparsed | Form::Removed => form,
    }
}
