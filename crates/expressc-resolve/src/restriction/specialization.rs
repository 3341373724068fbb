//! Whether one data type is the same as another, or a more constrained form of it (9.2.7).
//!
//! `SET [1:3] OF INTEGER` specializes `BAG OF NUMBER`: the kind, the bounds and the elements are each at least as
//! narrow. A bound or width that does not fold to a number is taken to fit.

use rustc_hash::FxHashSet;

use super::Inspector;
use super::compatibility::ELEMENT_DEPTH;
use super::data_type::Bounds;
use super::fold::fold_integer;
use crate::ir::{
    AggregateKind, AggregateType, EntityId, Expr, Leaf, NamedType, Type, TypeId, Underlying, Width,
};

/// Why a type is no specialization, as the end of a sentence.
pub(super) type Widening = String;

impl Inspector<'_, '_> {
    pub(super) fn specializes(&mut self, new: &Type, old: &Type) -> Result<(), Widening> {
        self.specializes_within(new, old, ELEMENT_DEPTH)
    }

    fn specializes_within(&mut self, new: &Type, old: &Type, depth: u32) -> Result<(), Widening> {
        let is_unknown = |ty: &Type| self.env.expand(ty.ty()).as_leaf() == Some(Leaf::Unknown);
        if depth == 0 || is_unknown(new) || is_unknown(old) {
            return Ok(());
        }
        match new {
            Type::Defined(id) => self.defined_type_specializes(*id, old, depth),
            _ => self.unnamed_type_specializes(new, old, depth),
        }
    }

    /// A defined type specializes its underlying type, and a SELECT whatever all its members specialize.
    fn defined_type_specializes(
        &mut self,
        new: TypeId,
        old: &Type,
        depth: u32,
    ) -> Result<(), Widening> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![new];
        while let Some(id) = pending.pop() {
            if !seen.insert(id) || self.is_named_by(id, old) {
                continue;
            }
            match &self.library[id].underlying {
                Underlying::Type(Type::Defined(renamed)) => pending.push(*renamed),
                Underlying::Type(Type::Aggregate(aggregate))
                    if self.narrows_named_aggregate(aggregate, old, depth) => {}
                Underlying::Type(underlying) => {
                    if matches!(old, Type::Defined(_)) && !matches!(underlying, Type::Generic(_)) {
                        return Err(self.is_wider(&Type::Defined(new), old));
                    }
                    self.specializes_within(underlying, old, depth)?;
                }
                Underlying::Enumeration(enumeration) => match enumeration.based_on {
                    Some(base) => pending.push(base),
                    None => return Err(self.is_wider(&Type::Defined(new), old)),
                },
                Underlying::Select(select)
                    if self.extends(id, old) || select.members.is_empty() => {}
                Underlying::Select(select) => {
                    for &member in &select.members {
                        match member {
                            NamedType::Defined(member) => pending.push(member),
                            NamedType::Entity(member) => {
                                self.specializes_within(&Type::Entity(member), old, depth)?
                            }
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether `old` names an aggregate type, itself or as a member of a SELECT, that `new` specializes.
    ///
    /// 9.2.7 does not say that one named list can narrow another, but no value is lost, and ISO's schemas rely on it.
    fn narrows_named_aggregate(&mut self, new: &AggregateType, old: &Type, depth: u32) -> bool {
        let Type::Defined(old) = *old else {
            return false;
        };
        let library = self.library;
        for &candidate in &self.members(old).types {
            if let Underlying::Type(Type::Aggregate(named)) = &library[candidate].underlying
                && library[candidate].where_rules.is_empty()
                && self
                    .aggregate_specializes(new, named, depth.div_ceil(2))
                    .is_ok()
            {
                return true;
            }
        }
        false
    }

    /// Whether `old` is that defined type, or a SELECT that has it as a member or may get it.
    fn is_named_by(&mut self, id: TypeId, old: &Type) -> bool {
        if matches!(old, Type::Defined(old) if *old == id) {
            return true;
        }
        let Some(Leaf::Select(select)) = self.env.expand(old.ty()).as_leaf() else {
            return false;
        };
        let members = self.members(select);
        members.is_open || members.types.contains(&id)
    }

    /// Whether `old` is on the `BASED_ON` chain of a SELECT.
    fn extends(&self, select: TypeId, old: &Type) -> bool {
        let mut chain =
            std::iter::successors(Some(select), |id| self.env.types[id.index()].based_on);
        chain.any(|base| matches!(old, Type::Defined(old) if *old == base))
    }

    fn unnamed_type_specializes(
        &mut self,
        new: &Type,
        old: &Type,
        depth: u32,
    ) -> Result<(), Widening> {
        let is_narrower = match (new, old) {
            (Type::Aggregate(new), Type::Aggregate(old)) => {
                return self.aggregate_specializes(new, old, depth);
            }
            (Type::String(new), Type::String(old)) | (Type::Binary(new), Type::Binary(old)) => {
                return self.width_specializes(new.as_deref(), old.as_deref());
            }
            (Type::Real(new), Type::Real(old)) => {
                if self.exceeds(new.as_deref(), old.as_deref()) {
                    return Err("it allows a higher precision".to_owned());
                }
                true
            }
            (Type::Boolean, Type::Boolean | Type::Logical)
            | (Type::Logical, Type::Logical)
            | (Type::Integer, Type::Integer | Type::Real(_) | Type::Number)
            | (Type::Real(_) | Type::Number, Type::Number)
            | (Type::Entity(_) | Type::GenericEntity(_), Type::GenericEntity(_)) => true,
            (Type::Aggregate(new), _) => self.narrows_named_aggregate(new, old, depth),
            (Type::Entity(new), _) => self.entity_specializes(*new, old),
            _ => false,
        };
        if is_narrower {
            Ok(())
        } else {
            Err(self.is_wider(new, old))
        }
    }

    pub(super) fn entity_specializes(&mut self, new: EntityId, old: &Type) -> bool {
        if self.is_incomplete(new) {
            return true;
        }
        match self.env.expand(old.ty()).as_leaf() {
            Some(Leaf::Entity(old)) => self.env.is_a(new, old),
            Some(Leaf::Select(select)) => {
                let members = self.members(select);
                let lineage = &self.library[new].lineage;
                members.is_open
                    || lineage
                        .iter()
                        .any(|entity| members.entities.contains(entity))
            }
            _ => false,
        }
    }

    fn aggregate_specializes(
        &mut self,
        new: &AggregateType,
        old: &AggregateType,
        depth: u32,
    ) -> Result<(), Widening> {
        let is_same_kind = new.kind == old.kind
            || old.kind == AggregateKind::Any
            || (new.kind == AggregateKind::Set && old.kind == AggregateKind::Bag);
        if !is_same_kind {
            let new = self.env.describe(new.element.ty().inside(new.kind));
            let old = self.env.describe(old.element.ty().inside(old.kind));
            return Err(format!("{new} is no specialization of {old}"));
        }
        if old.kind != AggregateKind::Any {
            self.constraints_are_kept(new, old)?;
        }
        self.specializes_within(&new.element, &old.element, depth - 1)
    }

    fn constraints_are_kept(
        &self,
        new: &AggregateType,
        old: &AggregateType,
    ) -> Result<(), Widening> {
        if old.unique && !new.unique {
            return Err("its elements are no longer UNIQUE".to_owned());
        }
        if new.optional && !old.optional {
            return Err("its elements become OPTIONAL".to_owned());
        }
        let new_bounds = Bounds::of(self.library, new);
        let old_bounds = Bounds::of(self.library, old);
        if old.kind == AggregateKind::Array {
            if new_bounds.differ_from(old_bounds) {
                return Err("an ARRAY must keep its bounds".to_owned());
            }
        } else if new_bounds.are_wider_than(old_bounds) {
            return Err("its bounds are wider".to_owned());
        }
        Ok(())
    }

    fn width_specializes(&self, new: Option<&Width>, old: Option<&Width>) -> Result<(), Widening> {
        let Some(old) = old else {
            return Ok(());
        };
        let new_width = new.map(|new| &new.width);
        if self.exceeds(new_width, Some(&old.width)) {
            return Err("it allows a greater width".to_owned());
        }
        let stays_fixed =
            new.is_some_and(|new| new.fixed) && !self.exceeds(Some(&old.width), new_width);
        if old.fixed && !stays_fixed {
            return Err("a FIXED width must stay as it is".to_owned());
        }
        Ok(())
    }

    /// Compares two widths or precisions, where `None` is no limit.
    fn exceeds(&self, first: Option<&Expr>, second: Option<&Expr>) -> bool {
        match (first, second) {
            (_, None) => false,
            (None, Some(_)) => true,
            (Some(first), Some(second)) => {
                let first = fold_integer(self.library, first);
                let second = fold_integer(self.library, second);
                first
                    .zip(second)
                    .is_some_and(|(first, second)| first > second)
            }
        }
    }

    fn is_wider(&self, new: &Type, old: &Type) -> Widening {
        let new = self.env.describe(new.ty());
        let old = self.env.describe(old.ty());
        format!("{new} is no specialization of {old}")
    }
}
