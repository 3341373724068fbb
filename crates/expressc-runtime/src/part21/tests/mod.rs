//! Tests of reading and writing, and the means to compare stores that they share.

mod editing;
mod faults;
mod files;
mod header;
mod mutation;
mod round_trip;
mod sections;
mod strings;
mod values;

use super::read::read_in_blocks;
use super::{ReadOptions, read_bytes, write_to};
use crate::error::Error;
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

/// A file whose records start on line 8.
fn file(records: impl AsRef<[u8]>) -> Vec<u8> {
    file_with(
        HEADER,
        [b"DATA;\n", records.as_ref(), b"\nENDSEC;\n"].concat(),
    )
}

/// Reads, and checks on the way that the size of the blocks does not matter and that writing loses nothing.
#[track_caller]
fn read(bytes: &[u8]) -> Store {
    let store = read_bytes(bytes, &ReadOptions::default()).unwrap();
    for size in [3, 17, 90].map(|size| size + bytes.len() / 1000) {
        assert_eq!(
            everything(&read_in_blocks_of(size, bytes)),
            everything(&store),
            "in blocks of {size}"
        );
    }
    let again = read_bytes(&written(&store), &ReadOptions::default()).unwrap();
    assert_eq!(contents(&again), contents(&store), "after writing");
    store
}

fn read_in_blocks_of(size: usize, mut bytes: &[u8]) -> Store {
    read_in_blocks(&mut bytes, &ReadOptions::default(), size, &|cause| {
        Error::io("test", cause)
    })
    .unwrap()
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

fn everything(store: &Store) -> (Vec<String>, Vec<String>, Vec<Option<u32>>, String) {
    (
        contents(store),
        findings(store),
        (0..store.len()).map(|index| store.line(index)).collect(),
        written_text(store),
    )
}

/// Each record, exactly, and by other code than the writer's.
fn contents(store: &Store) -> Vec<String> {
    let record = |index| {
        let mut cells = store.cells(index).iter();
        let part = |part: &Part| {
            let values: Vec<_> = cells
                .by_ref()
                .take(part.count as usize)
                .map(|&cell| value(store, cell))
                .collect();
            (store.symbol_text(part.keyword), values.join(" "))
        };
        let form = &store.forms()[store.form_of(index).0 as usize];
        let mut parts: Vec<_> = form.parts().iter().map(part).collect();
        parts.sort_by_key(|(keyword, _)| *keyword);
        let parts: String = parts
            .iter()
            .map(|(keyword, values)| format!(" {keyword}({values})"))
            .collect();
        let unparsed = store
            .layout
            .unparsed
            .get(&index)
            .map(|text| format!(" unparsed {}", text.escape_ascii()));
        let complex = if matches!(form, Form::Complex(_)) {
            " complex"
        } else {
            ""
        };
        format!(
            "#{}{complex}{parts}{}",
            store.name(index),
            unparsed.unwrap_or_default()
        )
    };
    (0..store.len())
        .filter(|&index| !store.is_removed(index))
        .map(record)
        .collect()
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
        Parameter::List(list) => {
            format!(
                "[{}]",
                store
                    .list(list)
                    .iter()
                    .map(|&cell| value(store, cell))
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        }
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
