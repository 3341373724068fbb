//! Finds what differs between the editions, one pair of root schemas at a time.

mod attribute;
mod declaration;
mod defined_type;
mod entity;
mod interface;
mod membership;
mod rule;
mod subtypes;
mod unresolved;

use std::collections::BTreeMap;
use std::ops::Deref;

use expressc_resolve::ir::{Item, Library, SchemaId, Span};
use rustc_hash::FxHashSet;

use crate::catalogue::Catalogue;
use crate::comparison::Comparison;
use crate::edition::SchemaPairs;
use crate::side::Side;
use crate::{Change, Edition, Kind};

#[derive(Debug)]
pub struct Difference {
    /// The old and the new name of each schema that was compared, in lower case.
    pub schemas: Vec<(String, String)>,
    /// By schema, then by item.
    pub changes: Vec<Change>,
}

pub fn compare(old: Edition, new: Edition) -> Difference {
    let SchemaPairs {
        pairs,
        removed,
        added,
    } = SchemaPairs::new(old, new);
    let new_name = |schema: SchemaId| new.library[schema].name.as_str();
    let olds = Catalogue::new(old, pairs.iter().map(|pair| (pair.0, new_name(pair.1))));
    let news = Catalogue::new(new, pairs.iter().map(|pair| (pair.1, new_name(pair.1))));

    let gone = Some("a file that names it in FILE_SCHEMA has no schema");
    let mut found: Vec<_> = removed
        .iter()
        .map(|&id| whole_schema(old.library, id, Kind::Removed, gone))
        .collect();
    found.extend(
        added
            .iter()
            .map(|&id| whole_schema(new.library, id, Kind::Added, None)),
    );
    let mut unchanged = FxHashSet::default();
    for &(before, after) in &pairs {
        let comparison = Comparison::new(Side::new(&olds, before), Side::new(&news, after));
        let mut finder = Finder {
            comparison: &comparison,
            changes: Vec::new(),
        };
        finder.root(&mut unchanged);
        found.append(&mut finder.changes);
    }

    // Several roots may see one change, which breaks if it does so for any of them.
    let mut changes = BTreeMap::<_, Change>::new();
    for change in found {
        let key = (
            change.schema.clone(),
            change.item.clone(),
            change.kind,
            change.description.clone(),
        );
        if changes.get(&key).is_none_or(|known| !known.is_breaking()) {
            changes.insert(key, change);
        }
    }
    let names = |&(before, after): &(SchemaId, SchemaId)| {
        (
            old.library[before].name.to_ascii_lowercase(),
            new_name(after).to_ascii_lowercase(),
        )
    };
    Difference {
        schemas: pairs.iter().map(names).collect(),
        changes: changes.into_values().collect(),
    }
}

fn whole_schema(library: &Library, schema: SchemaId, kind: Kind, breakage: Option<&str>) -> Change {
    let (name, place) = (
        library[schema].name.to_ascii_lowercase(),
        library.sources.location(library[schema].span),
    );
    let (description, breakage) = (
        format!("schema {}", kind.as_str()),
        breakage.map(str::to_owned),
    );
    Change {
        kind,
        schema: name.clone(),
        item: name,
        description,
        breakage,
        file: place.file.to_owned(),
        line: place.line,
    }
}

struct Finder<'c> {
    comparison: &'c Comparison<'c>,
    changes: Vec<Change>,
}

impl<'c> Deref for Finder<'c> {
    type Target = Comparison<'c>;

    fn deref(&self) -> &Comparison<'c> {
        self.comparison
    }
}

/// What a change is about.
#[derive(Clone)]
struct Subject {
    schema: String,
    item: String,
    file: String,
    line: u32,
}

impl Side<'_> {
    fn subject_in(&self, schema: SchemaId, item: String, span: Span) -> Subject {
        let (schema, place) = (
            self.catalogue.schema_name(schema).to_owned(),
            self.sources.location(span),
        );
        Subject {
            schema,
            item,
            file: place.file.to_owned(),
            line: place.line,
        }
    }

    fn subject(&self, item: impl Into<Item>) -> Subject {
        let item = item.into();
        self.subject_in(
            self.head(item).schema,
            self.name(item),
            self.head(item).span,
        )
    }

    fn part(&self, item: impl Into<Item>, part: &str, span: Span) -> Subject {
        let item = item.into();
        self.subject_in(self.head(item).schema, self.part_name(item, part), span)
    }
}

impl Finder<'_> {
    fn report(
        &mut self,
        kind: Kind,
        subject: Subject,
        description: impl Into<String>,
        breakage: Option<String>,
    ) {
        let Subject {
            schema,
            item,
            file,
            line,
        } = subject;
        self.changes.push(Change {
            kind,
            schema,
            item,
            description: description.into(),
            breakage,
            file,
            line,
        });
    }

    /// `unchanged` has the pairs that an earlier root found alike.
    fn root(&mut self, unchanged: &mut FxHashSet<(Item, Item)>) {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        let explained = self.interfaces();
        for before in old.declarations() {
            let Some(after) = partners.new_item(before) else {
                self.lost(before, explained.contains(&before));
                continue;
            };
            if !unchanged.contains(&(before, after)) {
                let count = self.changes.len();
                self.kept(before, after);
                unchanged.extend((self.changes.len() == count).then_some((before, after)));
            }
            if !explained.contains(&before) {
                self.standing(before, after);
            }
        }
        new.declarations()
            .filter(|&item| partners.old_item(item).is_none())
            .for_each(|item| self.gained(item));
        if !self.changes.is_empty() {
            self.memberships();
        }
    }
}
