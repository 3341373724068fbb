//! Holds the uses that no record spells out, because a subtype derives the attribute.
//!
//! Finding them takes evaluation, which lies above this module, so the caller brings the means.

use std::sync::OnceLock;

use super::Population;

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
