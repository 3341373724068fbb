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
    let site = view.site;
    let head = site.library.head(item);
    let kind = match item {
        Item::Entity(entity) if site.is_abstract(entity) => "abstract entity",
        _ => site.kind(item),
    };
    let mut page = Page::new(view, Some(head.schema), kind, &head.name);
    page.lead = html! {
        (remark(view, head.remark.as_deref()))
        (note_if_not_imported(view, item))
        dl.facts {
            (names_elsewhere(view, item))
            (place(view, head.span))
        }
    };
    if let Some(drawing) = neighbourhood(site, item) {
        let figure = figure(view, &drawing, &diagram_title(&head.name), ENTITY_KEY, None);
        page.section("diagram", "Diagram", figure);
    }
    match item {
        Item::Entity(id) => entity::add_sections(&mut page, id),
        Item::Type(id) => defined_type::add_sections(&mut page, id),
        Item::Rule(id) => {
            let entities = site.sorted(site.library[id].entities.iter().copied());
            page.section("entities", "Applies to", items(view, &entities));
            page.section("rules", "Rules", rules::own(view, item));
            rules::add_propositions(&mut page, item);
        }
        Item::Algorithm(_) | Item::Constant(_) | Item::SubtypeConstraint(_) => {
            rules::add_propositions(&mut page, item)
        }
    }

    // The source of an entity or a type only repeats the sections above, so it comes last.
    let source = excerpt(view, item, head.span);
    if matches!(item, Item::Entity(_) | Item::Type(_)) {
        users::add_sections(&mut page, item);
        page.section("definition", "Definition", source);
    } else {
        page.section("definition", "Definition", source);
        users::add_sections(&mut page, item);
    }
    page.finish()
}

fn note_if_not_imported(view: View<'_>, item: Item) -> Markup {
    let site = view.site;
    if site.home(item).is_subject {
        return html! {};
    }
    html! {
        p.note {
            @if site.subjects.len() == 1 {
                code { (breakable(site_title(site))) } " does not import this "
            } @else {
                "None of the documented schemas imports this "
            }
            (site.kind(item)) ". It is shown as its own schema has it."
        }
    }
}

/// What generated code and exchange files call an entity or a type.
fn names_elsewhere(view: View<'_>, item: Item) -> Markup {
    let site = view.site;
    let home = site.home(item);
    let Some(path) = home.names.path(item) else {
        return html! {};
    };
    let keyword = home.closure.keyword(item).to_ascii_uppercase();
    html! {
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
            div {
                dt { "Part 21" }
                dd { code { (breakable(&keyword)) } }
            }
        }
    }
}

/// The file and line. The folder is left out, so that the site is the same wherever it is made.
pub(super) fn place(view: View<'_>, span: Span) -> Markup {
    let location = view.site.library.sources.location(span);
    let file = Path::new(location.file).file_name().unwrap_or_default();
    html! {
        div {
            dt { "Source" }
            dd { (printable(&file.to_string_lossy())) ", line " (location.line) }
        }
    }
}
