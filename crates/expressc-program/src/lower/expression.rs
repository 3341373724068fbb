//! Expressions as the runtime's operations.

use super::{Frame, SELF};
use crate::{Node, Op, Operator, Query};
use expressc_resolve::ir::{
    AlgorithmId, BinaryOp, Builtin, Expr, ExprKind, Span, Type, UnaryOp, VariableId,
};

/// A longer chain becomes a fold, so that nothing downstream recurses on its length.
const LONGEST_NESTED_CHAIN: usize = 6;

impl Frame<'_, '_, '_> {
    pub(super) fn expression(&mut self, expr: &Expr) -> Node {
        let span = expr.span;
        let op = match &expr.kind {
            ExprKind::Indeterminate => Op::Unset,
            ExprKind::Integer(integer) => Op::Integer(*integer),
            ExprKind::Real(real) => Op::Real(*real),
            ExprKind::String(text) => Op::String(text.clone()),
            ExprKind::Binary(bits) => Op::Binary(bits.clone()),
            ExprKind::Logical(logical) => Op::Logical(*logical),
            ExprKind::This => Op::Local(SELF),
            ExprKind::Variable(variable) => return self.read_variable(*variable, span),
            ExprKind::Constant(id) => {
                match (&self.library()[*id].ty, &self.library()[*id].value.kind) {
                    // Schemas build the strings of TYPEOF from such constants.
                    (Type::String(_), ExprKind::String(text)) => Op::String(text.clone()),
                    _ => Op::Constant(self.lowering.constant_bodies[id]),
                }
            }
            ExprKind::Item(ty, item) => Op::Item(
                self.lowering.numbers.ty(*ty),
                self.lowering.numbers.item(item),
            ),
            ExprKind::Population(entity) => Op::Instances(self.lowering.numbers.ty(*entity)),
            ExprKind::Attribute(operand, _) | ExprKind::AttributeNamed(operand, _) => {
                match self.attribute_operator(expr) {
                    Some(operator) => self.apply(operator, [&**operand]),
                    None => Op::Unset,
                }
            }
            ExprKind::Group(operand, entity) => self.apply(
                Operator::Group(self.lowering.numbers.ty(*entity)),
                [&**operand],
            ),
            ExprKind::Index(operand, index) => self.apply(Operator::Index, [&**operand, index]),
            ExprKind::Range(operands) => self.apply(Operator::Range, &**operands),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand),
            ExprKind::Chain(first, rest) => self.chain(first, rest).op,
            ExprKind::Interval(operands, operators) => self.apply(
                Operator::Interval(operators.map(|operator| operator == BinaryOp::LessEqual)),
                &**operands,
            ),
            ExprKind::Aggregate(elements) => self.initializer(elements, span).op,
            ExprKind::Query {
                variable,
                source,
                condition,
            } => {
                let source = self.expression(source);
                let variable = self.variable(*variable);
                Op::Query(Box::new(Query {
                    variable,
                    source,
                    condition: self.expression(condition),
                    enough: None,
                }))
            }
            ExprKind::Call(function, arguments) => self.call(*function, arguments, span),
            ExprKind::Builtin(builtin, arguments) => {
                self.apply(Operator::Builtin(*builtin), arguments)
            }
            ExprKind::Construct(entity, arguments) => self.apply(
                Operator::Construct(self.lowering.numbers.ty(*entity)),
                arguments,
            ),
            ExprKind::Fault(message) => Op::Fail(message.clone()),
        };
        Node { op, span }
    }

    fn apply<'e>(
        &mut self,
        operator: Operator,
        operands: impl IntoIterator<Item = &'e Expr>,
    ) -> Op {
        Op::Apply(
            operator,
            operands
                .into_iter()
                .map(|operand| self.expression(operand))
                .collect(),
        )
    }

    /// A local variable that is declared further down has no value yet.
    pub(super) fn read_variable(&self, variable: VariableId, span: Span) -> Node {
        let op = match self.places.get(&variable) {
            Some(place) => place.read(span).op,
            None if self
                .routine
                .slots
                .first()
                .is_none_or(|first| first != "self") =>
            {
                Op::Unset
            }
            None => Op::Fail(format!(
                "a declaration cannot use the variable {}",
                self.library()[variable].name
            )),
        };
        Node { op, span }
    }

    /// `None` if no entity of the closure has the attribute.
    pub(super) fn attribute_operator(&self, expr: &Expr) -> Option<Operator> {
        let like = |name: &str| {
            self.lowering
                .attribute_names
                .get(name)
                .map(|&(a, renaming)| Operator::AttributeLike(a, renaming))
        };
        match &expr.kind {
            ExprKind::Attribute(_, id) => match self.lowering.numbers.attribute(*id) {
                Some(attribute) => Some(Operator::Attribute(attribute)),
                None => like(&self.library()[*id].name.to_ascii_lowercase()),
            },
            ExprKind::AttributeNamed(_, name) => like(name),
            _ => None,
        }
    }

    fn unary(&mut self, operator: UnaryOp, operand: &Expr) -> Op {
        match (operator, &operand.kind) {
            (UnaryOp::Minus, ExprKind::Integer(integer @ 0..)) => Op::Integer(-integer),
            (UnaryOp::Minus, ExprKind::Real(real)) => Op::Real(-real),
            (UnaryOp::Minus, _) => self.apply(Operator::Negate, [operand]),
            (UnaryOp::Plus, _) => self.apply(Operator::Identity, [operand]),
            (UnaryOp::Not, _) => self.apply(Operator::Not, [operand]),
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) -> Node {
        let (mut result, mut pending) = (self.expression(first), Vec::new());
        for (operator, operand) in rest {
            let (operand, span) = (self.expression(operand), result.span.to(operand.span));
            match (binary_operator(*operator), &mut result.op, &operand.op) {
                (Some(Operator::Add), Op::String(text), Op::String(more)) if pending.is_empty() => {
                    text.push_str(more)
                }
                (Some(operator), ..) => pending.push((operator, vec![operand])),
                (None, ..) => {
                    let left = folded(result, std::mem::take(&mut pending));
                    result = connect(*operator == BinaryOp::And, left, operand, span);
                }
            }
            if pending.is_empty() {
                result.span = span;
            }
        }
        let mut result = folded(result, pending);
        stop_counting_early(&mut result);
        result
    }

    fn initializer(&mut self, elements: &[(Expr, Option<Expr>)], span: Span) -> Node {
        let (plain, rest) = elements.split_at(
            elements
                .iter()
                .take_while(|(_, count)| count.is_none())
                .count(),
        );
        let first = Node {
            op: self.apply(Operator::Aggregate, plain.iter().map(|element| &element.0)),
            span,
        };
        let mut repeated = |(element, count): &(Expr, Option<Expr>)| {
            let count = count.as_ref().map_or(
                Node {
                    op: Op::Integer(1),
                    span,
                },
                |count| self.expression(count),
            );
            (Operator::Repeated, vec![self.expression(element), count])
        };
        folded(first, rest.iter().map(&mut repeated).collect())
    }

    pub(super) fn call(&mut self, id: AlgorithmId, arguments: &[Expr], span: Span) -> Op {
        let mut operands = Vec::new();
        for (position, parameter) in self.lowering.parameters(id).into_iter().enumerate() {
            let Some(argument) = arguments.get(position) else {
                operands.push(self.read_variable(parameter.variable, span));
                continue;
            };
            let (operand, ty) = (
                self.expression(argument),
                &self.library()[parameter.variable].ty,
            );
            let may_be_initializer = matches!(
                argument.kind,
                ExprKind::Aggregate(_)
                    | ExprKind::Chain(..)
                    | ExprKind::Query { .. }
                    | ExprKind::Builtin(Builtin::Nvl, _)
            );
            operands.push(match may_be_initializer && self.is_aggregate(ty) {
                true => Node::apply(
                    Operator::Parameter(self.lowering.ty(ty, None)),
                    [operand],
                    argument.span,
                ),
                false => operand,
            });
        }
        Op::Call(self.lowering.function_numbers[&id], operands)
    }
}

fn folded(first: Node, steps: Vec<(Operator, Vec<Node>)>) -> Node {
    let end = |span: Span, operands: &[Node]| {
        operands.iter().fold(span, |span, o| {
            if span.contains(o.span) {
                span
            } else {
                span.to(o.span)
            }
        })
    };
    if steps.len() > LONGEST_NESTED_CHAIN {
        let span = steps
            .iter()
            .fold(first.span, |span, step| end(span, &step.1));
        return Node {
            op: Op::Fold(Box::new(first), steps),
            span,
        };
    }
    steps
        .into_iter()
        .fold(first, |left, (operator, mut operands)| {
            let span = end(left.span, &operands);
            operands.insert(0, left);
            Node::apply(operator, operands, span)
        })
}

/// `left AND right` or `left OR right`, as one flat list.
pub(super) fn connect(is_and: bool, left: Node, right: Node, span: Span) -> Node {
    let operands = |node: Node| match node.op {
        Op::All(operands) if is_and => operands,
        Op::Any(operands) if !is_and => operands,
        _ => vec![node],
    };
    let mut all = operands(left);
    all.extend(operands(right));
    Node {
        op: if is_and { Op::All(all) } else { Op::Any(all) },
        span,
    }
}

/// `SIZEOF(QUERY(…))` that is compared with a number needs to count only so far.
fn stop_counting_early(node: &mut Node) {
    let Op::Apply(operator, operands) = &mut node.op else {
        return;
    };
    let (size, limit, operator) = match (&mut operands[..], &*operator) {
        (
            [
                size,
                Node {
                    op: Op::Integer(limit),
                    ..
                },
            ],
            Operator::GreaterEqual | Operator::Less,
        ) => (size, *limit, None),
        (
            [
                size,
                Node {
                    op: Op::Integer(limit),
                    ..
                },
            ]
            | [
                Node {
                    op: Op::Integer(limit),
                    ..
                },
                size,
            ],
            other,
        ) => (size, *limit, Some(other)),
        _ => return,
    };
    let enough = match operator {
        None => limit,
        Some(
            Operator::Equal
            | Operator::NotEqual
            | Operator::Less
            | Operator::LessEqual
            | Operator::Greater
            | Operator::GreaterEqual,
        ) => limit.saturating_add(1),
        Some(_) => return,
    };
    if let Op::Apply(Operator::Builtin(Builtin::Sizeof), operands) = &mut size.op
        && let [
            Node {
                op: Op::Query(query),
                ..
            },
        ] = &mut operands[..]
    {
        query.enough = Some(enough.max(1));
        size.op = std::mem::take(&mut operands[0].op);
    }
}

/// `None` for AND and OR.
fn binary_operator(operator: BinaryOp) -> Option<Operator> {
    Some(match operator {
        BinaryOp::And | BinaryOp::Or => return None,
        BinaryOp::Power => Operator::Power,
        BinaryOp::Multiply => Operator::Multiply,
        BinaryOp::Divide => Operator::Divide,
        BinaryOp::Div => Operator::Div,
        BinaryOp::Mod => Operator::Modulo,
        BinaryOp::Combine => Operator::Combine,
        BinaryOp::Add => Operator::Add,
        BinaryOp::Subtract => Operator::Subtract,
        BinaryOp::Xor => Operator::Xor,
        BinaryOp::Equal => Operator::Equal,
        BinaryOp::NotEqual => Operator::NotEqual,
        BinaryOp::Less => Operator::Less,
        BinaryOp::Greater => Operator::Greater,
        BinaryOp::LessEqual => Operator::LessEqual,
        BinaryOp::GreaterEqual => Operator::GreaterEqual,
        BinaryOp::Same => Operator::Same,
        BinaryOp::NotSame => Operator::NotSame,
        BinaryOp::In => Operator::Member,
        BinaryOp::Like => Operator::Like,
    })
}
