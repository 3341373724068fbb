//! The part of a closure that a user has chosen, for `--only`.
//!
//! With `--only IfcWall`, a file's `IFCWALLSTANDARDCASE` must still be found as a wall, and its `IFCLOCALPLACEMENT`
//! read as the `IfcObjectPlacement` that a wall refers to. But compiling every subtype's rules would cost the time
//! that `--only` is meant to save. So an entity is known at one of three levels:
//!
//! 1. The chosen entities, and what they need, are *generated*: they have Rust types, and their rules run.
//! 2. The subtypes of the chosen entities have no Rust types, but the closure has them, so their rules run. So has it
//!    each subtype that derives a field of a generated struct, since reading that field takes the derivation.
//! 3. Any other subtype of those is an *outline*. The table has only what tells which of a record's values belong to
//!    which supertype.

use rustc_hash::FxHashSet;

use super::{Closure, based_on, members};
use crate::ir::{AttributeId, AttributeKind, EntityId, Item};

#[derive(Debug)]
pub(super) struct Selection<'l> {
    generated: Closure<'l>,
    outlines: Vec<EntityId>,
}

impl<'l> Closure<'l> {
    /// The part of this closure that it takes to read and check the chosen entities.
    pub fn only(&self, chosen: &[EntityId]) -> Self {
        let generated = self.needed_by(chosen.iter().copied());
        let is_needed = |&entity: &EntityId| {
            let lineage = &self.library[entity].lineage;
            lineage.iter().any(|supertype| chosen.contains(supertype))
                || generated.has_attribute_derived_by(entity)
        };
        let mut part = self.needed_by(self.entities().filter(is_needed));
        let outlines = self.outlines_for(&part);
        part.selection = Some(Box::new(Selection {
            generated,
            outlines,
        }));
        part
    }

    /// The items that have Rust types. That is all of them, unless [`only`](Self::only) made this closure.
    pub fn generated(&self) -> &Self {
        match &self.selection {
            Some(selection) => &selection.generated,
            None => self,
        }
    }

    /// The subtypes of members that [`only`](Self::only) has left out, with any supertypes that they have besides.
    pub fn outlines(&self) -> &[EntityId] {
        match &self.selection {
            Some(selection) => &selection.outlines,
            None => &[],
        }
    }

    fn needed_by(&self, entities: impl Iterator<Item = EntityId>) -> Self {
        let library = self.library;
        let extensions: Vec<_> = self
            .types()
            .filter(|&ty| based_on(library, ty).is_some())
            .collect();
        let seeds = entities.map(Item::Entity).collect();
        let members = members::grow(library, &self.schemas, seeds, &extensions);
        let mut part = Self::with_members(library, self.schemas.clone(), members);
        // Files are written against the whole schema.
        part.keywords = self.keywords.clone();
        part
    }

    /// Whether the entity redeclares, under DERIVE, an explicit attribute of a member.
    fn has_attribute_derived_by(&self, entity: EntityId) -> bool {
        let library = self.library;
        let is_field = |first: AttributeId| {
            matches!(library[first].kind, AttributeKind::Explicit { .. })
                && self.contains(library[first].owner)
        };
        library[entity].attributes.iter().any(|&id| {
            matches!(library[id].kind, AttributeKind::Derived(_))
                && library[id].redeclares.is_some_and(is_field)
        })
    }

    fn outlines_for(&self, part: &Self) -> Vec<EntityId> {
        let mut related = FxHashSet::default();
        for entity in self.entities() {
            let lineage = &self.library[entity].lineage;
            if lineage.iter().any(|&supertype| part.contains(supertype)) {
                related.extend(lineage.iter().copied());
            }
        }
        self.entities()
            .filter(|&entity| related.contains(&entity) && !part.contains(entity))
            .collect()
    }
}
