//! What the text of a declaration mentions, and which of that it cannot do without.

use crate::ir::{
    AlgorithmId, AttributeKind, Body, DomainRule, EntityId, Expr, ExprKind, Item, Library,
    NamedType, Statement, StatementKind, Type, TypeId, Underlying,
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

    fn items<I: Into<Item> + Copy + 'l>(&mut self, items: impl IntoIterator<Item = &'l I>) {
        for &item in items {
            self.item(item);
        }
    }

    fn declaration(&mut self, item: Item) {
        let library = self.library;
        match item {
            Item::Entity(id) => self.entity(id),
            Item::Type(id) => self.defined_type(id),
            Item::Algorithm(id) => self.algorithm(id),
            Item::Constant(id) => {
                self.ty(&library[id].ty);
                self.expr(&library[id].value);
            }
            Item::Rule(id) => {
                self.items(&library[id].entities);
                self.body(&library[id].body);
                self.rules(&library[id].where_rules);
            }
            Item::SubtypeConstraint(id) => self.item(library[id].entity),
        }
    }

    fn entity(&mut self, id: EntityId) {
        let library = self.library;
        self.items(&library[id].supertypes);
        for &attribute in &library[id].attributes {
            self.ty(&library[attribute].ty);
            match &library[attribute].kind {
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

    fn defined_type(&mut self, id: TypeId) {
        let declaration = &self.library[id];
        match &declaration.underlying {
            Underlying::Type(ty) => self.ty(ty),
            Underlying::Enumeration(enumeration) => self.items(&enumeration.based_on),
            Underlying::Select(select) => {
                self.items(&select.based_on);
                for member in &select.members {
                    if let NamedType::Defined(ty) = *member {
                        self.item(ty);
                    }
                }
            }
        }
        self.rules(&declaration.where_rules);
    }

    fn algorithm(&mut self, id: AlgorithmId) {
        let library = self.library;
        for parameter in &library[id].parameters {
            self.ty(&library[parameter.variable].ty);
        }
        if let Some(result) = &library[id].result {
            self.ty(result);
        }
        self.body(&library[id].body);
    }

    fn rules(&mut self, rules: &'l [DomainRule]) {
        self.exprs(rules.iter().map(|rule| &rule.condition));
    }

    fn ty(&mut self, ty: &'l Type) {
        match ty {
            Type::Entity(entity) => self.item(*entity),
            Type::Defined(defined) => self.item(*defined),
            Type::Real(Some(precision)) => self.expr(precision),
            Type::String(Some(width)) | Type::Binary(Some(width)) => self.expr(&width.width),
            Type::Aggregate(aggregate) => {
                if let Some((lower, upper)) = &aggregate.bounds {
                    self.exprs([lower, upper]);
                }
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
                    if let Some(increment) = &repeat.increment {
                        self.exprs([&increment.from, &increment.to]);
                        self.exprs(&increment.by);
                    }
                    self.exprs(&repeat.while_condition);
                    self.exprs(&repeat.until_condition);
                    self.statements(&repeat.body);
                }
                StatementKind::Return(value) => self.exprs(value),
                StatementKind::Escape | StatementKind::Skip | StatementKind::Fault(_) => {}
            }
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'l Expr>) {
        for expr in exprs {
            self.expr(expr);
        }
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
            ExprKind::Index(aggregate, index) => self.exprs([&**aggregate, index]),
            ExprKind::Query {
                source, condition, ..
            } => self.exprs([&**source, condition]),
            ExprKind::Range(operands) | ExprKind::Interval(operands, _) => self.exprs(&**operands),
            ExprKind::Chain(first, rest) => {
                self.expr(first);
                self.exprs(rest.iter().map(|(_, operand)| operand));
            }
            ExprKind::Aggregate(elements) => {
                for (element, repetition) in elements {
                    self.expr(element);
                    self.exprs(repetition);
                }
            }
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
