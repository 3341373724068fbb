//! Type compatibility (12.11, 12.12), with the kinds of aggregates and the graph of subtypes taken into account.
//!
//! `check` asks only whether two types are of one broad class. Here a LIST is not compatible with a SET, nor a
//! `circle` with a `line` though both are curves. Two entities that have a subtype in common pass, since one value
//! can be of both. A SELECT is compatible with whatever one of its members is compatible with.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inspector;
use crate::cache::{Cache, Entries};
use crate::ir::{AggregateKind, EntityId, Leaf, NamedType, Ty, TypeId};
use crate::link::Environment;

/// Types may be recursive through aggregates, so elements are compared only this deep.
pub(super) const ELEMENT_DEPTH: u32 = 6;

/// Answers that are costly to find.
#[derive(Default)]
pub(super) struct Known {
    members: Cache<TypeId, Members>,
    compatible: FxHashMap<(Ty, Ty), bool>,
}

/// All that a SELECT can hold, through nested SELECTs and through extensions.
#[derive(Default)]
pub(super) struct Members {
    pub entities: FxHashSet<EntityId>,
    /// The defined types that are no SELECTs.
    pub types: Vec<TypeId>,
    /// A schema that is not loaded, or a faulty one, may add members.
    pub is_open: bool,
}

impl Entries for Members {
    fn entries(&self) -> usize {
        self.entities.len() + self.types.len()
    }
}

impl Members {
    fn of(env: &Environment, select: TypeId) -> Members {
        let mut members = Members::default();
        let mut seen = FxHashSet::default();
        let mut pending = vec![select];
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            let info = &env.types[id.index()];
            let Some(Leaf::Select(renamed)) = info.expanded.as_leaf() else {
                members.types.push(id);
                continue;
            };
            pending.push(renamed);
            pending.extend(info.based_on);
            pending.extend(&info.extensions);
            members.is_open |=
                info.is_incomplete || info.constructed().is_some_and(|written| written.extensible);
            for &member in &info.members {
                match member {
                    NamedType::Defined(defined) => pending.push(defined),
                    NamedType::Entity(entity) => {
                        members.entities.insert(entity);
                    }
                }
            }
        }
        members
    }
}

impl Inspector<'_, '_> {
    /// A defined type that is no SELECT has only itself as a member.
    pub(super) fn members(&mut self, select: TypeId) -> Rc<Members> {
        self.known
            .members
            .get_or_find(select, || Members::of(self.env, select))
    }

    pub(super) fn is_extensible(&self, id: TypeId) -> bool {
        let constructed = self.env.types[id.index()].constructed();
        constructed.is_some_and(|constructed| constructed.extensible)
    }

    pub(super) fn compatible(&mut self, first: Ty, second: Ty) -> bool {
        self.compatible_within(first, second, ELEMENT_DEPTH)
    }

    fn compatible_within(&mut self, first: Ty, second: Ty, depth: u32) -> bool {
        if first == second || depth == 0 {
            return true;
        }
        let first = self.env.expand(first);
        let second = self.env.expand(second);
        if first == second || is_generic(first) || is_generic(second) {
            return true;
        }
        match (first.as_leaf(), second.as_leaf()) {
            (Some(Leaf::Select(select)), _) => self.select_is_compatible(select, second, depth),
            (_, Some(Leaf::Select(select))) => self.select_is_compatible(select, first, depth),
            (Some(first), Some(second)) => self.leaves_are_compatible(first, second),
            (None, None) => {
                kinds_are_compatible(first, second)
                    && self.compatible_within(first.element(), second.element(), depth - 1)
            }
            _ => false,
        }
    }

    fn leaves_are_compatible(&mut self, first: Leaf, second: Leaf) -> bool {
        match (first, second) {
            (Leaf::Entity(first), Leaf::Entity(second)) => {
                self.entities_are_compatible(first, second)
            }
            (Leaf::Entity(_), Leaf::AnyEntity) | (Leaf::AnyEntity, Leaf::Entity(_)) => true,
            (Leaf::Enumeration(first), Leaf::Enumeration(second)) => {
                let first = &self.env.types[first.index()];
                let second = &self.env.types[second.index()];
                first.base == second.base || first.is_incomplete || second.is_incomplete
            }
            _ if first.is_numeric() => second.is_numeric(),
            _ if first.is_logical() => second.is_logical(),
            _ => first == second,
        }
    }

    fn entities_are_compatible(&mut self, first: EntityId, second: EntityId) -> bool {
        if self.env.is_a(first, second) || self.env.is_a(second, first) {
            return true;
        }
        self.remember(Ty::entity(first), Ty::entity(second), |inspector| {
            inspector.is_incomplete(second)
                || inspector.has_instance_among([first], |other| other == second)
        })
    }

    fn select_is_compatible(&mut self, select: TypeId, other: Ty, depth: u32) -> bool {
        self.remember(Ty::of(Leaf::Select(select)), other, |inspector| {
            let members = inspector.members(select);
            if members.is_open || inspector.has_compatible_entity(&members, other) {
                return true;
            }
            members.types.iter().any(|&member| {
                inspector.compatible_within(Ty::of(Leaf::Defined(member)), other, depth - 1)
            })
        })
    }

    fn has_compatible_entity(&mut self, members: &Members, other: Ty) -> bool {
        let is_member = |entity| members.entities.contains(&entity);
        match other.as_leaf() {
            Some(Leaf::AnyEntity) => !members.entities.is_empty(),
            Some(Leaf::Entity(entity)) => self.has_instance_among([entity], is_member),
            Some(Leaf::Select(select)) => {
                let others = self.members(select);
                others.is_open
                    || self.has_instance_among(others.entities.iter().copied(), is_member)
            }
            _ => false,
        }
    }

    /// Whether one of the entities, or a subtype of one, is an entity that `is_sought`, or a subtype of such.
    fn has_instance_among(
        &self,
        entities: impl IntoIterator<Item = EntityId>,
        is_sought: impl Fn(EntityId) -> bool,
    ) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(entities);
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            let entity = &self.library[id];
            if self.is_incomplete(id) || entity.lineage.iter().any(|&each| is_sought(each)) {
                return true;
            }
            pending.extend(&entity.subtypes);
        }
        false
    }

    fn remember(&mut self, first: Ty, second: Ty, find: impl FnOnce(&mut Self) -> bool) -> bool {
        if let Some(&answer) = self.known.compatible.get(&(first, second)) {
            return answer;
        }
        let answer = find(self);
        self.known.compatible.insert((first, second), answer);
        answer
    }
}

/// The checker infers entities where the language says GENERIC_ENTITY, as for the result of USEDIN.
fn is_generic(ty: Ty) -> bool {
    match ty.as_leaf() {
        Some(Leaf::Unknown) => true,
        Some(Leaf::Entity(_) | Leaf::Select(_)) => ty.is_inferred,
        _ => false,
    }
}

/// Of two expanded types.
pub(super) fn kinds_are_compatible(first: Ty, second: Ty) -> bool {
    use AggregateKind::{Any, Bag, Set};
    match (first.kind(), second.kind()) {
        (None | Some(Any), _) | (_, None | Some(Any)) => true,
        (Some(Bag | Set), Some(Bag | Set)) => true,
        (first, second) => first == second,
    }
}
