//! Whether two types can still have a value in common once the closure has been pruned, as `check` would judge it.
//!
//! A *family* is a set of entities that SUBTYPE OF connects. An instance is of one family only, so two entities can
//! meet if they are of the same. A select can meet what its members can.

use expressc_resolve::ir::{EntityId, Leaf, NamedType, Ty, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::plan::Plan;

/// Types may be recursive through aggregates, so elements are followed only this deep.
const ELEMENT_DEPTH: usize = 8;

/// What a select can hold in the closure.
#[derive(Default)]
struct Domain {
    families: FxHashSet<EntityId>,
    has_defined_type: bool,
}

pub struct Families<'p, 'c, 'l> {
    plan: &'p Plan<'c, 'l>,
    /// Each family goes by one of its entities.
    by_entity: FxHashMap<EntityId, EntityId>,
    /// By the name of an attribute, in lower case.
    by_attribute: FxHashMap<String, Vec<EntityId>>,
    domains: FxHashMap<TypeId, Domain>,
}

impl<'p, 'c, 'l> Families<'p, 'c, 'l> {
    pub fn new(plan: &'p Plan<'c, 'l>) -> Self {
        let library = plan.library;
        let mut by_entity = FxHashMap::default();
        let mut by_attribute: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for family in plan.closure.entities() {
            let mut pending = vec![family];
            while let Some(id) = pending.pop() {
                if by_entity.contains_key(&id) || !plan.keeps(id) {
                    continue;
                }
                by_entity.insert(id, family);
                pending.extend(&library[id].supertypes);
                pending.extend(&library[id].subtypes);
                for &attribute in &library[id].attributes {
                    let name = library[attribute].name.to_ascii_lowercase();
                    by_attribute.entry(name).or_default().push(family);
                }
            }
        }
        Families {
            plan,
            by_entity,
            by_attribute,
            domains: FxHashMap::default(),
        }
    }

    /// Whether a value of the type can have an attribute of that name.
    pub fn can_have(&mut self, ty: Ty, attribute: &str) -> bool {
        let Some(leaf @ (Leaf::Entity(_) | Leaf::Select(_))) = self.element(ty) else {
            return true;
        };
        let owners = self.by_attribute.get(attribute).cloned();
        let mut owners = owners.into_iter().flatten();
        owners.any(|family| self.leaves_meet(leaf, Leaf::Entity(family)))
    }

    /// Of aggregates, whether their elements can.
    pub fn can_meet(&mut self, first: Ty, second: Ty) -> bool {
        match (self.element(first), self.element(second)) {
            (Some(first), Some(second)) => first == second || self.leaves_meet(first, second),
            _ => true,
        }
    }

    /// What a type is without names and aggregates. `None` if that is not declared, and so fits anything.
    pub fn element(&self, mut ty: Ty) -> Option<Leaf> {
        for _ in 0..ELEMENT_DEPTH {
            ty = self.plan.library.expand(ty.innermost());
            if ty.is_inferred || ty.leaf == Leaf::Unknown {
                return None;
            }
            if ty.depth == 0 {
                return Some(ty.leaf);
            }
        }
        None
    }

    fn leaves_meet(&mut self, first: Leaf, second: Leaf) -> bool {
        match (first, second) {
            (Leaf::Entity(first), Leaf::Entity(second)) => {
                self.by_entity.get(&first) == self.by_entity.get(&second)
            }
            (Leaf::Select(first), Leaf::Select(second)) => {
                let first_kinds = self.domain(first).kinds();
                let mut pairs = first_kinds.into_iter().zip(self.domain(second).kinds());
                pairs.any(|(in_first, in_second)| in_first && in_second)
            }
            (Leaf::Select(select), other) | (other, Leaf::Select(select)) => {
                self.select_holds(select, other)
            }
            _ => true,
        }
    }

    fn select_holds(&mut self, select: TypeId, other: Leaf) -> bool {
        let Leaf::Entity(entity) = other else {
            let [has_entity, has_defined_type] = self.domain(select).kinds();
            return match other {
                Leaf::AnyEntity => has_entity,
                _ => has_defined_type,
            };
        };
        let family = self.by_entity.get(&entity).copied();
        let domain = self.domain(select);
        domain.is_empty() || family.is_none_or(|family| domain.families.contains(&family))
    }

    fn domain(&mut self, select: TypeId) -> &Domain {
        self.domains.entry(select).or_insert_with(|| {
            let mut domain = Domain::default();
            for member in self.plan.closure.select_leaves(select) {
                match member {
                    NamedType::Entity(entity) => {
                        domain.families.extend(self.by_entity.get(&entity))
                    }
                    NamedType::Defined(_) => domain.has_defined_type = true,
                }
            }
            domain
        })
    }
}

impl Domain {
    /// Such a select stays extensible, and so fits anything.
    fn is_empty(&self) -> bool {
        self.families.is_empty() && !self.has_defined_type
    }

    /// Whether it fits some entity, and whether it fits some other value.
    fn kinds(&self) -> [bool; 2] {
        [
            self.is_empty() || !self.families.is_empty(),
            self.is_empty() || self.has_defined_type,
        ]
    }
}
