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

/// The upper bound `?`.
pub(super) const UNBOUNDED: i64 = i64::MAX;

/// How many elements an aggregate may have.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sizes {
    pub least: i64,
    pub most: i64,
}

impl Sizes {
    pub const ANY: Self = Self {
        least: 0,
        most: UNBOUNDED,
    };

    pub fn exactly(size: i64) -> Self {
        Self {
            least: size,
            most: size,
        }
    }
}

/// What a rule can see of an aggregate's kind.
#[derive(PartialEq)]
pub(crate) struct Indexing {
    /// `None` if it is computed.
    first_index: Option<i64>,
    /// Whether `=` minds the order of the elements.
    is_ordered: bool,
}

/// The defined types among a select's members, at any depth.
#[derive(Default)]
pub(super) struct DefinedMembers {
    /// Those whose name Part 21 writes before a value, as in `LENGTH_MEASURE(1.5)`.
    pub keywords: Vec<TypeId>,
    /// The plainly nested selects, which add no keyword.
    pub nested_selects: Vec<TypeId>,
}

/// Limits the work on constants, which may refer to one another to any depth.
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

    /// Whether it is a select, or renames one.
    pub fn is_select(&self, ty: TypeId) -> bool {
        self.is_plain_select(self.closure.fundamental(ty))
    }

    /// Whether it is itself declared as a select.
    pub fn is_plain_select(&self, ty: TypeId) -> bool {
        matches!(self[ty].underlying, Underlying::Select(_))
    }

    /// Of a select, or of a type that renames one.
    pub fn select_leaves(&self, ty: TypeId) -> Vec<NamedType> {
        self.closure.select_leaves(self.closure.fundamental(ty))
    }

    pub fn element<'t>(&'t self, ty: &'t Type) -> Option<&'t Type> {
        match self.shape(ty) {
            Shape::Plain(Type::Aggregate(aggregate)) => Some(&aggregate.element),
            _ => None,
        }
    }

    /// The entities whose instances are values of the type.
    pub fn entities_in(&self, ty: &Type) -> Vec<EntityId> {
        let leaves = match self.shape(ty) {
            Shape::Plain(&Type::Entity(entity)) => return vec![entity],
            Shape::Select(select) => self.closure.select_leaves(select),
            _ => return Vec::new(),
        };
        leaves
            .into_iter()
            .filter_map(|leaf| match leaf {
                NamedType::Entity(entity) => Some(entity),
                NamedType::Defined(_) => None,
            })
            .collect()
    }

    /// Empty unless the type is a select.
    pub(super) fn defined_members(&self, ty: &Type) -> DefinedMembers {
        let mut found = DefinedMembers::default();
        let Shape::Select(select) = self.shape(ty) else {
            return found;
        };
        let mut pending = vec![select];
        let mut seen = FxHashSet::from_iter([select]);
        while let Some(select) = pending.pop() {
            for member in self.closure.select_members(select) {
                let NamedType::Defined(member) = member else {
                    continue;
                };
                if !seen.insert(member) {
                    continue;
                }
                if self.is_plain_select(member) {
                    found.nested_selects.push(member);
                    pending.push(member);
                } else {
                    found.keywords.push(member);
                }
            }
        }
        found
    }

    /// The values that Part 21 writes between full stops, if the type has such values.
    pub(super) fn items_in(&self, shape: Shape) -> Option<Vec<String>> {
        let names = match shape {
            Shape::Plain(Type::Boolean) => vec!["t", "f"],
            Shape::Plain(Type::Logical) => vec!["t", "f", "u"],
            Shape::Enumeration(id) => {
                let items = self.closure.enumeration_items(id);
                items.iter().map(|item| item.name.as_str()).collect()
            }
            _ => return None,
        };
        Some(names.into_iter().map(str::to_ascii_uppercase).collect())
    }

    /// The value of an expression of literals and constants.
    pub fn integer(&self, expr: &Expr) -> Option<i64> {
        let mut steps_left = FOLDING_STEPS;
        self.fold(expr, &mut steps_left)
    }

    fn fold(&self, expr: &Expr, steps_left: &mut u32) -> Option<i64> {
        *steps_left = steps_left.checked_sub(1)?;
        match &expr.kind {
            ExprKind::Integer(integer) => Some(*integer),
            ExprKind::Constant(id) => self.fold(&self[*id].value, steps_left),
            ExprKind::Unary(UnaryOp::Minus, operand) => {
                self.fold(operand, steps_left)?.checked_neg()
            }
            ExprKind::Chain(first, rest) => {
                let mut value = self.fold(first, steps_left)?;
                for (operator, operand) in rest {
                    let operand = self.fold(operand, steps_left)?;
                    value = match operator {
                        BinaryOp::Add => value.checked_add(operand)?,
                        BinaryOp::Subtract => value.checked_sub(operand)?,
                        BinaryOp::Multiply => value.checked_mul(operand)?,
                        _ => return None,
                    };
                }
                Some(value)
            }
            _ => None,
        }
    }

    /// The value of an upper bound, which may be `?`.
    pub(super) fn limit(&self, expr: &Expr) -> Option<i64> {
        match expr.kind {
            ExprKind::Indeterminate => Some(UNBOUNDED),
            _ => self.integer(expr),
        }
    }

    /// `None` if the bounds are computed, and so may differ from instance to instance.
    pub(super) fn sizes(&self, aggregate: &AggregateType) -> Option<Sizes> {
        let Some((lower, upper)) = &aggregate.bounds else {
            return Some(Sizes::ANY);
        };
        let lower = self.integer(lower)?;
        let upper = self.limit(upper)?;
        // The bounds of an array are those of its indices (8.2.1).
        if aggregate.kind == AggregateKind::Array {
            let length = upper.saturating_sub(lower).saturating_add(1);
            return Some(Sizes::exactly(length));
        }
        Some(Sizes {
            least: lower,
            most: upper,
        })
    }

    /// `None` unless the type is an aggregate.
    pub fn indexing(&self, ty: &Type) -> Option<Indexing> {
        let Shape::Plain(Type::Aggregate(aggregate)) = self.shape(ty) else {
            return None;
        };
        Some(match (aggregate.kind, &aggregate.bounds) {
            (AggregateKind::Array, Some((lower, _))) => Indexing {
                first_index: self.integer(lower),
                is_ordered: true,
            },
            (kind, _) => Indexing {
                first_index: Some(1),
                is_ordered: kind == AggregateKind::List,
            },
        })
    }
}
