//! The first page of a site: its one subject, or a list of them, and then what they import.

use expressc_resolve::ir::SchemaId;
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
    let mut page;
    if let [only] = *site.subjects {
        page = schema::contents(view, only, drawings[only.index()].as_ref());
        page.section("imports", "Imports", schema::imports(view, only));
    } else {
        page = Page::new(view, None, "overview", site_title(site));
        page.section("schemas", "Schemas", table(view, given));
    }
    if let Some(imports) = imports {
        let diagram = html! {
            (figure(view, &imports.drawing, IMPORTS_TITLE, SCHEMA_KEY, Some(IMPORTS_SVG)))
            (note_on_omissions(imports))
        };
        page.section("interfaces", "Diagram of imports", diagram);
    }
    page.section("imported", "Imported schemas", table(view, imported));
    page.finish()
}

fn note_on_omissions(imports: &Imports) -> Markup {
    let mut omissions = Vec::new();
    if imports.hidden_schemas > 0 {
        omissions.push(counted(imports.hidden_schemas, "schema", "schemas"));
    }
    if imports.hidden_lines > 0 {
        let lines = counted(imports.hidden_lines, "import", "imports");
        omissions.push(lines + " of schemas that are reached in other ways");
    }
    html! {
        @if !omissions.is_empty() {
            p.note {
                "Not drawn: " (omissions.join(", and "))
                ". Each schema's page lists all of its own imports."
            }
        }
    }
}

fn table(view: View<'_>, mut schemas: Vec<SchemaId>) -> Markup {
    if schemas.is_empty() {
        return html! {};
    }
    let library = view.site.library;
    schemas.sort_by_cached_key(|&schema| library[schema].name.to_ascii_lowercase());
    html! {
        table.members {
            @for schema in schemas {
                tr {
                    th scope="row" { code { (schema_link(view, schema)) } }
                    td {
                        (summary(library[schema].remark.as_deref()))
                        small { (tally(&library[schema].declarations)) }
                    }
                }
            }
        }
    }
}
