//! Spells the header entities.

use super::value::{push_list, push_string};
use crate::part21::header::{Field, Header, Required};
use crate::part21::store::{Cell, Parameter, Store, Symbol};

/// The text of each entity: as it was read, unless its fields have changed.
pub fn entities(header: &Header) -> Vec<Vec<u8>> {
    let Some(as_read) = &header.as_read else {
        return Required::ALL
            .into_iter()
            .map(|entity| from_fields(header, entity))
            .collect();
    };
    let mut entities = as_read.entities.clone();
    for entity in Required::ALL
        .into_iter()
        .filter(|&entity| header.fields(entity) != as_read.fields.fields(entity))
    {
        let text = from_fields(header, entity);
        if let Some((_, old)) = entities
            .iter_mut()
            .find(|(which, _)| *which == Some(entity))
        {
            *old = text;
        } else {
            let position = entities
                .iter()
                .take_while(|(which, _)| which.is_some_and(|which| which < entity))
                .count();
            entities.insert(position, (Some(entity), text));
        }
    }
    entities.into_iter().map(|(_, text)| text).collect()
}

fn from_fields(header: &Header, entity: Required) -> Vec<u8> {
    let mut out = entity.keyword().as_bytes().to_vec();
    for (position, field) in header.fields(entity).into_iter().enumerate() {
        out.push(if position == 0 { b'(' } else { b',' });
        match field {
            Field::Text(text) => push_string(text, &mut out),
            // The header schema has no empty lists.
            Field::List([]) => out.extend_from_slice(b"('')"),
            Field::List(texts) => {
                for (position, text) in texts.iter().enumerate() {
                    out.push(if position == 0 { b'(' } else { b',' });
                    push_string(text, &mut out);
                }
                out.push(b')');
            }
        }
    }
    out.extend_from_slice(b");");
    out
}

/// The text of a header entity that was just read, whose `parameters` are a list.
pub fn header_entity_text(store: &Store, keyword: Symbol, parameters: Cell) -> Vec<u8> {
    let mut out = store.symbol_text(keyword).as_bytes().to_vec();
    if let Parameter::List(list) = store.view(parameters) {
        let written = push_list(store, store.list(list), 0, &mut out);
        debug_assert!(written.is_ok(), "what can be read can be written");
    }
    out.push(b';');
    out
}
