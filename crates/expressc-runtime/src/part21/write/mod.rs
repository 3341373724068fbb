//! From a store to bytes.

mod atomic;
mod header;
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
use crate::error::Error;
use crate::part21::store::Store;

/// Gives the keyword to write for an entity's keyword, if it differs.
type Rename<'a> = &'a (dyn Fn(&str) -> Option<String> + Sync);

const MAX_RECORDS_PER_JOB: u32 = 8192;

#[derive(Default)]
struct Job {
    records: Range<u32>,
    bytes: Vec<u8>,
    error: Option<Error>,
}

pub fn write_to(store: &Store, output: &mut dyn Write, rename: Rename) -> Result<(), Error> {
    write(store, output, rename, &|cause| {
        Error::io("cannot write the output", cause)
    })
}

/// Replaces the file whole, or not at all.
pub fn write_path(store: &Store, path: &Path, rename: Rename) -> Result<(), Error> {
    let failed = |cause| Error::io(format_args!("cannot write {}", path.display()), cause);
    let mut target = atomic::Target::open(path).map_err(failed)?;
    write(store, target.file(), rename, &failed)?;
    target.commit().map_err(failed)
}

fn write(
    store: &Store,
    output: &mut dyn Write,
    rename: Rename,
    failed: &dyn Fn(io::Error) -> Error,
) -> Result<(), Error> {
    let fences = Fences::new(store);
    let records = Records::new(store, rename, fences);
    let mut next = 0u32;
    let prepare = |job: &mut Job| {
        job.records = next..job_end(store, next);
        next = job.records.end;
        Ok(if next == store.len() {
            Then::Done
        } else {
            Then::More
        })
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
    let finish = |job: &mut Job| {
        job.error
            .take()
            .map_or_else(|| output.write_all(&job.bytes).map_err(failed), Err)
    };
    pipeline::run(prepare, work, finish)?;
    output.flush().map_err(failed)
}

/// A job is about one block of the file that was read, so that large records are spread over threads too.
fn job_end(store: &Store, start: u32) -> u32 {
    let limit = start.saturating_add(MAX_RECORDS_PER_JOB).min(store.len());
    (start..limit)
        .find(|&index| store.segment_of(index) == store.segment_of(start) + 1)
        .unwrap_or(limit)
}

fn push_opening(store: &Store, fences: Fences, out: &mut Vec<u8>) {
    out.extend_from_slice(b"ISO-10303-21;\n");
    push_section("HEADER", &header::entities(store.header()), fences, out);
    for (keyword, entries) in &store.layout.entry_sections {
        push_section(keyword, entries, fences, out);
    }
}

fn push_section(keyword: &str, entries: &[Vec<u8>], fences: Fences, out: &mut Vec<u8>) {
    push_line(format!("{keyword};").as_bytes(), out);
    entries
        .iter()
        .for_each(|entry| fences.push_line(entry, out));
    push_line(b"ENDSEC;", out);
}

fn push_closing(store: &Store, out: &mut Vec<u8>) {
    push_line(b"END-ISO-10303-21;", out);
    store
        .layout
        .signatures
        .iter()
        .for_each(|signature| push_line(signature, out));
    out.extend_from_slice(&store.layout.trailer);
}

fn push_line(text: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(text);
    out.push(b'\n');
}
