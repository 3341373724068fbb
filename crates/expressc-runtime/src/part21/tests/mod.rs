//! Tests of reading and writing, and the means to compare stores that they share.

#[cfg(feature = "archives")]
mod archives;
mod editing;
mod edition_3;
mod faults;
mod files;
mod header;
mod kept_text;
mod loss;
mod mutation;
mod round_trip;
mod sections;
mod strings;
mod values;

use super::read::{Reader, Wanted};
use super::{ReadOptions, read_bytes, write_to};
use crate::error::ErrorKind;
use crate::part21::store::{Cell, Form, Parameter, Part, Store};

const HEADER: &str =
    "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('S'));";

fn file_with(header: &str, sections: impl AsRef<[u8]>) -> Vec<u8> {
    let opening = format!("ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\n");
    [
        opening.as_bytes(),
        sections.as_ref(),
        b"END-ISO-10303-21;\n",
    ]
    .concat()
}

fn file_of_level(level: &str, sections: impl AsRef<[u8]>) -> Vec<u8> {
    file_with(&HEADER.replace("2;1", level), sections)
}

/// A file whose records start on line 8.
fn file(records: impl AsRef<[u8]>) -> Vec<u8> {
    file_with(
        HEADER,
        [b"DATA;\n", records.as_ref(), b"\nENDSEC;\n"].concat(),
    )
}

/// Reads, and checks on the way that the size of the blocks does not matter, that writing loses nothing, and that
/// kept text comes back byte for byte.
#[track_caller]
fn read(bytes: &[u8]) -> Store {
    let store = read_bytes(bytes, &ReadOptions::default()).unwrap();
    for size in [3, 17, 90].map(|size| size + bytes.len() / 1000) {
        assert_eq!(
            everything(&read_in_blocks_of(size, bytes)),
            everything(&store),
            "in blocks of {size}"
        );
        let kept = read_keeping_text(size, bytes);
        assert!(written(&kept) == bytes, "kept in blocks of {size}");
    }
    let read_again = read_bytes(&written(&store), &ReadOptions::default()).unwrap();
    assert_eq!(contents(&read_again), contents(&store), "after writing");
    store
}

fn read_strictly(bytes: &[u8]) -> Store {
    read_bytes(bytes, &ReadOptions::default().strict(true)).unwrap()
}

/// The file has one finding, which is a warning, and an error when reading is strict.
#[track_caller]
fn assert_tolerated(bytes: &[u8], message: &str) {
    for (store, severity) in [(read(bytes), "warning"), (read_strictly(bytes), "error")] {
        let found = findings(&store);
        assert_eq!(found.len(), 1, "{found:?}");
        assert!(
            found[0].starts_with(severity) && found[0].contains(message),
            "{found:?}"
        );
    }
}

fn read_in_blocks_of(size: usize, bytes: &[u8]) -> Store {
    read_with(&ReadOptions::default(), size, bytes)
}

fn read_keeping_text(block_size: usize, bytes: &[u8]) -> Store {
    read_with(&ReadOptions::default().keep_text(true), block_size, bytes)
}

fn read_with(options: &ReadOptions, block_size: usize, mut bytes: &[u8]) -> Store {
    let mut reader = Reader::new("test".to_owned(), options, Wanted::One).unwrap();
    reader.block_size = block_size;
    reader.read_text(&mut bytes).unwrap()
}

/// The message with which writing is refused.
#[track_caller]
fn refusal(store: &Store) -> String {
    let mut bytes = Vec::new();
    let error = write_to(store, &mut bytes, &|_| None).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DataLoss);
    assert!(bytes.is_empty());
    error.to_string()
}

fn written(store: &Store) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_to(store, &mut bytes, &|_| None).unwrap();
    bytes
}

/// Without the comments that follow kept text with an unpaired apostrophe.
fn written_unfenced(store: &Store) -> Vec<u8> {
    written_text(store).replace("\n/*'*/", "").into_bytes()
}

fn written_text(store: &Store) -> String {
    String::from_utf8_lossy(&written(store)).into_owned()
}

fn findings(store: &Store) -> Vec<String> {
    store.findings().iter().map(ToString::to_string).collect()
}

#[derive(Debug, PartialEq)]
struct Everything {
    contents: Vec<String>,
    findings: Vec<String>,
    lines: Vec<Option<u32>>,
    written: String,
}

fn everything(store: &Store) -> Everything {
    Everything {
        contents: contents(store),
        findings: findings(store),
        lines: (0..store.len()).map(|index| store.line(index)).collect(),
        written: written_text(store),
    }
}

/// Each record, exactly, and by other code than the writer's.
fn contents(store: &Store) -> Vec<String> {
    let present = (0..store.len()).filter(|&index| !store.is_removed(index));
    present.map(|index| record(store, index)).collect()
}

fn record(store: &Store, index: u32) -> String {
    let form = &store.forms()[store.form_of(index).0 as usize];
    let mut text = format!("#{}", store.name(index));
    if matches!(form, Form::Complex(_)) {
        text += " complex";
    }
    let mut cells = store.cells(index);
    let mut parts = Vec::new();
    for part in form.parts() {
        let own = cells.split_off(..part.count as usize).unwrap();
        parts.push((store.symbol_text(part.keyword), values(store, own)));
    }
    parts.sort_by_key(|(keyword, _)| *keyword);
    for (keyword, values) in parts {
        text += &format!(" {keyword}({values})");
    }
    if let Some(unparsed) = store.layout.unparsed.get(&index) {
        text += &format!(" unparsed {}", unparsed.escape_ascii());
    }
    text
}

fn values(store: &Store, cells: &[Cell]) -> String {
    let values: Vec<String> = cells.iter().map(|&cell| value(store, cell)).collect();
    values.join(" ")
}

fn value(store: &Store, cell: Cell) -> String {
    match store.view(cell) {
        Parameter::Unset => "$".to_owned(),
        Parameter::Derived => "*".to_owned(),
        Parameter::Integer(value) => value.to_string(),
        Parameter::Real(value) => format!("{value:?}"),
        Parameter::String(text) => format!("{:?}", store.text(text)),
        Parameter::Binary(bits) => format!("%{}", store.text(bits)),
        Parameter::Enumeration(item) => format!(".{}.", store.symbol_text(item)),
        Parameter::Reference(record) => format!("#{}", store.name(record)),
        Parameter::Dangling(name) => format!("#{name}?"),
        Parameter::External(text) => format!("external{}", store.text(text)),
        Parameter::List(list) => format!("[{}]", values(store, store.list(list))),
        Parameter::Typed(keyword, inner) => {
            format!("{}:{}", store.symbol_text(keyword), value(store, inner))
        }
    }
}

fn simple(store: &mut Store, keyword: &str, count: usize) -> Form {
    Form::Simple(Part {
        keyword: store.intern(keyword),
        count: count as u32,
    })
}

fn push(store: &mut Store, keyword: &str, cells: &[Cell]) -> u32 {
    let form = simple(store, keyword, cells.len());
    store.push(form, cells)
}
