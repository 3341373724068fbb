//! The files of a site, and what is in each.

use std::path::Path;

use expressc_resolve::ir::{Item, SchemaId};
use rayon::prelude::*;

use crate::diagram::{self, Drawing};
use crate::folder::{Folder, MARK};
use crate::site::{Site, Target, View, declarations, schemas};
use crate::{Error, page, search};

enum File<'d> {
    Text(String),
    Search,
    Schema(SchemaId, Option<&'d Drawing>),
    Item(Item),
}

/// Returns the number of pages.
pub(crate) fn write(site: &Site<'_>, root: &Path) -> Result<usize, Error> {
    let (library, top) = (site.library, View { site, folder: None });
    let within = |schema| View {
        site,
        folder: Some(schema),
    };
    let ids: Vec<_> = schemas(library).collect();
    let (drawings, imports): (Vec<_>, _) = rayon::join(
        || {
            ids.par_iter()
                .map(|&schema| diagram::entity_level(site, schema))
                .collect()
        },
        || (ids.len() > 1).then(|| diagram::all_imports(site)),
    );

    let style = format!(
        "/* {MARK} */\n{}{}",
        diagram::STYLE,
        include_str!("../assets/site.css")
    );
    let script = format!("// {MARK}\n{}", include_str!("../assets/site.js"));
    let text = |name: &str, text: String| (name.to_owned(), File::Text(text));
    let mut files = vec![
        text("site.css", style),
        text("site.js", script),
        ("search.js".to_owned(), File::Search),
    ];
    files.push(text(
        "index.html",
        page::overview(top, &drawings, imports.as_ref()),
    ));
    if let Some(imports) = &imports {
        files.push(text(
            page::IMPORTS_SVG,
            diagram::standalone(top, &imports.drawing, page::IMPORTS_TITLE),
        ));
    }
    for (&schema, drawing) in ids.iter().zip(&drawings) {
        files.push((
            top.href(Target::Schema(schema)),
            File::Schema(schema, drawing.as_ref()),
        ));
        if let Some(drawing) = drawing {
            let svg = diagram::standalone(
                within(schema),
                drawing,
                &page::diagram_title(&library[schema].name),
            );
            files.push(text(&top.file(schema, page::DIAGRAM_SVG), svg));
        }
    }
    files
        .extend(declarations(library).map(|item| (top.href(Target::Item(item)), File::Item(item))));

    let folder = Folder::claim(root, files.iter().map(|(name, _)| name.clone()).collect())?;
    files.par_iter().try_for_each(|(name, file)| match file {
        File::Text(text) => folder.write(name, text),
        File::Search => folder.write(name, &search::index(site)),
        File::Schema(schema, drawing) => {
            folder.write(name, &page::schema(within(*schema), *schema, *drawing))
        }
        File::Item(item) => {
            folder.write(name, &page::item(within(library.head(*item).schema), *item))
        }
    })?;
    folder.finish()?;
    Ok(files
        .iter()
        .filter(|(name, _)| name.ends_with(".html"))
        .count())
}
