//! The first page of a site with several schemas.

use expressc_resolve::ir::{Item, SchemaId};
use maud::{Markup, html};

use super::figure::{IMPORTS_SVG, IMPORTS_TITLE, SCHEMA_KEY, figure};
use super::frame::{Page, site_title};
use super::list::{counted, schema_link};
use super::prose::summary;
use crate::diagram::Imports;
use crate::site::{View, schemas};

pub(crate) fn overview(view: View<'_>, imports: Option<&Imports>) -> String {
    let site = view.site;
    let mut page = Page::new(view, None, "overview", site_title(site));
    let (given, imported) = schemas(site.library).partition(|schema| site.subjects.contains(schema));
    page.section("schemas", if site.subjects.len() == 1 { "Schema" } else { "Schemas" }, table(view, given));
    if let Some(Imports { drawing, hidden_schemas, hidden_lines }) = imports {
        let diagram = html! {
            (figure(view, drawing, IMPORTS_TITLE, SCHEMA_KEY, Some(IMPORTS_SVG)))
            @if hidden_schemas + hidden_lines > 0 {
                p.note {
                    "Not drawn: "
                    @if *hidden_schemas > 0 { (counted(*hidden_schemas, "schema", "schemas")) }
                    @if hidden_schemas * hidden_lines > 0 { ", and " }
                    @if *hidden_lines > 0 {
                        (counted(*hidden_lines, "import", "imports")) " of schemas that a chain of others also reaches"
                    }
                    ". Each schema's page lists all of its own imports."
                }
            }
        };
        page.section("diagram", "Imports", diagram);
    }
    page.section("imported", "Imported schemas", table(view, imported));
    page.finish()
}

fn table(view: View<'_>, mut schemas: Vec<SchemaId>) -> Markup {
    let library = view.site.library;
    schemas.sort_by_cached_key(|&schema| library[schema].name.to_ascii_lowercase());
    let tally = |schema: SchemaId| {
        let declarations = &library[schema].declarations;
        let entities = declarations.iter().filter(|item| matches!(item, Item::Entity(_))).count();
        let types = declarations.iter().filter(|item| matches!(item, Item::Type(_))).count();
        format!("{}, {}", counted(entities, "entity", "entities"), counted(types, "type", "types"))
    };
    html! {
        @if !schemas.is_empty() {
            table.members {
                @for schema in schemas {
                    tr {
                        th scope="row" { code { (schema_link(view, schema)) } }
                        td { (summary(library[schema].remark.as_deref())) small { (tally(schema)) } }
                    }
                }
            }
        }
    }
}
