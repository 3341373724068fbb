//! The forms of algorithms, constants and rules, in which local names have become numbers.
//!
//! Locals are numbered in the order of their first use, and their declarations follow the body in
//! that order. So renaming or reordering locals changes no form, and neither does an unused one.

use expressc_resolve::ir::{
    Algorithm, Body, Constant, DomainRule, EntityId, Expr, ExprKind, Item, Repeat, Statement,
    StatementKind, VariableId,
};
use rustc_hash::FxHashMap;

use super::{Form, Label};
use crate::side::Side;

pub(crate) struct Builder<'s> {
    pub(super) side: &'s Side<'s>,
    /// What SELF is.
    pub(super) this: Option<EntityId>,
    /// The variables of the enclosing QUERY, REPEAT and ALIAS constructs, the innermost last.
    bound: Vec<VariableId>,
    /// In the order of their first use.
    locals: Vec<Local>,
    initial_values: FxHashMap<VariableId, &'s Expr>,
}

#[derive(Clone, Copy, PartialEq)]
enum Local {
    Variable(VariableId),
    Declaration(Item),
}

impl Side<'_> {
    pub fn builder(&self, this: Option<EntityId>) -> Builder<'_> {
        Builder {
            side: self,
            this,
            bound: Vec::new(),
            locals: Vec::new(),
            initial_values: FxHashMap::default(),
        }
    }

    /// Of an algorithm or a constant.
    pub fn definition_form(&self, item: Item) -> Form {
        let mut builder = self.builder(None);
        let definition = builder.definition(item);
        Form::syntax("scope", builder.with_locals(vec![definition]))
    }

    pub fn rule_form(&self, owner: Item, rule: &DomainRule) -> Form {
        match owner {
            Item::Entity(entity) => self.builder(Some(entity)).expression(&rule.condition),
            Item::Rule(global) => {
                let mut builder = self.builder(None);
                let body = builder.body(&self[global].body);
                let condition = builder.expression(&rule.condition);
                Form::new(
                    Label::GlobalRule,
                    builder.with_locals(vec![body, condition]),
                )
            }
            _ => self.builder(None).expression(&rule.condition),
        }
    }
}

impl<'s> Builder<'s> {
    /// Appends the declarations of the locals that have been used.
    fn with_locals(&mut self, mut parts: Vec<Form>) -> Vec<Form> {
        // A declaration may use further locals, so the list grows while it is read.
        let mut declared = 0;
        while let Some(&local) = self.locals.get(declared) {
            parts.push(match local {
                Local::Declaration(item) => self.definition(item),
                Local::Variable(variable) => self.variable_declaration(variable),
            });
            declared += 1;
        }
        parts
    }

    fn variable_declaration(&mut self, variable: VariableId) -> Form {
        let ty = self.data_type(&self.side[variable].ty);
        let initial_value = self.optional(self.initial_values.get(&variable).copied());
        Form::syntax("variable", vec![ty, initial_value])
    }

    fn definition(&mut self, item: Item) -> Form {
        let side = self.side;
        match item {
            Item::Algorithm(id) => self.algorithm(&side[id]),
            Item::Constant(id) => self.constant(&side[id]),
            _ => self.tokens(side.head(item).span),
        }
    }

    fn algorithm(&mut self, algorithm: &'s Algorithm) -> Form {
        let mut parts = Vec::new();
        for parameter in &algorithm.parameters {
            let mode = if parameter.by_reference { "var" } else { "in" };
            parts.push(Form::syntax(mode, vec![self.variable(parameter.variable)]));
        }
        if let Some(result) = &algorithm.result {
            parts.push(self.data_type(result));
        }
        parts.push(self.body(&algorithm.body));
        Form::syntax("algorithm", parts)
    }

    fn constant(&mut self, constant: &Constant) -> Form {
        let value = match &constant.value.kind {
            // Schemas keep their own name in a constant, to put it before the names of types.
            ExprKind::String(text) => self.prefix_string(text),
            _ => self.expression(&constant.value),
        };
        Form::syntax("constant", vec![self.data_type(&constant.ty), value])
    }

    fn local(&mut self, local: Local) -> Label {
        if let Some(number) = self.locals.iter().position(|&known| known == local) {
            return Label::Local(number);
        }
        self.locals.push(local);
        Label::Local(self.locals.len() - 1)
    }

    pub(super) fn variable(&mut self, variable: VariableId) -> Form {
        match self.bound.iter().rev().position(|&bound| bound == variable) {
            Some(distance) => Form::leaf(Label::Bound(distance)),
            None => Form::leaf(self.local(Local::Variable(variable))),
        }
    }

    pub(super) fn item<'e>(
        &mut self,
        item: Item,
        arguments: impl IntoIterator<Item = &'e Expr>,
    ) -> Form {
        let is_local = self.side.head(item).enclosing.is_some();
        let label = if is_local {
            self.local(Local::Declaration(item))
        } else {
            Label::Item(item)
        };
        Form::new(label, self.expressions(arguments))
    }

    /// Runs `inside` within the scope of the variable of a QUERY, REPEAT or ALIAS.
    pub(super) fn binding<T>(
        &mut self,
        variable: Option<VariableId>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let depth = self.bound.len();
        self.bound.extend(variable);
        let result = inside(self);
        self.bound.truncate(depth);
        result
    }

    fn body(&mut self, body: &'s Body) -> Form {
        for (variable, initial_value) in &body.locals {
            if let Some(value) = initial_value {
                self.initial_values.insert(*variable, value);
            }
        }
        self.block(&body.statements)
    }

    fn block(&mut self, statements: &[Statement]) -> Form {
        let parts = statements.iter().map(|statement| self.statement(statement));
        Form::new(Label::Block, parts.collect())
    }

    fn statement(&mut self, statement: &Statement) -> Form {
        match &statement.kind {
            StatementKind::Alias {
                variable,
                place,
                body,
            } => {
                let place = self.expression(place);
                let body = self.binding(Some(*variable), |this| this.block(body));
                Form::syntax("alias", vec![place, body])
            }
            StatementKind::Assign { place, value } => {
                Form::new(Label::Assign, self.expressions([place, value]))
            }
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => {
                let mut parts = vec![self.expression(selector)];
                for (labels, body) in actions {
                    parts.extend(self.expressions(labels));
                    parts.push(self.block(body));
                }
                parts.push(self.block(otherwise));
                Form::syntax("case", parts)
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => Form::new(
                Label::If,
                vec![
                    self.expression(condition),
                    self.block(then),
                    self.block(otherwise),
                ],
            ),
            StatementKind::Call(procedure, arguments) => {
                self.item(Item::Algorithm(*procedure), arguments)
            }
            StatementKind::Insert {
                place,
                element,
                position,
            } => Form::syntax("insert", self.expressions([place, element, position])),
            StatementKind::Remove { place, position } => {
                Form::syntax("remove", self.expressions([place, position]))
            }
            StatementKind::Repeat(repeat) => self.repeat(repeat),
            StatementKind::Return(value) => Form::syntax("return", self.expressions(value)),
            StatementKind::Escape => Form::word("escape"),
            StatementKind::Skip => Form::word("skip"),
            StatementKind::Fault(_) => self.tokens(statement.span),
        }
    }

    fn repeat(&mut self, repeat: &Repeat) -> Form {
        let increment = repeat.increment.as_ref();
        let from = self.optional(increment.map(|control| &control.from));
        let to = self.optional(increment.map(|control| &control.to));
        let by = match increment.and_then(|control| control.by.as_ref()) {
            Some(by) => self.expression(by),
            None => Form::leaf(Label::Integer(1)),
        };
        self.binding(increment.map(|control| control.variable), |this| {
            let while_condition = this.optional(repeat.while_condition.as_ref());
            let until_condition = this.optional(repeat.until_condition.as_ref());
            let body = this.block(&repeat.body);
            Form::new(
                Label::Repeat,
                vec![from, to, by, while_condition, until_condition, body],
            )
        })
    }
}
