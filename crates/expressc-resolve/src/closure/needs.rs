//! What the text of a declaration mentions, and which of that it cannot do without.

use crate::ir::{
    AttributeKind, Body, DomainRule, Expr, ExprKind, Item, Library, NamedType, Statement,
    StatementKind, Type, Underlying,
};

#[derive(Clone, Copy, Debug)]
pub enum Mention<'l> {
    Item(Item),
    /// Operands are mentioned too.
    Expression(&'l Expr),
}

/// Not the subtypes of an entity, nor the entities in a select: those count only if they are there anyway.
pub(super) fn needs(library: &Library, item: Item, visit: &mut dyn FnMut(Item)) {
    mentions(library, item, &mut |mention| {
        if let Mention::Item(item) = mention {
            visit(item);
        }
    });
}

/// All that the declaration's text names or computes.
pub fn mentions<'l>(library: &'l Library, item: Item, visit: &mut dyn FnMut(Mention<'l>)) {
    Walk { library, visit }.declaration(item);
}

struct Walk<'w, 'l> {
    library: &'l Library,
    visit: &'w mut dyn FnMut(Mention<'l>),
}

impl<'l> Walk<'_, 'l> {
    fn item(&mut self, item: impl Into<Item>) {
        (self.visit)(Mention::Item(item.into()));
    }

    fn declaration(&mut self, item: Item) {
        let library = self.library;
        match item {
            Item::Entity(id) => {
                library[id]
                    .supertypes
                    .iter()
                    .for_each(|&supertype| self.item(supertype));
                for attribute in library[id]
                    .attributes
                    .iter()
                    .map(|&attribute| &library[attribute])
                {
                    self.ty(&attribute.ty);
                    match &attribute.kind {
                        AttributeKind::Derived(value) => self.expr(value),
                        AttributeKind::Inverse { entity, attribute } => {
                            self.item(*entity);
                            self.item(library[*attribute].owner);
                        }
                        AttributeKind::Explicit { .. } => {}
                    }
                }
                self.rules(&library[id].where_rules);
            }
            Item::Type(id) => {
                match &library[id].underlying {
                    Underlying::Type(ty) => self.ty(ty),
                    Underlying::Enumeration(enumeration) => enumeration
                        .based_on
                        .into_iter()
                        .for_each(|base| self.item(base)),
                    Underlying::Select(select) => {
                        select.based_on.into_iter().for_each(|base| self.item(base));
                        select
                            .members
                            .iter()
                            .filter(|m| matches!(m, NamedType::Defined(_)))
                            .for_each(|&m| self.item(m));
                    }
                }
                self.rules(&library[id].where_rules);
            }
            Item::Algorithm(id) => {
                library[id]
                    .parameters
                    .iter()
                    .for_each(|parameter| self.ty(&library[parameter.variable].ty));
                library[id].result.iter().for_each(|result| self.ty(result));
                self.body(&library[id].body);
            }
            Item::Constant(id) => {
                self.ty(&library[id].ty);
                self.expr(&library[id].value);
            }
            Item::Rule(id) => {
                library[id]
                    .entities
                    .iter()
                    .for_each(|&entity| self.item(entity));
                self.body(&library[id].body);
                self.rules(&library[id].where_rules);
            }
            Item::SubtypeConstraint(id) => self.item(library[id].entity),
        }
    }

    fn rules(&mut self, rules: &'l [DomainRule]) {
        self.exprs(rules.iter().map(|rule| &rule.condition));
    }

    fn ty(&mut self, ty: &'l Type) {
        match ty {
            Type::Entity(entity) => self.item(*entity),
            Type::Defined(defined) => self.item(*defined),
            Type::String(Some(width)) | Type::Binary(Some(width)) => self.expr(&width.width),
            Type::Aggregate(aggregate) => {
                self.exprs(
                    aggregate
                        .bounds
                        .iter()
                        .flat_map(|(lower, upper)| [lower, upper]),
                );
                self.ty(&aggregate.element);
            }
            _ => {}
        }
    }

    fn body(&mut self, body: &'l Body) {
        for (variable, initial) in &body.locals {
            self.ty(&self.library[*variable].ty);
            self.exprs(initial);
        }
        self.statements(&body.statements);
    }

    fn statements(&mut self, statements: &'l [Statement]) {
        for statement in statements {
            match &statement.kind {
                StatementKind::Alias { place, body, .. } => {
                    self.expr(place);
                    self.statements(body);
                }
                StatementKind::Assign { place, value }
                | StatementKind::Remove {
                    place,
                    position: value,
                } => self.exprs([place, value]),
                StatementKind::Case {
                    selector,
                    actions,
                    otherwise,
                } => {
                    self.expr(selector);
                    for (labels, body) in actions {
                        self.exprs(labels);
                        self.statements(body);
                    }
                    self.statements(otherwise);
                }
                StatementKind::If {
                    condition,
                    then,
                    otherwise,
                } => {
                    self.expr(condition);
                    self.statements(then);
                    self.statements(otherwise);
                }
                StatementKind::Call(procedure, arguments) => {
                    self.item(Item::Algorithm(*procedure));
                    self.exprs(arguments);
                }
                StatementKind::Insert {
                    place,
                    element,
                    position,
                } => self.exprs([place, element, position]),
                StatementKind::Repeat(repeat) => {
                    self.exprs(repeat.increment.iter().flat_map(|control| {
                        [&control.from, &control.to].into_iter().chain(&control.by)
                    }));
                    self.exprs(repeat.while_condition.iter().chain(&repeat.until_condition));
                    self.statements(&repeat.body);
                }
                StatementKind::Return(value) => self.exprs(value),
                StatementKind::Escape | StatementKind::Skip | StatementKind::Fault(_) => {}
            }
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'l Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &'l Expr) {
        (self.visit)(Mention::Expression(expr));
        match &expr.kind {
            ExprKind::Constant(constant) => self.item(Item::Constant(*constant)),
            ExprKind::Item(ty, _) => self.item(*ty),
            ExprKind::Population(entity) => self.item(*entity),
            ExprKind::Attribute(operand, _)
            | ExprKind::AttributeNamed(operand, _)
            | ExprKind::Unary(_, operand) => self.expr(operand),
            ExprKind::Group(operand, entity) => {
                self.item(*entity);
                self.expr(operand);
            }
            ExprKind::Index(a, b)
            | ExprKind::Query {
                source: a,
                condition: b,
                ..
            } => self.exprs([&**a, b]),
            ExprKind::Range(operands) | ExprKind::Interval(operands, _) => self.exprs(&**operands),
            ExprKind::Chain(first, rest) => self.exprs(
                [&**first]
                    .into_iter()
                    .chain(rest.iter().map(|(_, operand)| operand)),
            ),
            ExprKind::Aggregate(elements) => self.exprs(
                elements
                    .iter()
                    .flat_map(|(element, count)| [element].into_iter().chain(count)),
            ),
            ExprKind::Call(function, arguments) => {
                self.item(Item::Algorithm(*function));
                self.exprs(arguments);
            }
            ExprKind::Construct(entity, arguments) => {
                self.item(*entity);
                self.exprs(arguments);
            }
            ExprKind::Builtin(_, arguments) => self.exprs(arguments),
            ExprKind::Indeterminate
            | ExprKind::Integer(_)
            | ExprKind::Real(_)
            | ExprKind::String(_)
            | ExprKind::Binary(_)
            | ExprKind::Logical(_)
            | ExprKind::This
            | ExprKind::Variable(_)
            | ExprKind::Fault(_) => {}
        }
    }
}
