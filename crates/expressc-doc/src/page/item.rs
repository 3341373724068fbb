//! The page of a declaration.

use std::path::Path;

use expressc_resolve::ir::{Item, Span};
use expressc_syntax::printable;
use maud::{Markup, html};

use super::figure::{ENTITY_KEY, diagram_title, figure};
use super::frame::{Page, site_title};
use super::list::{breakable, items, schema_link};
use super::prose::remark;
use super::{defined_type, entity, rules, users};
use crate::diagram::neighbourhood;
use crate::site::View;
use crate::source::excerpt;

pub(crate) fn item(view: View<'_>, item: Item) -> String {
    let (site, library) = (view.site, view.site.library);
    let head = library.head(item);
    let is_abstract = matches!(item, Item::Entity(id) if entity::is_abstract(site, id));
    let kind = format!(
        "{}{}",
        if is_abstract { "abstract " } else { "" },
        site.kind(item)
    );
    let mut page = Page::new(view, Some(head.schema), &kind, &head.name);
    page.lead = html! { (remark(head.remark.as_deref())) (facts(view, item)) };
    if let Some(drawing) = neighbourhood(site, item) {
        page.section(
            "diagram",
            "Diagram",
            figure(view, &drawing, &diagram_title(&head.name), ENTITY_KEY, None),
        );
    }
    let define = |page: &mut Page<'_>| {
        page.section("definition", "Definition", excerpt(view, item, head.span))
    };
    match item {
        Item::Entity(id) => entity::add_sections(&mut page, id),
        Item::Type(id) => defined_type::add_sections(&mut page, id),
        Item::Rule(id) => {
            let entities = site.sorted(library[id].entities.iter().copied());
            page.section("entities", "Applies to", items(view, &entities));
            page.section("rules", "Rules", rules::own(view, item));
        }
        Item::Algorithm(_) | Item::Constant(_) | Item::SubtypeConstraint(_) => {}
    }
    if matches!(item, Item::Entity(_) | Item::Type(_)) {
        users::add_sections(&mut page, item);
        define(&mut page);
    } else {
        define(&mut page);
        users::add_sections(&mut page, item);
    }
    page.finish()
}

fn facts(view: View<'_>, item: Item) -> Markup {
    let (site, head) = (view.site, view.site.library.head(item));
    let home = site.homes.of(site.library, item);
    html! {
        @if !home.is_subject {
            p.note {
                @if site.subjects.len() == 1 { code { (breakable(site_title(site))) } " does not import this " }
                @else { "None of the documented schemas imports this " }
                (site.kind(item)) ". It is shown as its own schema has it."
            }
        }
        dl.facts {
            @if let Some(path) = home.names.path(item) {
                div {
                    dt { "Rust" }
                    dd {
                        code { (breakable(&path)) }
                        @if site.subjects != [home.closure.root] {
                            " when generated from " (schema_link(view, home.closure.root))
                        }
                    }
                }
                // A select has no keyword of its own in an exchange file.
                @if site.kind(item) != "select" {
                    div { dt { "Part 21" } dd { code { (breakable(&home.closure.keyword(item).to_ascii_uppercase())) } } }
                }
            }
            (place(view, head.span))
        }
    }
}

/// Without the folder, so that the site is the same wherever it is made.
pub(super) fn place(view: View<'_>, span: Span) -> Markup {
    let place = view.site.library.sources.location(span);
    let file = Path::new(place.file)
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    html! { div { dt { "Source" } dd { (printable(&file)) ", line " (place.line) } } }
}
