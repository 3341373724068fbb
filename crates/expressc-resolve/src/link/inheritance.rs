//! The graph of supertypes (9.2.3), without cycles and within the limits.

use expressc_syntax::{Code, Diagnostic, ast, limits};

use super::{Environment, Site, Wanted};
use crate::ir::{EntityId, Item};

pub(crate) struct EntityInfo<'a> {
    pub site: Site,
    pub ast: &'a ast::Entity<'a>,
    pub supertypes: Vec<EntityId>,
    pub lineage: Vec<EntityId>,
    pub subtypes: Vec<EntityId>,
    /// The same for all entities that inheritance connects, which alone can share an instance.
    pub family: EntityId,
    pub attributes: std::ops::Range<u32>,
    /// Because of a fault that has been reported, it may have further supertypes and attributes.
    pub is_incomplete: bool,
}

impl<'a> EntityInfo<'a> {
    pub(super) fn new(site: Site, ast: &'a ast::Entity<'a>) -> Self {
        let (supertypes, lineage, subtypes) = Default::default();
        EntityInfo {
            site,
            ast,
            supertypes,
            lineage,
            subtypes,
            family: EntityId(u32::MAX),
            attributes: 0..0,
            is_incomplete: ast.is_incomplete,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    Open,
    Done,
}

impl Environment<'_> {
    /// Whether `entity` is `supertype` or inherits from it.
    pub fn is_a(&self, entity: EntityId, supertype: EntityId) -> bool {
        self.entities[entity.index()].lineage.contains(&supertype)
    }

    /// Returns all entities, each after its supertypes.
    pub(super) fn link_supertypes(&mut self) -> Vec<EntityId> {
        let ids = (0..self.entities.len() as u32).map(EntityId);
        let mut listed_in = vec![None; self.entities.len()];
        ids.clone()
            .for_each(|id| self.find_supertypes(id, &mut listed_in));
        let order = self.break_cycles();
        self.trace_lineages(&order);
        for id in ids.clone() {
            for index in 0..self.entities[id.index()].supertypes.len() {
                let supertype = self.entities[id.index()].supertypes[index];
                self.entities[supertype.index()].subtypes.push(id);
            }
        }
        ids.for_each(|id| self.spread_family(id));
        order
    }

    fn find_supertypes(&mut self, id: EntityId, listed_in: &mut [Option<EntityId>]) {
        let EntityInfo { site, ast, .. } = self.entities[id.index()];
        for &name in ast.supertypes {
            match self.find(site.scope, name, Wanted::Entity) {
                Ok(Item::Entity(supertype))
                    if listed_in[supertype.index()].replace(id) != Some(id) =>
                {
                    self.entities[id.index()].supertypes.push(supertype);
                }
                Ok(_) => self.diagnostics.push(self.listed_twice(name)),
                Err(error) => {
                    self.entities[id.index()].is_incomplete = true;
                    self.diagnostics.extend(error.map(|error| *error));
                }
            }
        }
    }

    pub fn listed_twice(&self, name: ast::Name) -> Diagnostic {
        Diagnostic::warning(
            Code::ListedTwice,
            name.span,
            format!("`{}` is listed twice", self.text(name)),
        )
    }

    /// A depth-first search without recursion, since the depth is not yet known to be within the limit.
    fn break_cycles(&mut self) -> Vec<EntityId> {
        let mut visits = vec![Visit::Unseen; self.entities.len()];
        let (mut order, mut path) = (Vec::with_capacity(visits.len()), Vec::new());
        for start in (0..visits.len() as u32).map(EntityId) {
            path.extend((visits[start.index()] == Visit::Unseen).then_some((start, 0)));
            while let Some((id, next)) = path.pop() {
                visits[id.index()] = Visit::Open;
                let Some(&supertype) = self.entities[id.index()].supertypes.get(next) else {
                    visits[id.index()] = Visit::Done;
                    order.push(id);
                    continue;
                };
                match visits[supertype.index()] {
                    Visit::Done => path.push((id, next + 1)),
                    Visit::Unseen => path.extend([(id, next + 1), (supertype, 0)]),
                    Visit::Open => {
                        self.report_cycle(
                            Item::Entity(id),
                            Item::Entity(supertype),
                            "is its own supertype",
                        );
                        let entity = &mut self.entities[id.index()];
                        entity.supertypes.remove(next);
                        entity.is_incomplete = true;
                        path.push((id, next));
                    }
                }
            }
        }
        order
    }

    pub(super) fn report_cycle(&mut self, item: Item, through: Item, fault: &str) {
        self.diagnostics.push(self.cycle(item, through, fault));
    }

    pub fn cycle(&self, item: Item, through: Item, fault: &str) -> Diagnostic {
        let error = Diagnostic::error(
            Code::Cycle,
            self.site(item).name.span,
            format!("`{}` {fault}", self.name_of(item)),
        );
        if item == through {
            error
        } else {
            error.related(self.site(through).name.span, "by way of this")
        }
    }

    fn trace_lineages(&mut self, order: &[EntityId]) {
        let mut depths = vec![0; order.len()];
        let mut seen_by = vec![None; order.len()];
        for &id in order {
            let supertypes = &self.entities[id.index()].supertypes;
            let mut depth = supertypes
                .iter()
                .map(|supertype| depths[supertype.index()] + 1)
                .max()
                .unwrap_or(0);
            let is_incomplete = supertypes
                .iter()
                .any(|supertype| self.entities[supertype.index()].is_incomplete);
            let mut lineage = Vec::with_capacity(depth.min(limits::INHERITANCE_DEPTH) as usize + 1);
            let inherited = supertypes
                .iter()
                .flat_map(|supertype| &self.entities[supertype.index()].lineage);
            lineage.extend(
                inherited.filter(|ancestor| seen_by[ancestor.index()].replace(id) != Some(id)),
            );

            let exceeds_limit =
                depth > limits::INHERITANCE_DEPTH || lineage.len() > limits::SUPERTYPES;
            if exceeds_limit {
                if !is_incomplete {
                    self.report_too_many_supertypes(id, depth);
                }
                depth = 0;
                lineage = Vec::new();
                self.entities[id.index()].supertypes.clear();
            }
            lineage.push(id);
            depths[id.index()] = depth;
            let entity = &mut self.entities[id.index()];
            entity.lineage = lineage;
            entity.is_incomplete |= is_incomplete || exceeds_limit;
        }
    }

    fn report_too_many_supertypes(&mut self, id: EntityId, depth: u32) {
        let name = self.entities[id.index()].site.name;
        let message = match depth > limits::INHERITANCE_DEPTH {
            true => format!(
                "`{}` inherits through more than {} levels",
                self.text(name),
                limits::INHERITANCE_DEPTH
            ),
            false => format!(
                "`{}` has more than {} supertypes",
                self.text(name),
                limits::SUPERTYPES
            ),
        };
        self.diagnostics
            .push(Diagnostic::error(Code::Limit, name.span, message));
    }

    /// Entities are visited in the order of their ids, so a family is named after its first.
    fn spread_family(&mut self, family: EntityId) {
        if self.entities[family.index()].family <= family {
            return;
        }
        let mut pending = vec![family];
        while let Some(id) = pending.pop() {
            let entity = &mut self.entities[id.index()];
            if std::mem::replace(&mut entity.family, family) != family {
                pending.extend(entity.supertypes.iter().chain(&entity.subtypes));
            }
        }
    }
}
