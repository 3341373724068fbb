//! Statements (13) as steps.

use super::expression::connect;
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
                let place = self.place(place, steps);
                self.places.extend(place.map(|place| (*variable, place)));
                self.statements(body, steps);
            }
            StatementKind::Assign { place, value } => {
                let (place, value) = (self.place(place, steps), self.expression(value));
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
            } => {
                let (mut arms, mut otherwise) = (
                    vec![(self.expression(condition), self.block(then))],
                    self.block(otherwise),
                );
                if let [Step::Branch(more, last)] = &mut otherwise[..] {
                    arms.append(more);
                    otherwise = std::mem::take(last);
                }
                steps.push(Step::Branch(arms, otherwise));
            }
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
            StatementKind::Fault(message) => steps.push(Step::Return(Node {
                op: Op::Fail(message.clone()),
                span,
            })),
        }
    }

    fn case(
        &mut self,
        selector: &Expr,
        actions: &'l [(Vec<Expr>, Vec<Statement>)],
        otherwise: &'l [Statement],
        steps: &mut Vec<Step>,
    ) {
        let selector = match self.expression(selector) {
            plain @ Node {
                op: Op::Local(_) | Op::Logical(_),
                ..
            } => plain,
            selector => self.temporary("selector", selector, steps),
        };
        let mut arms = Vec::new();
        for (labels, body) in actions {
            let tests = labels.iter().map(|label| {
                Node::apply(
                    Operator::Equal,
                    [selector.clone(), self.expression(label)],
                    label.span,
                )
            });
            let condition = tests.reduce(|any, test| connect(false, any, test, selector.span));
            arms.extend(condition.map(|condition| (condition, self.block(body))));
        }
        let otherwise = self.block(otherwise);
        if arms.is_empty() {
            steps.extend(otherwise)
        } else {
            steps.push(Step::Branch(arms, otherwise))
        }
    }

    fn procedure_call(
        &mut self,
        id: AlgorithmId,
        arguments: &[Expr],
        span: Span,
        steps: &mut Vec<Step>,
    ) {
        let mut places = Vec::new();
        for (position, parameter) in self
            .lowering
            .parameters(id)
            .into_iter()
            .enumerate()
            .filter(|(_, p)| p.by_reference)
        {
            places.push(match arguments.get(position) {
                Some(argument) => self.place(argument, steps),
                None => self.places.get(&parameter.variable).cloned(),
            });
        }
        let call = Node {
            op: self.call(id, arguments, span),
            span,
        };
        let results = self.temporary("results", call, steps);
        for (position, place) in (1..).zip(places) {
            let result = Node::apply(
                Operator::Index,
                [
                    results.clone(),
                    Node {
                        op: Op::Integer(position),
                        span,
                    },
                ],
                span,
            );
            self.assign(place, result, steps);
        }
    }

    fn edit_list(
        &mut self,
        operator: Operator,
        list: &Expr,
        operands: &[&Expr],
        steps: &mut Vec<Step>,
    ) {
        let place = self.place(list, steps);
        let operands: Vec<_> = [list]
            .iter()
            .chain(operands)
            .map(|operand| self.expression(operand))
            .collect();
        let is_variable = operands[0].as_local().is_some();
        let operator = match operator {
            Operator::Insert if is_variable => Operator::InsertInPlace,
            Operator::Remove if is_variable => Operator::RemoveInPlace,
            on_a_copy => on_a_copy,
        };
        self.assign(place, Node::apply(operator, operands, list.span), steps);
    }

    fn repeat(&mut self, repeat: &'l Repeat) -> Step {
        let counter = repeat.increment.as_ref().map(|control| {
            let by = control.by.as_ref().map_or(
                Node {
                    op: Op::Integer(1),
                    span: control.to.span,
                },
                |by| self.expression(by),
            );
            let range = [
                self.expression(&control.from),
                self.expression(&control.to),
                by,
            ];
            (self.variable(control.variable), range)
        });
        let [while_condition, until_condition] = [&repeat.while_condition, &repeat.until_condition]
            .map(|condition| Some(self.expression(condition.as_ref()?)));
        Step::Loop(Box::new(Loop {
            counter,
            while_condition,
            until_condition,
            body: self.block(&repeat.body),
        }))
    }

    pub(super) fn return_step(&mut self, value: Option<&Expr>, span: Span) -> Step {
        Step::Return(match (&self.result, value) {
            (Outcome::Variables(slots), _) => Node::apply(
                Operator::Aggregate,
                slots
                    .iter()
                    .map(|&slot| Node {
                        op: Op::Local(slot),
                        span,
                    })
                    .collect::<Vec<_>>(),
                span,
            ),
            (&Outcome::Value(ty), Some(value)) => {
                let value = self.expression(value);
                self.coerced(value, ty)
            }
            _ => Node {
                op: Op::Unset,
                span,
            },
        })
    }
}
