//! From a store to bytes.
//!
//! A record's text depends only on the store, so runs of records are spelt on all threads, and written in their order. A
//! store that has kept its file's text is written by `kept` instead.

mod atomic;
mod header;
mod kept;
mod records;
mod render;
mod value;

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

pub(super) use header::header_entity_text;
use records::Records;
pub use render::{render_cell, render_record};

use super::fence::Fences;
use super::pipeline::{self, Then};
use super::read::{ReadOptions, read_bytes};
use super::store::Store;
use crate::error::{Error, ErrorKind};

const MAX_RECORDS_PER_JOB: u32 = 8192;

/// What a schema says about writing one of its entities.
#[derive(Clone, Debug)]
pub struct EntityKeywords {
    /// It decides the order of a complex instance's parts.
    pub long_name: String,
    /// The long or the short name.
    pub written: String,
}

/// Looks up the keyword that a store has for an entity. It gives `None` for an unknown one, which is written as it is.
type Keywords<'a> = &'a dyn Fn(&str) -> Option<EntityKeywords>;

/// Writes the plain text, even if the store was read from a packed file.
pub fn write_to(store: &Store, output: &mut dyn Write, keywords: Keywords) -> Result<(), Error> {
    let destination = Destination("the output".to_owned());
    destination.refuse_loss(store)?;
    write_text(store, output, keywords, &destination)
}

/// Replaces the file whole, or not at all.
pub fn write_path(store: &Store, path: &Path, keywords: Keywords) -> Result<(), Error> {
    let destination = Destination(path.display().to_string());
    destination.refuse_loss(store)?;
    #[cfg(feature = "archives")]
    let packing = super::archive::packing_for(store, path, &destination)?;

    let mut target = atomic::Target::open(path).map_err(|cause| destination.failed(cause))?;
    let write = |output: &mut dyn Write| write_text(store, output, keywords, &destination);
    #[cfg(feature = "archives")]
    super::archive::pack(packing, target.file(), &write, &destination)?;
    #[cfg(not(feature = "archives"))]
    write(target.file())?;
    target.commit().map_err(|cause| destination.failed(cause))
}

/// What errors call the place that is written to.
pub(super) struct Destination(String);

impl Destination {
    pub fn failed(&self, cause: io::Error) -> Error {
        Error::io(format_args!("cannot write {}", self.0), cause)
    }

    pub fn refused(&self, reason: &str) -> Error {
        let message = format!("cannot write {} without losing data: {reason}", self.0);
        Error::new(ErrorKind::DataLoss, message)
    }

    fn refuse_loss(&self, store: &Store) -> Result<(), Error> {
        match &store.origin.loss {
            Some(loss) => Err(self.refused(&format!("the input was not read whole ({loss})"))),
            None => Ok(()),
        }
    }
}

fn write_text(
    store: &Store,
    output: &mut dyn Write,
    keywords: Keywords,
    destination: &Destination,
) -> Result<(), Error> {
    if let Some(kept) = kept::of(store) {
        return kept::write(store, kept, output, keywords, destination);
    }
    let mut emit = |bytes: &[u8]| {
        output
            .write_all(bytes)
            .map_err(|cause| destination.failed(cause))
    };
    if store.origin.has_unparsed_text {
        let text = whole_text(store, keywords)?;
        check_reading_back(store, &text, &ReadOptions::default(), keywords, destination)?;
        emit(&text)?;
    } else {
        spell(store, keywords, &mut emit)?;
    }
    output.flush().map_err(|cause| destination.failed(cause))
}

fn whole_text(store: &Store, keywords: Keywords) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    spell(store, keywords, &mut |bytes| {
        text.extend_from_slice(bytes);
        Ok(())
    })?;
    Ok(text)
}

/// Fails unless reading `text` gives every record of the store back, and its header.
///
/// Text that could not be parsed is written as it was, but its neighbours may have changed. An unclosed `/*` is harmless
/// until a later string holds `*/`, and then swallows all that lies between.
fn check_reading_back(
    store: &Store,
    text: &[u8],
    options: &ReadOptions,
    keywords: Keywords,
    destination: &Destination,
) -> Result<(), Error> {
    let read_again = read_bytes(text, options)?;
    let before = Records::new(store, keywords, Fences::new(store));
    let after = Records::new(&read_again, keywords, Fences::new(&read_again));
    let has_same_records = before.parsed_texts().eq(after.parsed_texts());
    if !has_same_records || !header::is_read_back(store, read_again.header()) {
        return Err(destination.refused(
            "text that could not be parsed would change how the records after it are read; \
             mend the input's syntax first",
        ));
    }
    Ok(())
}

/// Some records to spell, and then their text.
#[derive(Default)]
struct Job {
    records: Range<u32>,
    bytes: Vec<u8>,
    error: Option<Error>,
}

/// Spells the file on all threads, and hands its pieces to `emit` in order.
fn spell(
    store: &Store,
    keywords: Keywords,
    emit: &mut dyn FnMut(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let fences = Fences::new(store);
    let records = Records::new(store, keywords, fences);
    let mut next_record = 0;
    let prepare = |job: &mut Job| {
        job.records = next_record..job_end(store, next_record);
        next_record = job.records.end;
        if next_record == store.len() {
            return Ok(Then::Done);
        }
        Ok(Then::More)
    };
    let work = |job: &mut Job| {
        job.bytes.clear();
        if job.records.start == 0 {
            push_opening(store, fences, &mut job.bytes);
        }
        job.error = records.push(job.records.clone(), &mut job.bytes).err();
        if job.records.end == store.len() {
            push_closing(store, &mut job.bytes);
        }
    };
    let finish = |job: &mut Job| match job.error.take() {
        Some(error) => Err(error),
        None => emit(&job.bytes),
    };
    pipeline::run(prepare, work, finish)
}

/// A job is about one block of the file that was read, so that large records are spread over threads too.
fn job_end(store: &Store, start: u32) -> u32 {
    let limit = start.saturating_add(MAX_RECORDS_PER_JOB).min(store.len());
    let starts_next_block = |&index: &u32| store.segment_of(index) == store.segment_of(start) + 1;
    (start..limit).find(starts_next_block).unwrap_or(limit)
}

fn push_opening(store: &Store, fences: Fences, out: &mut Vec<u8>) {
    out.extend_from_slice(&store.layout.leader);
    push_line(b"ISO-10303-21;", out);
    push_section("HEADER", &header::entities(store.header()), fences, out);
    for section in &store.layout.entry_sections {
        push_section(section.keyword, &section.entries, fences, out);
    }
}

fn push_section(keyword: &str, entries: &[Vec<u8>], fences: Fences, out: &mut Vec<u8>) {
    push_line(format!("{keyword};").as_bytes(), out);
    for entry in entries {
        fences.push_line(entry, out);
    }
    push_line(b"ENDSEC;", out);
}

fn push_closing(store: &Store, out: &mut Vec<u8>) {
    push_line(b"END-ISO-10303-21;", out);
    for signature in &store.layout.signatures {
        push_line(signature, out);
    }
    out.extend_from_slice(&store.layout.trailer);
}

fn push_line(text: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(text);
    out.push(b'\n');
}
