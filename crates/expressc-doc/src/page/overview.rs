//! The first page of a site: its one subject, or a list of them, and then what they import.

use expressc_resolve::ir::{Item, SchemaId};
use maud::{Markup, html};

use super::figure::{IMPORTS_SVG, IMPORTS_TITLE, SCHEMA_KEY, figure};
use super::frame::{Page, site_title};
use super::list::{counted, schema_link, tally};
use super::prose::summary;
use super::schema;
use crate::diagram::{Drawing, Imports};
use crate::site::{View, schemas};

/// `drawings` has the diagram of each schema.
pub(crate) fn overview(
    view: View<'_>,
    drawings: &[Option<Drawing>],
    imports: Option<&Imports>,
) -> String {
    let site = view.site;
    let (given, imported) =
        schemas(site.library).partition(|schema| site.subjects.contains(schema));
    let mut page = if let [only] = *site.subjects {
        let mut page = schema::contents(view, only, drawings[only.index()].as_ref());
        page.section("imports", "Imports", schema::imports(view, only));
        page
    } else {
        let mut page = Page::new(view, None, "overview", site_title(site));
        page.section("schemas", "Schemas", table(view, given));
        page
    };
    if let Some(Imports {
        drawing,
        hidden_schemas,
        hidden_lines,
    }) = imports
    {
        let diagram = html! {
            (figure(view, drawing, IMPORTS_TITLE, SCHEMA_KEY, Some(IMPORTS_SVG)))
            @if hidden_schemas + hidden_lines > 0 {
                p.note {
                    "Not drawn: "
                    @if *hidden_schemas > 0 { (counted(*hidden_schemas, "schema", "schemas")) }
                    @if hidden_schemas * hidden_lines > 0 { ", and " }
                    @if *hidden_lines > 0 {
                        (counted(*hidden_lines, "import", "imports")) " of schemas that are reached in other ways"
                    }
                    ". Each schema's page lists all of its own imports."
                }
            }
        };
        page.section("interfaces", "Diagram of imports", diagram);
    }
    page.section("imported", "Imported schemas", table(view, imported));
    page.finish()
}

fn table(view: View<'_>, mut schemas: Vec<SchemaId>) -> Markup {
    let library = view.site.library;
    schemas.sort_by_cached_key(|&schema| library[schema].name.to_ascii_lowercase());
    let size = |schema: SchemaId| {
        let declarations = &library[schema].declarations;
        let entities = declarations
            .iter()
            .filter(|item| matches!(item, Item::Entity(_)))
            .count();
        let types = declarations
            .iter()
            .filter(|item| matches!(item, Item::Type(_)))
            .count();
        tally(entities, types)
    };
    html! {
        @if !schemas.is_empty() {
            table.members {
                @for schema in schemas {
                    tr {
                        th scope="row" { code { (schema_link(view, schema)) } }
                        td { (summary(library[schema].remark.as_deref())) small { (size(schema)) } }
                    }
                }
            }
        }
    }
}
