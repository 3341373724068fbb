//! Compares by name what is imported but could not be found. The IR has nothing of it, so this
//! reads tokens.

use std::collections::BTreeMap;

use expressc_resolve::ir::{Item, Span, Underlying};
use expressc_syntax::{LexemeClass, lexemes};

use super::Finder;
use crate::Kind;
use crate::show::list;
use crate::side::Side;

const UNKNOWN: &str = "what that does cannot be told, since it was not found";

/// How each entry of an interface is written, by `schema` or `schema.item`.
type Entries = BTreeMap<String, String>;

impl Side<'_> {
    /// The tokens, in lower case.
    fn words(&self, span: Span) -> Vec<String> {
        lexemes(self.sources.text(span))
            .filter(|lexeme| lexeme.class != LexemeClass::Remark)
            .map(|lexeme| lexeme.text.to_ascii_lowercase())
            .collect()
    }

    /// The names of supertypes, members and types in a declaration that stand for nothing that is
    /// loaded.
    fn unknown_names(&self, item: Item) -> Vec<String> {
        if !self.catalogue.lacks_imports {
            return Vec::new();
        }
        // From here on, names are not those of types.
        let stop_word = match item {
            Item::Type(id) if matches!(self[id].underlying, Underlying::Enumeration(_)) => "(",
            Item::Entity(_) | Item::Type(_) => "derive",
            _ => return Vec::new(),
        };
        let head = self.head(item);
        let mut span = head.span;
        if let Some(first_rule) = self.where_rules(item).first() {
            span.end = first_rule.span.start;
        }

        let mut unknown = Vec::new();
        for lexeme in lexemes(self.sources.text(span)) {
            let word = lexeme.text.to_ascii_lowercase();
            if word == stop_word {
                break;
            }
            if lexeme.class == LexemeClass::Name
                && self.catalogue.visible_in(head.schema, &word).is_none()
                && !self.is_attribute_or_label(item, &word)
            {
                unknown.push(word);
            }
        }
        unknown
    }

    fn is_attribute_or_label(&self, item: Item, name: &str) -> bool {
        let Item::Entity(entity) = item else {
            return false;
        };
        let rules = &self[entity].unique_rules;
        self.catalogue.attribute_of(entity, name).is_some()
            || rules
                .iter()
                .any(|rule| rule.label.eq_ignore_ascii_case(name))
    }

    /// The root's interface entries that brought nothing in.
    fn unknown_entries(&self) -> Entries {
        let mut entries = Entries::new();
        let words = self.words(self[self.closure.root].span);
        for clause in words.split(|word| word == ";") {
            if let [kind, from, schema, list @ ..] = clause
                && from == "from"
            {
                self.add_unknown_entries(kind, schema, list, &mut entries);
            }
        }
        entries
    }

    /// For the clause `kind FROM schema list`, where the list has its brackets, or is empty.
    fn add_unknown_entries(
        &self,
        kind: &str,
        schema: &str,
        list: &[String],
        entries: &mut Entries,
    ) {
        let clause = format!("{} FROM {schema}", kind.to_ascii_uppercase());
        let source = self.catalogue.schema(schema);
        let [_open, items @ .., _close] = list else {
            if source.is_none() {
                entries.insert(schema.to_owned(), clause);
            }
            return;
        };
        for item in items.split(|word| word == ",") {
            let Some(name) = item.first() else {
                continue;
            };
            let found = source.and_then(|source| self.catalogue.visible_in(source, name));
            if found.is_none() {
                let text = format!("{clause} ({})", item.join(" "));
                entries.insert(format!("{schema}.{name}"), text);
            }
        }
    }
}

impl Finder<'_> {
    pub(super) fn compare_unresolved_names(&mut self, before: Item, after: Item) {
        let old_names = self.old.unknown_names(before);
        let new_names = self.new.unknown_names(after);
        if old_names == new_names {
            return;
        }
        // The order of a select's members does not count, and a further one does no harm.
        let is_select = matches!(after, Item::Type(id) if self.new.is_select(id));
        let is_harmless = is_select && old_names.iter().all(|name| new_names.contains(name));
        if is_harmless && new_names.iter().all(|name| old_names.contains(name)) {
            return;
        }
        let breakage = if is_harmless {
            None
        } else {
            Some(UNKNOWN.to_owned())
        };
        let description = format!(
            "the imported names changed from {} to {}",
            list(old_names),
            list(new_names)
        );
        self.report(
            Kind::Changed,
            self.new.subject(after),
            description,
            breakage,
        );
    }

    /// For a removed type, which may have extended one that was not found.
    pub(super) fn unresolved_extension_breakage(&self, before: Item) -> Option<String> {
        let words = self.old.words(self.old.head(before).span);
        let is_extension = words.iter().any(|word| word == "based_on");
        if !is_extension || self.old.unknown_names(before).is_empty() {
            return None;
        }
        Some(UNKNOWN.to_owned())
    }

    pub(super) fn compare_unresolved_interfaces(&mut self) {
        let old = self.old;
        let new = self.new;
        if !old.catalogue.lacks_imports && !new.catalogue.lacks_imports {
            return;
        }
        let old_entries = old.unknown_entries();
        let new_entries = new.unknown_entries();
        for (item, text) in &old_entries {
            if new_entries.get(item) != Some(text) {
                let subject = old.root_subject(item.clone(), old[old.closure.root].span);
                let breakage = Some(UNKNOWN.to_owned());
                self.report(
                    Kind::Removed,
                    subject,
                    format!("`{text}` removed"),
                    breakage,
                );
            }
        }
        for (item, text) in &new_entries {
            if old_entries.get(item) != Some(text) {
                let subject = new.root_subject(item.clone(), new[new.closure.root].span);
                self.report(Kind::Added, subject, format!("`{text}` added"), None);
            }
        }
    }
}
