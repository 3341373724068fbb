//! Finds two demands on one attribute that cannot both be met.
//!
//! ```text
//! ENTITY plate; width : REAL; WHERE width >= 10.0; END_ENTITY;
//! ENTITY strip SUBTYPE OF (plate); WHERE (width < 5.0) AND …; END_ENTITY;
//! ```
//!
//! A *demand* is a comparison with a literal, or an EXISTS, that must not be FALSE for its rule to hold. Declarations
//! make demands too: an attribute exists unless it is OPTIONAL, keeps its bounds, and meets the rules of its type.
//! A comparison with `?` is UNKNOWN, which violates no rule (9.2.2.2). So comparisons count only for an attribute
//! that must exist.

use std::collections::BTreeMap;

use expressc_resolve::ir::{
    AggregateKind, AttributeId, AttributeKind, BinaryOp, Builtin, EntityId, Expr, ExprKind,
    Library, Span, Type, UnaryOp, Underlying,
};

use super::Reason;

/// Each demand is compared with each other one, so only this many of an attribute are.
const COMPARED: usize = 64;

/// Up to here, a float tells all integers apart.
const EXACT_INTEGERS: u64 = 1 << f64::MANTISSA_DIGITS;

#[derive(Clone, Copy, PartialEq)]
enum Literal<'l> {
    Number(f64),
    /// A string or an enumeration item.
    Word(&'l str),
    Truth(bool),
}

#[derive(Clone, Copy, PartialEq)]
enum Demand<'l> {
    Exists(bool),
    Value(BinaryOp, Literal<'l>),
    Size(BinaryOp, Literal<'l>),
}

struct Demands<'l> {
    library: &'l Library,
    /// By the first declaration of each attribute, with the rules and declarations that make them.
    by_attribute: BTreeMap<AttributeId, Vec<(Demand<'l>, Span)>>,
    /// A rule that is FALSE as it stands.
    false_rule: Option<Span>,
}

/// The rule that is being read.
#[derive(Clone, Copy)]
struct Origin {
    span: Span,
    /// The attribute that SELF stands for, in the rule of a defined type.
    this: Option<AttributeId>,
}

pub(super) fn contradiction(library: &Library, entity: EntityId) -> Option<Reason> {
    let demands = Demands::of(library, entity);
    if let Some(span) = demands.false_rule {
        return Some(Reason {
            message: "one of its rules is always FALSE".to_owned(),
            places: vec![(span, "this rule")],
        });
    }
    for (&attribute, demands) in &demands.by_attribute {
        if let Some([first, second]) = conflict(demands) {
            let places = if first == second {
                vec![(first, "this contradicts itself")]
            } else {
                vec![(first, "this"), (second, "contradicts this")]
            };
            let message = format!(
                "what is asked of `{}` cannot be met",
                library[attribute].name
            );
            return Some(Reason { message, places });
        }
    }
    None
}

impl<'l> Demands<'l> {
    fn of(library: &'l Library, entity: EntityId) -> Self {
        let mut demands = Demands {
            library,
            by_attribute: BTreeMap::new(),
            false_rule: None,
        };
        let lineage = library[entity].lineage.iter().map(|&each| &library[each]);
        for rule in lineage.clone().flat_map(|each| &each.where_rules) {
            let origin = Origin {
                span: rule.span,
                this: None,
            };
            demands.require(&rule.condition, true, origin);
        }
        let mut derived = Vec::new();
        for &id in lineage.flat_map(|each| &each.attributes) {
            let first = library[id].redeclares.unwrap_or(id);
            match library[id].kind {
                AttributeKind::Derived(_) => derived.push(first),
                AttributeKind::Explicit { optional: true } => demands.add_type(first, id),
                _ => {
                    demands.add(first, Demand::Exists(true), library[id].span);
                    demands.add_type(first, id);
                }
            }
        }
        // A derived value may be `?`, whatever was declared.
        for attribute in derived {
            demands.by_attribute.remove(&attribute);
        }
        demands
    }

    fn add(&mut self, attribute: AttributeId, demand: Demand<'l>, span: Span) {
        self.by_attribute
            .entry(attribute)
            .or_default()
            .push((demand, span));
    }

    fn add_type(&mut self, first: AttributeId, declaration: AttributeId) {
        let library = self.library;
        let mut ty = &library[declaration].ty;
        while let Type::Defined(id) = ty {
            for rule in &library[*id].where_rules {
                let origin = Origin {
                    span: rule.span,
                    this: Some(first),
                };
                self.require(&rule.condition, true, origin);
            }
            let Underlying::Type(underlying) = &library[*id].underlying else {
                return;
            };
            ty = underlying;
        }
        if let Type::Aggregate(aggregate) = ty
            && aggregate.kind != AggregateKind::Array
            && let Some((lower, upper)) = &aggregate.bounds
        {
            for (operator, bound) in [
                (BinaryOp::GreaterEqual, lower),
                (BinaryOp::LessEqual, upper),
            ] {
                if let Some(bound) = literal(bound) {
                    self.add(
                        first,
                        Demand::Size(operator, bound),
                        library[declaration].span,
                    );
                }
            }
        }
    }

    /// Adds what follows if `condition` must not be the opposite of `wanted`.
    fn require(&mut self, condition: &'l Expr, wanted: bool, origin: Origin) {
        let splitting = if wanted { BinaryOp::And } else { BinaryOp::Or };
        match &condition.kind {
            ExprKind::Logical(Some(truth)) if *truth != wanted && origin.this.is_none() => {
                self.false_rule = Some(origin.span);
            }
            ExprKind::Unary(UnaryOp::Not, operand) => self.require(operand, !wanted, origin),
            ExprKind::Chain(first, rest)
                if rest.iter().all(|(operator, _)| *operator == splitting) =>
            {
                self.require(first, wanted, origin);
                for (_, operand) in rest {
                    self.require(operand, wanted, origin);
                }
            }
            ExprKind::Chain(left, rest) if let [(operator, right)] = &rest[..] => {
                let operator = if wanted {
                    Some(*operator)
                } else {
                    negated(*operator)
                };
                if let Some(operator) = operator {
                    self.compare(left, operator, right, origin);
                }
            }
            ExprKind::Interval(operands, [lower, upper]) if wanted => {
                let [low, item, high] = &**operands;
                // With `?` for either bound, the whole interval is UNKNOWN (12.2.4).
                if literal(low).is_some() && literal(high).is_some() {
                    self.compare(low, *lower, item, origin);
                    self.compare(item, *upper, high, origin);
                }
            }
            // The rules of a type say nothing of an attribute without a value.
            ExprKind::Builtin(Builtin::Exists, arguments) if origin.this.is_none() => {
                if let Some(attribute) = attribute_in(&arguments[0], origin) {
                    self.add(attribute, Demand::Exists(wanted), origin.span);
                }
            }
            _ => {}
        }
    }

    fn compare(
        &mut self,
        left: &'l Expr,
        operator: BinaryOp,
        right: &'l Expr,
        origin: Origin,
    ) -> Option<()> {
        let (subject, operator, value) = match literal(right) {
            Some(value) => (left, operator, value),
            None => (right, mirrored(operator)?, literal(left)?),
        };
        let (operand, demand) = match &subject.kind {
            ExprKind::Builtin(Builtin::Sizeof, arguments) => {
                (&arguments[0], Demand::Size(operator, value))
            }
            _ => (subject, Demand::Value(operator, value)),
        };
        self.add(attribute_in(operand, origin)?, demand, origin.span);
        Some(())
    }
}

/// The attribute of this very instance that an expression is.
fn attribute_in(expr: &Expr, origin: Origin) -> Option<AttributeId> {
    match &expr.kind {
        ExprKind::This => origin.this,
        ExprKind::Attribute(owner, attribute) if origin.this.is_none() && is_self(owner) => {
            Some(*attribute)
        }
        _ => None,
    }
}

fn is_self(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::This => true,
        ExprKind::Group(operand, _) => is_self(operand),
        _ => false,
    }
}

fn literal(expr: &Expr) -> Option<Literal<'_>> {
    Some(match &expr.kind {
        ExprKind::Integer(number) if number.unsigned_abs() < EXACT_INTEGERS => {
            Literal::Number(*number as f64)
        }
        ExprKind::Real(number) => Literal::Number(*number),
        ExprKind::String(word) | ExprKind::Item(_, word) => Literal::Word(word),
        ExprKind::Logical(Some(truth)) => Literal::Truth(*truth),
        ExprKind::Unary(UnaryOp::Minus, operand) => match literal(operand)? {
            Literal::Number(number) => Literal::Number(-number),
            _ => return None,
        },
        _ => return None,
    })
}

fn negated(operator: BinaryOp) -> Option<BinaryOp> {
    Some(match operator {
        BinaryOp::Equal => BinaryOp::NotEqual,
        BinaryOp::NotEqual => BinaryOp::Equal,
        BinaryOp::Less => BinaryOp::GreaterEqual,
        BinaryOp::LessEqual => BinaryOp::Greater,
        BinaryOp::Greater => BinaryOp::LessEqual,
        BinaryOp::GreaterEqual => BinaryOp::Less,
        _ => return None,
    })
}

/// The comparison that says the same with its operands swapped.
fn mirrored(operator: BinaryOp) -> Option<BinaryOp> {
    Some(match operator {
        BinaryOp::Equal | BinaryOp::NotEqual => operator,
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessEqual => BinaryOp::GreaterEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterEqual => BinaryOp::LessEqual,
        _ => return None,
    })
}

/// Where two demands are made that exclude each other.
fn conflict(demands: &[(Demand, Span)]) -> Option<[Span; 2]> {
    if !demands
        .iter()
        .any(|(demand, _)| *demand == Demand::Exists(true))
    {
        return None;
    }
    let demands = &demands[..demands.len().min(COMPARED)];
    for &(first, first_place) in demands {
        for &(second, second_place) in demands {
            if excludes(first, second) {
                return Some([first_place, second_place]);
            }
        }
    }
    None
}

/// Each pair is tried in both orders, so this knows only one.
fn excludes(first: Demand, second: Demand) -> bool {
    use BinaryOp::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
    let (first, second) = match (first, second) {
        (Demand::Exists(first), Demand::Exists(second)) => return first != second,
        (Demand::Value(a, x), Demand::Value(b, y)) | (Demand::Size(a, x), Demand::Size(b, y)) => {
            ((a, x), (b, y))
        }
        _ => return false,
    };
    match (first, second) {
        ((Equal, x), (Equal, y)) => x != y,
        ((Equal, x), (NotEqual, y)) => x == y,
        ((from, Literal::Number(low)), (to, Literal::Number(high))) => match (from, to) {
            (GreaterEqual | Equal, LessEqual | Equal) => low > high,
            (Greater | GreaterEqual | Equal, Less | LessEqual | Equal) => low >= high,
            _ => false,
        },
        _ => false,
    }
}
