//! The index that the search box reads. It is a script, since a page on `file://` may not fetch data.

use expressc_resolve::ir::{Item, Underlying};
use serde_json::{Value, json};

use crate::folder::MARK;
use crate::page::summary;
use crate::site::{Site, Target, View, schemas};

/// Schemas are `[name, folder, summary, items]`, and items `[name, kind, file, summary, members]`.
pub(crate) fn index(site: &Site<'_>) -> String {
    let library = site.library;
    let schema = |id| {
        let view = View {
            site,
            folder: Some(id),
        };
        let item = |&item: &Item| {
            let (file, remark) = (
                view.href(Target::Item(item)),
                library.head(item).remark.as_deref(),
            );
            json!([
                site.name(item),
                site.kind(item),
                file,
                summary(remark),
                members(site, item)
            ])
        };
        let items: Value = library[id].declarations.iter().map(item).collect();
        json!([
            library[id].name,
            site.addresses.folder(id),
            summary(library[id].remark.as_deref()),
            items
        ])
    };
    let index: Value = schemas(library).map(schema).collect();
    // With no `<` in it, it stays data even where it is pasted into a page.
    format!(
        "// {MARK}\nwindow.searchIndex = {};\n",
        index.to_string().replace('<', "\\u003c")
    )
}

fn members<'l>(site: &Site<'l>, item: Item) -> Vec<&'l str> {
    let library = site.library;
    match item {
        Item::Entity(entity) => library[entity]
            .attributes
            .iter()
            .map(|&id| library[id].name.as_str())
            .collect(),
        Item::Type(ty) => match &library[ty].underlying {
            Underlying::Enumeration(enumeration) => enumeration
                .items
                .iter()
                .map(|item| item.name.as_str())
                .collect(),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}
