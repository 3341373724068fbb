//! Gives each declaration one name that no other has (G.3.1).
//!
//! An entity or a type gets its keyword, so that an exchange file means the same under the long form: after
//! `USE FROM base (ticket AS note)` in the root it is `note`, and a second `point`, from `geometry`, is
//! `geometry_dot_point`. The other declarations are named in the same way from the names that are left.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{Item, Library, SchemaId, Target, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edits::Edits;
use crate::plan::Plan;

/// A schema's own declarations, and then what it interfaces, with its names for them.
fn visible(library: &Library, schema: SchemaId) -> impl Iterator<Item = (Item, &str)> {
    let own = library[schema]
        .declarations
        .iter()
        .map(|&item| (item, None));
    let imports = library[schema].imports.iter();
    let imported = imports.map(|import| (import.item, import.alias.as_deref()));
    let all = own.chain(imported);
    all.map(|(item, alias)| (item, alias.unwrap_or(&library.head(item).name)))
}

#[derive(Default)]
pub struct Names {
    /// The name in the long form of all that has another name anywhere in the short forms.
    changed: FxHashMap<Target, String>,
    /// The names at schema level, in lower case.
    taken: FxHashSet<String>,
}

impl Names {
    pub fn choose(closure: &Closure) -> Names {
        let library = closure.library;
        let aliased = aliased(closure);
        let mut names = Names::default();
        for item in closure.named_types() {
            if library.head(item).enclosing.is_none() {
                names.assign(library, item, closure.keyword(item).to_owned(), &aliased);
            }
        }
        names.name_the_rest(closure, &aliased);
        names.rename_rivals(closure);
        names
    }

    fn assign(&mut self, library: &Library, item: Item, name: String, aliased: &FxHashSet<Item>) {
        self.taken.insert(name.to_ascii_lowercase());
        if name != library.head(item).name || aliased.contains(&item) {
            self.changed.insert(Target::Item(item), name);
        }
    }

    /// Constants, algorithms, rules and subtype constraints. Those that the root knows are first to choose.
    fn name_the_rest(&mut self, closure: &Closure, aliased: &FxHashSet<Item>) {
        let library = closure.library;
        let others = closure.items.iter();
        let others = others.map(|&item| (item, library.head(item).name.as_str()));
        let mut named = FxHashSet::default();
        for (item, wish) in visible(library, closure.root).chain(others) {
            let head = library.head(item);
            let is_named_type = matches!(item, Item::Entity(_) | Item::Type(_));
            if is_named_type || head.enclosing.is_some() || !named.insert(item) {
                continue;
            }
            // Where the text has another name for a value, an attribute with this one could hide it.
            let has_other_name = aliased.contains(&item);
            let mut name = wish.to_owned();
            while self.is_taken(&name) || (has_other_name && is_attribute(library, &name)) {
                name = format!("{}_dot_{name}", library[head.schema].name);
            }
            self.assign(library, item, name, aliased);
        }
    }

    /// Renames the variables and inner declarations that could hide a declaration under its new name.
    fn rename_rivals(&mut self, closure: &Closure) {
        let library = closure.library;
        let new_names = self.changed.values();
        let new_names: FxHashSet<_> = new_names.map(|name| name.to_ascii_lowercase()).collect();
        if new_names.is_empty() {
            return;
        }
        let mut locals = Vec::new();
        for (variable, number) in library.variables.iter().zip(0..) {
            locals.push((Target::Variable(VariableId(number)), &variable.name));
        }
        for &item in &closure.items {
            let head = library.head(item);
            if head.enclosing.is_some() {
                locals.push((Target::Item(item), &head.name));
            }
        }
        let in_use = locals.iter().map(|(_, name)| name.to_ascii_lowercase());
        let in_use: FxHashSet<_> = in_use.collect();
        for (target, name) in locals {
            if !new_names.contains(&name.to_ascii_lowercase()) {
                continue;
            }
            let mut name = format!("local_{name}");
            while self.is_taken(&name) || in_use.contains(&name.to_ascii_lowercase()) {
                name.push('_');
            }
            self.changed.insert(target, name);
        }
    }

    pub fn of<'n>(&'n self, library: &'n Library, item: Item) -> &'n str {
        let changed = self.changed.get(&Target::Item(item));
        changed.unwrap_or(&library.head(item).name)
    }

    /// A name for a new declaration.
    pub fn unused(&self, wish: &str) -> String {
        let mut name = wish.to_owned();
        while self.is_taken(&name) {
            name.push('_');
        }
        name
    }

    /// Whether the long form declares the name at schema level.
    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(&name.to_ascii_lowercase())
    }
}

/// The items to which some AS gives another name.
fn aliased(closure: &Closure) -> FxHashSet<Item> {
    let mut aliased = FxHashSet::default();
    for &schema in &closure.schemas {
        let imports = closure.library[schema].imports.iter();
        let renamed = imports.filter(|import| import.alias.is_some());
        aliased.extend(renamed.map(|import| import.item));
    }
    aliased
}

fn is_attribute(library: &Library, name: &str) -> bool {
    let mut attributes = library.attributes.iter();
    attributes.any(|attribute| attribute.name.eq_ignore_ascii_case(name))
}

/// Writes the new names, in the declarations and wherever they are used.
pub fn respell(plan: &Plan, edits: &mut Edits) {
    let library = plan.library;
    let changed = &plan.names.changed;
    if changed.is_empty() {
        return;
    }
    for (&target, name) in changed {
        if let Some(span) = library.name_span(target) {
            edits.replace(span, name);
        }
    }
    for used in library.names.uses() {
        if let Some(name) = changed.get(&used.target)
            && !library.sources.text(used.span).eq_ignore_ascii_case(name)
        {
            edits.replace(used.span, name);
        }
    }
}
