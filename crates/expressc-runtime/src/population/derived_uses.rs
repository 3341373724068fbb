//! Holds the uses that no record spells out, because a subtype derives the attribute.
//!
//! Finding them takes evaluation, which lies above this module, so the caller brings the means.

use std::sync::OnceLock;

use super::{Layout, Population};
use crate::dictionary::{DerivedRole, Source, Ty};

/// How deep one derived role may build on another.
pub(crate) const MAX_ROLE_DEPTH: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct DerivedUse {
    pub target: u32,
    pub user: u32,
}

/// All uses in one role, sorted, or why they could not be found.
pub(crate) type RoleUses = Result<Vec<DerivedUse>, String>;

/// For each of the dictionary's derived roles, at each depth. Each is found when it is first asked for.
#[derive(Clone, Debug, Default)]
pub(super) struct DerivedUses(OnceLock<Vec<[OnceLock<RoleUses>; MAX_ROLE_DEPTH]>>);

impl Population {
    /// Tells each layout the derived roles that its instances could play. A schema has many that a file does not use.
    pub(super) fn find_derived_roles(&mut self) {
        for (position, role) in self.dictionary.derived_roles.iter().enumerate() {
            if !self.layouts.iter().any(|layout| derives(layout, role)) {
                continue;
            }
            for layout in &mut self.layouts {
                if let Err(place) = layout.derived_roles.binary_search(&position)
                    && can_play(layout, role)
                {
                    layout.derived_roles.insert(place, position);
                }
            }
        }
    }

    /// `role` is a position among the dictionary's derived roles. `find` may ask only for greater depths.
    pub(crate) fn derived_uses(
        &self,
        role: usize,
        depth: usize,
        find: impl FnOnce() -> RoleUses,
    ) -> &RoleUses {
        let role_count = self.dictionary().derived_roles.len();
        let unfilled = || vec![Default::default(); role_count];
        self.derived_uses.0.get_or_init(unfilled)[role][depth].get_or_init(find)
    }
}

fn derives(layout: &Layout, role: &DerivedRole) -> bool {
    let slot = layout.shape.find(role.attribute);
    slot.is_some_and(|slot| matches!(slot.source, Source::Derived { .. }))
}

fn can_play(layout: &Layout, role: &DerivedRole) -> bool {
    let takes_any = [Ty::GENERIC, Ty::GENERIC_ENTITY].map(|ty| role.types_within.contains(ty));
    let is_known = !layout.shape.entities.is_empty();
    role.types_within.intersects(&layout.shape.types) || (is_known && takes_any.contains(&true))
}
