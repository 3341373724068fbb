//! Fills in what follows from the table as a whole, once all its lines are read.

use super::{AttributeKind, DerivedRole, Dictionary, Ty, Type, TypeKind, TypeSet};

/// For each type, the types that are directly made of it.
struct Wholes(Vec<Vec<Ty>>);

impl Wholes {
    fn new(dictionary: &Dictionary) -> Self {
        let mut wholes = vec![Vec::new(); dictionary.types.len()];
        for whole in dictionary.all_types() {
            for part in dictionary[whole].kind.parts() {
                wholes[part.0 as usize].push(whole);
            }
        }
        Self(wholes)
    }

    fn of(&self, part: Ty) -> &[Ty] {
        &self.0[part.0 as usize]
    }
}

impl Dictionary {
    pub(super) fn link(&mut self) {
        self.find_bases();
        let wholes = Wholes::new(self);
        self.find_containers(&wholes);
        self.mark_type_rules(&wholes);
        self.mark_computed_bounds(&wholes);
        self.find_derived_roles();
        for ty in self.all_types() {
            self.type_mut(ty).class = self.classify(ty);
        }
    }

    fn type_mut(&mut self, ty: Ty) -> &mut Type {
        &mut self.types[ty.0 as usize]
    }

    fn find_bases(&mut self) {
        for ty in self.all_types() {
            self.type_mut(ty).base = self.renamings(ty).last().unwrap_or(ty);
        }
    }

    /// A value is a member of the selects that list its type, and of the types that rename those (15.25).
    fn find_containers(&mut self, wholes: &Wholes) {
        for part in self.all_types() {
            for &whole in wholes.of(part) {
                if let TypeKind::Select(_) | TypeKind::Entity(_) = self.fundamental(whole) {
                    self.type_mut(part).containers.push(whole);
                }
            }
        }
    }

    /// Marks the defined types that have WHERE rules, and all that is made of them.
    fn mark_type_rules(&mut self, wholes: &Wholes) {
        let mut pending: Vec<Ty> = self
            .all_types()
            .filter(|&ty| !self.type_rules(ty).is_empty())
            .collect();
        while let Some(ty) = pending.pop() {
            if !self[ty].has_type_rules {
                self.type_mut(ty).has_type_rules = true;
                pending.extend(wholes.of(ty));
            }
        }
    }

    /// Marks the aggregates whose elements, at any depth, are aggregates with a computed bound.
    fn mark_computed_bounds(&mut self, wholes: &Wholes) {
        let is_computed = |&ty: &Ty| self.aggregate(ty).is_some_and(|own| own.computed);
        let mut pending: Vec<Ty> = self.all_types().filter(is_computed).collect();
        let mut seen = TypeSet::default();
        while let Some(ty) = pending.pop() {
            match &mut self.type_mut(ty).kind {
                TypeKind::Aggregate(aggregate) => aggregate.computed = true,
                TypeKind::Renamed(_) => {}
                _ => continue,
            }
            if seen.insert(ty) {
                pending.extend(wholes.of(ty));
            }
        }
    }

    fn find_derived_roles(&mut self) {
        let mut roles = Vec::new();
        for (_, entity) in self.entities() {
            for declaration in &entity.attributes {
                let is_derived = matches!(declaration.kind, AttributeKind::Derived { .. });
                if is_derived && self[declaration.attribute].explicit {
                    roles.push(declaration.attribute);
                }
            }
        }
        roles.sort_unstable();
        roles.dedup();
        for attribute in roles {
            let types_within = self.types_within(self[attribute].ty);
            self.derived_roles.push(DerivedRole {
                attribute,
                types_within,
            });
        }
    }
}
