//! Writes a store that has kept its text: that text, with a splice for each edit.
//!
//! ```text
//! #1 = PART( 'nut', 1.0E0 );     renamed  ─▶  #1 = PART( 'washer', 1.0E0 );
//! #2 = PART( 'bolt', 2.0E0 );    removed
//!                                added    ─▶  #3=PART('pin',3.);
//! ENDSEC;                                     ENDSEC;
//! ```
//!
//! A splice takes the place of whole parameters or statements, or stands between two statements. In a file without
//! syntax errors, it therefore cannot change how the text around it is read. In other files it can, so their new text is
//! read again before any of it is written.

mod header;
mod records;
mod splice;

use std::io::{self, BufWriter, Write};

use splice::Splice;

use super::{Destination, Keywords, check_reading_back};
use crate::error::Error;
use crate::finding::Severity;
use crate::part21::ReadOptions;
use crate::part21::store::{Kept, Store, Utf16};

/// The text that is to be written, if the store has kept one.
pub fn of(store: &Store) -> Option<&Kept> {
    let kept = store.origin.kept.as_ref()?;
    // An empty file has no structure for edits to go into.
    let is_filled_in = store.is_foreign() && (store.len() > 0 || *store.header() != kept.header);
    if is_filled_in {
        return None;
    }
    Some(kept)
}

pub fn write(
    store: &Store,
    kept: &Kept,
    output: &mut dyn Write,
    keywords: Keywords,
    destination: &Destination,
) -> Result<(), Error> {
    let mut splices = header::splices(store.header(), kept);
    splices.extend(records::splices(store, kept, keywords)?);
    splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
    let slices = spliced(kept, &splices);
    if !splices.is_empty() && has_syntax_errors(store) {
        let options = options_for_reading_back(store);
        check_reading_back(store, &slices.concat(), &options, keywords, destination)?;
    }
    encode(&slices, kept.utf16, output).map_err(|cause| destination.failed(cause))
}

fn has_syntax_errors(store: &Store) -> bool {
    let mut findings = store.findings().iter();
    store.origin.has_unparsed_text || findings.any(|finding| finding.severity == Severity::Error)
}

/// Kept strings may hold raw bytes, which have to be read as they were the first time.
fn options_for_reading_back(store: &Store) -> ReadOptions {
    match store.origin.charset.known_name() {
        Some(encoding) => ReadOptions::default().encoding(encoding),
        None => ReadOptions::default(),
    }
}

/// The new text. `splices` are in order, and do not overlap.
fn spliced<'a>(kept: &'a Kept, splices: &'a [Splice]) -> Vec<&'a [u8]> {
    let mut slices = Vec::new();
    let mut position = 0;
    for splice in splices {
        slices.extend(kept.text.slices(position..splice.range.start));
        slices.push(splice.text.as_slice());
        position = splice.range.end;
    }
    slices.extend(kept.text.slices(position..kept.text.end()));
    slices
}

fn encode(slices: &[&[u8]], utf16: Option<Utf16>, output: &mut dyn Write) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    match utf16 {
        Some(utf16) => encode_as_utf16(slices, utf16, &mut output)?,
        None => slices.iter().try_for_each(|text| output.write_all(text))?,
    }
    output.flush()
}

/// The slices are the UTF-8 that the file was decoded to. They were cut beside ASCII, so each is valid by itself.
fn encode_as_utf16(slices: &[&[u8]], utf16: Utf16, output: &mut impl Write) -> io::Result<()> {
    let mut write = |text: &str| {
        for unit in text.encode_utf16() {
            let bytes = if utf16.is_big_endian {
                unit.to_be_bytes()
            } else {
                unit.to_le_bytes()
            };
            output.write_all(&bytes)?;
        }
        io::Result::Ok(())
    };
    if utf16.has_byte_order_mark {
        write("\u{FEFF}")?;
    }
    for slice in slices {
        write(str::from_utf8(slice).map_err(io::Error::other)?)?;
    }
    Ok(())
}
