//! Changes of the root's USE and REFERENCE clauses (11), and of the names that files know its
//! entities by.

use expressc_resolve::ir::{Import, Interface, InterfaceKind, Item};
use rustc_hash::FxHashSet;

use super::{Finder, Subject};
use crate::Kind;
use crate::side::Side;

/// One listed item, or one whole schema. Clauses are taken apart so that their grouping does not
/// count.
struct Entry {
    subject: Subject,
    /// As a clause of its own would be written.
    text: String,
    imports: Vec<Import>,
}

/// What an import amounts to.
#[derive(PartialEq, Eq, Hash)]
struct Effect {
    visible_name: String,
    is_used: bool,
}

impl Side<'_> {
    fn entries(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for interface in &self[self.closure.root].interfaces {
            match &interface.items {
                Some(imports) => entries.extend(
                    imports
                        .iter()
                        .map(|import| self.item_entry(interface, import)),
                ),
                None => entries.push(self.schema_entry(interface)),
            }
        }
        entries
    }

    fn item_entry(&self, interface: &Interface, import: &Import) -> Entry {
        let keyword = keyword(interface.kind);
        let source = self.catalogue.schema_name(interface.schema);
        let name = self.name(import.item);
        let renaming = match &import.alias {
            Some(alias) => format!(" AS {}", alias.to_ascii_lowercase()),
            None => String::new(),
        };
        Entry {
            subject: self.root_subject(format!("{source}.{name}"), interface.span),
            text: format!("{keyword} FROM {source} ({name}{renaming})"),
            imports: vec![import.clone()],
        }
    }

    fn schema_entry(&self, interface: &Interface) -> Entry {
        let kind = interface.kind;
        let schema = &self[interface.schema];
        let mut imports = Vec::new();
        for &item in &schema.declarations {
            imports.push(Import {
                item,
                alias: None,
                kind,
            });
        }
        // A schema passes on what it USEs, but not what it only REFERENCEs.
        for import in &schema.imports {
            if import.kind == InterfaceKind::Use {
                imports.push(Import {
                    kind,
                    ..import.clone()
                });
            }
        }
        imports.retain(|import| match import.item {
            Item::Entity(_) | Item::Type(_) => true,
            Item::Algorithm(_) | Item::Constant(_) => kind == InterfaceKind::Reference,
            Item::Rule(_) | Item::SubtypeConstraint(_) => false,
        });
        let source = self.catalogue.schema_name(interface.schema);
        Entry {
            subject: self.root_subject(source.to_owned(), interface.span),
            text: format!("{} FROM {source}", keyword(kind)),
            imports,
        }
    }

    fn effect(&self, import: &Import) -> Effect {
        let visible_name = match &import.alias {
            Some(alias) => alias.to_ascii_lowercase(),
            None => self.name(import.item),
        };
        Effect {
            visible_name,
            is_used: import.kind == InterfaceKind::Use,
        }
    }

    /// The entries that `other` neither has nor achieves in some other way.
    fn entries_beyond(&self, other: &Side) -> Vec<Entry> {
        let other_texts: FxHashSet<_> = other
            .entries()
            .into_iter()
            .map(|entry| entry.text)
            .collect();
        let mut entries = self.entries();
        entries.retain(|entry| !other_texts.contains(&entry.text));
        if entries.is_empty() {
            return entries;
        }
        let other_imports = other[other.closure.root].imports.iter();
        let other_effects: FxHashSet<_> =
            other_imports.map(|import| other.effect(import)).collect();
        let is_achieved = |import: &Import| other_effects.contains(&self.effect(import));
        entries.retain(|entry| !entry.imports.iter().all(is_achieved));
        entries
    }
}

impl Finder<'_> {
    /// Returns the old items whose fate the changes account for.
    pub(super) fn compare_interfaces(&mut self) -> FxHashSet<Item> {
        let mut added = self.new.entries_beyond(self.old);
        let mut explained = FxHashSet::default();
        for entry in self.old.entries_beyond(self.new) {
            explained.extend(entry.imports.iter().map(|import| import.item));
            let breakage = entry
                .imports
                .iter()
                .find_map(|import| self.import_breakage(import.item));
            let replacement = added
                .iter()
                .position(|other| other.subject.item == entry.subject.item);
            if let Some(position) = replacement {
                let replacement = added.remove(position);
                let description = format!("`{}` is now `{}`", entry.text, replacement.text);
                self.report(Kind::Changed, replacement.subject, description, breakage);
            } else {
                let description = format!("`{}` removed", entry.text);
                self.report(Kind::Removed, entry.subject, description, breakage);
            }
        }
        for entry in added {
            let description = format!("`{}` added", entry.text);
            self.report(Kind::Added, entry.subject, description, None);
        }
        self.compare_unresolved_interfaces();
        explained
    }

    /// For an item that may reach the root differently through other schemas.
    pub(super) fn compare_visibility(&mut self, before: Item, after: Item) {
        let breakage = self.visibility_breakage(before, after);
        if breakage.is_some() {
            let subject = self.new.interfaced_subject(after);
            self.report(Kind::Changed, subject, "interfaced differently", breakage);
        }
    }

    fn import_breakage(&self, before: Item) -> Option<String> {
        match self.partners.new_item(before) {
            Some(after) => self.visibility_breakage(before, after),
            None => self.loss_breakage(before),
        }
    }

    fn visibility_breakage(&self, before: Item, after: Item) -> Option<String> {
        let old_keyword = self.old.closure.keyword(before);
        let new_keyword = self.new.closure.keyword(after);
        if !old_keyword.eq_ignore_ascii_case(new_keyword) {
            return self.loss_breakage(before);
        }
        let (Item::Entity(before), Item::Entity(after)) = (before, after) else {
            return None;
        };
        if self.old.is_abstract(before)
            || self.new.is_independent(after)
            || !self.old.is_independent(before)
        {
            return None;
        }
        let name = self.new.name(after);
        Some(format!(
            "an instance of {name} that nothing refers to is no longer allowed"
        ))
    }
}

fn keyword(kind: InterfaceKind) -> &'static str {
    match kind {
        InterfaceKind::Use => "USE",
        InterfaceKind::Reference => "REFERENCE",
    }
}
