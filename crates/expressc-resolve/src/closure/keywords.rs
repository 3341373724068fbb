//! The names that entities and types have in an exchange file.
//!
//! The root's names come first, with those that `AS` gives. An item whose name is then taken is prefixed as in a long
//! form (Annex G): a second `point`, from the schema `geometry`, is `geometry_dot_point`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Closure, is_named_type};
use crate::ir::Item;

/// The keywords that differ from the declared name.
pub(super) fn choose(closure: &Closure<'_>) -> FxHashMap<Item, String> {
    let library = closure.library;
    let mut keywords = FxHashMap::default();
    let is_local = |item| library.head(item).enclosing.is_some();
    if closure.schemas.len() == 1 && !closure.named_types().any(is_local) {
        // One scope cannot declare a name twice.
        return keywords;
    }

    let root = &library[closure.root];
    let own = root.declarations.iter().map(|&item| (item, None));
    let imported = root
        .imports
        .iter()
        .map(|import| (import.item, import.alias.as_deref()));
    let others = closure.named_types().map(|item| (item, None));

    let mut named = FxHashSet::default();
    let mut taken = FxHashSet::default();
    for (item, alias) in own.chain(imported).chain(others) {
        if !is_named_type(item) || !named.insert(item) {
            continue;
        }
        let head = library.head(item);
        let mut keyword = alias.unwrap_or(&head.name).to_owned();
        while !taken.insert(keyword.to_ascii_lowercase()) {
            keyword = format!("{}_dot_{keyword}", library[head.schema].name);
        }
        if keyword != head.name {
            keywords.insert(item, keyword);
        }
    }
    keywords
}
