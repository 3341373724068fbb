//! The page of a schema.

use expressc_resolve::ir::{Import, InterfaceKind, Item, SchemaId};
use expressc_syntax::printable;
use maud::{Markup, html};

use super::figure::{DIAGRAM_SVG, ENTITY_KEY, SCHEMA_KEY, diagram_title, figure};
use super::frame::Page;
use super::item::place;
use super::list::{folded, link, schema_link, unfolded};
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
    let site = view.site;
    let mut page = contents(view, id, drawing);
    if let Some(drawing) = imports_of(site, id) {
        let title = diagram_title(&format!("the imports of {}", site.library[id].name));
        let figure = figure(view, &drawing, &title, SCHEMA_KEY, None);
        page.section("interfaces", "Among the schemas", figure);
    }
    page.section("imports", "Imports", imports(view, id));
    let importers = site.usage.importers.of(id).iter();
    let links: Vec<_> = importers.map(|&other| schema_link(view, other)).collect();
    page.section("importers", "Imported by", folded(&links));
    page.finish()
}

/// The part of the page that is about what the schema declares.
pub(super) fn contents<'s>(view: View<'s>, id: SchemaId, drawing: Option<&Drawing>) -> Page<'s> {
    let site = view.site;
    let schema = &site.library[id];
    let declarations = site.sorted(schema.declarations.iter().copied());
    let has_types = declarations
        .iter()
        .any(|item| matches!(item, Item::Entity(_) | Item::Type(_)));
    let has_grey_names = declarations.iter().any(|&item| !site.home(item).is_subject);

    let mut page = Page::new(view, None, "schema", &schema.name);
    page.lead = html! {
        (remark(view, schema.remark.as_deref()))
        dl.facts {
            @if let Some(version) = &schema.version {
                div {
                    dt { "Version" }
                    dd { (printable(version)) }
                }
            }
            (place(view, schema.span))
        }
        @if has_grey_names {
            p.note { "A grey name is declared here, but not imported by the documented schemas." }
        }
        @if drawing.is_none() && has_types {
            p.note { "This schema is too large for one diagram. Each entity and type has its own." }
        }
    };
    if let Some(drawing) = drawing {
        let title = diagram_title(&schema.name);
        let file = view.file(id, DIAGRAM_SVG);
        let figure = figure(view, drawing, &title, ENTITY_KEY, Some(&file));
        page.section("diagram", "Diagram", figure);
    }
    for (kind, section, title) in SECTIONS {
        let mut items = declarations.clone();
        items.retain(|&item| site.kind(item) == kind);
        page.section(section, title, listing(view, &items));
    }
    let notices = html! {
        @for notice in site.library.notices(&[id]) {
            pre tabindex="0" {
                @for line in notice.lines() { (printable(line)) "\n" }
            }
        }
    };
    page.section("copyright", "Copyright", notices);
    page
}

/// The items are sorted by name.
fn listing(view: View<'_>, items: &[Item]) -> Markup {
    if items.len() <= LONGEST_UNSPLIT {
        return unsplit_listing(view, items);
    }
    let site = view.site;
    // Every name of IFC starts with `Ifc`, so the initial is the first letter in which names
    // differ.
    let shared = shared_letters(site.name(items[0]), site.name(items[items.len() - 1]));
    let initial = |item: Item| {
        let letter = site.name(item).chars().nth(shared);
        letter.map(|letter| letter.to_ascii_lowercase())
    };
    html! {
        @for group in items.chunk_by(|&a, &b| initial(a) == initial(b)) {
            details.initial {
                summary {
                    code {
                        (site.name(group[0]))
                        @if let [_, .., last] = group { " … " (site.name(*last)) }
                    }
                    span.tally { (group.len()) }
                }
                (unsplit_listing(view, group))
            }
        }
    }
}

/// The number of letters with which both names start.
fn shared_letters(first: &str, last: &str) -> usize {
    let pairs = first.chars().zip(last.chars());
    pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
}

/// A table with summaries if there are any, and otherwise just the names.
fn unsplit_listing(view: View<'_>, items: &[Item]) -> Markup {
    let remark = |item: Item| view.site.library.head(item).remark.as_deref();
    if items.iter().all(|&item| remark(item).is_none()) {
        let links: Vec<_> = items.iter().map(|&item| link(view, item)).collect();
        return unfolded(&links);
    }
    html! {
        table.members {
            @for &item in items {
                tr {
                    th scope="row" { code { (link(view, item)) } }
                    td { (summary(remark(item))) }
                }
            }
        }
    }
}

pub(super) fn imports(view: View<'_>, schema: SchemaId) -> Markup {
    html! {
        @for interface in &view.site.library[schema].interfaces {
            h3 {
                span.clause {
                    @match interface.kind {
                        InterfaceKind::Use => "USE FROM",
                        InterfaceKind::Reference => "REFERENCE FROM",
                    }
                }
                " "
                code { (schema_link(view, interface.schema)) }
            }
            @if let Some(imports) = &interface.items {
                (import_list(view, imports))
            }
        }
    }
}

fn import_list(view: View<'_>, imports: &[Import]) -> Markup {
    let mut entries = Vec::new();
    for import in imports {
        entries.push(html! {
            (link(view, import.item))
            @if let Some(alias) = &import.alias { " AS " (alias) }
        });
    }
    folded(&entries)
}
