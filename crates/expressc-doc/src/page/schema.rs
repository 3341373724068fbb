//! The page of a schema.

use expressc_resolve::ir::{InterfaceKind, Item, SchemaId};
use expressc_syntax::printable;
use maud::{Markup, html};

use super::figure::{DIAGRAM_SVG, ENTITY_KEY, SCHEMA_KEY, diagram_title, figure};
use super::frame::Page;
use super::item::place;
use super::list::{folded, link, schema_link};
use super::prose::{remark, summary};
use crate::diagram::{Drawing, imports_of};
use crate::site::View;

/// The kind of item, and the id and title of its section.
const SECTIONS: [(&str, &str, &str); 9] = [
    ("entity", "entities", "Entities"),
    ("select", "selects", "SELECT types"),
    ("enumeration", "enumerations", "Enumerations"),
    ("type", "types", "Other types"),
    ("constraint", "constraints", "Subtype constraints"),
    ("rule", "rules", "Rules"),
    ("function", "functions", "Functions"),
    ("procedure", "procedures", "Procedures"),
    ("constant", "constants", "Constants"),
];
/// A longer list is split by initial.
const LONGEST_UNSPLIT: usize = 150;

pub(crate) fn schema(view: View<'_>, id: SchemaId, drawing: Option<&Drawing>) -> String {
    let mut page = contents(view, id, drawing);
    if let Some(drawing) = imports_of(view.site, id) {
        let title = diagram_title(&format!("the imports of {}", view.site.library[id].name));
        page.section(
            "interfaces",
            "Among the schemas",
            figure(view, &drawing, &title, SCHEMA_KEY, None),
        );
    }
    page.section("imports", "Imports", imports(view, id));
    let importers: Vec<_> = view
        .site
        .usage
        .importers
        .of(id)
        .iter()
        .map(|&other| schema_link(view, other))
        .collect();
    page.section("importers", "Imported by", folded(&importers));
    page.finish()
}

/// The part of the page that is about what the schema declares.
pub(super) fn contents<'s>(view: View<'s>, id: SchemaId, drawing: Option<&Drawing>) -> Page<'s> {
    let (site, schema) = (view.site, &view.site.library[id]);
    let mut page = Page::new(view, None, "schema", &schema.name);
    let declarations = site.sorted(schema.declarations.iter().copied());
    let has_types = declarations
        .iter()
        .any(|item| matches!(item, Item::Entity(_) | Item::Type(_)));
    page.lead = html! {
        (remark(schema.remark.as_deref()))
        dl.facts {
            @if let Some(version) = &schema.version { div { dt { "Version" } dd { (printable(version)) } } }
            (place(view, schema.span))
        }
        @if declarations.iter().any(|&item| !site.homes.of(site.library, item).is_subject) {
            p.note { "A grey name is declared here, but not imported by the documented schemas." }
        }
        @if drawing.is_none() && has_types {
            p.note { "This schema is too large for one diagram. Each entity and type has its own." }
        }
    };
    if let Some(drawing) = drawing {
        let (title, file) = (diagram_title(&schema.name), view.file(id, DIAGRAM_SVG));
        page.section(
            "diagram",
            "Diagram",
            figure(view, drawing, &title, ENTITY_KEY, Some(&file)),
        );
    }
    for (kind, section, title) in SECTIONS {
        let items: Vec<_> = declarations
            .iter()
            .copied()
            .filter(|&item| site.kind(item) == kind)
            .collect();
        page.section(section, title, listing(view, &items));
    }
    page
}

fn listing(view: View<'_>, items: &[Item]) -> Markup {
    let remark = |item: Item| view.site.library.head(item).remark.as_deref();
    let list = |items: &[Item]| {
        html! {
            @if items.iter().any(|&item| remark(item).is_some()) {
                table.members {
                    @for &item in items { tr { th scope="row" { code { (link(view, item)) } } td { (summary(remark(item))) } } }
                }
            } @else if !items.is_empty() {
                ul.names { @for &item in items { li { (link(view, item)) } } }
            }
        }
    };
    if items.len() <= LONGEST_UNSPLIT {
        return list(items);
    }
    // Every name of IFC starts with `Ifc`, so the initial is the first letter in which names differ.
    let letters = |item: Item| {
        view.site
            .name(item)
            .chars()
            .map(|letter| letter.to_ascii_lowercase())
    };
    let shared = letters(items[0])
        .zip(letters(items[items.len() - 1]))
        .take_while(|(a, b)| a == b)
        .count();
    let initial = |item: Item| letters(item).take(shared + 1).collect::<String>();
    html! {
        @for items in items.chunk_by(|&a, &b| initial(a) == initial(b)) {
            details.initial {
                summary {
                    code { (view.site.name(items[0])) @if let [_, .., last] = items { " … " (view.site.name(*last)) } }
                    span.tally { (items.len()) }
                }
                (list(items))
            }
        }
    }
}

pub(super) fn imports(view: View<'_>, schema: SchemaId) -> Markup {
    html! {
        @for interface in &view.site.library[schema].interfaces {
            h3 {
                span.clause { @if interface.kind == InterfaceKind::Use { "USE FROM" } @else { "REFERENCE FROM" } }
                " " code { (schema_link(view, interface.schema)) }
            }
            @let entries = interface.items.iter().flatten().map(|import| html! {
                (link(view, import.item)) @if let Some(alias) = &import.alias { " AS " (alias) }
            });
            (folded(&entries.collect::<Vec<_>>()))
        }
    }
}
