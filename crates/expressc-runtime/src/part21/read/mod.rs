//! From bytes to a linked store, on all cores.
//!
//! A parser cannot start in the middle of a file, because it cannot know whether it is inside a string or a comment.
//! But it can guess. The input is cut into blocks where a record seems to end, and each block is parsed, on any thread,
//! on the guess that it starts between two records of a DATA section:
//!
//! ```text
//! block 0           │ block 1               │ block 2
//! … DATA; #1=A(1);  │ #2=B(2); #3=C('see;   │ #4 below'); #4=D(); …
//! ```
//!
//! The assembler takes the results in order. Block 0 ends between two records, so the guess for block 1 was right and
//! its result is used. Block 1 ends inside `#3`, so the guess for block 2 was wrong. Its result is thrown away, and its
//! text is parsed again together with the start of `#3`.
//!
//! A result is thus used only if it was parsed from the state in which the text before it really ends. So the store is
//! the same as that of one parser going from start to end, whatever the size of the blocks and the number of threads.
//! In real files nearly every guess is right.
//!
//! | step | module |
//! |---|---|
//! | tell what the input is | `opening`, `utf16` |
//! | cut it | `blocks` |
//! | parse a block | `parse` |
//! | join the blocks | `assemble`, `outline` |
//! | do what takes the whole file | `finish` |
//! | find statements in kept text, for the writer | `parse::locate` |

mod assemble;
mod blocks;
mod conflict;
mod finish;
mod oddity;
mod opening;
mod options;
mod outline;
mod parse;
mod site;
mod utf16;

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Path;

use assemble::Assembler;
use blocks::Blocks;
use encoding_rs::{Encoding, UTF_8, UTF_16BE};
use oddity::Oddity;
use opening::Content;
pub use options::ReadOptions;
pub(super) use parse::locate;
use site::Site;
use utf16::Utf16Reader;

use super::pipeline;
use super::store::{Kept, KeptText, Store, Utf16};
use crate::error::Error;

/// Small enough that a block and its values stay in a core's cache.
const BLOCK_SIZE: usize = 256 << 10;

/// Where the bytes come from. A zip archive that is a file need not be held in memory.
pub enum Input<'a> {
    /// A file that has just been opened.
    File(&'a File),
    /// Any other source.
    Stream(&'a mut dyn Read),
}

impl std::fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Input").finish_non_exhaustive()
    }
}

/// One exchange file of an input.
#[derive(Debug)]
pub struct Document {
    /// Its name in each archive around it that holds several exchange files, from the outside in.
    pub members: Vec<String>,
    /// Its content, or why that could not be read.
    pub store: Result<Store, Error>,
    /// Whether the input holds further documents.
    pub has_sequel: bool,
}

pub(super) type Visit<'v> = &'v mut dyn FnMut(Document) -> ControlFlow<()>;

/// What to do with an archive that holds several exchange files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Read none, unless one is the archive's root.
    One,
    Each,
}

pub fn read_path(path: &Path, options: &ReadOptions) -> Result<Store, Error> {
    let reader = Reader::new(path.display().to_string(), options, Wanted::One)?;
    let file = File::open(path).map_err(|cause| reader.failed(cause))?;
    reader.read_one(Input::File(&file))
}

pub fn read_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Store, Error> {
    read_from(bytes, options)
}

pub fn read_from(mut input: impl Read, options: &ReadOptions) -> Result<Store, Error> {
    let reader = Reader::new("the input".to_owned(), options, Wanted::One)?;
    reader.read_one(Input::Stream(&mut input))
}

/// Visits each exchange file of an input, until `visit` breaks. It fails only on faulty options.
pub fn read_each(input: Input, options: &ReadOptions, visit: Visit) -> Result<(), Error> {
    let reader = Reader::new("the input".to_owned(), options, Wanted::Each)?;
    reader.visit_documents(input, visit);
    Ok(())
}

pub(super) struct Reader<'o> {
    /// What errors call the input.
    name: String,
    pub options: &'o ReadOptions,
    #[cfg_attr(not(feature = "archives"), expect(dead_code))]
    pub wanted: Wanted,
    pub block_size: usize,
    chosen_encoding: Option<&'static Encoding>,
}

impl<'o> Reader<'o> {
    pub fn new(name: String, options: &'o ReadOptions, wanted: Wanted) -> Result<Self, Error> {
        Ok(Self {
            name,
            options,
            wanted,
            block_size: BLOCK_SIZE,
            chosen_encoding: options.chosen_encoding()?,
        })
    }

    pub fn failed(&self, cause: io::Error) -> Error {
        Error::io(format_args!("cannot read {}", self.name), cause)
    }

    fn read_one(&self, input: Input) -> Result<Store, Error> {
        let mut first = None;
        self.visit_documents(input, &mut |document| {
            first = Some(document.store);
            ControlFlow::Break(())
        });
        first.expect("every input gives a document")
    }

    #[cfg(feature = "archives")]
    fn visit_documents(&self, input: Input, visit: Visit) {
        super::archive::unpack(input, self, visit);
    }

    #[cfg(not(feature = "archives"))]
    fn visit_documents(&self, input: Input, visit: Visit) {
        let store = match input {
            Input::File(mut file) => self.read_text(&mut file),
            Input::Stream(stream) => self.read_text(stream),
        };
        let _there_is_no_more = visit(Document {
            members: Vec::new(),
            store,
            has_sequel: false,
        });
    }

    /// Reads input that is not packed.
    pub fn read_text(&self, input: &mut dyn Read) -> Result<Store, Error> {
        let opening = opening::read(input).map_err(|cause| self.failed(cause))?;
        let Some(utf16) = opening::utf16(&opening, self.chosen_encoding) else {
            let assembler = Assembler::new(self.options, self.chosen_encoding);
            return self.read_bytewise(&opening, input, assembler);
        };

        let original_form = Utf16 {
            is_big_endian: utf16 == UTF_16BE,
            has_byte_order_mark: Encoding::for_bom(&opening)
                .is_some_and(|(marked, _)| marked == utf16),
        };
        let mut transcoded = Utf16Reader::new(opening.as_slice().chain(input), utf16);
        let opening = opening::read(&mut transcoded).map_err(|cause| self.failed(cause))?;
        let mut assembler = Assembler::new(self.options, Some(UTF_8));
        assembler.note(Oddity::Utf16);
        let mut store = self.read_bytewise(&opening, &mut transcoded, assembler)?;
        if let Some(kept) = &mut store.origin.kept {
            kept.utf16 = Some(original_form);
        }
        if transcoded.has_replaced() && !store.is_foreign() {
            let message = "some bytes are not valid UTF-16, and were read as U+FFFD";
            let finding = Site::default().departure(&store, message);
            store.findings.insert(0, finding);
            store.origin.loss = Some(message.to_owned());
        }
        Ok(store)
    }

    /// Reads text in which ASCII stands for itself. The opening has been taken from the start of `rest`.
    fn read_bytewise(
        &self,
        whole_opening: &[u8],
        rest: &mut dyn Read,
        mut assembler: Assembler,
    ) -> Result<Store, Error> {
        let is_whole_input = whole_opening.len() < opening::SIZE;
        let mut opening = whole_opening;
        if let Some(unmarked) = opening.strip_prefix(opening::BYTE_ORDER_MARK) {
            opening = unmarked;
            assembler.note(Oddity::ByteOrderMark);
        }
        if is_whole_input && opening.trim_ascii().is_empty() {
            return Ok(self.empty_store(whole_opening));
        }
        let start = match opening::content(opening) {
            Content::ExchangeFile { start } => start,
            Content::Foreign(instead) => {
                let mut store = foreign_store(instead);
                store.origin.loss = Some(instead.to_owned());
                return Ok(store);
            }
        };
        let (leader, text) = opening.split_at(start);
        assembler.keep_leader(leader);
        assembler.keep_opening(&whole_opening[..whole_opening.len() - text.len()]);

        let mut input = text.chain(rest);
        let mut blocks = Blocks::new(&mut input, self.block_size);
        let keeping = self.options.keeping();
        pipeline::run(
            |block| blocks.fill(block).map_err(|cause| self.failed(cause)),
            |block| block.parse_on_a_guess(keeping),
            |block| assembler.add(block),
        )?;
        Ok(assembler.finish())
    }

    /// The store of an input that holds nothing but `blanks`.
    fn empty_store(&self, blanks: &[u8]) -> Store {
        let mut store = foreign_store("it is empty");
        if self.options.keeping().text {
            let mut text = KeptText::default();
            text.push(blanks.into(), blanks.len(), None);
            store.origin.kept = Some(Kept::new(text, &store));
        }
        store
    }
}

/// A store without records, whose finding says what the input is `instead`.
fn foreign_store(instead: &str) -> Store {
    let mut store = Store::default();
    store.origin.is_foreign = true;
    let message = format!("not an ISO 10303-21 file: {instead}");
    store.findings.push(Site::default().error(message));
    store
}
