//! The part of a closure that a user has chosen, for `--only`.

use super::{Closure, based_on, members};
use crate::ir::{EntityId, Item};

impl Closure<'_> {
    /// The part of this closure that the chosen entities need.
    pub fn only(&self, chosen: &[EntityId]) -> Self {
        self.needed_by(chosen.iter().copied())
    }

    /// The items that have Rust types.
    pub fn generated(&self) -> &Self {
        self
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
}
