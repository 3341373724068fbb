//! The graph of supertypes (9.2.3), without cycles and within the limits.

use std::ops::Range;

use expressc_syntax::{Code, Diagnostic, ast, limits};

use super::{Environment, Site, Wanted};
use crate::ir::{EntityId, Item};

pub(crate) struct EntityInfo<'a> {
    pub site: Site,
    pub ast: &'a ast::Entity<'a>,
    pub supertypes: Vec<EntityId>,
    /// Its supertypes, direct or not, and then itself: depth first, each once, and each after its own supertypes.
    pub lineage: Vec<EntityId>,
    pub subtypes: Vec<EntityId>,
    /// The same for all entities that inheritance connects, which alone can share an instance.
    pub family: EntityId,
    /// The ids of the attributes that it declares or redeclares.
    pub attributes: Range<u32>,
    /// Because of a fault that has been reported, it may have further supertypes and attributes.
    pub is_incomplete: bool,
}

const NO_FAMILY: EntityId = EntityId(u32::MAX);

impl<'a> EntityInfo<'a> {
    pub(super) fn new(site: Site, ast: &'a ast::Entity<'a>) -> Self {
        EntityInfo {
            site,
            ast,
            supertypes: Vec::new(),
            lineage: Vec::new(),
            subtypes: Vec::new(),
            family: NO_FAMILY,
            attributes: 0..0,
            is_incomplete: ast.is_incomplete,
        }
    }

    /// Leaves it without supertypes, after a refusal.
    fn disinherit(&mut self, id: EntityId) {
        self.supertypes.clear();
        self.lineage = vec![id];
        self.is_incomplete = true;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    /// On the path of the search.
    Open,
    Done,
}

impl Environment<'_> {
    /// Whether `entity` is `supertype` or inherits from it.
    pub fn is_a(&self, entity: EntityId, supertype: EntityId) -> bool {
        self.entities[entity.index()].lineage.contains(&supertype)
    }

    pub(super) fn entity_ids(&self) -> impl Iterator<Item = EntityId> + use<> {
        (0..self.entities.len() as u32).map(EntityId)
    }

    /// Returns all entities, each after its supertypes.
    pub(super) fn link_supertypes(&mut self) -> Vec<EntityId> {
        let mut last_listed_by = vec![None; self.entities.len()];
        for id in self.entity_ids() {
            self.find_supertypes(id, &mut last_listed_by);
        }
        let supertypes_first = self.sort_and_break_cycles();
        self.trace_lineages(&supertypes_first);
        for id in self.entity_ids() {
            for index in 0..self.entities[id.index()].supertypes.len() {
                let supertype = self.entities[id.index()].supertypes[index];
                self.entities[supertype.index()].subtypes.push(id);
            }
        }
        for id in self.entity_ids() {
            if self.entities[id.index()].family == NO_FAMILY {
                self.spread_family(id);
            }
        }
        supertypes_first
    }

    fn find_supertypes(&mut self, id: EntityId, last_listed_by: &mut [Option<EntityId>]) {
        let EntityInfo { site, ast, .. } = self.entities[id.index()];
        for &name in ast.supertypes {
            match self.find(site.scope, name, Wanted::Entity) {
                Ok(Item::Entity(supertype)) if last_listed_by[supertype.index()] != Some(id) => {
                    last_listed_by[supertype.index()] = Some(id);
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
        let message = format!("`{}` is listed twice", self.text(name));
        Diagnostic::warning(Code::ListedTwice, name.span, message)
    }

    /// A depth-first search without recursion, since the depth is not yet known to be within the limit.
    ///
    /// A supertype that is on the path already closes a cycle, and is removed.
    fn sort_and_break_cycles(&mut self) -> Vec<EntityId> {
        let mut visits = vec![Visit::Unseen; self.entities.len()];
        let mut supertypes_first = Vec::with_capacity(self.entities.len());
        // Each entity on the path, with the position of the next of its supertypes to visit.
        let mut path = Vec::new();
        for start in self.entity_ids() {
            if visits[start.index()] == Visit::Unseen {
                path.push((start, 0));
            }
            while let Some((id, next)) = path.pop() {
                visits[id.index()] = Visit::Open;
                let Some(&supertype) = self.entities[id.index()].supertypes.get(next) else {
                    visits[id.index()] = Visit::Done;
                    supertypes_first.push(id);
                    continue;
                };
                match visits[supertype.index()] {
                    Visit::Done => path.push((id, next + 1)),
                    Visit::Unseen => {
                        path.push((id, next + 1));
                        path.push((supertype, 0));
                    }
                    Visit::Open => {
                        let fault = "is its own supertype";
                        let error = self.cycle(Item::Entity(id), Item::Entity(supertype), fault);
                        self.diagnostics.push(error);
                        let entity = &mut self.entities[id.index()];
                        entity.supertypes.remove(next);
                        entity.is_incomplete = true;
                        path.push((id, next));
                    }
                }
            }
        }
        supertypes_first
    }

    pub fn cycle(&self, item: Item, through: Item, fault: &str) -> Diagnostic {
        let message = format!("`{}` {fault}", self.name_of(item));
        let error = Diagnostic::error(Code::Cycle, self.site(item).name.span, message);
        if item == through {
            return error;
        }
        error.related(self.site(through).name.span, "by way of this")
    }

    fn trace_lineages(&mut self, supertypes_first: &[EntityId]) {
        let mut depths = vec![0; supertypes_first.len()];
        let mut last_inherited_by = vec![None; supertypes_first.len()];
        let mut total = 0;
        for &id in supertypes_first {
            let mut depth = 0;
            let mut inherits_fault = false;
            for supertype in &self.entities[id.index()].supertypes {
                depth = depth.max(depths[supertype.index()] + 1);
                inherits_fault |= self.entities[supertype.index()].is_incomplete;
            }
            let mut lineage = self.all_supertypes(id, depth, &mut last_inherited_by);
            if let Some(excess) = excess(depth, &lineage) {
                // The rest of a chain that has been cut is not blamed again.
                if !inherits_fault {
                    self.report_excess(id, &excess);
                }
                self.entities[id.index()].disinherit(id);
                continue;
            }

            for supertype in &lineage {
                total += 1 + self.entities[supertype.index()].ast.attributes.len();
            }
            if total > limits::INHERITED {
                self.refuse_inheritance(id);
                return;
            }

            lineage.push(id);
            depths[id.index()] = depth;
            let entity = &mut self.entities[id.index()];
            entity.lineage = lineage;
            entity.is_incomplete |= inherits_fault;
        }
    }

    /// The lineages of its direct supertypes, one after another and without repeats.
    fn all_supertypes(
        &self,
        id: EntityId,
        depth: u32,
        last_inherited_by: &mut [Option<EntityId>],
    ) -> Vec<EntityId> {
        let mut all = Vec::with_capacity(depth as usize + 1);
        for direct in &self.entities[id.index()].supertypes {
            for &supertype in &self.entities[direct.index()].lineage {
                if last_inherited_by[supertype.index()] != Some(id) {
                    last_inherited_by[supertype.index()] = Some(id);
                    all.push(supertype);
                }
            }
        }
        all
    }

    fn report_excess(&mut self, id: EntityId, excess: &str) {
        let name = self.entities[id.index()].site.name;
        let message = format!("`{}` {excess}", self.text(name));
        let error = Diagnostic::error(Code::Limit, name.span, message);
        self.diagnostics.push(error);
    }

    fn refuse_inheritance(&mut self, last: EntityId) {
        let excess = format!(
            "and the entities before it inherit more than {} supertypes and attributes in all",
            limits::INHERITED
        );
        self.report_excess(last, &excess);
        for id in self.entity_ids() {
            self.entities[id.index()].disinherit(id);
        }
    }

    /// Puts all that inheritance connects with `first` into the family that is named after it.
    fn spread_family(&mut self, first: EntityId) {
        let mut pending = vec![first];
        while let Some(id) = pending.pop() {
            let entity = &mut self.entities[id.index()];
            if entity.family != first {
                entity.family = first;
                pending.extend(&entity.supertypes);
                pending.extend(&entity.subtypes);
            }
        }
    }
}

/// Words the limit that one entity exceeds, if there is one.
fn excess(depth: u32, supertypes: &[EntityId]) -> Option<String> {
    if depth > limits::INHERITANCE_DEPTH {
        let levels = limits::INHERITANCE_DEPTH;
        return Some(format!("inherits through more than {levels} levels"));
    }
    if supertypes.len() > limits::SUPERTYPES {
        return Some(format!("has more than {} supertypes", limits::SUPERTYPES));
    }
    None
}
