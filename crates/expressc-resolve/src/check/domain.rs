//! All that a SELECT can hold (8.4.2).
//!
//! With `a = SELECT (tool, b)` and `b = SELECT (shelf, distance)`, the domain of `a` has two entities and a number.
//! The members of the bases and of the extensions of a SELECT count too, since any schema may be the root.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Checker;
use super::classes::Classes;
use crate::cache::Entries;
use crate::ir::{EntityId, NamedType, TypeId};
use crate::link::{Environment, Leaf, TypeInfo};

#[derive(Default)]
pub(super) struct Domain {
    pub entities: Vec<EntityId>,
    pub enumerations: Vec<TypeId>,
    /// A schema that is not loaded may add to it.
    pub is_extensible: bool,
    pub classes: Classes,
    /// The families of its entities.
    pub families: FxHashSet<EntityId>,
}

impl Entries for Domain {
    fn entries(&self) -> usize {
        self.entities.len() + self.enumerations.len()
    }
}

impl Checker<'_, '_> {
    pub(super) fn domain(&mut self, select: TypeId) -> Rc<Domain> {
        self.domains
            .get_or_find(select, || Domain::of(self.env, select))
    }
}

impl Domain {
    fn of(env: &Environment, select: TypeId) -> Domain {
        let mut domain = Domain::default();
        let mut seen = FxHashSet::default();
        let mut pending = vec![select];
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            let info = &env.types[id.index()];
            match info.expanded.as_leaf() {
                Some(Leaf::Select(renamed)) if renamed != id => pending.push(renamed),
                Some(Leaf::Select(_)) => domain.add_select(env, info, &mut pending),
                Some(Leaf::Unknown) => domain.open_to(Classes::ANY),
                Some(Leaf::Enumeration(enumeration)) => {
                    domain.add_classes(Classes::ENUMERATION);
                    domain.enumerations.push(enumeration);
                }
                _ => domain.add_classes(Classes::of(info.expanded)),
            }
        }
        domain
    }

    /// Adds its entities, and leaves the defined types that it leads to in `pending`.
    fn add_select(&mut self, env: &Environment, select: &TypeInfo, pending: &mut Vec<TypeId>) {
        pending.extend(select.based_on);
        pending.extend(&select.extensions);
        match select.constructed() {
            Some(written) if written.generic_entity => self.open_to(Classes::ENTITY),
            Some(written) if !written.extensible && !select.is_incomplete => {}
            _ => self.open_to(Classes::ANY),
        }
        for &member in &select.members {
            match member {
                NamedType::Entity(entity) => self.add_entity(env, entity),
                NamedType::Defined(defined) => pending.push(defined),
            }
        }
    }

    fn add_entity(&mut self, env: &Environment, id: EntityId) {
        let entity = &env.entities[id.index()];
        self.add_classes(Classes::ENTITY);
        self.is_extensible |= entity.is_incomplete;
        self.entities.push(id);
        self.families.insert(entity.family);
    }

    fn open_to(&mut self, classes: Classes) {
        self.is_extensible = true;
        self.add_classes(classes);
    }

    fn add_classes(&mut self, classes: Classes) {
        self.classes = self.classes | classes;
    }
}
