//! Compares by name what is imported but could not be found, of which the IR has nothing.

use std::collections::BTreeMap;

use expressc_resolve::ir::{Item, Span, Underlying};
use expressc_syntax::{LexemeClass, lexemes};

use super::Finder;
use crate::Kind;
use crate::comparison::Comparison;
use crate::show::list;
use crate::side::Side;

const UNKNOWN: &str = "what that does cannot be told, since it was not found";

impl Side<'_> {
    fn words(&self, span: Span) -> impl Iterator<Item = (LexemeClass, String)> {
        let tokens =
            lexemes(self.sources.text(span)).filter(|lexeme| lexeme.class != LexemeClass::Remark);
        tokens.map(|lexeme| (lexeme.class, lexeme.text.to_ascii_lowercase()))
    }

    /// The names of supertypes, members and types in a declaration that stand for nothing that is loaded.
    fn unknown_names(&self, item: Item) -> Vec<String> {
        let (head, rules) = (self.head(item), self.where_rules(item));
        let is_enumeration = matches!(item, Item::Type(id) if matches!(self[id].underlying, Underlying::Enumeration(_)));
        if !self.catalogue.lacks_imports || !matches!(item, Item::Entity(_) | Item::Type(_)) {
            return Vec::new();
        }
        let end = rules.first().map_or(head.span.end, |rule| rule.span.start);
        let ends_types = |word: &str| word == "derive" || is_enumeration && word == "(";
        let words = self
            .words(Span { end, ..head.span })
            .take_while(|word| !ends_types(&word.1));
        let is_label = |name: &str| match item {
            Item::Entity(id) => {
                self.catalogue.attribute_of(id, name).is_some()
                    || self[id]
                        .unique_rules
                        .iter()
                        .any(|rule| rule.label.eq_ignore_ascii_case(name))
            }
            _ => false,
        };
        let names = words
            .filter(|word| word.0 == LexemeClass::Name)
            .map(|word| word.1);
        names
            .filter(|name| {
                self.catalogue.visible_in(head.schema, name).is_none() && !is_label(name)
            })
            .collect()
    }

    /// The root's interface entries that brought nothing in: `schema` or `schema.item`, and how each is written.
    fn unknown_entries(&self) -> BTreeMap<String, String> {
        let (root, mut entries) = (self.closure.root, BTreeMap::new());
        let words: Vec<_> = self.words(self[root].span).map(|word| word.1).collect();
        for clause in words.split(|word| word == ";") {
            let [kind, from, schema, rest @ ..] = clause else {
                continue;
            };
            if from != "from" {
                continue;
            }
            let head = format!("{} FROM {schema}", kind.to_ascii_uppercase());
            let source = self.catalogue.schema(schema);
            let [_, items @ .., _] = rest else {
                entries.extend(source.is_none().then(|| (schema.clone(), head)));
                continue;
            };
            for item in items
                .split(|word| word == ",")
                .filter(|item| !item.is_empty())
            {
                if source
                    .and_then(|source| self.catalogue.visible_in(source, &item[0]))
                    .is_none()
                {
                    entries.insert(
                        format!("{schema}.{}", item[0]),
                        format!("{head} ({})", item.join(" ")),
                    );
                }
            }
        }
        entries
    }
}

impl Finder<'_> {
    pub(super) fn unresolved_names(&mut self, before: Item, after: Item) {
        let Comparison { old, new, .. } = self.comparison;
        let (olds, news) = (old.unknown_names(before), new.unknown_names(after));
        let is_select = matches!(after, Item::Type(id) if new.is_select(id));
        let keeps = |all: &[String], some: &[String]| {
            is_select && some.iter().all(|name| all.contains(name))
        };
        if olds != news && !(keeps(&olds, &news) && keeps(&news, &olds)) {
            let breakage = (!keeps(&news, &olds)).then(|| UNKNOWN.to_owned());
            let description = format!(
                "the imported names changed from {} to {}",
                list(olds),
                list(news)
            );
            self.report(Kind::Changed, new.subject(after), description, breakage);
        }
    }

    /// For a removed type, which may have extended one that was not found.
    pub(super) fn unknown_effect(&self, item: Item) -> Option<String> {
        let is_extension = self
            .old
            .words(self.old.head(item).span)
            .any(|word| word.1 == "based_on");
        (is_extension && !self.old.unknown_names(item).is_empty()).then(|| UNKNOWN.to_owned())
    }

    pub(super) fn unresolved_interfaces(&mut self) {
        let Comparison { old, new, .. } = self.comparison;
        if !(old.catalogue.lacks_imports || new.catalogue.lacks_imports) {
            return;
        }
        let (olds, news) = (old.unknown_entries(), new.unknown_entries());
        for (kind, side, own, other) in [
            (Kind::Removed, old, &olds, &news),
            (Kind::Added, new, &news, &olds),
        ] {
            for (item, text) in own
                .iter()
                .filter(|&(item, text)| other.get(item) != Some(text))
            {
                let breakage = (kind == Kind::Removed).then(|| UNKNOWN.to_owned());
                let subject = side.subject_in(
                    side.closure.root,
                    item.clone(),
                    side[side.closure.root].span,
                );
                self.report(
                    kind,
                    subject,
                    format!("`{text}` {}", kind.as_str()),
                    breakage,
                );
            }
        }
    }
}
