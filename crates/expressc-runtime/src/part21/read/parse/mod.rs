//! Parses the statements of one block, and goes on after each fault.
//!
//! A *statement* is whatever ends with `;`: an instance, a header entity, a section's keyword or an entry of edition 3.

mod comment;
mod cursor;
mod escape;
mod event;
mod fault;
mod faulty;
pub mod locate;
mod not_finite;
mod number;
mod parameter;
mod recover;
mod section;
mod statement;
mod string;
mod vocabulary;

pub use comment::HiddenRecords;
pub use cursor::count_line_ends;
use cursor::{Cursor, Position};
pub use escape::decode_escapes;
use event::PlacedEvent;
pub use event::{Event, HeaderEntity, Notes};
use parameter::Values;
pub use recover::{defined_name, defined_names};
use statement::Statement;
pub use statement::{Anchor, Keyword, OccurrenceName, Reference, starts_with_word};
pub use string::RawString;

use super::site::Site;
use crate::part21::state::{Section, State};
use crate::part21::store::{Form, Record, Segment, Spellings};

/// Typical sizes, for reserving memory.
const BYTES_PER_RECORD: usize = 40;
const BYTES_PER_CELL: usize = 8;

/// Where spelling is kept, it is that of every record in this many blocks (32 MiB). Later records have theirs kept only if
/// it is itself at fault, so that a large file does not take twice the memory.
const BLOCKS_FULLY_SPELT: usize = 128;

/// How to parse a block.
pub struct Request {
    /// The state at its start.
    pub state: State,
    pub block_number: usize,
    /// If not, a statement that may go on in the next block is left unparsed.
    pub is_last: bool,
    pub keeping: Keeping,
}

/// What is kept of the text, besides the values.
#[derive(Clone, Copy, Debug, Default)]
pub struct Keeping {
    /// The text of records, for reports.
    pub spelling: bool,
    /// All of it, for writing.
    pub text: bool,
}

/// What a block holds. Lines, record indexes, symbols and forms count from the block's start.
#[derive(Debug, Default)]
pub struct Parsed {
    pub values: Values,
    pub records: Vec<Record>,
    pub spellings: Spellings,
    pub notes: Notes,
    /// The bytes up to the end of the last whole statement.
    pub consumed: usize,
    /// The line ends in those bytes.
    pub lines: u32,
    /// The state after them.
    pub state: State,
    /// It is there if the text is kept.
    pub input: Option<KeptInput>,
}

/// All that it takes to parse a block again.
#[derive(Debug)]
pub struct KeptInput {
    pub bytes: Box<[u8]>,
    pub state: State,
    pub is_last: bool,
}

/// Only the next block can tell where the statement ends.
struct NeedsMoreInput;

#[derive(Clone, Copy, PartialEq, Eq)]
enum SpellingKept {
    Never,
    IfUnusual,
    Always,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    parsed: Parsed,
    is_last: bool,
    spelling_kept: SpellingKept,
    /// How many more bytes recovery may go back over. Without a bound, a contrived file would take quadratic time.
    rereading_left: usize,
}

pub fn parse(bytes: &[u8], request: Request) -> Parsed {
    let keeps_text = request.keeping.text;
    let first_state = request.state.clone();
    let mut parser = Parser::new(bytes, request);
    while !parser.cursor.at_end() && parser.take_statement().is_ok() {
        parser.parsed.consumed = parser.cursor.at;
        parser.parsed.lines = parser.cursor.line;
    }
    parser.parsed.values.segment.shrink_to_fit();
    // Copying here spreads the cost of the fresh memory over the threads.
    if keeps_text && parser.parsed.consumed > 0 {
        parser.parsed.input = Some(KeptInput {
            bytes: parser.cursor.bytes.into(),
            state: first_state,
            is_last: parser.is_last,
        });
    }
    parser.parsed
}

impl<'a> Parser<'a> {
    fn new(mut bytes: &'a [u8], request: Request) -> Self {
        // No look-ahead crosses a `;`, so a block that ends in one needs no other care about its end.
        if !request.is_last {
            let end = memchr::memrchr(b';', bytes).map_or(0, |semicolon| semicolon + 1);
            bytes = &bytes[..end];
        }
        let mut parsed = Parsed {
            state: request.state,
            records: Vec::with_capacity(bytes.len() / BYTES_PER_RECORD),
            ..Parsed::default()
        };
        parsed.values.segment = Segment::new(request.block_number, bytes.len() / BYTES_PER_CELL);
        let spelling_kept = if !request.keeping.spelling {
            SpellingKept::Never
        } else if request.block_number < BLOCKS_FULLY_SPELT {
            SpellingKept::Always
        } else {
            SpellingKept::IfUnusual
        };
        Self {
            cursor: Cursor::new(bytes, 0),
            parsed,
            is_last: request.is_last,
            spelling_kept,
            rereading_left: bytes.len().saturating_mul(16).max(1 << 20),
        }
    }

    #[inline(always)]
    fn take_statement(&mut self) -> Result<(), NeedsMoreInput> {
        let section = self.parsed.state.section;
        if matches!(section, Section::End | Section::Trailer) {
            return self.take_after_end();
        }
        let first_byte = self.cursor.token();
        let start = self.cursor.position();
        let values = &mut self.parsed.values;
        let extent = values.segment.extent();
        let statement = match first_byte {
            Ok(b'#') if section == Section::Data => values.instance(&mut self.cursor),
            Ok(_) if self.cursor.at_end() => {
                self.parsed.keep_comments(&mut self.cursor, usize::MAX);
                return Ok(());
            }
            Ok(_) => values.statement(&mut self.cursor, &self.parsed.state),
            Err(fault) => Err(fault),
        };
        match statement {
            // Nearly every statement takes this way.
            Ok(Statement::Instance(name, form))
                if section == Section::Data && self.cursor.comments.is_empty() =>
            {
                self.keep_spelling(start.at, self.cursor.at);
                self.parsed.add_record(name, form, start.line);
            }
            Ok(statement) => self.accept(statement, start),
            Err(fault) => {
                self.parsed.values.roll_back(extent);
                self.recover(start, fault)?;
            }
        }
        Ok(())
    }

    /// Takes in the statement between `start` and the cursor.
    #[cold]
    fn accept(&mut self, statement: Statement, start: Position) {
        let text = &self.cursor.bytes[start.at..self.cursor.at];
        let kept_from = if statement.is_kept_as_text() {
            start.at
        } else {
            usize::MAX
        };
        self.parsed.keep_comments(&mut self.cursor, kept_from);
        if let Statement::Instance(..) = statement {
            self.keep_spelling(start.at, self.cursor.at);
        }
        self.parsed.apply(statement, text, start.line);
    }

    /// Keeps the text of the record that is about to be added, if that was asked for.
    #[inline(always)]
    fn keep_spelling(&mut self, start: usize, end: usize) {
        let is_wanted = match self.spelling_kept {
            SpellingKept::Never => false,
            SpellingKept::IfUnusual => !self.parsed.values.unusual.is_empty(),
            SpellingKept::Always => true,
        };
        if is_wanted {
            let record = self.parsed.records.len() as u32;
            self.parsed
                .spellings
                .push(record, &self.cursor.bytes[start..end]);
        }
    }

    /// Takes a SIGNATURE section. From anything else on, all the input is kept as it is.
    #[cold]
    fn take_after_end(&mut self) -> Result<(), NeedsMoreInput> {
        if self.parsed.state.section == Section::End {
            let is_in_comment = self.cursor.token().is_err();
            if is_in_comment && !self.is_last {
                return Err(NeedsMoreInput);
            }
            if starts_with_word(self.cursor.rest(), "SIGNATURE") && self.take_signature()? {
                return Ok(());
            }
            self.parsed.keep_comments(&mut self.cursor, usize::MAX);
        }
        self.parsed.state.section = Section::Trailer;
        let trailer = Event::Trailer(self.cursor.rest().to_vec());
        self.parsed.event(self.cursor.line, trailer);
        self.cursor.advance_to(self.cursor.bytes.len());
        Ok(())
    }

    /// Says whether there is a sound SIGNATURE section. If not, the cursor stays where it is.
    fn take_signature(&mut self) -> Result<bool, NeedsMoreInput> {
        let start = self.cursor.position();
        let values = &mut self.parsed.values;
        let extent = values.segment.extent();
        if let Ok(signature) = values.statement(&mut self.cursor, &self.parsed.state) {
            self.accept(signature, start);
            return Ok(true);
        }
        if !self.is_last {
            return Err(NeedsMoreInput);
        }
        values.roll_back(extent);
        self.cursor.go_back(start);
        self.cursor.forget_comments_after(start.at);
        Ok(false)
    }
}

impl Parsed {
    /// Adds the record whose parameters are on the stack.
    #[inline(always)]
    fn add_record(&mut self, name: u64, form: Form, line: u32) {
        let values = &mut self.values;
        let form = match form {
            Form::Simple(part) => values.vocabulary.simple_form(part),
            other => values.vocabulary.form(other),
        };
        let place = values.segment.run(&values.stack);
        values.stack.clear();
        self.records.push(Record {
            name,
            place,
            form,
            line,
        });
        if !self.values.unusual.is_empty() {
            self.note_unusual(Site {
                line: line.into(),
                instance: Some(name),
            });
        }
    }

    /// Gives what is unusual in the current statement its site.
    #[cold]
    fn note_unusual(&mut self, site: Site) {
        let unusual = &mut self.values.unusual;
        for oddity in unusual.oddities.drain(..) {
            self.notes.oddities.note(oddity, site);
        }
        for string in unusual.raw_strings.drain(..) {
            self.notes.raw_strings.push((site, string));
        }
        for text in unusual.externals.drain(..) {
            // Those of anchors and of the header are checked with the rest of their statements.
            if site.instance.is_some() {
                self.notes.externals.push((site, text));
            }
        }
    }

    fn event(&mut self, line: u32, event: Event) {
        self.event_at(Site::on_line(line), event);
    }

    fn event_at(&mut self, site: Site, event: Event) {
        self.notes.events.push(PlacedEvent {
            site,
            next_record: self.records.len() as u32,
            event,
        });
    }
}
