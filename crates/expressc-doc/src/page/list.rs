//! Links to declarations, and lists of them that fold when they are long.

use expressc_resolve::ir::{AttributeId, Item, SchemaId};
use maud::{Markup, html};

use crate::diagram::words;
use crate::site::{Target, View};

/// A longer list shows only its start until it is opened.
const LONGEST_OPEN: usize = 24;
const SHOWN: usize = 12;
/// A shorter name fits the narrowest column.
const LONGEST_UNBROKEN: usize = 24;

/// Lets a long name wrap between its words.
pub(super) fn breakable(name: &str) -> Markup {
    html! {
        @if name.len() <= LONGEST_UNBROKEN { (name) }
        @else { @for (position, word) in words(name).enumerate() { @if position > 0 { wbr; } (word) } }
    }
}

pub(super) fn link(view: View<'_>, item: impl Into<Item>) -> Markup {
    let item = item.into();
    let is_outside = !view.site.homes.of(view.site.library, item).is_subject;
    html! { a.outside[is_outside] href=(view.href(Target::Item(item))) { (breakable(view.site.name(item))) } }
}

pub(super) fn schema_link(view: View<'_>, schema: SchemaId) -> Markup {
    html! { a href=(view.href(Target::Schema(schema))) { (breakable(&view.site.library[schema].name)) } }
}

pub(super) fn attribute_link(view: View<'_>, id: AttributeId) -> Markup {
    let attribute = &view.site.library[id];
    html! {
        a href=(view.href(Target::Attribute(id))) {
            (breakable(view.site.name(attribute.owner))) wbr; span.member { "." (breakable(&attribute.name)) }
        }
    }
}

pub(super) fn folded(entries: &[Markup]) -> Markup {
    let list = |entries: &[Markup]| html! { ul.names { @for entry in entries { li { (entry) } } } };
    html! {
        @if entries.len() > LONGEST_OPEN {
            (list(&entries[..SHOWN]))
            details { summary { (entries.len() - SHOWN) " more" } (list(&entries[SHOWN..])) }
        } @else if !entries.is_empty() {
            (list(entries))
        }
    }
}

pub(super) fn items(view: View<'_>, items: &[Item]) -> Markup {
    folded(
        &items
            .iter()
            .map(|&item| link(view, item))
            .collect::<Vec<_>>(),
    )
}

/// Nothing if the list is empty.
pub(super) fn titled(title: Markup, list: Markup) -> Markup {
    html! { @if !list.0.is_empty() { h3 { (title) } (list) } }
}

/// Such as `2 entities and 1 type`.
pub(super) fn tally(entities: usize, types: usize) -> String {
    let parts = [(entities, "entity", "entities"), (types, "type", "types")]
        .into_iter()
        .filter(|part| part.0 > 0);
    parts
        .map(|(count, one, many)| counted(count, one, many))
        .collect::<Vec<_>>()
        .join(" and ")
}

/// Such as `1 rule` or `2 rules`.
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
