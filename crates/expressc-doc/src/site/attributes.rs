//! All attributes of an entity, inherited ones included, in the order of Part 21.

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Library};
use rustc_hash::FxHashMap;

/// An attribute as one entity has it. Unlike a field, it may be derived: such a slot is written
/// `*`.
#[derive(Clone, Copy)]
pub(crate) struct HeldAttribute {
    pub first: AttributeId,
    /// The redeclaration that holds, or `first`.
    pub declaration: AttributeId,
    pub optional: bool,
}

pub(crate) fn held_attributes(library: &Library, entity: EntityId) -> Vec<HeldAttribute> {
    let is_derived = |id: AttributeId| matches!(library[id].kind, AttributeKind::Derived(_));
    let mut all: Vec<HeldAttribute> = Vec::new();
    let mut positions: FxHashMap<AttributeId, usize> = FxHashMap::default();
    let lineage = library[entity].lineage.iter();
    for &id in lineage.flat_map(|&owner| &library[owner].attributes) {
        let optional = matches!(library[id].kind, AttributeKind::Explicit { optional: true });
        let first = library[id].redeclares.unwrap_or(id);
        let Some(&position) = positions.get(&first) else {
            positions.insert(first, all.len());
            all.push(HeldAttribute {
                first,
                declaration: id,
                optional,
            });
            continue;
        };
        let held = &mut all[position];
        held.optional &= optional;
        // What one supertype derives stays derived, whatever another does with it.
        if is_derived(id) || !is_derived(held.declaration) {
            held.declaration = id;
        }
    }
    all
}
