//! Changes of the root's USE and REFERENCE clauses (11), and of the names that files know its entities by.

use expressc_resolve::ir::{Import, Interface, InterfaceKind, Item};
use rustc_hash::FxHashSet;

use super::{Finder, Subject};
use crate::Kind;
use crate::comparison::Comparison;
use crate::side::Side;

/// One listed item, or one whole schema.
struct Entry {
    subject: Subject,
    text: String,
    imports: Vec<Import>,
}

impl Side<'_> {
    fn entries(&self) -> Vec<Entry> {
        self[self.closure.root]
            .interfaces
            .iter()
            .flat_map(|interface| self.entries_of(interface))
            .collect()
    }

    fn entries_of(&self, interface: &Interface) -> Vec<Entry> {
        let (source, kind) = (self.catalogue.schema_name(interface.schema), interface.kind);
        let clause = format!(
            "{} FROM {source}",
            if kind == InterfaceKind::Use {
                "USE"
            } else {
                "REFERENCE"
            }
        );
        let subject = |item| self.subject_in(self.closure.root, item, interface.span);
        let Some(items) = &interface.items else {
            let schema = &self[interface.schema];
            let passed_on = schema
                .imports
                .iter()
                .filter(|import| import.kind == InterfaceKind::Use);
            let own = schema.declarations.iter().map(|&item| Import {
                item,
                alias: None,
                kind,
            });
            let imports = own.chain(passed_on.map(|import| Import {
                kind,
                ..import.clone()
            }));
            let imports = imports.filter(|import| match import.item {
                Item::Entity(_) | Item::Type(_) => true,
                Item::Algorithm(_) | Item::Constant(_) => kind == InterfaceKind::Reference,
                Item::Rule(_) | Item::SubtypeConstraint(_) => false,
            });
            return vec![Entry {
                subject: subject(source.to_owned()),
                text: clause,
                imports: imports.collect(),
            }];
        };
        let entry = |import: &Import| {
            let name = self.name(import.item);
            let alias = import
                .alias
                .as_ref()
                .map(|alias| format!(" AS {}", alias.to_ascii_lowercase()));
            let text = format!("{clause} ({name}{})", alias.unwrap_or_default());
            Entry {
                subject: subject(format!("{source}.{name}")),
                text,
                imports: vec![import.clone()],
            }
        };
        items.iter().map(entry).collect()
    }

    /// What an import amounts to: the name that it makes visible, and whether that is USEd.
    fn effect(&self, import: &Import) -> (String, bool) {
        let name = import.alias.as_ref().map_or_else(
            || self.name(import.item),
            |alias| alias.to_ascii_lowercase(),
        );
        (name, import.kind == InterfaceKind::Use)
    }

    /// The entries that `other` neither has nor achieves in some other way.
    fn entries_beyond(&self, other: &Side) -> Vec<Entry> {
        let texts: FxHashSet<_> = other
            .entries()
            .into_iter()
            .map(|entry| entry.text)
            .collect();
        let mut entries = self.entries();
        entries.retain(|entry| !texts.contains(&entry.text));
        let imports = other[other.closure.root]
            .imports
            .iter()
            .filter(|_| !entries.is_empty());
        let effects: FxHashSet<_> = imports.map(|import| other.effect(import)).collect();
        entries.retain(|entry| {
            !entry
                .imports
                .iter()
                .all(|import| effects.contains(&self.effect(import)))
        });
        entries
    }
}

impl Finder<'_> {
    /// Returns the old items whose fate the changes account for.
    pub(super) fn interfaces(&mut self) -> FxHashSet<Item> {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        let (mut added, mut explained) = (new.entries_beyond(old), FxHashSet::default());
        for entry in old.entries_beyond(new) {
            explained.extend(entry.imports.iter().map(|import| import.item));
            let breakage =
                entry
                    .imports
                    .iter()
                    .find_map(|import| match partners.new_item(import.item) {
                        Some(after) => self.standing_breakage(import.item, after),
                        None => self.loss_breakage(import.item),
                    });
            match added
                .iter()
                .position(|other| other.subject.item == entry.subject.item)
                .map(|n| added.remove(n))
            {
                Some(Entry { subject, text, .. }) => {
                    self.report(
                        Kind::Changed,
                        subject,
                        format!("`{}` is now `{text}`", entry.text),
                        breakage,
                    );
                }
                None => self.report(
                    Kind::Removed,
                    entry.subject,
                    format!("`{}` removed", entry.text),
                    breakage,
                ),
            }
        }
        added.into_iter().for_each(|entry| {
            self.report(
                Kind::Added,
                entry.subject,
                format!("`{}` added", entry.text),
                None,
            )
        });
        self.unresolved_interfaces();
        explained
    }

    /// For an item that reaches the root differently through other schemas.
    pub(super) fn standing(&mut self, before: Item, after: Item) {
        let new = &self.comparison.new;
        if let breakage @ Some(_) = self.standing_breakage(before, after) {
            let subject = new.subject_in(new.closure.root, new.name(after), new.head(after).span);
            self.report(Kind::Changed, subject, "interfaced differently", breakage);
        }
    }

    fn standing_breakage(&self, before: Item, after: Item) -> Option<String> {
        let (from, to) = (
            self.old.closure.keyword(before),
            self.new.closure.keyword(after),
        );
        match (before, after) {
            _ if !from.eq_ignore_ascii_case(to) => self.loss_breakage(before),
            (Item::Entity(before), Item::Entity(after))
                if !self.old.is_abstract(before)
                    && !self.new.is_independent(after)
                    && self.old.is_independent(before) =>
            {
                Some(format!(
                    "an instance of {} that nothing refers to is no longer allowed",
                    self.new.name(after)
                ))
            }
            _ => None,
        }
    }
}
