//! The names that declarations have: in their own schema, in the schemas that interface them, and in exchange files.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Line;
use crate::Options;
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{ConstantId, Item, SchemaId};

pub(super) struct Names<'c, 'l> {
    closure: &'c Closure<'l>,
    schema_numbers: FxHashMap<SchemaId, usize>,
    /// Each as `SCHEMA` or `SCHEMA=ALIAS`.
    importers: FxHashMap<Item, Vec<String>>,
    /// By the long name in lower case.
    short_names: FxHashMap<String, String>,
}

impl<'c, 'l> Names<'c, 'l> {
    pub fn new(closure: &'c Closure<'l>, options: &Options) -> Self {
        let mut short_names = FxHashMap::default();
        for (long, short) in &options.short_names {
            short_names.insert(long.to_ascii_lowercase(), short.to_ascii_uppercase());
        }
        Self {
            closure,
            schema_numbers: closure.schemas.iter().copied().zip(0..).collect(),
            importers: importers(closure),
            short_names,
        }
    }

    /// Those that follow the `type` line of an entity or a defined type.
    pub fn lines(&self, item: Item) -> Vec<Line> {
        let head = self.closure.library.head(item);
        let keyword = self.closure.keyword(item);
        let named = Line::detail("named")
            .word(&head.name)
            .word(self.schema_numbers[&head.schema])
            .flag(keyword, keyword != head.name);

        let mut lines = vec![named];
        if let Some(importers) = self.importers.get(&item) {
            lines.push(Line::detail("in").words(importers));
        }
        if let Item::Entity(_) = item
            && let Some(short) = self.short_names.get(&keyword.to_ascii_lowercase())
        {
            lines.push(Line::detail("short").word(short));
        }
        lines
    }
}

fn importers(closure: &Closure<'_>) -> FxHashMap<Item, Vec<String>> {
    let library = closure.library;
    let mut importers: FxHashMap<Item, Vec<String>> = FxHashMap::default();
    for (number, &schema) in closure.schemas.iter().enumerate() {
        for import in library[schema].imports.iter() {
            if !closure.contains(import.item) {
                continue;
            }
            let importer = match &import.alias {
                Some(alias) => format!("{number}={alias}"),
                // A cycle of interfaces has brought the schema its own declaration.
                None if library.head(import.item).schema == schema => continue,
                None => number.to_string(),
            };
            let known = importers.entry(import.item).or_default();
            if known.last() != Some(&importer) {
                known.push(importer);
            }
        }
    }
    for &(schema, item) in closure.implicitly_named() {
        let number = closure.schemas.iter().position(|&each| each == schema);
        let known = importers.entry(item).or_default();
        known.extend(number.map(|number| number.to_string()));
    }
    importers
}

/// The constants that a file can name: those that the root schema declares or interfaces, by its names for them.
pub(super) fn constants<'l>(closure: &Closure<'l>) -> Vec<(&'l str, ConstantId)> {
    let library = closure.library;
    let root = &library[closure.root];
    let declared = root.declarations.iter().map(|&item| (item, None));
    let imports = root.imports.iter();
    let imported = imports.map(|import| (import.item, import.alias.as_deref()));

    let mut taken = FxHashSet::default();
    let mut constants = Vec::new();
    for (item, alias) in declared.chain(imported) {
        let Item::Constant(constant) = item else {
            continue;
        };
        let name = alias.unwrap_or(&library[constant].head.name);
        if closure.contains(item) && taken.insert(name.to_ascii_lowercase()) {
            constants.push((name, constant));
        }
    }
    constants
}
