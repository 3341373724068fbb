//! The sections that only a type's page has.

use expressc_resolve::ir::{Item, TypeId, Underlying};
use maud::{Markup, html};

use super::attributes::data_type;
use super::frame::Page;
use super::list::{breakable, items, link, tally, titled};
use super::prose::remark;
use super::rules;
use crate::site::{View, anchor};

pub(super) fn add_sections(page: &mut Page<'_>, ty: TypeId) {
    let (view, site) = (page.view, page.view.site);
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
}

fn enumeration_items(view: View<'_>, ty: TypeId) -> Markup {
    let own = |ty: TypeId| match &view.site.library[ty].underlying {
        Underlying::Enumeration(enumeration) => &enumeration.items[..],
        _ => &[],
    };
    let family = view.site.closure(ty).family(ty);
    let all: Vec<_> = family
        .into_iter()
        .flat_map(|from| own(from).iter().map(move |item| (from, item)))
        .collect();
    let entry = |from: TypeId, name: &str| {
        html! {
            code id=[(from == ty).then(|| anchor("item", name))] { (breakable(name)) }
            @if from != ty { small { "from " (link(view, from)) } }
        }
    };
    html! {
        @if all.is_empty() {
            p { "None until another type extends it." }
        } @else if all.iter().all(|(_, item)| item.remark.is_none()) {
            ul.names { @for (from, item) in &all { li { (entry(*from, &item.name)) } } }
        } @else {
            table.members {
                @for (from, item) in &all {
                    tr { th scope="row" { (entry(*from, &item.name)) } td { (remark(item.remark.as_deref())) } }
                }
            }
        }
    }
}

fn members(view: View<'_>, ty: TypeId) -> Markup {
    let (site, closure) = (view.site, view.site.closure(ty));
    let own = |ty: TypeId| match &site.library[ty].underlying {
        Underlying::Select(select) => site.sorted(select.members.iter().copied()),
        _ => Vec::new(),
    };
    let relatives: Vec<_> = closure
        .family(ty)
        .into_iter()
        .filter(|&relative| relative != ty)
        .collect();
    let listed = site.sorted(
        relatives
            .iter()
            .chain([&ty])
            .flat_map(|&relative| own(relative)),
    );
    let entities = listed
        .iter()
        .filter(|member| matches!(member, Item::Entity(_)))
        .count();
    let direct = closure.select_members(ty);
    let nested = site.sorted(
        closure
            .select_leaves(ty)
            .into_iter()
            .filter(|leaf| !direct.contains(leaf)),
    );
    html! {
        @if listed.is_empty() { p { "None until another type extends it." } }
        @else {
            p.tally { (tally(entities, listed.len() - entities)) }
        }
        (items(view, &own(ty)))
        @for relative in relatives { (titled(html! { "From " (link(view, relative)) }, items(view, &own(relative)))) }
        (titled(html! { "Through nested SELECTs" }, items(view, &nested)))
    }
}
