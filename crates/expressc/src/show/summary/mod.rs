//! What a file is and holds: who wrote it, to which schema, in which units, and its tree of products or places.

mod building;
mod products;
mod text;
mod tree;
mod units;

use std::cmp::Reverse;
use std::collections::HashMap;

use expressc_runtime::__private::internal::Store;
use serde::Serialize;

use super::file::File;
use crate::validate::json::without_controls;
use tree::Node;
use units::Unit;

/// Its fields are the keys of the JSON.
#[derive(Serialize)]
pub struct Summary<'f> {
    file: &'f str,
    originating_system: &'f str,
    preprocessor_version: &'f str,
    time_stamp: &'f str,
    description: &'f [String],
    file_schema: &'f [String],
    schema: Option<&'f str>,
    edition: Option<&'f str>,
    edition_reason: Option<&'f str>,
    /// For people. There is none for a schema without published editions.
    #[serde(skip)]
    edition_note: Option<String>,
    units: Vec<Unit>,
    structure: Vec<Node<'f>>,
    instances: usize,
    entities: Vec<Count>,
    /// Why there is no schema.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'f str>,
}

#[derive(Serialize)]
struct Count {
    /// The entities of a complex instance are joined by `&`.
    #[serde(serialize_with = "in_lower_case")]
    entity: String,
    count: usize,
}

impl<'f> Summary<'f> {
    pub fn new(file: &'f File) -> Self {
        let schema = &file.selection.schemas[0];
        let reason = &file.selection.reason;
        let mut structure = products::tree(file);
        if structure.is_empty() {
            structure = building::tree(file);
        }
        let title = schema
            .edition
            .map_or(&schema.name, |edition| &edition.title);
        let edition_note = format!("{title}. {}", reason.text);
        Self {
            schema: Some(&schema.name),
            edition: schema.edition.map(|edition| edition.id.as_str()),
            edition_reason: Some(&reason.text),
            edition_note: reason.concerns_edition.then_some(edition_note),
            units: units::of(file),
            structure,
            entities: entity_counts(file.store(), |record| {
                file.instance(record).entity_names().to_owned()
            }),
            ..Self::of_header(&file.name, file.store())
        }
    }

    /// What can be told from the header and the keywords alone.
    pub fn without_schema(name: &'f str, store: &'f Store, cause: &'f str) -> Self {
        Self {
            entities: entity_counts(store, |record| keywords(store, record)),
            error: Some(cause),
            ..Self::of_header(name, store)
        }
    }

    fn of_header(name: &'f str, store: &'f Store) -> Self {
        let header = store.header();
        Self {
            file: name,
            originating_system: &header.originating_system,
            preprocessor_version: &header.preprocessor_version,
            time_stamp: &header.time_stamp,
            description: &header.description,
            file_schema: &header.schemas,
            schema: None,
            edition: None,
            edition_reason: None,
            edition_note: None,
            units: Vec::new(),
            structure: Vec::new(),
            instances: store.record_count(),
            entities: Vec::new(),
            error: None,
        }
    }

    pub fn json(&self) -> serde_json::Result<String> {
        Ok(without_controls(serde_json::to_string(self)?) + "\n")
    }
}

/// The records of one form have the same entities, so `entity_of` is asked once for each form.
fn entity_counts(store: &Store, entity_of: impl Fn(u32) -> String) -> Vec<Count> {
    let mut by_form: Vec<Option<Count>> = Vec::new();
    by_form.resize_with(store.forms().len(), || None);
    for record in 0..store.len() {
        let tally = by_form[store.form_of(record).0 as usize].get_or_insert_with(|| Count {
            entity: entity_of(record),
            count: 0,
        });
        tally.count += 1;
    }
    merged(by_form.into_iter().flatten())
}

/// One count for each entity, the largest first.
fn merged(counts: impl IntoIterator<Item = Count>) -> Vec<Count> {
    let mut totals: HashMap<String, usize> = HashMap::new();
    for Count { entity, count } in counts {
        *totals.entry(entity).or_default() += count;
    }
    let mut counts: Vec<Count> = totals
        .into_iter()
        .map(|(entity, count)| Count { entity, count })
        .collect();
    counts.sort_by_cached_key(|tally| (Reverse(tally.count), tally.entity.clone()));
    counts
}

fn keywords(store: &Store, record: u32) -> String {
    let parts = store.forms()[store.form_of(record).0 as usize].parts();
    if parts.is_empty() {
        return "unparsed".to_owned();
    }
    let keywords = parts.iter().map(|part| store.symbol_text(part.keyword));
    keywords.collect::<Vec<_>>().join(" & ")
}

/// People read `IfcWall`, and programs get every name of a schema in lower case.
fn in_lower_case<S: serde::Serializer>(name: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&name.to_ascii_lowercase())
}
