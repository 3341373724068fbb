//! The forms of algorithms, constants and rules, in which local names have become numbers.

use expressc_resolve::ir::{
    Body, DomainRule, EntityId, Expr, ExprKind, Item, Repeat, Statement, StatementKind, VariableId,
};
use rustc_hash::FxHashMap;

use super::{Form, Label};
use crate::side::Side;

pub(crate) struct Builder<'s> {
    pub(super) side: &'s Side<'s>,
    /// What SELF is.
    pub(super) this: Option<EntityId>,
    bound: Vec<VariableId>,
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
        let mut builder = self.builder(if let Item::Entity(entity) = owner {
            Some(entity)
        } else {
            None
        });
        let Item::Rule(global) = owner else {
            return builder.expression(&rule.condition);
        };
        let parts = vec![
            builder.body(&self[global].body),
            builder.expression(&rule.condition),
        ];
        Form::new(Label::GlobalRule, builder.with_locals(parts))
    }
}

impl<'s> Builder<'s> {
    /// Appends the declarations of the locals that have been used, which may use further ones.
    fn with_locals(&mut self, mut parts: Vec<Form>) -> Vec<Form> {
        let first = parts.len();
        while let Some(&local) = self.locals.get(parts.len() - first) {
            parts.push(match local {
                Local::Declaration(item) => self.definition(item),
                Local::Variable(variable) => {
                    let initial = self.initial_values.get(&variable).copied();
                    Form::syntax(
                        "variable",
                        vec![
                            self.data_type(&self.side[variable].ty),
                            self.optional(initial),
                        ],
                    )
                }
            });
        }
        parts
    }

    fn definition(&mut self, item: Item) -> Form {
        let side = self.side;
        match item {
            Item::Algorithm(id) => {
                let parameters = side[id].parameters.iter().map(|parameter| {
                    Form::syntax(
                        if parameter.by_reference { "var" } else { "in" },
                        vec![self.variable(parameter.variable)],
                    )
                });
                let mut parts: Vec<_> = parameters.collect();
                parts.extend(side[id].result.iter().map(|result| self.data_type(result)));
                parts.push(self.body(&side[id].body));
                Form::syntax("algorithm", parts)
            }
            Item::Constant(id) => {
                let value = match &side[id].value.kind {
                    ExprKind::String(text) => self.string(text, true),
                    _ => self.expression(&side[id].value),
                };
                Form::syntax("constant", vec![self.data_type(&side[id].ty), value])
            }
            _ => self.tokens(side.head(item).span),
        }
    }

    fn local(&mut self, local: Local) -> Label {
        Label::Local(
            self.locals
                .iter()
                .position(|&known| known == local)
                .unwrap_or_else(|| {
                    self.locals.push(local);
                    self.locals.len() - 1
                }),
        )
    }

    pub(super) fn variable(&mut self, variable: VariableId) -> Form {
        Form::leaf(
            match self.bound.iter().rev().position(|&bound| bound == variable) {
                Some(distance) => Label::Bound(distance),
                None => self.local(Local::Variable(variable)),
            },
        )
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
        self.initial_values.extend(
            body.locals
                .iter()
                .filter_map(|(id, initial)| Some((*id, initial.as_ref()?))),
        );
        self.block(&body.statements)
    }

    fn block(&mut self, statements: &[Statement]) -> Form {
        Form::new(
            Label::Block,
            statements
                .iter()
                .map(|statement| self.statement(statement))
                .collect(),
        )
    }

    fn statement(&mut self, statement: &Statement) -> Form {
        match &statement.kind {
            StatementKind::Alias {
                variable,
                place,
                body,
            } => Form::syntax(
                "alias",
                vec![
                    self.expression(place),
                    self.binding(Some(*variable), |this| this.block(body)),
                ],
            ),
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
        let mut parts = vec![
            self.optional(increment.map(|control| &control.from)),
            self.optional(increment.map(|control| &control.to)),
            increment
                .and_then(|control| control.by.as_ref())
                .map_or(Form::leaf(Label::Integer(1)), |by| self.expression(by)),
        ];
        parts.extend(
            self.binding(increment.map(|control| control.variable), |this| {
                let conditions = [&repeat.while_condition, &repeat.until_condition];
                let [while_condition, until_condition] =
                    conditions.map(|condition| this.optional(condition.as_ref()));
                [while_condition, until_condition, this.block(&repeat.body)]
            }),
        );
        Form::new(Label::Repeat, parts)
    }
}
