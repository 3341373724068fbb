//! Whether one value can have two types. A SELECT can have a type if any of its members can.
//!
//! This is looser than the standard's type compatibility (12.11), which `restriction` checks: all aggregates are
//! alike here, and so are all entities that inheritance connects, since a complex instance can be of both.

use expressc_syntax::{Code, Diagnostic, Span};

use super::Checker;
use super::classes::Classes;
use crate::ir::{EntityId, Expr};
use crate::link::{Leaf, Ty};

/// Types may be recursive through aggregates, so elements are compared only this deep.
const ELEMENT_DEPTH: u32 = 8;

impl Checker<'_, '_> {
    pub(super) fn classes(&mut self, ty: Ty) -> Classes {
        let expanded = self.env.expand(ty);
        match expanded.as_leaf() {
            Some(Leaf::Select(id)) => self.domain(id).classes,
            _ => Classes::of(expanded),
        }
    }

    pub(super) fn can_be(&mut self, ty: Ty, classes: Classes) -> bool {
        self.classes(ty).intersects(classes)
    }

    pub(super) fn compatible(&mut self, mut first: Ty, mut second: Ty) -> bool {
        for _ in 0..ELEMENT_DEPTH {
            first = self.env.expand(first);
            second = self.env.expand(second);
            if first == second || is_generic(first) || is_generic(second) {
                return true;
            }
            if first.depth == 0 || second.depth == 0 {
                let classes = self.classes(second);
                return self.can_be(first, classes) && self.are_related(first, second);
            }
            first = first.element();
            second = second.element();
        }
        true
    }

    /// Of two expanded types with a class in common.
    fn are_related(&mut self, first: Ty, second: Ty) -> bool {
        let env = self.env;
        let (Some(first), Some(second)) = (first.as_leaf(), second.as_leaf()) else {
            return true;
        };
        match (first, second) {
            (Leaf::Entity(first), Leaf::Entity(second)) => {
                let first = &env.entities[first.index()];
                let second = &env.entities[second.index()];
                first.family == second.family || first.is_incomplete || second.is_incomplete
            }
            (Leaf::Entity(entity), Leaf::Select(select))
            | (Leaf::Select(select), Leaf::Entity(entity)) => {
                let entity = &env.entities[entity.index()];
                let domain = self.domain(select);
                domain.is_extensible
                    || domain.families.contains(&entity.family)
                    || entity.is_incomplete
            }
            (Leaf::Enumeration(first), Leaf::Enumeration(second)) => {
                let first = &env.types[first.index()];
                let second = &env.types[second.index()];
                first.base == second.base || first.is_incomplete || second.is_incomplete
            }
            _ => true,
        }
    }

    /// Whether an attribute of this type can refer to `entity`, also from inside aggregates.
    pub(super) fn can_refer_to(&mut self, mut ty: Ty, entity: EntityId) -> bool {
        for _ in 0..ELEMENT_DEPTH {
            ty = self.env.expand(ty.innermost());
        }
        self.can_be(ty, Classes::AGGREGATE) || self.compatible(ty, Ty::entity(entity))
    }

    /// Warns unless the value can be of one of the classes, and returns whether it can.
    pub(super) fn require(&mut self, value: &Expr, classes: Classes, role: &str) -> bool {
        if self.can_be(value.ty, classes) {
            return true;
        }
        let needed = classes.description();
        let found = self.env.describe(value.ty);
        self.mismatch(
            value.span,
            format!("{role} must be {needed}, but this is {found}"),
        );
        false
    }

    /// Published schemas have operands of the wrong type in code that never runs, so this is only a warning.
    #[cold]
    pub(super) fn mismatch(&mut self, span: Span, message: String) {
        self.diagnostics
            .push(Diagnostic::warning(Code::TypeMismatch, span, message));
    }
}

fn is_generic(ty: Ty) -> bool {
    ty.depth == 0 && (ty.is_inferred || ty.leaf == Leaf::Unknown)
}
