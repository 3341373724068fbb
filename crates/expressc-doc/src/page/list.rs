//! Links to declarations, and lists of them that fold when they are long.

use expressc_resolve::ir::{AttributeId, Item, SchemaId};
use maud::{Markup, Render, html};

use crate::diagram::words;
use crate::site::{Target, View};

/// A longer list shows only its start until it is opened.
const LONGEST_OPEN: usize = 24;
const SHOWN: usize = 12;
/// A shorter name fits the narrowest column.
const LONGEST_UNBROKEN: usize = 24;

/// Lets a long name wrap between its words.
pub(super) fn breakable(name: &str) -> Markup {
    if name.len() <= LONGEST_UNBROKEN {
        return html! { (name) };
    }
    html! {
        @for (position, word) in words(name).into_iter().enumerate() {
            @if position > 0 { wbr; }
            (word)
        }
    }
}

/// It is grey if no subject of the site imports the item.
pub(super) fn link(view: View<'_>, item: impl Into<Item>) -> Markup {
    let item = item.into();
    let is_outside = !view.site.home(item).is_subject;
    html! {
        a.outside[is_outside] href=(view.href(Target::Item(item))) {
            (breakable(view.site.name(item)))
        }
    }
}

pub(super) fn schema_link(view: View<'_>, schema: SchemaId) -> Markup {
    let name = &view.site.library[schema].name;
    html! { a href=(view.href(Target::Schema(schema))) { (breakable(name)) } }
}

pub(super) fn attribute_link(view: View<'_>, id: AttributeId) -> Markup {
    let attribute = &view.site.library[id];
    html! {
        a href=(view.href(Target::Attribute(id))) {
            (breakable(view.site.name(attribute.owner)))
            wbr;
            span.member { "." (breakable(&attribute.name)) }
        }
    }
}

pub(super) fn folded(entries: &[Markup]) -> Markup {
    if entries.len() <= LONGEST_OPEN {
        return unfolded(entries);
    }
    let (shown, hidden) = entries.split_at(SHOWN);
    html! {
        (unfolded(shown))
        details {
            summary { (hidden.len()) " more" }
            (unfolded(hidden))
        }
    }
}

/// Nothing if there are no entries.
pub(super) fn unfolded(entries: &[Markup]) -> Markup {
    html! {
        @if !entries.is_empty() {
            ul.names {
                @for entry in entries {
                    li { (entry) }
                }
            }
        }
    }
}

pub(super) fn items(view: View<'_>, items: &[Item]) -> Markup {
    let links: Vec<_> = items.iter().map(|&item| link(view, item)).collect();
    folded(&links)
}

/// Nothing if the list is empty.
pub(super) fn titled(title: impl Render, list: Markup) -> Markup {
    html! {
        @if !list.0.is_empty() {
            h3 { (title) }
            (list)
        }
    }
}

/// Such as `2 entities and 1 type`. Other items are not counted.
pub(super) fn tally(items: &[Item]) -> String {
    let entities = items
        .iter()
        .filter(|item| matches!(item, Item::Entity(_)))
        .count();
    let types = items
        .iter()
        .filter(|item| matches!(item, Item::Type(_)))
        .count();
    let mut parts = Vec::new();
    if entities > 0 {
        parts.push(counted(entities, "entity", "entities"));
    }
    if types > 0 {
        parts.push(counted(types, "type", "types"));
    }
    parts.join(" and ")
}

/// Such as `1 rule` or `2 rules`.
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
