//! Statements (13), and the built-in procedures (16).

use expressc_syntax::ast::{self, StatementKind as Written};
use expressc_syntax::{Code, Diagnostic, Span};

use super::classes::Classes;
use super::{Binder, Checker, Context, OrFault};
use crate::ir::{Expr, Increment, Repeat, Statement, StatementKind};
use crate::link::Ty;

impl Checker<'_, '_> {
    pub(super) fn statements(&mut self, written: &[ast::Statement]) -> Vec<Statement> {
        let mut lowered = Vec::with_capacity(written.len());
        for statement in written {
            match statement.kind {
                Written::Null => {}
                Written::Compound(inner) => lowered.extend(self.statements(inner)),
                _ => {
                    let kind = self
                        .statement(statement)
                        .unwrap_or_else(StatementKind::Fault);
                    lowered.push(Statement {
                        kind,
                        span: statement.span,
                    });
                }
            }
        }
        lowered
    }

    fn statement(&mut self, statement: &ast::Statement) -> OrFault<StatementKind> {
        let span = statement.span;
        match statement.kind {
            Written::Null | Written::Compound(_) => unreachable!("`statements` splices these in"),
            Written::Alias {
                variable,
                place,
                body,
            } => self.alias(variable, place, body),
            Written::Assign { place, value } => self.assignment(place, value),
            Written::Case {
                selector,
                actions,
                otherwise,
            } => Ok(self.case(selector, actions, otherwise)),
            Written::Escape => self.jump(StatementKind::Escape, "ESCAPE", span),
            Written::Skip => self.jump(StatementKind::Skip, "SKIP", span),
            Written::If {
                condition,
                then,
                otherwise,
            } => Ok(StatementKind::If {
                condition: self.condition(condition),
                then: self.statements(then),
                otherwise: self.statements(otherwise),
            }),
            Written::Call(call) => self.procedure_call(call, span),
            Written::Insert(arguments) => self.insert(arguments, span),
            Written::Remove(arguments) => self.remove(arguments, span),
            Written::Repeat(repeat) => Ok(StatementKind::Repeat(Box::new(self.repeat(repeat)))),
            Written::Return(value) => self.return_value(value, span).map(StatementKind::Return),
            Written::Fault(fault) => Err(self.fault_message(fault.span, fault.message)),
        }
    }

    fn alias(
        &mut self,
        variable: ast::BoundVariable,
        place: &ast::Expr,
        body: &[ast::Statement],
    ) -> OrFault<StatementKind> {
        let place = self.place_expression(place);
        let (variable, body) = self.with_variable(Binder::Alias, variable, place.ty, |checker| {
            checker.statements(body)
        });
        let place = self.place(place)?;
        Ok(StatementKind::Alias {
            variable,
            place,
            body,
        })
    }

    fn assignment(&mut self, place: &ast::Expr, value: &ast::Expr) -> OrFault<StatementKind> {
        let place = self.place_expression(place);
        let value = self.expression_for(value, place.ty);
        let place = self.changed_place(place)?;
        Ok(StatementKind::Assign { place, value })
    }

    fn insert(&mut self, arguments: &[ast::Expr], span: Span) -> OrFault<StatementKind> {
        let [list, element, position] = arguments else {
            return Err(self.wrong_count("INSERT", span, 3, arguments, None));
        };
        let list = self.list(list);
        let element = self.expression_for(element, self.env.element_of(list.ty));
        let position = self.numeric(position, "a position");
        let place = self.changed_place(list)?;
        Ok(StatementKind::Insert {
            place,
            element,
            position,
        })
    }

    fn remove(&mut self, arguments: &[ast::Expr], span: Span) -> OrFault<StatementKind> {
        let [list, position] = arguments else {
            return Err(self.wrong_count("REMOVE", span, 2, arguments, None));
        };
        let list = self.list(list);
        let position = self.numeric(position, "a position");
        let place = self.changed_place(list)?;
        Ok(StatementKind::Remove { place, position })
    }

    /// The first argument of INSERT or REMOVE.
    fn list(&mut self, written: &ast::Expr) -> Expr {
        let list = self.place_expression(written);
        self.require(&list, Classes::AGGREGATE, "the list");
        list
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        written_actions: &[ast::CaseAction],
        otherwise: Option<&ast::Statement>,
    ) -> StatementKind {
        let selector = self.expression(selector, Ty::UNKNOWN);
        let mut actions = Vec::with_capacity(written_actions.len());
        for action in written_actions {
            let labels = action
                .labels
                .iter()
                .map(|label| self.expression_for(label, selector.ty));
            let labels = labels.collect();
            actions.push((labels, self.statements(&[action.statement])));
        }
        let otherwise = self.statements(otherwise.copied().as_slice());
        StatementKind::Case {
            selector,
            actions,
            otherwise,
        }
    }

    fn repeat(&mut self, written: &ast::Repeat) -> Repeat {
        let Some(increment) = written.increment else {
            return self.repeat_without_increment(written);
        };
        let from = self.numeric(&increment.from, "a bound");
        let to = self.numeric(&increment.to, "a bound");
        let by = increment.by.map(|by| self.numeric(&by, "an increment"));
        let step_ty = by.as_ref().map_or(Ty::INTEGER, |by| by.ty);
        let variable_ty = self.arithmetic_type(from.ty, step_ty);

        let (variable, mut repeat) =
            self.with_variable(Binder::Repeat, increment.variable, variable_ty, |checker| {
                checker.repeat_without_increment(written)
            });
        repeat.increment = Some(Increment {
            variable,
            from,
            to,
            by,
        });
        repeat
    }

    fn repeat_without_increment(&mut self, written: &ast::Repeat) -> Repeat {
        let while_condition = written
            .while_condition
            .map(|condition| self.condition(&condition));
        let until_condition = written
            .until_condition
            .map(|condition| self.condition(&condition));
        self.loops += 1;
        let body = self.statements(written.body);
        self.loops -= 1;
        Repeat {
            increment: None,
            while_condition,
            until_condition,
            body,
        }
    }

    fn jump(&mut self, jump: StatementKind, keyword: &str, span: Span) -> OrFault<StatementKind> {
        if self.loops == 0 {
            let message = format!("{keyword} is not inside a REPEAT");
            return Err(self.error(Diagnostic::error(Code::Misplaced, span, message)));
        }
        Ok(jump)
    }

    fn return_value(&mut self, value: Option<&ast::Expr>, span: Span) -> OrFault<Option<Expr>> {
        let message = match (self.context, value) {
            (Context::Function(result), Some(value)) => {
                return Ok(Some(self.expression_for(value, result)));
            }
            (Context::Procedure, None) => return Ok(None),
            (Context::Function(_), None) => "a function must return a value",
            (Context::Procedure, Some(_)) => "a procedure cannot return a value",
            _ => "RETURN is not inside a function or a procedure",
        };
        Err(self.error(Diagnostic::error(Code::Misplaced, span, message)))
    }
}
