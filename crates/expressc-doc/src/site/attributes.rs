//! All attributes of an entity, inherited ones included, in the order of Part 21.

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Library};
use rustc_hash::FxHashMap;

/// An attribute as one entity has it. Unlike a field, it may be derived: such a slot is written `*`.
#[derive(Clone, Copy)]
pub(crate) struct Held {
    pub first: AttributeId,
    /// The redeclaration that holds, or `first`.
    pub declaration: AttributeId,
    pub optional: bool,
}

pub(crate) fn held_attributes(library: &Library, entity: EntityId) -> Vec<Held> {
    let (mut all, mut positions) = (Vec::new(), FxHashMap::default());
    let is_derived = |id: AttributeId| matches!(library[id].kind, AttributeKind::Derived(_));
    for &id in library[entity]
        .lineage
        .iter()
        .flat_map(|&entity| &library[entity].attributes)
    {
        let optional = matches!(library[id].kind, AttributeKind::Explicit { optional: true });
        let first = library[id].redeclares.unwrap_or(id);
        let position = *positions.entry(first).or_insert_with(|| {
            all.push(Held {
                first,
                declaration: id,
                optional,
            });
            all.len() - 1
        });
        let held = &mut all[position];
        held.optional &= optional;
        // What one supertype derives stays derived, whatever another does with it.
        if is_derived(id) || !is_derived(held.declaration) {
            held.declaration = id;
        }
    }
    all
}
