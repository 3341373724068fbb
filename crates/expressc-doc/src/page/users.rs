//! The sections on what holds, refers to and mentions a declaration.

use expressc_resolve::ir::{Item, Type, TypeId, Underlying};
use maud::{Markup, html};
use rustc_hash::FxHashSet;

use super::frame::Page;
use super::list::{attribute_link, breakable, counted, folded, items, link, titled};
use crate::site::{Site, Target, View, all_supertypes};

pub(super) fn add_sections(page: &mut Page<'_>, item: Item) {
    let view = page.view;
    let site = view.site;
    page.section("selects", "In SELECTs", selects(view, item));
    page.section("referrers", "Referred to by", referrers(view, item));
    let mentions = site.sorted(site.usage.mentions.of(item).iter().copied());
    let title = if matches!(item, Item::Algorithm(_)) {
        "Called by"
    } else {
        "Mentioned by"
    };
    page.section("mentions", title, items(view, &mentions));
}

/// The nearest first.
fn supertypes(site: &Site<'_>, item: Item) -> Vec<Item> {
    match item {
        Item::Entity(entity) => all_supertypes(site.library, entity)
            .map(Item::Entity)
            .collect(),
        _ => Vec::new(),
    }
}

/// Each select is named once, by the shortest way into it.
fn selects(view: View<'_>, item: Item) -> Markup {
    let site = view.site;
    let mut seen = FxHashSet::default();
    let direct = unseen_selects(site, item, &mut seen);

    let mut pending = direct.clone();
    let mut inherited = Vec::new();
    for supertype in supertypes(site, item) {
        let selects = unseen_selects(site, supertype, &mut seen);
        pending.extend(&selects);
        inherited.push((supertype, selects));
    }

    let mut nested = Vec::new();
    while let Some(select) = pending.pop() {
        let outer = unseen_selects(site, select, &mut seen);
        pending.extend(renamings(site, select));
        pending.extend(&outer);
        nested.extend(outer);
    }

    html! {
        (items(view, &direct))
        @for (supertype, selects) in inherited {
            @let title = html! { "As a subtype of " (link(view, supertype)) };
            (titled(title, items(view, &selects)))
        }
        (titled("Through nested SELECTs", items(view, &site.sorted(nested))))
    }
}

/// The selects that have the member and are not in `seen`, to which they are added.
fn unseen_selects(site: &Site<'_>, member: Item, seen: &mut FxHashSet<TypeId>) -> Vec<Item> {
    let mut unseen = Vec::new();
    for &select in site.usage.selects.of(member) {
        if seen.insert(select) {
            unseen.push(select);
        }
    }
    site.sorted(unseen)
}

/// The types that are declared as `TYPE other = ty`.
fn renamings(site: &Site<'_>, ty: Item) -> Vec<Item> {
    let mut renamings = Vec::new();
    for &other in site.usage.definitions.of(ty) {
        if let Underlying::Type(Type::Defined(_)) = site.library[other].underlying {
            renamings.push(Item::Type(other));
        }
    }
    renamings
}

fn referrers(view: View<'_>, item: Item) -> Markup {
    let site = view.site;
    let mut attributes = site.usage.attributes.of(item).to_vec();
    attributes.sort_by_cached_key(|&id| {
        let owner = site.name(site.library[id].owner);
        (owner.to_ascii_lowercase(), id)
    });
    let direct: Vec<_> = attributes
        .into_iter()
        .map(|id| attribute_link(view, id))
        .collect();
    let types = site.sorted(site.usage.definitions.of(item).iter().copied());

    let mut wider_types = supertypes(site, item);
    wider_types.extend(site.sorted(site.usage.selects.of(item).iter().copied()));
    let indirect: Vec<_> = wider_types
        .into_iter()
        .filter_map(|wider| referrer_count(view, wider))
        .collect();
    html! {
        (folded(&direct))
        (titled("Types", items(view, &types)))
        (titled("Through a supertype or a SELECT", folded(&indirect)))
    }
}

/// A link to the attributes that refer to another item, if there are any.
fn referrer_count(view: View<'_>, item: Item) -> Option<Markup> {
    let count = view.site.usage.attributes.of(item).len();
    if count == 0 {
        return None;
    }
    let href = view.href(Target::Section(item, "referrers"));
    Some(html! {
        a href=(href) { (breakable(view.site.name(item))) }
        " "
        span.tally { (counted(count, "attribute", "attributes")) }
    })
}
