//! Where each page lies, and how one links to another.

use expressc_resolve::ir::{AttributeId, Item, Library, SchemaId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Site, outermost};

/// Leaves room for a prefix and a suffix in the 255 bytes that file systems allow.
const LONGEST_STEM: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Schema(SchemaId),
    Item(Item),
    Attribute(AttributeId),
    /// On the page that holds the link.
    Here(&'static str),
    Section(Item, &'static str),
}

pub(crate) struct Addresses {
    folders: Vec<String>,
    files: FxHashMap<Item, String>,
}

impl Addresses {
    pub fn new(library: &Library) -> Self {
        // Windows keeps these names for devices.
        let ports = (1..=9).flat_map(|number| [format!("com{number}"), format!("lpt{number}")]);
        let mut taken = ["aux", "con", "nul", "prn"]
            .map(String::from)
            .into_iter()
            .chain(ports)
            .collect();
        let folders = library
            .schemas
            .iter()
            .map(|schema| claim(&mut taken, &schema.name))
            .collect();
        let mut files = FxHashMap::default();
        for schema in &library.schemas {
            let mut taken = FxHashSet::default();
            for &item in &schema.declarations {
                files.insert(
                    item,
                    format!(
                        "{}.{}.html",
                        prefix(item),
                        claim(&mut taken, &library.head(item).name)
                    ),
                );
            }
        }
        Self { folders, files }
    }

    pub fn folder(&self, schema: SchemaId) -> &str {
        &self.folders[schema.index()]
    }
}

fn prefix(item: Item) -> &'static str {
    match item {
        Item::Entity(_) => "entity",
        Item::Type(_) => "type",
        Item::Algorithm(_) => "function",
        Item::Constant(_) => "constant",
        Item::Rule(_) => "rule",
        Item::SubtypeConstraint(_) => "constraint",
    }
}

fn claim(taken: &mut FxHashSet<String>, name: &str) -> String {
    let safe = |c: char| {
        if c.is_ascii_alphanumeric() {
            c.to_ascii_lowercase()
        } else {
            '_'
        }
    };
    let stem: String = name.chars().take(LONGEST_STEM).map(safe).collect();
    let (mut name, mut number) = (stem.clone(), 1);
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{stem}-{number}");
    }
    name
}

/// The id of an attribute, a rule or an enumeration item on its page.
pub(crate) fn anchor(kind: &str, name: &str) -> String {
    format!("{kind}.{}", name.to_ascii_lowercase())
}

/// The site as seen from one folder. Every link is relative, so that it works from `file://`.
#[derive(Clone, Copy)]
pub(crate) struct View<'s> {
    pub site: &'s Site<'s>,
    /// `None` at the top.
    pub folder: Option<SchemaId>,
}

impl View<'_> {
    pub fn top(self) -> &'static str {
        if self.folder.is_some() { "../" } else { "" }
    }

    pub fn file(self, schema: SchemaId, name: &str) -> String {
        if self.folder == Some(schema) {
            return name.to_owned();
        }
        [self.top(), self.site.addresses.folder(schema), "/", name].concat()
    }

    pub fn href(self, target: Target) -> String {
        let library = self.site.library;
        match target {
            Target::Schema(schema) => self.file(schema, "index.html"),
            Target::Item(item) => {
                let item = outermost(library, item);
                self.file(library.head(item).schema, &self.site.addresses.files[&item])
            }
            Target::Attribute(id) => self.within(
                library[id].owner.into(),
                &anchor("attribute", &library[id].name),
            ),
            Target::Here(section) => format!("#{section}"),
            Target::Section(item, section) => self.within(item, section),
        }
    }

    pub fn within(self, item: Item, anchor: &str) -> String {
        let page = self.href(Target::Item(item));
        if self.site.library.head(item).enclosing.is_some() {
            page
        } else {
            format!("{page}#{anchor}")
        }
    }
}
