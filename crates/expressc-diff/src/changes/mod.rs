//! Finds what differs between the editions, one pair of root schemas at a time.

mod attribute;
mod declaration;
mod defined_type;
mod entity;
mod interface;
mod membership;
mod rule;
mod subject;
mod subtypes;
mod unresolved;

use std::collections::BTreeMap;

use expressc_resolve::ir::{Item, Library, SchemaId};
use rustc_hash::FxHashSet;

use self::subject::Subject;
use crate::catalogue::Catalogue;
use crate::comparison::Comparison;
use crate::edition::SchemaPairs;
use crate::partners::Partners;
use crate::side::Side;
use crate::{Change, Edition, Kind};

#[derive(Debug)]
pub struct Difference {
    /// The old and the new name of each schema that was compared, in lower case.
    pub schemas: Vec<(String, String)>,
    /// By schema, then by item.
    pub changes: Vec<Change>,
}

/// Lists what changed from `old` to `new`.
pub fn compare(old: Edition, new: Edition) -> Difference {
    let schemas = SchemaPairs::new(old, new);
    let mut changes = Vec::new();
    for &schema in &schemas.removed {
        let breakage = "a file that names it in FILE_SCHEMA has no schema".to_owned();
        changes.push(whole_schema(
            old.library,
            schema,
            Kind::Removed,
            Some(breakage),
        ));
    }
    for &schema in &schemas.added {
        changes.push(whole_schema(new.library, schema, Kind::Added, None));
    }

    let new_name = |schema: SchemaId| new.library[schema].name.as_str();
    let pairs = &schemas.pairs;
    let old_catalogue = Catalogue::new(
        old,
        pairs
            .iter()
            .map(|&(before, after)| (before, new_name(after))),
    );
    let new_catalogue = Catalogue::new(
        new,
        pairs.iter().map(|&(_, after)| (after, new_name(after))),
    );

    let mut names = Vec::new();
    let mut unchanged = FxHashSet::default();
    for &(before, after) in pairs {
        let comparison = Comparison::new(
            Side::new(&old_catalogue, before),
            Side::new(&new_catalogue, after),
        );
        changes.extend(Finder::new(&comparison).find_changes(&mut unchanged));
        names.push((
            old.library[before].name.to_ascii_lowercase(),
            new_name(after).to_ascii_lowercase(),
        ));
    }
    Difference {
        schemas: names,
        changes: merged(changes),
    }
}

fn whole_schema(
    library: &Library,
    schema: SchemaId,
    kind: Kind,
    breakage: Option<String>,
) -> Change {
    let name = library[schema].name.to_ascii_lowercase();
    let subject = Subject::new(library, &name, name.clone(), library[schema].span);
    subject.into_change(kind, format!("schema {}", kind.as_str()), breakage)
}

/// Sorts the changes. Several roots may see the same one, which breaks if it does so for any of
/// them.
fn merged(changes: Vec<Change>) -> Vec<Change> {
    let mut merged = BTreeMap::new();
    for change in changes {
        let key = (
            change.schema.clone(),
            change.item.clone(),
            change.kind,
            change.description.clone(),
        );
        if !merged.get(&key).is_some_and(Change::is_breaking) {
            merged.insert(key, change);
        }
    }
    merged.into_values().collect()
}

/// Collects the changes that one root schema sees. Each submodule adds those of one kind.
struct Finder<'c> {
    comparison: &'c Comparison<'c>,
    old: &'c Side<'c>,
    new: &'c Side<'c>,
    partners: &'c Partners,
    changes: Vec<Change>,
}

impl<'c> Finder<'c> {
    fn new(comparison: &'c Comparison<'c>) -> Self {
        Self {
            comparison,
            old: &comparison.old,
            new: &comparison.new,
            partners: &comparison.partners,
            changes: Vec::new(),
        }
    }

    /// `unchanged` has the pairs that an earlier root found alike, which need no second look.
    fn find_changes(mut self, unchanged: &mut FxHashSet<(Item, Item)>) -> Vec<Change> {
        let explained = self.compare_interfaces();
        for before in self.old.declarations() {
            let is_explained = explained.contains(&before);
            let Some(after) = self.partners.new_item(before) else {
                self.report_lost(before, is_explained);
                continue;
            };
            if !unchanged.contains(&(before, after)) {
                let count = self.changes.len();
                self.compare_declarations(before, after);
                if self.changes.len() == count {
                    unchanged.insert((before, after));
                }
            }
            if !is_explained {
                self.compare_visibility(before, after);
            }
        }
        for after in self.new.declarations() {
            if self.partners.old_item(after).is_none() {
                self.report_gained(after);
            }
        }
        // Nothing joins or leaves a type unless some declaration has changed.
        if !self.changes.is_empty() {
            self.compare_memberships();
        }
        self.changes
    }

    fn report(
        &mut self,
        kind: Kind,
        subject: Subject,
        description: impl Into<String>,
        breakage: Option<String>,
    ) {
        let change = subject.into_change(kind, description.into(), breakage);
        self.changes.push(change);
    }
}
