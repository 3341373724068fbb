//! Expressions as the runtime's operations.

use super::{Frame, SELF};
use crate::{Node, Op, Operator, Query};
use expressc_resolve::ir::{
    AlgorithmId, BinaryOp, Builtin, ConstantId, Expr, ExprKind, Span, Type, UnaryOp, VariableId,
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
            ExprKind::Constant(id) => self.constant(*id),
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
            } => self.query(*variable, source, condition),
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

    fn constant(&self, id: ConstantId) -> Op {
        let constant = &self.library()[id];
        match (&constant.ty, &constant.value.kind) {
            // Schemas build the strings of TYPEOF from such constants, and a literal can be folded.
            (Type::String(_), ExprKind::String(text)) => Op::String(text.clone()),
            _ => Op::Constant(self.lowering.index.constant_bodies[&id]),
        }
    }

    fn query(&mut self, variable: VariableId, source: &Expr, condition: &Expr) -> Op {
        let source = self.expression(source);
        let variable = self.variable(variable);
        let condition = self.expression(condition);
        Op::Query(Box::new(Query {
            variable,
            source,
            condition,
            enough: None,
        }))
    }

    fn apply<'e>(
        &mut self,
        operator: Operator,
        operands: impl IntoIterator<Item = &'e Expr>,
    ) -> Op {
        let operands = operands.into_iter().map(|operand| self.expression(operand));
        Op::Apply(operator, operands.collect())
    }

    pub(super) fn read_variable(&self, variable: VariableId, span: Span) -> Node {
        if let Some(place) = self.places.get(&variable) {
            return place.read(span);
        }
        // An entity or a type that is declared inside an algorithm can name that one's variables.
        let is_declaration = self
            .routine
            .slots
            .first()
            .is_some_and(|first| first == "self");
        if !is_declaration {
            return Node::new(Op::Unset, span);
        }
        let name = &self.library()[variable].name;
        let cause = format!("a declaration cannot use the variable {name}");
        Node::new(Op::Fail(cause), span)
    }

    /// `None` if no entity of the closure has the attribute.
    pub(super) fn attribute_operator(&self, expr: &Expr) -> Option<Operator> {
        let like = |name: &str| self.lowering.index.attribute_names.get(name).cloned();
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

    /// Operators of one rank, applied from the left.
    fn chain(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) -> Node {
        let mut result = self.expression(first);
        // What is still to be applied to `result`.
        let mut pending = Vec::new();
        for (operator, operand) in rest {
            let span = result.span.to(operand.span);
            let operand = self.expression(operand);
            if *operator == BinaryOp::Add
                && pending.is_empty()
                && let (Op::String(text), Op::String(more)) = (&mut result.op, &operand.op)
            {
                text.push_str(more);
                result.span = span;
            } else if let Some(operator) = binary_operator(*operator) {
                pending.push((operator, vec![operand]));
            } else {
                let left = folded(result, std::mem::take(&mut pending));
                result = match operator {
                    BinaryOp::And => and(left, operand, span),
                    _ => or(left, operand, span),
                };
            }
        }
        let mut result = folded(result, pending);
        stop_counting_early(&mut result);
        result
    }

    /// `[a, b, c : 3, d]` is `[a, b]`, to which `c` is added three times and `d` once.
    fn initializer(&mut self, elements: &[(Expr, Option<Expr>)], span: Span) -> Node {
        let first_repeated = elements.iter().position(|(_, count)| count.is_some());
        let (plain, rest) = elements.split_at(first_repeated.unwrap_or(elements.len()));
        let start = self.apply(
            Operator::Aggregate,
            plain.iter().map(|(element, _)| element),
        );
        let mut additions = Vec::new();
        for (element, count) in rest {
            let count = match count {
                Some(count) => self.expression(count),
                None => Node::new(Op::Integer(1), span),
            };
            additions.push((Operator::Repeated, vec![self.expression(element), count]));
        }
        folded(Node::new(start, span), additions)
    }

    pub(super) fn call(&mut self, id: AlgorithmId, arguments: &[Expr], span: Span) -> Op {
        let mut operands = Vec::new();
        for (position, parameter) in self.lowering.parameters(id).iter().enumerate() {
            let variable = parameter.variable;
            operands.push(match arguments.get(position) {
                Some(argument) => self.argument(argument, &self.library()[variable].ty),
                // A variable from around a nested algorithm.
                None => self.read_variable(variable, span),
            });
        }
        Op::Call(self.lowering.index.function_numbers[&id], operands)
    }

    /// An aggregate initializer takes the parameter's type. Any other argument keeps its own.
    fn argument(&mut self, argument: &Expr, ty: &Type) -> Node {
        let mut operand = self.expression(argument);
        let may_be_initializer = matches!(
            argument.kind,
            ExprKind::Aggregate(_)
                | ExprKind::Chain(..)
                | ExprKind::Query { .. }
                | ExprKind::Builtin(Builtin::Nvl, _)
        );
        if may_be_initializer && self.is_aggregate(ty) {
            operand.wrap(Operator::Parameter(self.lowering.ty(ty, None)), []);
        }
        operand
    }
}

/// Applies each operator to the result so far and its further operands.
fn folded(first: Node, steps: Vec<(Operator, Vec<Node>)>) -> Node {
    let mut span = first.span;
    if steps.len() > LONGEST_NESTED_CHAIN {
        for (_, operands) in &steps {
            span = covering(span, operands);
        }
        return Node::new(Op::Fold(Box::new(first), steps), span);
    }
    let mut result = first;
    for (operator, mut operands) in steps {
        span = covering(span, &operands);
        operands.insert(0, result);
        result = Node::apply(operator, operands, span);
    }
    result
}

fn covering(mut span: Span, operands: &[Node]) -> Span {
    for operand in operands {
        if !span.contains(operand.span) {
            span = span.to(operand.span);
        }
    }
    span
}

/// `left AND right`, as one flat list.
fn and(left: Node, right: Node, span: Span) -> Node {
    let operands_of = |node: Node| match node.op {
        Op::All(operands) => operands,
        _ => vec![node],
    };
    let mut operands = operands_of(left);
    operands.extend(operands_of(right));
    Node::new(Op::All(operands), span)
}

/// `left OR right`, as one flat list.
pub(super) fn or(left: Node, right: Node, span: Span) -> Node {
    let operands_of = |node: Node| match node.op {
        Op::Any(operands) => operands,
        _ => vec![node],
    };
    let mut operands = operands_of(left);
    operands.extend(operands_of(right));
    Node::new(Op::Any(operands), span)
}

/// `SIZEOF(QUERY(…)) = 2` needs to count only to 3, since every count from there on compares alike.
fn stop_counting_early(node: &mut Node) {
    use Operator::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
    let Op::Apply(operator, operands) = &mut node.op else {
        return;
    };
    let (Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual, [left, right]) =
        (&*operator, &mut operands[..])
    else {
        return;
    };
    match (&left.op, &right.op) {
        (_, &Op::Integer(number)) if matches!(operator, Less | GreaterEqual) => {
            count_to(left, number)
        }
        (_, &Op::Integer(number)) => count_to(left, number.saturating_add(1)),
        (&Op::Integer(number), _) => count_to(right, number.saturating_add(1)),
        _ => {}
    }
}

/// Turns `SIZEOF(QUERY(…))` into a query that counts.
fn count_to(size: &mut Node, enough: i64) {
    if let Op::Apply(Operator::Builtin(Builtin::Sizeof), operands) = &mut size.op
        && let Op::Query(query) = &mut operands[0].op
    {
        query.enough = Some(enough.max(1));
        size.op = operands[0].take().op;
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
