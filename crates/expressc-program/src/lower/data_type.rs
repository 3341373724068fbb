//! Types as numbers, and the conversion of a value to a declared type.

use super::{Frame, Lowering};
use crate::{Node, Op, Operator, Origin, Step, Ty};
use expressc_resolve::ir::{
    AggregateKind, AggregateType, AttributeKind, EntityId, Expr, ExprKind, Item, Library, Type,
    TypeId, UnaryOp, Underlying, VariableId, Width,
};

impl Lowering<'_, '_> {
    pub fn number_attribute_types(&mut self, entity: EntityId) {
        let library = self.library;
        for &id in &library[entity].attributes {
            // A derivation's routine computes the bounds of its own result.
            let owner = match library[id].kind {
                AttributeKind::Derived(_) => None,
                _ => Some(entity.into()),
            };
            let ty = self.ty(&library[id].ty, owner);
            self.numbers.set_attribute_type(id, ty);
        }
    }

    /// Numbers every type and enumeration item that any routine could ask for.
    pub fn number_all(&mut self) {
        let library = self.library;
        let of_variables = library.variables.iter().map(|variable| &variable.ty);
        let of_constants = library.constants.iter().map(|constant| &constant.ty);
        let of_results = library
            .algorithms
            .iter()
            .filter_map(|algorithm| algorithm.result.as_ref());
        for ty in of_variables.chain(of_constants).chain(of_results) {
            self.ty(ty, None);
        }
        for ty in &library.types {
            if let Underlying::Enumeration(enumeration) = &ty.underlying {
                for item in &enumeration.items {
                    self.numbers.item(&item.name);
                }
            }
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
            Type::Aggregate(aggregate) => return self.aggregate(aggregate, owner),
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

    fn aggregate(&mut self, aggregate: &AggregateType, owner: Option<Item>) -> Ty {
        let kind = match aggregate.kind {
            AggregateKind::Array => "ARRAY",
            AggregateKind::Bag => "BAG",
            AggregateKind::List => "LIST",
            AggregateKind::Set => "SET",
            AggregateKind::Any => "AGGREGATE",
        };
        let bounds = match &aggregate.bounds {
            Some((lower, upper)) => {
                let lower = self.bound(lower, owner);
                let upper = self.bound(upper, owner);
                format!("{lower} {upper}")
            }
            None => "? ?".to_owned(),
        };
        let element = self.ty(&aggregate.element, owner);
        let mut line = format!("{} {bounds} {}", kind.to_ascii_lowercase(), element.0);
        if aggregate.optional {
            line.push_str(" optional");
        }
        if aggregate.unique {
            line.push_str(" unique");
        }
        self.numbers.anonymous(line, kind, Some(element))
    }

    /// A STRING or a BINARY with a width.
    fn limited(&mut self, kind: &'static str, width: &Width, owner: Option<Item>) -> Ty {
        let limit = self.bound(&width.width, owner);
        let mut line = format!("{} {limit}", kind.to_ascii_lowercase());
        if width.fixed {
            line.push_str(" fixed");
        }
        self.numbers.anonymous(line, kind, None)
    }

    /// As the table writes it: a number, `?`, or `@` and the body that computes it.
    fn bound(&mut self, bound: &Expr, owner: Option<Item>) -> String {
        match (classify(self.library, bound), owner) {
            (Bound::Fixed(number), _) => number.to_string(),
            (Bound::Computed, Some(owner)) => {
                let routine = self.expression_routine(bound, None);
                let body = self.push_body(Origin::Bound(owner, bound.span), routine);
                format!("@{body}")
            }
            _ => "?".to_owned(),
        }
    }
}

/// Where its chain of renamings ends.
fn fundamental(library: &Library, mut ty: TypeId) -> TypeId {
    while let Underlying::Type(Type::Defined(next)) = library[ty].underlying {
        ty = next;
    }
    ty
}

#[derive(PartialEq, Eq)]
enum Bound {
    Open,
    Fixed(i64),
    Computed,
}

fn classify(library: &Library, bound: &Expr) -> Bound {
    match &bound.kind {
        ExprKind::Indeterminate => Bound::Open,
        ExprKind::Integer(number) => Bound::Fixed(*number),
        ExprKind::Unary(UnaryOp::Minus, operand) => match classify(library, operand) {
            Bound::Fixed(number) => number.checked_neg().map_or(Bound::Computed, Bound::Fixed),
            _ => Bound::Computed,
        },
        ExprKind::Constant(id) => match library[*id].value.kind {
            ExprKind::Integer(number) => Bound::Fixed(number),
            _ => Bound::Computed,
        },
        _ => Bound::Computed,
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
        match &self.library()[fundamental(self.library(), *defined)].underlying {
            Underlying::Type(ty) => Some(ty),
            _ => None,
        }
    }

    pub(super) fn is_aggregate(&self, ty: &Type) -> bool {
        match self.fundamental(ty) {
            Some(Type::Aggregate(aggregate)) => aggregate.kind != AggregateKind::Any,
            _ => false,
        }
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
        let (lower, upper) = aggregate.bounds.as_ref()?;
        if aggregate.kind != AggregateKind::Array || !self.is_computed(lower) {
            return None;
        }
        let mut value = self.read_variable(variable, lower.span);
        let slot = value.as_local()?;
        value.wrap(
            Operator::Bounded,
            [self.expression(lower), self.expression(upper)],
        );
        Some(Step::Assign(slot, value))
    }

    fn is_computed(&self, bound: &Expr) -> bool {
        classify(self.library(), bound) == Bound::Computed
    }

    /// The value as a variable of that type holds it.
    pub(super) fn coerced(&mut self, mut value: Node, ty: &Type) -> Node {
        // Or `x : REAL := 1` would go on to overflow as an integer.
        if let (&Op::Integer(integer), Some(Type::Real(_))) = (&value.op, self.fundamental(ty)) {
            value.op = Op::Real(integer as f64);
        }
        if !self.changes_values(ty) || matches!(value.op, Op::Unset) {
            return value;
        }
        value.wrap(Operator::Coerce(self.lowering.ty(ty, None)), []);
        if let Type::Aggregate(aggregate) = ty
            && let Some((lower, upper)) = &aggregate.bounds
            && (self.is_computed(lower) || self.is_computed(upper))
        {
            value.wrap(
                Operator::Bounded,
                [self.expression(lower), self.expression(upper)],
            );
        }
        value
    }

    /// Only aggregates, and defined types other than selects, give a value their type.
    fn changes_values(&self, ty: &Type) -> bool {
        let Type::Defined(id) = ty else {
            return self.is_aggregate(ty);
        };
        let fundamental = fundamental(self.library(), *id);
        !matches!(
            self.library()[fundamental].underlying,
            Underlying::Select(_)
        )
    }
}
