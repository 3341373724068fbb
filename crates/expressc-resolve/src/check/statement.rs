//! Statements (13), and the built-in procedures (16).

use expressc_syntax::ast::{self, StatementKind as Written};
use expressc_syntax::{Code, Diagnostic, Span};

use super::compatibility::Classes;
use super::{Bound, Checker, Context};
use crate::ir::{Expr, ExprKind, Increment, Repeat, Statement, StatementKind, VariableId};
use crate::link::Ty;

impl Checker<'_, '_> {
    pub(super) fn statements(&mut self, written: &[ast::Statement]) -> Vec<Statement> {
        let mut lowered = Vec::with_capacity(written.len());
        for statement in written {
            match statement.kind {
                Written::Null => {}
                Written::Compound(inner) => lowered.extend(self.statements(inner)),
                _ => lowered.push(Statement {
                    kind: self
                        .statement(statement)
                        .unwrap_or_else(StatementKind::Fault),
                    span: statement.span,
                }),
            }
        }
        lowered
    }

    fn statement(&mut self, statement: &ast::Statement) -> Result<StatementKind, String> {
        let span = statement.span;
        Ok(match statement.kind {
            Written::Null | Written::Compound(_) => unreachable!("`statements` splices these in"),
            Written::Alias {
                variable,
                place,
                body,
            } => {
                let (place, ty) = self.expression(place, Ty::UNKNOWN);
                let (variable, body) =
                    self.with_variable(variable, ty, false, |checker| checker.statements(body));
                StatementKind::Alias {
                    variable,
                    place: self.place(place, false)?,
                    body,
                }
            }
            Written::Assign { place, value } => {
                let (place, ty) = self.expression(place, Ty::UNKNOWN);
                let value = self.expression_for(value, ty);
                StatementKind::Assign {
                    place: self.place(place, true)?,
                    value,
                }
            }
            Written::Case {
                selector,
                actions,
                otherwise,
            } => self.case(selector, actions, otherwise),
            Written::Escape => self
                .in_loop(span, "ESCAPE")
                .map(|()| StatementKind::Escape)?,
            Written::Skip => self.in_loop(span, "SKIP").map(|()| StatementKind::Skip)?,
            Written::If {
                condition,
                then,
                otherwise,
            } => StatementKind::If {
                condition: self.condition(condition),
                then: self.statements(then),
                otherwise: self.statements(otherwise),
            },
            Written::Call(call) => self.procedure_call(call, span)?,
            Written::Insert([list, element, position]) => {
                let (place, ty) = self.list(list);
                let (element, position) = (
                    self.expression_for(element, ty),
                    self.expression_of(position, Classes::NUMBER, "a position"),
                );
                StatementKind::Insert {
                    place: place?,
                    element,
                    position,
                }
            }
            Written::Remove([list, position]) => {
                let position = self.expression_of(position, Classes::NUMBER, "a position");
                StatementKind::Remove {
                    place: self.list(list).0?,
                    position,
                }
            }
            Written::Insert(arguments) => {
                return Err(self.wrong_count("INSERT", span, 3, arguments, None));
            }
            Written::Remove(arguments) => {
                return Err(self.wrong_count("REMOVE", span, 2, arguments, None));
            }
            Written::Repeat(repeat) => StatementKind::Repeat(Box::new(self.repeat(repeat))),
            Written::Return(value) => StatementKind::Return(self.return_value(value, span)?),
            Written::Fault(fault) => return Err(self.fault_message(fault.span, fault.message)),
        })
    }

    pub(super) fn with_variable<T>(
        &mut self,
        variable: ast::BoundVariable,
        ty: Ty,
        is_counter: bool,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (VariableId, T) {
        let id = self.env.bound_variable(self.scope, variable);
        self.bound.push(Bound {
            name: variable.name.symbol,
            id,
            ty,
            is_counter,
        });
        let result = check(self);
        self.bound.pop();
        (id, result)
    }

    /// Makes sure that `place` is a variable under qualifiers (13.3).
    pub(super) fn place(&mut self, place: Expr, is_written: bool) -> Result<Expr, String> {
        let mut root = &place;
        let message = loop {
            root = match &root.kind {
                ExprKind::Attribute(operand, _) | ExprKind::AttributeNamed(operand, _) => operand,
                ExprKind::Group(operand, _) | ExprKind::Index(operand, _) => operand,
                ExprKind::Range(parts) => &parts[0],
                ExprKind::Fault(message) => return Err(message.clone()),
                ExprKind::Variable(id)
                    if is_written
                        && self
                            .bound
                            .iter()
                            .any(|bound| bound.id == *id && bound.is_counter) =>
                {
                    break "the variable of a REPEAT cannot be changed";
                }
                ExprKind::Variable(_) => return Ok(place),
                _ => break "this must be a variable or a parameter",
            };
        };
        Err(self.error(Diagnostic::error(Code::NotAssignable, root.span, message)))
    }

    /// The first argument of INSERT or REMOVE, and the type of its elements.
    fn list(&mut self, list: &ast::Expr) -> (Result<Expr, String>, Ty) {
        let (place, ty) = self.expression(list, Ty::UNKNOWN);
        self.require(list.span, ty, Classes::AGGREGATE, "the list");
        (self.place(place, true), self.env.element_of(ty))
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        actions: &[ast::CaseAction],
        otherwise: Option<&ast::Statement>,
    ) -> StatementKind {
        let (selector, ty) = self.expression(selector, Ty::UNKNOWN);
        let action = |action: &ast::CaseAction| {
            (
                action
                    .labels
                    .iter()
                    .map(|label| self.expression_for(label, ty))
                    .collect(),
                self.statements(&[action.statement]),
            )
        };
        let actions = actions.iter().map(action).collect();
        StatementKind::Case {
            selector,
            actions,
            otherwise: self.statements(otherwise.copied().as_slice()),
        }
    }

    fn repeat(&mut self, repeat: &ast::Repeat) -> Repeat {
        let uncounted = |checker: &mut Self| {
            let [while_condition, until_condition] =
                [&repeat.while_condition, &repeat.until_condition]
                    .map(|condition| condition.map(|condition| checker.condition(&condition)));
            checker.loops += 1;
            let body = checker.statements(repeat.body);
            checker.loops -= 1;
            Repeat {
                increment: None,
                while_condition,
                until_condition,
                body,
            }
        };
        let Some(increment) = repeat.increment else {
            return uncounted(self);
        };
        let [from, to] = [increment.from, increment.to]
            .map(|bound| self.expression_of(&bound, Classes::NUMBER, "a bound"));
        let by = increment
            .by
            .map(|by| self.expression_of(&by, Classes::NUMBER, "an increment"));
        let step = by.as_ref().map_or(Ty::INTEGER, |by| by.ty);
        let counter = self.arithmetic_type(from.ty, step);
        let (variable, repeat) = self.with_variable(increment.variable, counter, true, uncounted);
        Repeat {
            increment: Some(Increment {
                variable,
                from,
                to,
                by,
            }),
            ..repeat
        }
    }

    fn in_loop(&mut self, span: Span, keyword: &str) -> Result<(), String> {
        match self.loops {
            0 => Err(self.error(Diagnostic::error(
                Code::Misplaced,
                span,
                format!("{keyword} is not inside a REPEAT"),
            ))),
            _ => Ok(()),
        }
    }

    fn return_value(
        &mut self,
        value: Option<&ast::Expr>,
        span: Span,
    ) -> Result<Option<Expr>, String> {
        let message = match (self.context, value) {
            (Context::Function(ty), Some(value)) => {
                return Ok(Some(self.expression_for(value, ty)));
            }
            (Context::Procedure, None) => return Ok(None),
            (Context::Function(_), None) => "a function must return a value",
            (Context::Procedure, Some(_)) => "a procedure cannot return a value",
            _ => "RETURN is not inside a function or a procedure",
        };
        Err(self.error(Diagnostic::error(Code::Misplaced, span, message)))
    }
}
