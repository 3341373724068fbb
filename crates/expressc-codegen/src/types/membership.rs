//! Which entities convert to which SELECTs.
//!
//! `From<Ref<T>>` for a SELECT asks that `T::Selected` be a `MemberOf` it. Stating that for each entity and each of
//! its SELECTs would give rustc tens of thousands of impls on a large schema. But most entities are in exactly the
//! SELECTs that some other is in: if `bolt` adds none to those of its supertype `part`, then `Bolt::Selected` is
//! `Part`. So only the first entity of each such group states its memberships.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{EntityId, NamedType, TypeId, Underlying};
use rustc_hash::FxHashMap;

pub(super) struct Memberships {
    /// For each entity, the first that is in the same selects.
    representatives: FxHashMap<EntityId, EntityId>,
    /// The selects of each representative.
    stated: FxHashMap<EntityId, Vec<TypeId>>,
}

impl Memberships {
    pub fn new(closure: &Closure<'_>) -> Self {
        let library = closure.library;
        let listed_in = selects_that_list(closure);
        let mut first_with: FxHashMap<Vec<TypeId>, EntityId> = FxHashMap::default();
        let mut representatives = FxHashMap::default();
        for entity in closure.entities() {
            let mut selects: Vec<TypeId> = Vec::new();
            for supertype in &library[entity].lineage {
                selects.extend(listed_in.get(supertype).into_iter().flatten());
            }
            selects.sort_unstable_by_key(|&select| (&library[select].head.name, select));
            selects.dedup();
            let first = *first_with.entry(selects).or_insert(entity);
            representatives.insert(entity, first);
        }
        let stated = first_with
            .into_iter()
            .map(|(selects, first)| (first, selects))
            .collect();
        Self {
            representatives,
            stated,
        }
    }

    pub fn representative(&self, entity: EntityId) -> EntityId {
        self.representatives[&entity]
    }

    /// None, unless the entity is its own representative.
    pub fn stated_for(&self, entity: EntityId) -> &[TypeId] {
        self.stated.get(&entity).map_or(&[], Vec::as_slice)
    }
}

/// For each entity, the selects that list it, themselves or through a nested select.
fn selects_that_list(closure: &Closure<'_>) -> FxHashMap<EntityId, Vec<TypeId>> {
    let mut selects: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for ty in closure.types() {
        if !matches!(closure.library[ty].underlying, Underlying::Select(_)) {
            continue;
        }
        for leaf in closure.select_leaves(ty) {
            if let NamedType::Entity(entity) = leaf {
                selects.entry(entity).or_default().push(ty);
            }
        }
    }
    selects
}
