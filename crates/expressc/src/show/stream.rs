//! Prints any number of records in little memory. While one batch is written, all cores render the next.

use std::io::{self, ErrorKind, Write};

use rayon::prelude::*;

use crate::outcome::Failure;

/// What one thread renders at a time.
const RECORDS_IN_A_PIECE: usize = 1024;
const RECORDS_IN_A_BATCH: usize = 32 * RECORDS_IN_A_PIECE;

/// `render` adds a record's text to a buffer. A reader that has gone, like `head`, ends the work and is no failure.
pub fn print(records: &[u32], render: impl Fn(u32, &mut Vec<u8>) + Sync) -> Result<(), Failure> {
    match write_all(records, &render) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the result: {error}").into())
        }
        _ => Ok(()),
    }
}

fn write_all(records: &[u32], render: &(impl Fn(u32, &mut Vec<u8>) + Sync)) -> io::Result<()> {
    let render_piece = |(buffer, piece): (&mut Vec<u8>, &[u32])| {
        buffer.clear();
        for &record in piece {
            render(record, buffer);
        }
    };
    // A small selection does not pay for starting threads.
    if records.len() <= RECORDS_IN_A_PIECE {
        let mut buffer = Vec::new();
        render_piece((&mut buffer, records));
        return write(&[buffer]);
    }

    let mut rendered: Vec<Vec<u8>> = Vec::new();
    let mut next: Vec<Vec<u8>> = Vec::new();
    for batch in records.chunks(RECORDS_IN_A_BATCH) {
        let pieces = batch.par_chunks(RECORDS_IN_A_PIECE);
        next.resize_with(pieces.len(), Vec::new);
        let (written, ()) = rayon::join(
            || write(&rendered),
            || next.par_iter_mut().zip(pieces).for_each(render_piece),
        );
        written?;
        std::mem::swap(&mut rendered, &mut next);
    }
    write(&rendered)
}

fn write(buffers: &[Vec<u8>]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    for buffer in buffers {
        stdout.write_all(buffer)?;
    }
    stdout.flush()
}
