//! Which types a value is a member of (15.25).

use super::{AggregateKind, Dictionary, Ty, TypeKind, TypeSet};

impl Dictionary {
    /// The types that every value of `ty` is a member of.
    #[inline]
    pub(crate) fn memberships(&self, ty: Ty) -> &TypeSet {
        self[ty]
            .memberships
            .get_or_init(|| self.generalizations(&[ty]))
    }

    pub(crate) fn generalizations(&self, types: &[Ty]) -> TypeSet {
        let (mut found, mut pending) = (TypeSet::default(), types.to_vec());
        while let Some(ty) = pending.pop() {
            if !found.insert(ty) {
                continue;
            }
            pending.extend(&self[ty].containers);
            match &self[ty].kind {
                TypeKind::Entity(entity) => pending.extend(&entity.supertypes),
                TypeKind::Renamed(next) => pending.push(*next),
                TypeKind::Boolean => pending.push(Ty::LOGICAL),
                TypeKind::Integer => pending.push(Ty::REAL),
                TypeKind::Real => pending.push(Ty::NUMBER),
                TypeKind::String(_) => pending.push(Ty::STRING),
                TypeKind::Binary(_) => pending.push(Ty::BINARY),
                TypeKind::Aggregate(aggregate) => pending.push(aggregate.kind.plain_type()),
                TypeKind::Enumeration(enumeration)
                    if types.contains(&ty) || types.iter().any(|&t| self[t].base == ty) =>
                {
                    pending.extend(&enumeration.relatives);
                }
                _ => {}
            }
        }
        found
    }

    /// Fills in what follows from the table as a whole.
    pub(super) fn link(&mut self) {
        let all = || (0..self.types.len() as u32).map(Ty);
        let (all, mut users) = (
            all().collect::<Vec<_>>(),
            vec![Vec::new(); self.types.len()],
        );
        for &ty in &all {
            self.types[ty.0 as usize].base = self.renamings(ty).last().unwrap_or(ty);
        }
        for &ty in &all {
            let (parts, contains) = match &self[ty].kind {
                TypeKind::Select(select) => (select.members.clone(), true),
                TypeKind::Renamed(next) => (
                    vec![*next],
                    matches!(
                        self.fundamental(ty),
                        TypeKind::Select(_) | TypeKind::Entity(_)
                    ),
                ),
                TypeKind::Aggregate(aggregate) => (vec![aggregate.element], false),
                _ => continue,
            };
            for part in parts {
                users[part.0 as usize].push(ty);
                if contains {
                    self.types[part.0 as usize].containers.push(ty);
                }
            }
        }

        let mut pending: Vec<_> = all
            .iter()
            .copied()
            .filter(|&ty| self.entity(ty).is_none() && !self.where_rules(ty).is_empty())
            .collect();
        while let Some(ty) = pending.pop() {
            if !std::mem::replace(&mut self.types[ty.0 as usize].has_type_rules, true) {
                pending.extend(&users[ty.0 as usize]);
            }
        }

        let mut seen = TypeSet::default();
        pending.extend(all.iter().filter(|&&ty| {
            self.aggregate(ty)
                .is_some_and(|aggregate| aggregate.computed)
        }));
        while let Some(ty) = pending.pop() {
            match &mut self.types[ty.0 as usize].kind {
                TypeKind::Aggregate(aggregate) => aggregate.computed = true,
                TypeKind::Renamed(_) => {}
                _ => continue,
            }
            if seen.insert(ty) {
                pending.extend(&users[ty.0 as usize]);
            }
        }
    }
}

impl AggregateKind {
    /// Its type with no bounds and any elements.
    pub(crate) fn plain_type(self) -> Ty {
        match self {
            Self::Array => Ty::ARRAY,
            Self::Bag => Ty::BAG,
            Self::List => Ty::LIST,
            Self::Set => Ty::SET,
            Self::Initializer => Ty::AGGREGATE,
        }
    }

    pub(crate) fn is_unordered(self) -> bool {
        matches!(self, Self::Bag | Self::Set)
    }
}
