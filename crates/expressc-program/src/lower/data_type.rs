//! Types as numbers, and the conversion of a value to a declared type.

use super::{Frame, Lowering};
use crate::{Node, Op, Operator, Origin, Step, Ty};
use expressc_resolve::ir::{
    AggregateKind, AttributeKind, EntityId, Expr, ExprKind, Item, Library, Type, UnaryOp,
    Underlying, VariableId, Width,
};

impl Lowering<'_, '_> {
    pub fn number_attribute_types(&mut self, entity: EntityId) {
        let library = self.closure.library;
        for &id in &library[entity].attributes {
            let owner =
                (!matches!(library[id].kind, AttributeKind::Derived(_))).then_some(entity.into());
            let ty = self.ty(&library[id].ty, owner);
            self.numbers.attribute_types.insert(id, ty);
        }
    }

    /// A type of values in a file. The runtime computes its bounds.
    pub fn stored_type(&mut self, ty: &Type, owner: Item) -> Ty {
        self.ty(ty, Some(owner))
    }

    /// Without an `owner`, bounds that need computing are left open.
    pub(super) fn ty(&mut self, ty: &Type, owner: Option<Item>) -> Ty {
        let name = match ty {
            Type::Entity(entity) => return self.numbers.ty(*entity),
            Type::Defined(defined) => return self.numbers.ty(*defined),
            Type::String(Some(width)) => return self.limited("STRING", width, owner),
            Type::Binary(Some(width)) => return self.limited("BINARY", width, owner),
            Type::Aggregate(aggregate) => {
                let kind = match aggregate.kind {
                    AggregateKind::Array => "ARRAY",
                    AggregateKind::Bag => "BAG",
                    AggregateKind::List => "LIST",
                    AggregateKind::Set => "SET",
                    AggregateKind::Any => "AGGREGATE",
                };
                let bounds = match &aggregate.bounds {
                    Some((lower, upper)) => {
                        format!("{} {}", self.bound(lower, owner), self.bound(upper, owner))
                    }
                    None => "? ?".to_owned(),
                };
                let element = self.ty(&aggregate.element, owner);
                let (optional, unique) = (
                    if aggregate.optional { " optional" } else { "" },
                    if aggregate.unique { " unique" } else { "" },
                );
                let line = format!(
                    "{} {bounds} {}{optional}{unique}",
                    kind.to_ascii_lowercase(),
                    element.0
                );
                return self.numbers.anonymous(line, kind, Some(element));
            }
            Type::Boolean => "BOOLEAN",
            Type::Logical => "LOGICAL",
            Type::Integer => "INTEGER",
            Type::Number => "NUMBER",
            Type::Real(_) => "REAL",
            Type::String(None) => "STRING",
            Type::Binary(None) => "BINARY",
            Type::Generic(_) => "GENERIC",
            Type::GenericEntity(_) => "GENERIC_ENTITY",
        };
        Ty::built_in(name).unwrap_or(Ty::GENERIC)
    }

    fn limited(&mut self, kind: &'static str, width: &Width, owner: Option<Item>) -> Ty {
        let line = format!(
            "{} {}{}",
            kind.to_ascii_lowercase(),
            self.bound(&width.width, owner),
            if width.fixed { " fixed" } else { "" }
        );
        self.numbers.anonymous(line, kind, None)
    }

    fn bound(&mut self, bound: &Expr, owner: Option<Item>) -> String {
        match (literal_bound(self.closure.library, bound), owner) {
            (Some(Some(bound)), _) => bound.to_string(),
            (None, Some(owner)) => {
                let routine = self.expression_routine(bound, None);
                format!(
                    "@{}",
                    self.add_body(Origin::Bound(owner, bound.span), routine)
                )
            }
            _ => "?".to_owned(),
        }
    }
}

/// `Some(None)` for `?`.
fn literal_bound(library: &Library, bound: &Expr) -> Option<Option<i64>> {
    match &bound.kind {
        ExprKind::Indeterminate => Some(None),
        ExprKind::Integer(bound) => Some(Some(*bound)),
        ExprKind::Unary(UnaryOp::Minus, operand) => {
            Some(Some(literal_bound(library, operand)??.checked_neg()?))
        }
        ExprKind::Constant(id) if matches!(library[*id].value.kind, ExprKind::Integer(_)) => {
            literal_bound(library, &library[*id].value)
        }
        _ => None,
    }
}

impl<'l> Frame<'_, '_, 'l> {
    /// With renamings seen through; `None` for a select or an enumeration.
    fn fundamental<'t>(&self, ty: &'t Type) -> Option<&'t Type>
    where
        'l: 't,
    {
        let Type::Defined(defined) = ty else {
            return Some(ty);
        };
        match &self.library()[self.lowering.closure.fundamental(*defined)].underlying {
            Underlying::Type(ty) => Some(ty),
            _ => None,
        }
    }

    pub(super) fn is_aggregate(&self, ty: &Type) -> bool {
        matches!(self.fundamental(ty), Some(Type::Aggregate(aggregate)) if aggregate.kind != AggregateKind::Any)
    }

    pub(super) fn element_type<'t>(&self, ty: &'t Type) -> Option<&'t Type>
    where
        'l: 't,
    {
        if let Some(Type::Aggregate(aggregate)) = self.fundamental(ty) {
            Some(&aggregate.element)
        } else {
            None
        }
    }

    /// An array whose first index is computed, perhaps from other parameters, gets that on entry.
    pub(super) fn index_parameter(&mut self, variable: VariableId) -> Option<Step> {
        let Type::Aggregate(aggregate) = &self.library()[variable].ty else {
            return None;
        };
        let (lower, upper) = aggregate
            .bounds
            .as_ref()
            .filter(|_| aggregate.kind == AggregateKind::Array)?;
        let given = self.read_variable(variable, lower.span);
        let (Op::Local(slot), None) = (&given.op, literal_bound(self.library(), lower)) else {
            return None;
        };
        let operands = [
            given.clone(),
            self.expression(lower),
            self.expression(upper),
        ];
        Some(Step::Assign(
            *slot,
            Node::apply(Operator::Bounded, operands, lower.span),
        ))
    }

    /// Only aggregates and values of defined types change on the way into a variable.
    pub(super) fn coerced(&mut self, mut value: Node, ty: &Type) -> Node {
        // Or `x : REAL := 1` would go on to overflow as an integer.
        if let (&Op::Integer(integer), Some(Type::Real(_))) = (&value.op, self.fundamental(ty)) {
            value.op = Op::Real(integer as f64);
        }
        let changes = match ty {
            Type::Defined(id) => !matches!(
                self.library()[self.lowering.closure.fundamental(*id)].underlying,
                Underlying::Select(_)
            ),
            _ => self.is_aggregate(ty),
        };
        if !changes || matches!(value.op, Op::Unset) {
            return value;
        }
        let span = value.span;
        let value = Node::apply(Operator::Coerce(self.lowering.ty(ty, None)), [value], span);
        let bounds = if let Type::Aggregate(aggregate) = ty {
            aggregate.bounds.as_ref()
        } else {
            None
        };
        match bounds.filter(|(lower, upper)| {
            [lower, upper]
                .iter()
                .any(|bound| literal_bound(self.library(), bound).is_none())
        }) {
            Some((lower, upper)) => Node::apply(
                Operator::Bounded,
                [value, self.expression(lower), self.expression(upper)],
                span,
            ),
            None => value,
        }
    }
}
