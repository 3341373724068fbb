//! The values that a type has in one edition.

use expressc_resolve::ir::{
    AggregateKind, AggregateType, BinaryOp, EntityId, Expr, ExprKind, NamedType, Type, TypeId,
    UnaryOp, Underlying,
};
use rustc_hash::FxHashSet;

use crate::side::Side;

/// A type with its renamings seen through.
#[derive(Clone, Copy)]
pub(super) enum Shape<'t> {
    Plain(&'t Type),
    Enumeration(TypeId),
    Select(TypeId),
}

/// Constants may refer to one another to any depth.
const FOLDING_STEPS: u32 = 1000;

impl Side<'_> {
    pub(super) fn shape<'t>(&'t self, ty: &'t Type) -> Shape<'t> {
        let Type::Defined(id) = *ty else {
            return Shape::Plain(ty);
        };
        let id = self.closure.fundamental(id);
        match &self[id].underlying {
            Underlying::Type(ty) => Shape::Plain(ty),
            Underlying::Enumeration(_) => Shape::Enumeration(id),
            Underlying::Select(_) => Shape::Select(id),
        }
    }

    pub fn is_select(&self, ty: TypeId) -> bool {
        matches!(
            self[self.closure.fundamental(ty)].underlying,
            Underlying::Select(_)
        )
    }

    pub fn element<'t>(&'t self, ty: &'t Type) -> Option<&'t Type> {
        if let Shape::Plain(Type::Aggregate(aggregate)) = self.shape(ty) {
            Some(&aggregate.element)
        } else {
            None
        }
    }

    /// The entities whose instances are values of the type.
    pub fn entities_in(&self, ty: &Type) -> Vec<EntityId> {
        let entity = |leaf| {
            if let NamedType::Entity(entity) = leaf {
                Some(entity)
            } else {
                None
            }
        };
        match self.shape(ty) {
            Shape::Plain(&Type::Entity(entity)) => vec![entity],
            Shape::Select(select) => self
                .closure
                .select_leaves(select)
                .into_iter()
                .filter_map(entity)
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The types that a value of the select may name as its keyword, and the plainly nested selects, which add none.
    pub(super) fn keywords_in(&self, ty: &Type) -> (Vec<TypeId>, Vec<TypeId>) {
        let Shape::Select(select) = self.shape(ty) else {
            return Default::default();
        };
        let (mut keywords, mut nested, mut pending) = (Vec::new(), Vec::new(), vec![select]);
        let mut seen = FxHashSet::from_iter([select]);
        while let Some(next) = pending.pop() {
            for member in self.closure.select_members(next) {
                match member {
                    NamedType::Defined(id) if !seen.insert(id) => {}
                    NamedType::Defined(id)
                        if matches!(self[id].underlying, Underlying::Select(_)) =>
                    {
                        nested.push(id);
                        pending.push(id);
                    }
                    NamedType::Defined(id) => keywords.push(id),
                    NamedType::Entity(_) => {}
                }
            }
        }
        (keywords, nested)
    }

    /// What Part 21 writes between full stops.
    pub(super) fn items_in(&self, shape: Shape) -> Option<Vec<String>> {
        let names = match shape {
            Shape::Plain(Type::Boolean) => vec!["t", "f"],
            Shape::Plain(Type::Logical) => vec!["t", "f", "u"],
            Shape::Enumeration(id) => self
                .closure
                .enumeration_items(id)
                .iter()
                .map(|item| &*item.name)
                .collect(),
            _ => return None,
        };
        Some(names.into_iter().map(str::to_ascii_uppercase).collect())
    }

    /// The value of an expression of literals and constants.
    pub fn integer(&self, expr: &Expr) -> Option<i64> {
        self.fold(expr, &mut { FOLDING_STEPS })
    }

    fn fold(&self, expr: &Expr, steps: &mut u32) -> Option<i64> {
        *steps = steps.checked_sub(1)?;
        match &expr.kind {
            ExprKind::Integer(integer) => Some(*integer),
            ExprKind::Constant(id) => self.fold(&self[*id].value, steps),
            ExprKind::Unary(UnaryOp::Minus, operand) => self.fold(operand, steps)?.checked_neg(),
            ExprKind::Chain(first, rest) => {
                rest.iter()
                    .try_fold(
                        self.fold(first, steps)?,
                        |left, (operator, right)| match operator {
                            BinaryOp::Add => left.checked_add(self.fold(right, steps)?),
                            BinaryOp::Subtract => left.checked_sub(self.fold(right, steps)?),
                            BinaryOp::Multiply => left.checked_mul(self.fold(right, steps)?),
                            _ => None,
                        },
                    )
            }
            _ => None,
        }
    }

    /// An upper bound, with `i64::MAX` for `?`.
    pub(super) fn limit(&self, expr: &Expr) -> Option<i64> {
        if matches!(expr.kind, ExprKind::Indeterminate) {
            Some(i64::MAX)
        } else {
            self.integer(expr)
        }
    }

    /// The least and the greatest number of elements, if they are the same in every instance.
    pub(super) fn sizes(&self, aggregate: &AggregateType) -> Option<(i64, i64)> {
        let Some((lower, upper)) = &aggregate.bounds else {
            return Some((0, i64::MAX));
        };
        let (lower, upper) = (self.integer(lower)?, self.limit(upper)?);
        let length = upper.saturating_sub(lower).saturating_add(1);
        Some(if aggregate.kind == AggregateKind::Array {
            (length, length)
        } else {
            (lower, upper)
        })
    }

    /// The index of the first element, and whether `=` minds their order: what a rule sees of an aggregate's kind.
    pub fn indexing(&self, ty: &Type) -> Option<(Option<i64>, bool)> {
        let Shape::Plain(Type::Aggregate(aggregate)) = self.shape(ty) else {
            return None;
        };
        Some(match (aggregate.kind, &aggregate.bounds) {
            (AggregateKind::Array, Some((lower, _))) => (self.integer(lower), true),
            (kind, _) => (Some(1), kind == AggregateKind::List),
        })
    }
}
