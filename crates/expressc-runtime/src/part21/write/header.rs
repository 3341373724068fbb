//! Spells the header entities.

use memchr::memmem;

use super::value::{push_list, push_string};
use crate::part21::header::{EntityText, Field, Header, Required};
use crate::part21::store::{Cell, Store, Symbol};

/// The text of each entity: as it was read, unless its fields have changed.
pub fn entities(header: &Header) -> Vec<Vec<u8>> {
    let Some(as_read) = &header.as_read else {
        return Required::ALL
            .map(|entity| from_fields(header, entity))
            .into();
    };
    let mut entities = as_read.entities.clone();
    for required in Required::ALL {
        if !is_unchanged(header, required) {
            put(&mut entities, required, from_fields(header, required));
        }
    }
    entities.into_iter().map(|entity| entity.text).collect()
}

/// Whether the header of the written file has the fields that it must have.
///
/// Those are all of them if the text is kept. Otherwise they are those of the changed entities, since spelling a faulty
/// header anew may make more or less of it legible.
pub fn is_read_back(store: &Store, written: &Header) -> bool {
    let header = store.header();
    Required::ALL.into_iter().all(|entity| {
        let may_differ = store.origin.kept.is_none() && is_unchanged(header, entity);
        // Texts are compared, because an empty list is written with one empty string.
        may_differ || from_fields(written, entity) == from_fields(header, entity)
    })
}

fn is_unchanged(header: &Header, entity: Required) -> bool {
    let as_read = header.as_read.as_ref();
    as_read.is_some_and(|as_read| as_read.fields.fields(entity) == header.fields(entity))
}

/// Replaces a required entity, or adds it in its due place.
fn put(entities: &mut Vec<EntityText>, required: Required, text: Vec<u8>) {
    let new = EntityText {
        text,
        required: Some(required),
        is_parsed: true,
    };
    let Some(position) = entities.iter().position(|old| old.required == new.required) else {
        entities.insert(due_position(entities, required), new);
        return;
    };
    let old = std::mem::replace(&mut entities[position], new);
    // The program has never seen the fields of an entity that could not be parsed, so it cannot mean to drop them.
    if !old.is_parsed {
        entities.push(EntityText {
            text: commented_out(old.text),
            required: None,
            is_parsed: false,
        });
    }
}

/// Where a required entity belongs among entities that lack it.
pub fn due_position(entities: &[EntityText], missing: Required) -> usize {
    let comes_first = |entity: &&EntityText| entity.required.is_some_and(|other| other < missing);
    entities.iter().take_while(comes_first).count()
}

/// Text that would end a comment stays as it is.
pub fn commented_out(text: Vec<u8>) -> Vec<u8> {
    if memmem::find(&text, b"*/").is_some() {
        return text;
    }
    [b"/* ", text.as_slice(), b" */"].concat()
}

pub fn from_fields(header: &Header, entity: Required) -> Vec<u8> {
    let mut out = entity.keyword().as_bytes().to_vec();
    out.push(b'(');
    for (position, field) in header.fields(entity).into_iter().enumerate() {
        if position > 0 {
            out.push(b',');
        }
        push_field(field, &mut out);
    }
    out.extend_from_slice(b");");
    out
}

pub fn push_field(field: Field, out: &mut Vec<u8>) {
    match field {
        Field::Text(text) => push_string(text, out),
        Field::List(texts) => push_strings(texts, out),
    }
}

fn push_strings(texts: &[String], out: &mut Vec<u8>) {
    out.push(b'(');
    // The header schema has no empty lists.
    if texts.is_empty() {
        push_string("", out);
    }
    for (position, text) in texts.iter().enumerate() {
        if position > 0 {
            out.push(b',');
        }
        push_string(text, out);
    }
    out.push(b')');
}

/// The text of a header entity that was just read.
pub fn header_entity_text(store: &Store, keyword: Symbol, parameters: &[Cell]) -> Vec<u8> {
    let mut out = store.symbol_text(keyword).as_bytes().to_vec();
    let written = push_list(store, parameters, 0, &mut out);
    debug_assert!(written.is_ok(), "what can be read can be written");
    out.push(b';');
    out
}
