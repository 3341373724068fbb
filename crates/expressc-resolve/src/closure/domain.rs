//! The members of selects and the items of enumerations, with the extensions that are in the closure (8.4).
//!
//! Given `a = EXTENSIBLE SELECT (x)`, `b = SELECT BASED_ON a WITH (y)` and `c = SELECT BASED_ON a WITH (z)`, the type
//! `a` holds all three entities, while `b` holds `x` and `y`.

use std::iter;

use rustc_hash::FxHashSet;

use super::{Closure, based_on};
use crate::ir::{EnumerationItem, NamedType, Type, TypeId, Underlying};

impl<'l> Closure<'l> {
    /// The types that it is based on, from the first; itself; and its extensions. Not its siblings.
    pub fn family(&self, ty: TypeId) -> Vec<TypeId> {
        let base_of = |&ty: &TypeId| based_on(self.library, ty);
        let mut family: Vec<_> = iter::successors(base_of(&ty), base_of).collect();
        family.reverse();
        let mut pending = vec![ty];
        while let Some(next) = pending.pop() {
            family.push(next);
            if let Some(extensions) = self.extensions.get(&next) {
                pending.extend(extensions.iter().rev());
            }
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

    /// Those of its whole family, each name once.
    pub fn enumeration_items(&self, ty: TypeId) -> Vec<&'l EnumerationItem> {
        let mut items = Vec::new();
        for relative in self.family(ty) {
            if let Underlying::Enumeration(enumeration) = &self.library[relative].underlying {
                items.extend(&enumeration.items);
            }
        }
        let mut seen = FxHashSet::default();
        items.retain(|item| seen.insert(item.name.to_ascii_lowercase()));
        items
    }

    /// Those of its whole family that are in the closure, each once.
    pub fn select_members(&self, ty: TypeId) -> Vec<NamedType> {
        let mut members = Vec::new();
        for relative in self.family(ty) {
            if let Underlying::Select(select) = &self.library[relative].underlying {
                members.extend(&select.members);
            }
        }
        let mut seen = FxHashSet::default();
        members.retain(|&member| self.contains(member) && seen.insert(member));
        members
    }

    /// Its members, with nested selects replaced by theirs. Selects may hold each other, so each is opened once.
    pub fn select_leaves(&self, ty: TypeId) -> Vec<NamedType> {
        let mut leaves = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![NamedType::Defined(ty)];
        while let Some(member) = pending.pop() {
            if !seen.insert(member) {
                continue;
            }
            match self.as_select(member) {
                Some(select) => pending.extend(self.select_members(select).into_iter().rev()),
                None => leaves.push(member),
            }
        }
        leaves
    }

    /// The select that it is or renames.
    fn as_select(&self, member: NamedType) -> Option<TypeId> {
        let NamedType::Defined(ty) = member else {
            return None;
        };
        let fundamental = self.fundamental(ty);
        match self.library[fundamental].underlying {
            Underlying::Select(_) => Some(fundamental),
            _ => None,
        }
    }

    /// Whether a select's Rust enum needs a variant for values that are none of its members.
    pub fn has_other(&self, ty: TypeId, open: bool) -> bool {
        let is_extensible =
            matches!(&self.library[ty].underlying, Underlying::Select(select) if select.extensible);
        open || is_extensible || self.generated().select_leaves(ty).is_empty()
    }
}
