//! What all pages share: the bar with the search box, the heading, and the table of contents.

use expressc_resolve::ir::SchemaId;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::list::{breakable, schema_link};
use crate::folder::MARK;
use crate::site::{Site, View};

pub(super) struct Page<'s> {
    pub view: View<'s>,
    /// The schema that declares what the page is about.
    schema: Option<SchemaId>,
    kind: String,
    name: String,
    /// What stands between the heading and the first section.
    pub lead: Markup,
    sections: Vec<Section>,
}

struct Section {
    id: &'static str,
    title: &'static str,
    body: Markup,
}

impl<'s> Page<'s> {
    pub fn new(view: View<'s>, schema: Option<SchemaId>, kind: &str, name: &str) -> Self {
        Self {
            view,
            schema,
            kind: kind.to_owned(),
            name: name.to_owned(),
            lead: html! {},
            sections: Vec::new(),
        }
    }

    /// A section with nothing in it is left out.
    pub fn section(&mut self, id: &'static str, title: &'static str, body: Markup) {
        if !body.0.is_empty() {
            self.sections.push(Section { id, title, body });
        }
    }

    pub fn finish(self) -> String {
        let page = html! {
            (DOCTYPE)
            (PreEscaped(format!("<!-- {MARK} -->\n")))
            html lang="en" data-top=(self.view.top()) {
                (self.head())
                body {
                    (bar(self.view))
                    div.page {
                        (self.table_of_contents())
                        (self.main())
                    }
                }
            }
        };
        page.into_string()
    }

    fn head(&self) -> Markup {
        let top = self.view.top();
        html! {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title {
                    (self.name)
                    @if let Some(schema) = self.schema {
                        " · " (self.view.site.library[schema].name)
                    }
                }
                // An empty icon keeps the browser from asking for one.
                link rel="icon" href="data:,";
                link rel="stylesheet" href={ (top) "site.css" };
                script src={ (top) "site.js" } {}
            }
        }
    }

    fn table_of_contents(&self) -> Markup {
        html! {
            nav aria-label="On this page" {
                @for section in &self.sections {
                    a href={ "#" (section.id) } { (section.title) }
                }
            }
        }
    }

    fn main(&self) -> Markup {
        html! {
            main {
                p.kind {
                    (self.kind)
                    @if let Some(schema) = self.schema {
                        " in " (schema_link(self.view, schema))
                    }
                }
                h1 { (breakable(&self.name)) }
                (self.lead)
                @for Section { id, title, body } in &self.sections {
                    "\n"
                    section id=(id) {
                        h2 { a href={ "#" (id) } { (title) } }
                        (body)
                    }
                }
            }
        }
    }
}

pub(super) fn site_title<'l>(site: &Site<'l>) -> &'l str {
    if let [only] = site.subjects {
        &site.library[*only].name
    } else {
        "EXPRESS schemas"
    }
}

fn bar(view: View<'_>) -> Markup {
    html! {
        header {
            a.home href={ (view.top()) "index.html" } { (site_title(view.site)) }
            div.search role="search" {
                input #search type="search" placeholder="Search" aria-label="Search"
                    role="combobox" aria-controls="results" aria-expanded="false"
                    aria-autocomplete="list" aria-keyshortcuts="/"
                    autocomplete="off" autocapitalize="off" spellcheck="false";
                kbd aria-hidden="true" { "/" }
                div #results role="listbox" aria-label="Results" hidden {}
            }
            button #theme type="button" aria-label="Switch between light and dark"
                title="Light or dark" {}
        }
    }
}
