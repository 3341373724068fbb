//! The index that the search box reads. It is a script, since a page on `file://` may not fetch
//! data.

use expressc_resolve::ir::{Item, SchemaId, Underlying};
use serde_json::{Value, json};

use crate::folder::MARK;
use crate::page::summary;
use crate::site::{Site, Target, View, schemas};

pub(crate) fn index(site: &Site<'_>) -> String {
    let index: Value = schemas(site.library)
        .map(|schema| schema_entry(site, schema))
        .collect();
    // With no `<` in it, it stays data even where it is pasted into a page.
    let index = index.to_string().replace('<', "\\u003c");
    format!("// {MARK}\nwindow.searchIndex = {index};\n")
}

/// `[name, folder, summary, items]`
fn schema_entry(site: &Site<'_>, id: SchemaId) -> Value {
    let schema = &site.library[id];
    let view = View::from_folder(site, id);
    let items: Value = schema
        .declarations
        .iter()
        .map(|&item| item_entry(view, item))
        .collect();
    let summary = summary(schema.remark.as_deref());
    json!([schema.name, site.addresses.folder(id), summary, items])
}

/// `[name, kind, file, summary, members]`
fn item_entry(view: View<'_>, item: Item) -> Value {
    let site = view.site;
    let head = site.library.head(item);
    let file = view.href(Target::Item(item));
    let summary = summary(head.remark.as_deref());
    json!([
        head.name,
        site.kind(item),
        file,
        summary,
        members(site, item)
    ])
}

/// The names of an entity's attributes, or of an enumeration's items.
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
