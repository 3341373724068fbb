//! The entities that a value of some type may be an instance of, and so the attributes that it may have (12.7.3).

use expressc_resolve::ir::{
    AttributeId, EntityId, Leaf, Library, NamedType, Select, Ty, TypeId, Underlying,
};
use rustc_hash::FxHashSet;

/// First those that the type names, with their supertypes, and then their subtypes. `None` if it may be any.
pub(crate) fn entities_of(library: &Library, ty: Ty) -> Option<Vec<EntityId>> {
    let mut downwards = match library.expand(ty).as_leaf() {
        Some(Leaf::Entity(entity)) => vec![entity],
        Some(Leaf::Select(select)) => members(library, select),
        Some(Leaf::Unknown | Leaf::AnyEntity) => return None,
        _ => Vec::new(),
    };
    let mut seen: FxHashSet<EntityId> = downwards.iter().copied().collect();
    let mut next = 0;
    while let Some(&entity) = downwards.get(next) {
        let subtypes = library[entity].subtypes.iter().copied();
        downwards.extend(subtypes.filter(|&subtype| seen.insert(subtype)));
        next += 1;
    }

    seen.clear();
    let lineages = downwards
        .iter()
        .flat_map(|&entity| library[entity].lineage.iter().rev());
    Some(
        lineages
            .copied()
            .filter(|&entity| seen.insert(entity))
            .collect(),
    )
}

/// A redeclaration comes before the attribute that it redeclares.
pub(crate) fn attributes_of(library: &Library, ty: Ty) -> Option<Vec<AttributeId>> {
    let entities = entities_of(library, ty)?.into_iter();
    Some(
        entities
            .flat_map(|entity| &library[entity].attributes)
            .copied()
            .collect(),
    )
}

/// The entities in a SELECT, in the SELECTs within it, and in those that BASED_ON connects with any of them.
fn members(library: &Library, start: TypeId) -> Vec<EntityId> {
    let select_of = |ty: TypeId| match &library[ty].underlying {
        Underlying::Select(select) => Some(select),
        _ => None::<&Select>,
    };
    let types = (0..library.types.len() as u32).map(TypeId);
    let extensions: Vec<(TypeId, TypeId)> = types
        .filter_map(|ty| Some((select_of(ty)?.based_on?, ty)))
        .collect();

    let mut entities = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![start];
    while let Some(ty) = pending.pop() {
        let Some(select) = select_of(ty).filter(|_| seen.insert(ty)) else {
            continue;
        };
        pending.extend(select.based_on);
        pending.extend(
            extensions
                .iter()
                .filter(|(base, _)| *base == ty)
                .map(|(_, extension)| extension),
        );
        for &member in &select.members {
            match member {
                NamedType::Entity(entity) => entities.push(entity),
                NamedType::Defined(nested) => {
                    if let Some(Leaf::Select(nested)) = library[nested].fundamental.as_leaf() {
                        pending.push(nested);
                    }
                }
            }
        }
    }
    entities
}
