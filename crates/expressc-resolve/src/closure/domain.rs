//! The members of selects and the items of enumerations, with the extensions that are in the closure (8.4).

use rustc_hash::FxHashSet;

use super::Closure;
use crate::ir::{EnumerationItem, NamedType, Type, TypeId, Underlying};

impl<'l> Closure<'l> {
    /// The types that it is based on, from the first; itself; and its extensions. Not its siblings.
    pub fn family(&self, ty: TypeId) -> Vec<TypeId> {
        let mut family: Vec<_> =
            std::iter::successors(self.based_on(ty), |&base| self.based_on(base)).collect();
        family.reverse();
        let mut pending = vec![ty];
        while let Some(next) = pending.pop() {
            family.push(next);
            pending.extend(self.extensions.get(&next).into_iter().flatten().rev());
        }
        family
    }

    /// The type where a chain of renamings ends.
    pub fn fundamental(&self, mut ty: TypeId) -> TypeId {
        while let Underlying::Type(Type::Defined(next)) = self.library[ty].underlying {
            ty = next;
        }
        ty
    }

    pub fn enumeration_items(&self, ty: TypeId) -> Vec<&'l EnumerationItem> {
        let (library, mut seen) = (self.library, FxHashSet::default());
        let own = |ty: TypeId| {
            if let Underlying::Enumeration(own) = &library[ty].underlying {
                &own.items[..]
            } else {
                &[]
            }
        };
        self.family(ty)
            .into_iter()
            .flat_map(own)
            .filter(|item| seen.insert(item.name.to_ascii_lowercase()))
            .collect()
    }

    pub fn select_members(&self, ty: TypeId) -> Vec<NamedType> {
        let mut seen = FxHashSet::default();
        let own = |ty: TypeId| {
            if let Underlying::Select(own) = &self.library[ty].underlying {
                &own.members[..]
            } else {
                &[]
            }
        };
        self.family(ty)
            .into_iter()
            .flat_map(own)
            .copied()
            .filter(|&member| self.contains(member) && seen.insert(member))
            .collect()
    }

    /// Its members, with nested selects replaced by theirs.
    pub fn select_leaves(&self, ty: TypeId) -> Vec<NamedType> {
        let (mut leaves, mut seen, mut pending) = (
            Vec::new(),
            FxHashSet::default(),
            vec![NamedType::Defined(ty)],
        );
        while let Some(member) = pending.pop() {
            match member {
                _ if !seen.insert(member) => {}
                NamedType::Defined(ty)
                    if matches!(
                        self.library[self.fundamental(ty)].underlying,
                        Underlying::Select(_)
                    ) =>
                {
                    pending.extend(self.select_members(self.fundamental(ty)).into_iter().rev());
                }
                _ => leaves.push(member),
            }
        }
        leaves
    }

    /// Whether a select's Rust enum needs a variant for values that are none of its members.
    pub fn has_other(&self, ty: TypeId, open: bool) -> bool {
        open || matches!(&self.library[ty].underlying, Underlying::Select(select) if select.extensible)
            || self.select_leaves(ty).is_empty()
    }
}
