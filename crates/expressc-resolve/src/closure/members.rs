//! Grows a set of items until it has all that they need.
//!
//! Most items join because a member names them. Three kinds are named by nothing, and join once what they are about
//! is there: `RULE r FOR (a, b)` with both `a` and `b`, a SUBTYPE_CONSTRAINT with its entity, and a BASED_ON type with
//! its base. Those bring needs of their own, so the two steps alternate. Each round adds an item, so it ends.

use rustc_hash::FxHashSet;

use super::{based_on, needs};
use crate::ir::{Item, Library, SchemaId, TypeId};

/// Of the BASED_ON types, only `extensions` join unasked.
pub(super) fn grow(
    library: &Library,
    schemas: &[SchemaId],
    seeds: Vec<Item>,
    extensions: &[TypeId],
) -> FxHashSet<Item> {
    let mut waiting: Vec<_> = extensions.iter().copied().map(Item::Type).collect();
    for &schema in schemas {
        let declarations = library[schema].declarations.iter();
        waiting.extend(
            declarations.filter(|item| matches!(item, Item::Rule(_) | Item::SubtypeConstraint(_))),
        );
    }

    let mut members = FxHashSet::default();
    let mut joining = seeds;
    loop {
        add_with_needs(library, joining, &mut members);
        (joining, waiting) = waiting
            .into_iter()
            .partition(|&item| applies_to(library, item, &members));
        if joining.is_empty() {
            return members;
        }
    }
}

/// What a long form declares can need nothing else, but for the declarations inside its own text. So there is no need to
/// go through the text of the others.
pub(super) fn of_only_schema(library: &Library, schema: SchemaId) -> FxHashSet<Item> {
    let is_outermost = |item: &Item| library.head(*item).enclosing.is_none();
    let enclosing = library
        .items()
        .filter_map(|item| library.head(item).enclosing);
    let to_search: FxHashSet<Item> = enclosing.filter(is_outermost).collect();

    let declared = library[schema].declarations.iter().copied();
    let (pending, settled): (Vec<_>, Vec<_>) = declared.partition(|item| to_search.contains(item));
    let mut members = FxHashSet::from_iter(settled);
    add_with_needs(library, pending, &mut members);
    members
}

fn add_with_needs(library: &Library, mut pending: Vec<Item>, members: &mut FxHashSet<Item>) {
    while let Some(item) = pending.pop() {
        if members.insert(item) {
            needs::needs(library, item, &mut |needed| pending.push(needed));
        }
    }
}

fn applies_to(library: &Library, item: Item, members: &FxHashSet<Item>) -> bool {
    let has = |entity| members.contains(&Item::Entity(entity));
    match item {
        Item::Rule(rule) => library[rule].entities.iter().copied().all(has),
        Item::SubtypeConstraint(constraint) => has(library[constraint].entity),
        Item::Type(ty) => {
            based_on(library, ty).is_some_and(|base| members.contains(&Item::Type(base)))
        }
        _ => false,
    }
}
