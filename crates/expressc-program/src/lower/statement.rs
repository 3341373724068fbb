//! Statements (13) as steps.

use super::expression::or;
use super::{Frame, Outcome};
use crate::{Loop, Node, Op, Operator, Step};
use expressc_resolve::ir::{AlgorithmId, Expr, Repeat, Span, Statement, StatementKind};

impl<'l> Frame<'_, '_, 'l> {
    pub(super) fn statements(&mut self, statements: &'l [Statement], steps: &mut Vec<Step>) {
        for statement in statements {
            self.statement(statement, steps);
            if matches!(
                steps.last(),
                Some(Step::Return(_) | Step::Escape | Step::Skip)
            ) {
                break;
            }
        }
    }

    fn block(&mut self, statements: &'l [Statement]) -> Vec<Step> {
        let mut steps = Vec::new();
        self.statements(statements, &mut steps);
        steps
    }

    fn statement(&mut self, statement: &'l Statement, steps: &mut Vec<Step>) {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Alias {
                variable,
                place,
                body,
            } => {
                if let Some(place) = self.place(place, steps) {
                    self.places.insert(*variable, place);
                }
                self.statements(body, steps);
            }
            StatementKind::Assign { place, value } => {
                let place = self.place(place, steps);
                let value = self.expression(value);
                self.assign(place, value, steps);
            }
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => self.case(selector, actions, otherwise, steps),
            StatementKind::Escape => steps.push(Step::Escape),
            StatementKind::Skip => steps.push(Step::Skip),
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => steps.push(self.branch(condition, then, otherwise)),
            StatementKind::Call(procedure, arguments) => {
                self.procedure_call(*procedure, arguments, span, steps)
            }
            StatementKind::Insert {
                place,
                element,
                position,
            } => self.edit_list(Operator::Insert, place, &[element, position], steps),
            StatementKind::Remove { place, position } => {
                self.edit_list(Operator::Remove, place, &[position], steps)
            }
            StatementKind::Repeat(repeat) => steps.push(self.repeat(repeat)),
            StatementKind::Return(value) => steps.push(self.return_step(value.as_ref(), span)),
            StatementKind::Fault(message) => steps.push(Step::fail(message, span)),
        }
    }

    /// An ELSE that holds only another IF adds its arms to this one.
    fn branch(
        &mut self,
        condition: &Expr,
        then: &'l [Statement],
        otherwise: &'l [Statement],
    ) -> Step {
        let mut arms = vec![(self.expression(condition), self.block(then))];
        let mut otherwise = self.block(otherwise);
        if let [Step::Branch(more, last)] = &mut otherwise[..] {
            arms.append(more);
            otherwise = std::mem::take(last);
        }
        Step::Branch(arms, otherwise)
    }

    fn case(
        &mut self,
        selector: &Expr,
        actions: &'l [(Vec<Expr>, Vec<Statement>)],
        otherwise: &'l [Statement],
        steps: &mut Vec<Step>,
    ) {
        let mut selector = self.expression(selector);
        if !matches!(selector.op, Op::Local(_) | Op::Logical(_)) {
            selector = self.temporary("selector", selector, steps);
        }
        let mut arms = Vec::new();
        for (labels, body) in actions {
            if let Some(condition) = self.equals_any(&selector, labels) {
                arms.push((condition, self.block(body)));
            }
        }
        let otherwise = self.block(otherwise);
        if arms.is_empty() {
            steps.extend(otherwise);
        } else {
            steps.push(Step::Branch(arms, otherwise));
        }
    }

    fn equals_any(&mut self, selector: &Node, labels: &[Expr]) -> Option<Node> {
        let tests = labels.iter().map(|label| {
            let operands = [selector.clone(), self.expression(label)];
            Node::apply(Operator::Equal, operands, label.span)
        });
        tests.reduce(|any, test| or(any, test, selector.span))
    }

    /// A procedure gives the last values of its VAR parameters, which are then assigned back.
    fn procedure_call(
        &mut self,
        id: AlgorithmId,
        arguments: &[Expr],
        span: Span,
        steps: &mut Vec<Step>,
    ) {
        let mut places = Vec::new();
        for (position, parameter) in self.lowering.parameters(id).iter().enumerate() {
            if parameter.by_reference {
                places.push(match arguments.get(position) {
                    Some(argument) => self.place(argument, steps),
                    None => self.places.get(&parameter.variable).cloned(),
                });
            }
        }
        let call = Node::new(self.call(id, arguments, span), span);
        let results = self.temporary("results", call, steps);
        for (index, place) in (1..).zip(places) {
            let index = Node::new(Op::Integer(index), span);
            let result = Node::apply(Operator::Index, [results.clone(), index], span);
            self.assign(place, result, steps);
        }
    }

    /// INSERT and REMOVE.
    fn edit_list(
        &mut self,
        operator: Operator,
        list: &Expr,
        further: &[&Expr],
        steps: &mut Vec<Step>,
    ) {
        let place = self.place(list, steps);
        let mut operands = vec![self.expression(list)];
        for operand in further {
            operands.push(self.expression(operand));
        }
        let is_variable = operands[0].as_local().is_some();
        let operator = match operator {
            Operator::Insert if is_variable => Operator::InsertInPlace,
            Operator::Remove if is_variable => Operator::RemoveInPlace,
            on_a_copy => on_a_copy,
        };
        self.assign(place, Node::apply(operator, operands, list.span), steps);
    }

    fn repeat(&mut self, repeat: &'l Repeat) -> Step {
        let mut counter = None;
        if let Some(control) = &repeat.increment {
            let by = match &control.by {
                Some(by) => self.expression(by),
                None => Node::new(Op::Integer(1), control.to.span),
            };
            let from = self.expression(&control.from);
            let to = self.expression(&control.to);
            counter = Some((self.variable(control.variable), [from, to, by]));
        }
        Step::Loop(Box::new(Loop {
            counter,
            while_condition: self.optional(repeat.while_condition.as_ref()),
            until_condition: self.optional(repeat.until_condition.as_ref()),
            body: self.block(&repeat.body),
        }))
    }

    fn optional(&mut self, condition: Option<&Expr>) -> Option<Node> {
        Some(self.expression(condition?))
    }

    pub(super) fn return_step(&mut self, value: Option<&Expr>, span: Span) -> Step {
        let result = match (&self.result, value) {
            (Outcome::Variables(slots), _) => {
                let read = |&slot| Node::new(Op::Local(slot), span);
                let values: Vec<_> = slots.iter().map(read).collect();
                Node::apply(Operator::Aggregate, values, span)
            }
            (&Outcome::Value(ty), Some(value)) => {
                let value = self.expression(value);
                self.coerced(value, ty)
            }
            _ => Node::new(Op::Unset, span),
        };
        Step::Return(result)
    }
}
