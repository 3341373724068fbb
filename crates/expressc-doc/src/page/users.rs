//! The sections on what holds, refers to and mentions a declaration.

use expressc_resolve::ir::{Item, Type, Underlying};
use maud::{Markup, html};
use rustc_hash::FxHashSet;

use super::frame::Page;
use super::list::{attribute_link, breakable, counted, folded, items, link, titled};
use crate::site::{Site, Target, View};

pub(super) fn add_sections(page: &mut Page<'_>, item: Item) {
    let (view, site) = (page.view, page.view.site);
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
    let Item::Entity(entity) = item else {
        return Vec::new();
    };
    site.library[entity]
        .lineage
        .iter()
        .rev()
        .skip(1)
        .map(|&supertype| supertype.into())
        .collect()
}

/// Each select is named once, by the shortest way into it.
fn selects(view: View<'_>, item: Item) -> Markup {
    let (site, mut seen) = (view.site, FxHashSet::default());
    let mut holders = |member: Item| {
        site.sorted(
            site.usage
                .selects
                .of(member)
                .iter()
                .copied()
                .filter(|&select| seen.insert(select)),
        )
    };
    let direct = holders(item);
    let inherited: Vec<_> = supertypes(site, item)
        .into_iter()
        .map(|supertype| (supertype, holders(supertype)))
        .collect();
    let mut pending: Vec<_> = direct
        .iter()
        .chain(inherited.iter().flat_map(|(_, selects)| selects))
        .copied()
        .collect();
    let mut nested = Vec::new();
    while let Some(select) = pending.pop() {
        let outer = holders(select);
        let renamings = site.usage.definitions.of(select).iter().copied();
        let renamings = renamings.filter(|&ty| {
            matches!(
                site.library[ty].underlying,
                Underlying::Type(Type::Defined(_))
            )
        });
        pending.extend(renamings.map(Item::Type).chain(outer.iter().copied()));
        nested.extend(outer);
    }
    html! {
        (items(view, &direct))
        @for (supertype, selects) in inherited {
            (titled(html! { "As a subtype of " (link(view, supertype)) }, items(view, &selects)))
        }
        (titled(html! { "Through nested SELECTs" }, items(view, &site.sorted(nested))))
    }
}

fn referrers(view: View<'_>, item: Item) -> Markup {
    let (site, library) = (view.site, view.site.library);
    let mut attributes = site.usage.attributes.of(item).to_vec();
    attributes.sort_by_cached_key(|&id| (site.name(library[id].owner).to_ascii_lowercase(), id));
    let attributes: Vec<_> = attributes
        .into_iter()
        .map(|id| attribute_link(view, id))
        .collect();
    let types = site.sorted(site.usage.definitions.of(item).iter().copied());

    let selects = site.sorted(site.usage.selects.of(item).iter().copied());
    let way = |other: Item| {
        let count = site.usage.attributes.of(other).len();
        (count > 0).then(|| {
            html! {
                a href=(view.href(Target::Section(other, "referrers"))) { (breakable(site.name(other))) }
                " " span.tally { (counted(count, "attribute", "attributes")) }
            }
        })
    };
    let ways: Vec<_> = supertypes(site, item)
        .into_iter()
        .chain(selects)
        .filter_map(way)
        .collect();
    html! {
        (folded(&attributes))
        (titled(html! { "Types" }, items(view, &types)))
        (titled(html! { "Through a supertype or a SELECT" }, folded(&ways)))
    }
}
