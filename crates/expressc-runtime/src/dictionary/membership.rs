//! Which types a value is a member of (15.25).
//!
//! After `TYPE radius = length;`, `TYPE length = REAL;` and `TYPE size = SELECT (length, label);`, a `radius` is also a
//! `length`, a `size`, a REAL and a NUMBER. Each step from a type to a more general one follows from that type alone, so
//! all of them are found by following such steps until nothing new turns up.

use super::{Dictionary, Ty, TypeKind, TypeSet};

impl Dictionary {
    /// The types that every value of `ty` is a member of.
    #[inline]
    pub(crate) fn memberships(&self, ty: Ty) -> &TypeSet {
        self[ty]
            .memberships
            .get_or_init(|| self.generalizations(&[ty]))
    }

    /// The types that a value is a member of, if it is of each of `own_types`.
    pub(crate) fn generalizations(&self, own_types: &[Ty]) -> TypeSet {
        // An enumeration counts its `BASED_ON` relatives, but not the relatives of those.
        let is_own = |ty: Ty| own_types.iter().any(|&own| self[own].base == ty);

        let mut found = TypeSet::default();
        let mut pending = own_types.to_vec();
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
                TypeKind::Enumeration(enumeration) if is_own(ty) => {
                    pending.extend(&enumeration.relatives);
                }
                _ => {}
            }
        }
        found
    }
}
