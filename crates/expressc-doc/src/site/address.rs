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
        let mut folders = Vec::new();
        let mut files = FxHashMap::default();
        let mut folder_names = windows_device_names();
        for schema in &library.schemas {
            folders.push(claim(&mut folder_names, &schema.name));
            let mut stems = FxHashSet::default();
            for &item in &schema.declarations {
                let stem = claim(&mut stems, &library.head(item).name);
                files.insert(item, format!("{}.{stem}.html", prefix(item)));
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

/// No file or folder can have one of these names on Windows.
fn windows_device_names() -> FxHashSet<String> {
    let mut names = FxHashSet::from_iter(["aux", "con", "nul", "prn"].map(String::from));
    for number in 1..=9 {
        names.insert(format!("com{number}"));
        names.insert(format!("lpt{number}"));
    }
    names
}

/// Makes a name that is safe in a path and not yet taken, such as `coil` or `coil-2`, and takes it.
fn claim(taken: &mut FxHashSet<String>, name: &str) -> String {
    let safe = |letter: char| {
        if letter.is_ascii_alphanumeric() {
            letter.to_ascii_lowercase()
        } else {
            '_'
        }
    };
    let stem: String = name.chars().take(LONGEST_STEM).map(safe).collect();
    let mut candidate = stem.clone();
    let mut number = 1;
    while taken.contains(&candidate) {
        number += 1;
        candidate = format!("{stem}-{number}");
    }
    taken.insert(candidate.clone());
    candidate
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

impl<'s> View<'s> {
    pub fn from_top(site: &'s Site<'s>) -> Self {
        Self { site, folder: None }
    }

    pub fn from_folder(site: &'s Site<'s>, schema: SchemaId) -> Self {
        Self {
            site,
            folder: Some(schema),
        }
    }

    /// The way up to the top of the site.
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

    /// A place on the item's page. What is declared inside an algorithm has no anchors.
    pub fn within(self, item: Item, anchor: &str) -> String {
        let page = self.href(Target::Item(item));
        if self.site.library.head(item).enclosing.is_some() {
            page
        } else {
            format!("{page}#{anchor}")
        }
    }
}
