//! The sections that only a type's page has.

use expressc_resolve::ir::{EnumerationItem, TypeId, Underlying};
use maud::{Markup, html};

use super::attributes::data_type;
use super::frame::Page;
use super::list::{breakable, items, link, tally, titled};
use super::prose::remark;
use super::rules;
use crate::site::{View, anchor};

pub(super) fn add_sections(page: &mut Page<'_>, ty: TypeId) {
    let view = page.view;
    let site = view.site;
    match &site.library[ty].underlying {
        Underlying::Type(underlying) => {
            page.section(
                "underlying",
                "Underlying type",
                html! { p { code { (data_type(view, underlying)) } } },
            );
        }
        Underlying::Enumeration(_) => page.section("items", "Items", enumeration_items(view, ty)),
        Underlying::Select(_) => page.section("members", "Members", members(view, ty)),
    }
    let extensions = site.sorted(site.usage.extensions.of(ty).iter().copied());
    page.section("extensions", "Extensions", items(view, &extensions));
    page.section("rules", "Rules", rules::own(view, ty.into()));
    rules::add_propositions(page, ty.into());
}

/// Its own items, and those of its base and its extensions.
fn enumeration_items(view: View<'_>, ty: TypeId) -> Markup {
    let mut all: Vec<(TypeId, &EnumerationItem)> = Vec::new();
    for origin in view.site.closure(ty).family(ty) {
        if let Underlying::Enumeration(enumeration) = &view.site.library[origin].underlying {
            all.extend(enumeration.items.iter().map(|item| (origin, item)));
        }
    }
    let has_remarks = all.iter().any(|(_, item)| item.remark.is_some());
    html! {
        @if all.is_empty() {
            p { "None until another type extends it." }
        } @else if has_remarks {
            table.members {
                @for (origin, item) in all {
                    tr {
                        th scope="row" { (item_name(view, ty, origin, &item.name)) }
                        td { (remark(view, item.remark.as_deref())) }
                    }
                }
            }
        } @else {
            ul.names {
                @for (origin, item) in all {
                    li { (item_name(view, ty, origin, &item.name)) }
                }
            }
        }
    }
}

/// On the page of `ty`, for an item that `origin` declares.
fn item_name(view: View<'_>, ty: TypeId, origin: TypeId, name: &str) -> Markup {
    if origin == ty {
        return html! { code id=(anchor("item", name)) { (breakable(name)) } };
    }
    html! {
        code { (breakable(name)) }
        small { "from " (link(view, origin)) }
    }
}

/// Its own members, then those of its base and its extensions, then those of nested selects.
fn members(view: View<'_>, ty: TypeId) -> Markup {
    let site = view.site;
    let closure = site.closure(ty);
    let listed_by = |ty: TypeId| match &site.library[ty].underlying {
        Underlying::Select(select) => site.sorted(select.members.iter().copied()),
        _ => Vec::new(),
    };
    let mut relatives = closure.family(ty);
    relatives.retain(|&relative| relative != ty);

    let family = relatives.iter().copied().chain([ty]);
    let listed = site.sorted(family.flat_map(listed_by));

    let direct = closure.select_members(ty);
    let mut nested = closure.select_leaves(ty);
    nested.retain(|leaf| !direct.contains(leaf));

    html! {
        @if listed.is_empty() {
            p { "None until another type extends it." }
        } @else {
            p.tally { (tally(&listed)) }
        }
        (items(view, &listed_by(ty)))
        @for relative in relatives {
            @let title = html! { "From " (link(view, relative)) };
            (titled(title, items(view, &listed_by(relative))))
        }
        (titled("Through nested SELECTs", items(view, &site.sorted(nested))))
    }
}
