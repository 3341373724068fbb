//! The files of a site, and what is in each.

use std::path::Path;

use expressc_resolve::ir::{Item, SchemaId};
use rayon::prelude::*;

use crate::diagram::{self, Drawing, Imports};
use crate::folder::{Folder, MARK};
use crate::site::{Site, Target, View, declarations, schemas};
use crate::{Error, page, search};

const PAGE_STYLE: &str = include_str!("../assets/site.css");
const SCRIPT: &str = include_str!("../assets/site.js");

struct File<'d> {
    /// From the top of the site.
    name: String,
    content: Content<'d>,
}

/// Most of it is rendered only when it is written, so that the site is never in memory as a whole.
enum Content<'d> {
    Text(String),
    SearchIndex,
    SchemaPage(SchemaId, Option<&'d Drawing>),
    ItemPage(Item),
}

/// Returns the number of pages.
pub(crate) fn write(site: &Site<'_>, root: &Path) -> Result<usize, Error> {
    let (drawings, imports) = rayon::join(|| draw_schemas(site), || draw_imports(site));
    let files = plan(site, &drawings, imports.as_ref());

    let names = files.iter().map(|file| file.name.clone()).collect();
    let folder = Folder::claim(root, names)?;
    files
        .par_iter()
        .try_for_each(|file| folder.write(&file.name, &render(site, &file.content)))?;
    folder.finish()?;

    let pages = files.iter().filter(|file| file.name.ends_with(".html"));
    Ok(pages.count())
}

/// By `SchemaId`.
fn draw_schemas(site: &Site<'_>) -> Vec<Option<Drawing>> {
    let schemas: Vec<_> = schemas(site.library).collect();
    schemas
        .into_par_iter()
        .map(|schema| diagram::entity_level(site, schema))
        .collect()
}

fn draw_imports(site: &Site<'_>) -> Option<Imports> {
    if site.library.schemas.len() < 2 {
        return None;
    }
    Some(diagram::all_imports(site))
}

fn plan<'d>(
    site: &Site<'_>,
    drawings: &'d [Option<Drawing>],
    imports: Option<&Imports>,
) -> Vec<File<'d>> {
    let library = site.library;
    let top = View::from_top(site);
    let mut files = Vec::new();
    let mut add = |name: &str, content| {
        let name = name.to_owned();
        files.push(File { name, content });
    };

    let style = format!("/* {MARK} */\n{}{PAGE_STYLE}", diagram::STYLE);
    add("site.css", Content::Text(style));
    add("site.js", Content::Text(format!("// {MARK}\n{SCRIPT}")));
    add("search.js", Content::SearchIndex);
    add(
        "index.html",
        Content::Text(page::overview(top, drawings, imports)),
    );
    if let Some(imports) = imports {
        let svg = diagram::standalone(top, &imports.drawing, page::IMPORTS_TITLE);
        add(page::IMPORTS_SVG, Content::Text(svg));
    }
    for (schema, drawing) in schemas(library).zip(drawings) {
        let name = top.href(Target::Schema(schema));
        add(&name, Content::SchemaPage(schema, drawing.as_ref()));
        if let Some(drawing) = drawing {
            let title = page::diagram_title(&library[schema].name);
            let svg = diagram::standalone(View::from_folder(site, schema), drawing, &title);
            add(&top.file(schema, page::DIAGRAM_SVG), Content::Text(svg));
        }
    }
    for item in declarations(library) {
        add(&top.href(Target::Item(item)), Content::ItemPage(item));
    }
    files
}

fn render(site: &Site<'_>, content: &Content<'_>) -> String {
    match *content {
        Content::Text(ref text) => text.clone(),
        Content::SearchIndex => search::index(site),
        Content::SchemaPage(schema, drawing) => {
            page::schema(View::from_folder(site, schema), schema, drawing)
        }
        Content::ItemPage(item) => {
            let schema = site.library.head(item).schema;
            page::item(View::from_folder(site, schema), item)
        }
    }
}
