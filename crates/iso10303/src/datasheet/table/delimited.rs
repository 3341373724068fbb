//! Reads CSV in the encodings and with the separators that spreadsheets use.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::cell::{Cell, Row, Sheet, Tally};
use super::{TableError, TableFault, header};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// The detector has settled long before this many bytes.
const SAMPLE_SIZE: usize = 1 << 20;

pub(super) fn read(bytes: &[u8]) -> Result<Sheet, TableError> {
    let text = decode(bytes);
    if text.trim_start().starts_with("ISO-10303-21") {
        return Err(TableError::unreadable("it is a STEP file, and no table"));
    }
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    let separator = separator(text);
    // Spreadsheets do not show the line that names the separator.
    let text = match text.split_once('\n') {
        Some((first, rest)) if first.to_lowercase().starts_with("sep=") => rest,
        _ => text,
    };
    let mut tally = Tally::default();
    let mut rows = Vec::new();
    for (number, record) in (1..).zip(Records {
        rest: text,
        separator,
    }) {
        let fields = record
            .map_err(|problem| TableError::faulty(vec![TableFault::new(number, None, problem)]))?;
        let cells = filled_cells(&fields);
        for (column, _) in &cells {
            tally.add_cell(*column)?;
        }
        if !cells.is_empty() {
            tally.add_row()?;
            rows.push(Row { number, cells });
        }
    }
    Ok(Sheet {
        name: None,
        rows,
        is_semicolon_separated: separator == ';',
    })
}

fn filled_cells(fields: &[Cow<'_, str>]) -> Vec<(usize, Cell)> {
    let mut cells = Vec::new();
    for (column, field) in fields.iter().enumerate() {
        cells.extend(Cell::of_text(field).map(|cell| (column, cell)));
    }
    cells
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // A byte-order mark overrides the encoding that is given here.
    let (text, _, _) = encoding(bytes).decode(bytes);
    text
}

fn encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, every other byte of Latin text is zero.
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => return UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => return UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => return UTF_8,
        _ => {}
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut sampled = 0;
    for line in bytes
        .split_inclusive(|&byte| byte == b'\n')
        .filter(|line| !line.is_ascii())
    {
        detector.feed(line, false);
        sampled += line.len();
        if sampled > SAMPLE_SIZE {
            break;
        }
    }
    detector.feed(b"\n", true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    if is_western(bytes, guess) {
        encoding_rs::WINDOWS_1252
    } else {
        guess
    }
}

/// The detector knows languages, and takes the `°C`, `µm` and `mm²` of a table for letters of one. So where a table has
/// no other sign outside ASCII, or none that the guess reads otherwise than Windows-1252 does, it is in that.
fn is_western(bytes: &[u8], guess: &'static Encoding) -> bool {
    /// `°±²³µ·¹º½×` in Windows-1252.
    const SIGNS_OF_UNITS: &[u8] = b"\xb0\xb1\xb2\xb3\xb5\xb7\xb9\xba\xbd\xd7";
    let has_only_signs = bytes
        .iter()
        .all(|byte| byte.is_ascii() || SIGNS_OF_UNITS.contains(byte));
    if has_only_signs {
        return true;
    }
    // A degree sign before `C`, or a power after `m`, that the guess does not read as one.
    let mut pairs = bytes.windows(3).filter(|bytes| bytes[0].is_ascii());
    pairs.any(|bytes| {
        let is_unit = matches!(
            bytes,
            [_, 0xb0, b'C' | b'F'] | [b'c' | b'm' | b'/', b'm', 0xb2 | 0xb3]
        );
        let is_polish = guess == encoding_rs::WINDOWS_1250;
        is_unit && !is_polish && guess.decode(bytes).0 != encoding_rs::WINDOWS_1252.decode(bytes).0
    })
}

/// The one that splits some early line into the most of our headings.
fn separator(text: &str) -> char {
    let mut best = SEPARATORS[0];
    let mut most_headings = 0;
    for separator in SEPARATORS {
        let records = Records {
            rest: text,
            separator,
        };
        for fields in records.take(header::MAX_ROWS_ABOVE).map_while(Result::ok) {
            let headings = header::count_headings(&filled_cells(&fields));
            if headings > most_headings {
                best = separator;
                most_headings = headings;
            }
        }
    }
    best
}

/// Splits text into records, one for each row of the sheet.
///
/// The crate `csv` passes over empty lines, which would shift the numbers of the rows, and takes a quotation mark that
/// is never closed for a cell that holds the rest of the file.
struct Records<'t> {
    rest: &'t str,
    separator: char,
}

impl<'t> Iterator for Records<'t> {
    type Item = Result<Vec<Cow<'t, str>>, &'static str>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let mut fields = Vec::new();
        loop {
            let Some(field) = self.field() else {
                self.rest = "";
                return Some(Err("a quotation mark opens a cell, and none closes it"));
            };
            // Empty cells past the limit need no memory, and a filled one is enough to be refused.
            if fields.len() <= super::MAX_COLUMNS {
                fields.push(field);
            } else if !field.trim().is_empty() {
                fields[super::MAX_COLUMNS] = field;
            }
            match self.rest.strip_prefix(self.separator) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        self.rest = self.rest.strip_prefix('\r').unwrap_or(self.rest);
        self.rest = self.rest.strip_prefix('\n').unwrap_or(self.rest);
        Some(Ok(fields))
    }
}

impl<'t> Records<'t> {
    fn field(&mut self) -> Option<Cow<'t, str>> {
        let Some(mut inside) = self.rest.trim_start_matches(' ').strip_prefix('"') else {
            return Some(Cow::Borrowed(self.up_to_end_of_field()));
        };
        let mut field = String::new();
        loop {
            let (piece, after) = inside.split_once('"')?;
            field.push_str(piece);
            match after.strip_prefix('"') {
                Some(rest) => {
                    field.push('"');
                    inside = rest;
                }
                None => {
                    self.rest = after;
                    break;
                }
            }
        }
        let after_quotes = self.up_to_end_of_field();
        // The mark that seemed to close the cell opens one of a later row.
        if field.contains('\n') && !after_quotes.trim().is_empty() {
            return None;
        }
        field.push_str(after_quotes);
        Some(Cow::Owned(field))
    }

    fn up_to_end_of_field(&mut self) -> &'t str {
        let end = self
            .rest
            .find([self.separator, '\r', '\n'])
            .unwrap_or(self.rest.len());
        let (field, rest) = self.rest.split_at(end);
        self.rest = rest;
        field
    }
}
