//! From bytes to a linked store.
//!
//! The input is cut into blocks where a record seems to end, and each block is parsed on the guess that it starts
//! between two records of a DATA section. The assembler takes the blocks in order, and parses one again if that guess
//! was wrong. So the result is that of parsing from start to end, whatever the number of threads.

mod assemble;
mod blocks;
mod charset;
mod cursor;
mod escape;
mod fault;
mod faulty;
mod header;
mod link;
mod number;
mod oddity;
mod options;
mod parameter;
mod parser;
mod recover;
mod section;
mod sniff;
mod statement;
mod string;
mod utf16;
mod vocabulary;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use assemble::Assembler;
use blocks::{Block, Blocks};
use encoding_rs::UTF_8;
use oddity::Oddity;
pub use options::ReadOptions;
use utf16::Utf16Reader;

use super::pipeline;
use crate::error::Error;
use crate::finding::{Finding, FindingKind, Severity};
use crate::part21::store::Store;

/// Small enough that a block and its values stay in a core's cache.
const BLOCK_SIZE: usize = 256 << 10;

pub fn read_path(path: &Path, options: &ReadOptions) -> Result<Store, Error> {
    let failed = |cause| Error::io(format_args!("cannot read {}", path.display()), cause);
    read_in_blocks(
        &mut File::open(path).map_err(failed)?,
        options,
        BLOCK_SIZE,
        &failed,
    )
}

pub fn read_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Store, Error> {
    read_from(bytes, options)
}

pub fn read_from(mut input: impl Read, options: &ReadOptions) -> Result<Store, Error> {
    read_in_blocks(&mut input, options, BLOCK_SIZE, &|cause| {
        Error::io("cannot read the input", cause)
    })
}

pub(super) fn read_in_blocks(
    input: &mut dyn Read,
    options: &ReadOptions,
    block_size: usize,
    failed: &dyn Fn(io::Error) -> Error,
) -> Result<Store, Error> {
    let mut encoding = options.chosen_encoding()?;
    let mut assembler = Assembler::new(options.tolerated());
    let mut opening = sniff::opening(input).map_err(failed)?;
    let mut transcoded;
    let input: &mut dyn Read = if let Some(utf16) = sniff::utf16(&opening, encoding) {
        transcoded = Utf16Reader::new(io::Cursor::new(opening).chain(input), utf16);
        opening = sniff::opening(&mut transcoded).map_err(failed)?;
        encoding = Some(UTF_8);
        assembler.note(Oddity::Utf16);
        &mut transcoded
    } else {
        input
    };
    if opening.starts_with(sniff::BYTE_ORDER_MARK) {
        opening.drain(..sniff::BYTE_ORDER_MARK.len());
        assembler.note(Oddity::ByteOrderMark);
    }
    if let Some(message) = sniff::foreign(&opening) {
        let mut store = Store::default();
        store.origin.is_foreign = true;
        store.findings.push(Finding {
            line: Some(1),
            ..Finding::new(Severity::Error, FindingKind::Syntax, message)
        });
        return Ok(store);
    }
    let mut input = opening.as_slice().chain(input);
    let mut blocks = Blocks::new(&mut input, block_size);
    pipeline::run(
        |block| blocks.fill(block).map_err(failed),
        Block::parse,
        |block| assembler.add(block),
    )?;
    Ok(assembler.finish(encoding))
}
