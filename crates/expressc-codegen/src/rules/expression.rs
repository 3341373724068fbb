//! Nodes as Rust expressions.

use std::mem;

use expressc_program::{Candidates, Comparison, Narrowing, Node, Op, Operator, Query, Ty};

use super::Writer;
use super::numbers::{self, Number};
use super::repeated::are_alike;
use super::syntax::{Expr, Let, Rank};

/// A longer chain of operators would be a deep tree for rustc.
const LONGEST_CHAIN: usize = 32;
/// rustc expands 128 macros inside one another, and the user's code may have spent some of those.
const DEEPEST_MACRO: usize = 32;

impl<'w> Writer<'w> {
    /// The expression, after a `let` for each part that it uses twice.
    pub(super) fn with_lets(&mut self, node: &'w Node) -> Expr {
        self.with_lets_for(node, |writer| writer.expression(node))
    }

    /// As [`with_lets`](Self::with_lets), for a caller that writes the node in a way of its own.
    pub(super) fn with_lets_for(
        &mut self,
        node: &'w Node,
        write: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let outer = self.named.len();
        let mut lets = Vec::new();
        for part in self.repeated_parts(node) {
            let value = self.expression(part);
            let name = self
                .shared
                .name_for(part)
                .expect("the search takes no other part");
            let variable = self.scope.variable(&name, &self.shared.scope);
            self.named.push((part, variable.clone()));
            lets.push(Let { variable, value });
        }
        let result = write(self);
        self.named.truncate(outer);
        Expr::block(lets, result)
    }

    pub(super) fn name_of(&self, node: &Node) -> Option<&str> {
        let (_, variable) = self.named.iter().find(|(part, _)| are_alike(part, node))?;
        Some(variable)
    }

    pub(super) fn expression(&mut self, node: &'w Node) -> Expr {
        if let Some(variable) = self.name_of(node) {
            return Expr::text(variable);
        }
        match &node.op {
            Op::Unset => Expr::text("UNSET"),
            Op::Integer(integer) => Expr::text(format!("integer({integer})")),
            Op::Real(real) => Expr::text(format!("real({real:?})")),
            Op::Logical(Some(true)) => Expr::text("TRUE"),
            Op::Logical(Some(false)) => Expr::text("FALSE"),
            Op::Logical(None) => Expr::text("UNKNOWN"),
            Op::String(text) => Expr::text(format!("string({text:?})")),
            Op::Binary(bits) => Expr::text(format!("binary({bits:?})")),
            Op::Fail(cause) => Expr::text(format!("fail({cause:?})")),
            Op::Item(ty, item) => self.constant(Number::Item(*ty, *item)),
            Op::Local(slot) => Expr::text(self.variable(*slot)),
            Op::Constant(body) => self
                .constant(Number::Constant(*body))
                .method("value", Vec::new()),
            Op::Instances(entity) => self.ty(*entity).method("instances", Vec::new()),
            Op::Apply(operator, operands) => self.apply(operator, operands),
            Op::Fold(first, steps) => self.fold(first, steps),
            Op::All(operands) => self.connect(operands, "and!", "and_then"),
            Op::Any(operands) => self.connect(operands, "or!", "or_else"),
            Op::Query(query) => self.query(query),
            Op::Call(function, arguments) => {
                let arguments = self.expressions(arguments);
                Expr::call(&self.shared.function_names[*function as usize], arguments)
            }
            Op::Candidates(candidates) => self.candidates(candidates),
            Op::Once(number, value) => {
                let value = Expr::closure("", self.apart(value));
                Expr::call("once", vec![Expr::text(number.to_string()), value])
            }
        }
    }

    fn expressions(&mut self, nodes: &'w [Node]) -> Vec<Expr> {
        nodes.iter().map(|node| self.expression(node)).collect()
    }

    fn slice(&mut self, nodes: &'w [Node]) -> Expr {
        let is_literal = matches!(
            nodes,
            [
                Node {
                    op: Op::Integer(_) | Op::Real(_) | Op::String(_),
                    ..
                },
                _,
                ..
            ]
        );
        let is_like_first =
            |node: &Node| mem::discriminant(&node.op) == mem::discriminant(&nodes[0].op);
        if is_literal && nodes.iter().all(is_like_first) {
            return Expr::literals(nodes.iter().map(|node| self.operand(node)).collect());
        }
        Expr::slice(self.expressions(nodes))
    }

    /// What follows an operator, where a Rust literal will do.
    pub(super) fn operand(&mut self, node: &'w Node) -> Expr {
        match &node.op {
            Op::Integer(integer) => Expr::text(integer.to_string()),
            Op::Real(real) => Expr::text(format!("{real:?}")),
            Op::String(text) => Expr::text(format!("{text:?}")),
            _ => self.expression(node),
        }
    }

    /// What the runtime works out on its own terms, and may remember, takes nothing from a `let` around it.
    fn apart(&mut self, node: &'w Node) -> Expr {
        let outer = mem::take(&mut self.named);
        let expression = self.with_lets(node);
        self.named = outer;
        expression
    }

    fn constant(&self, number: Number) -> Expr {
        Expr::text(self.shared.constants.path(number))
    }

    pub(super) fn ty(&self, ty: Ty) -> Expr {
        self.constant(Number::Type(ty))
    }

    fn apply(&mut self, operator: &Operator, operands: &'w [Node]) -> Expr {
        match operator {
            Operator::Aggregate if operands.is_empty() => Expr::text("EMPTY"),
            Operator::Aggregate => Expr::call("aggregate", vec![self.slice(operands)]),
            Operator::Construct(entity) => {
                let arguments = self.slice(operands);
                self.ty(*entity).method("construct", vec![arguments])
            }
            Operator::Interval(closed) => {
                let order = |is_closed| Expr::text(if is_closed { "AtMost" } else { "LessThan" });
                let arguments = vec![
                    self.operand(&operands[0]),
                    order(closed[0]),
                    self.operand(&operands[1]),
                    order(closed[1]),
                    self.operand(&operands[2]),
                ];
                Expr::call("interval", arguments)
            }
            _ => {
                let first = self.expression(&operands[0]);
                self.apply_to(first, operator, &operands[1..])
            }
        }
    }

    fn apply_to(&mut self, first: Expr, operator: &Operator, further: &'w [Node]) -> Expr {
        match spelling(operator) {
            Spelling::Prefix(symbol) => Expr::unary(symbol, first),
            Spelling::Infix(rank, symbol) => first.binary(rank, symbol, self.operand(&further[0])),
            Spelling::Method(name) => {
                let mut arguments: Vec<_> = further.iter().map(|node| self.operand(node)).collect();
                arguments.extend(self.held_arguments(operator));
                first.method(name, arguments)
            }
        }
    }

    /// The types and attributes that an operator holds.
    fn held_arguments(&self, operator: &Operator) -> Vec<Expr> {
        let numbers = numbers::of_operator(operator).into_iter();
        let mut held: Vec<_> = numbers.map(|number| self.constant(number)).collect();
        let last = match operator {
            Operator::AttributeLike(_, None) => Expr::text("None"),
            Operator::AttributeLike(..) => Expr::call("Some", held.split_off(1)),
            Operator::CountTypes(_) => Expr::slice(mem::take(&mut held)),
            Operator::UsersOfAncestors(..) => Expr::slice(held.split_off(2)),
            _ => return held,
        };
        held.push(last);
        held
    }

    fn fold(&mut self, first: &'w Node, steps: &'w [(Operator, Vec<Node>)]) -> Expr {
        let mut lets = Vec::new();
        let mut result = self.expression(first);
        for (position, (operator, operands)) in steps.iter().enumerate() {
            if position > 0 && position % LONGEST_CHAIN == 0 {
                lets.push(Let {
                    variable: "value".to_owned(),
                    value: mem::replace(&mut result, Expr::text("value")),
                });
            }
            result = self.apply_to(result, operator, operands);
        }
        Expr::block(lets, result)
    }

    /// AND and OR. No operand runs once the result is decided, since even reading an attribute may meet a limit.
    fn connect(&mut self, nodes: &'w [Node], macro_name: &str, method: &str) -> Expr {
        self.macros += 1;
        let mut operands = vec![self.expression(&nodes[0])];
        for node in &nodes[1..] {
            operands.push(self.with_lets(node));
        }
        self.macros -= 1;

        if self.macros < DEEPEST_MACRO {
            return Expr::call(macro_name, operands);
        }
        let join = |left: Expr, right| left.method(method, vec![Expr::closure("", right)]);
        operands
            .into_iter()
            .reduce(join)
            .expect("there is a first operand")
    }

    fn candidates(&mut self, candidates: &'w Candidates) -> Expr {
        let (method, mut arguments, body) = match &candidates.narrowing {
            Narrowing::Witness(test) => ("candidates", Vec::new(), test),
            Narrowing::Join {
                number,
                comparison,
                value,
                key,
            } => {
                let method = match comparison {
                    Comparison::Same => "join_same",
                    Comparison::Equal => "join_equal",
                    Comparison::Member => "join_member",
                };
                let arguments = vec![Expr::text(number.to_string()), self.expression(value)];
                (method, arguments, key)
            }
        };
        let body = self.apart(body);
        arguments.push(Expr::closure(self.variable(candidates.variable), body));
        self.ty(candidates.entity).method(method, arguments)
    }

    fn query(&mut self, query: &'w Query) -> Expr {
        let source = self.expression(&query.source);
        let condition = self.with_lets(&query.condition);
        let condition = Expr::closure(self.variable(query.variable), condition);
        match query.enough {
            Some(enough) => source.method(
                "count_up_to",
                vec![Expr::text(enough.to_string()), condition],
            ),
            None => source.method("query", vec![condition]),
        }
    }
}

/// How an operator stands to its first operand.
enum Spelling {
    Prefix(&'static str),
    Infix(Rank, &'static str),
    Method(&'static str),
}

fn spelling(operator: &Operator) -> Spelling {
    use Spelling::{Infix, Method, Prefix};
    match operator {
        Operator::Negate => Prefix("-"),
        Operator::Not => Prefix("!"),
        Operator::Add => Infix(Rank::Sum, "+ "),
        Operator::Subtract => Infix(Rank::Sum, "- "),
        Operator::Multiply => Infix(Rank::Product, "* "),
        Operator::Divide => Infix(Rank::Product, "/ "),
        Operator::Attribute(_) => Method("get"),
        Operator::AttributeLike(..) => Method("get_like"),
        Operator::Bounded => Method("bounded"),
        Operator::Builtin(function) => Method(function.method()),
        Operator::Coerce(_) => Method("coerce"),
        Operator::Combine => Method("combine"),
        Operator::Compared => Method("compared"),
        Operator::ComparedUsers(_) => Method("compared_users"),
        Operator::CountTypes(_) => Method("count_types"),
        Operator::Div => Method("quotient"),
        Operator::Equal => Method("equals"),
        Operator::Greater => Method("greater_than"),
        Operator::GreaterEqual => Method("at_least"),
        Operator::Group(_) => Method("group"),
        Operator::Identity => Method("identity"),
        Operator::Index => Method("at"),
        Operator::Insert => Method("insert"),
        Operator::InsertInPlace => Method("insert_in_place"),
        Operator::Is(_) => Method("is"),
        Operator::Less => Method("less_than"),
        Operator::LessEqual => Method("at_most"),
        Operator::Like => Method("like"),
        Operator::Member => Method("is_in"),
        Operator::Modulo => Method("modulo"),
        Operator::NotEqual => Method("not_equals"),
        Operator::NotSame => Method("is_not_same"),
        Operator::Parameter(_) => Method("parameter"),
        Operator::Power => Method("power"),
        Operator::Range => Method("range"),
        Operator::Remove => Method("remove"),
        Operator::RemoveInPlace => Method("remove_in_place"),
        Operator::Repeated => Method("repeated"),
        Operator::Same => Method("is_same"),
        Operator::Share => Method("share"),
        Operator::StoreElement => Method("store_element"),
        Operator::UsedAnywhere => Method("used_anywhere"),
        Operator::UsedBy(..) => Method("used_by"),
        Operator::UsersOfAncestors(..) => Method("users_of_ancestors"),
        Operator::Visited => Method("is_visited"),
        Operator::WithAttribute(_) => Method("with_attribute"),
        Operator::WithElement => Method("with_element"),
        Operator::WithGroup(_) => Method("with_group"),
        Operator::WithRange => Method("with_range"),
        Operator::Xor => Method("xor"),
        Operator::Aggregate | Operator::Construct(_) | Operator::Interval(_) => {
            unreachable!("these have no receiver")
        }
    }
}
