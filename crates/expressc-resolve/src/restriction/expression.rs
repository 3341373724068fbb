//! Walks an expression (12), and checks its qualifiers and calls.

use expressc_syntax::Code;

use super::Inspector;
use super::fold::fold_integer;
use crate::ir::{
    AggregateKind, AggregateType, AlgorithmId, Attribute, AttributeId, Expr, ExprKind, Leaf, Ty,
    Type, TypeId, Underlying,
};

impl<'l> Inspector<'l, '_> {
    pub(super) fn expressions<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expr>) {
        for expression in expressions {
            self.expression(expression);
        }
    }

    pub(super) fn expression(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::This | ExprKind::Fault(_) => self.mentioned.this = true,
            ExprKind::Variable(id) => self.mentioned.variables.push(*id),
            ExprKind::Item(through, name) => self.enumeration_item(expression, *through, name),
            ExprKind::Attribute(whole, attribute) => {
                self.attribute_qualifier(expression, whole, Some(*attribute))
            }
            ExprKind::AttributeNamed(whole, _) => self.attribute_qualifier(expression, whole, None),
            ExprKind::Group(whole, _) => {
                let message = "without an attribute after it, a group qualifier can only be an operand of `=` or `||`";
                self.warn(Code::GroupQualifier, expression.span, "12.7.4", message);
                self.partial_value(whole);
            }
            ExprKind::Index(whole, index) => {
                self.expression(whole);
                self.index(whole, index);
            }
            ExprKind::Range(operands) => {
                let [whole, from, to] = &**operands;
                self.expression(whole);
                self.index(whole, from);
                self.index(whole, to);
            }
            ExprKind::Unary(_, operand) => self.expression(operand),
            ExprKind::Chain(first, rest) => self.chain(first, rest),
            ExprKind::Interval(operands, _) => self.interval(operands),
            ExprKind::Aggregate(elements) => self.initializer(elements),
            ExprKind::Query {
                source, condition, ..
            } => self.expressions([&**source, condition]),
            ExprKind::Call(function, arguments) => self.call(*function, arguments),
            ExprKind::Builtin(function, arguments) => self.builtin(*function, arguments),
            ExprKind::Construct(entity, arguments) => self.constructor(*entity, arguments),
            ExprKind::Indeterminate
            | ExprKind::Integer(_)
            | ExprKind::Real(_)
            | ExprKind::String(_)
            | ExprKind::Binary(_)
            | ExprKind::Logical(_)
            | ExprKind::Constant(_)
            | ExprKind::Population(_) => {}
        }
    }

    /// An expression in a place where it may end in a group qualifier.
    pub(super) fn partial_value(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Group(whole, _) => self.partial_value(whole),
            _ => self.expression(expression),
        }
    }

    /// `attribute` is `None` if the declared type of `whole` does not have it.
    fn attribute_qualifier(
        &mut self,
        qualified: &Expr,
        whole: &Expr,
        attribute: Option<AttributeId>,
    ) {
        self.partial_value(whole);
        let ExprKind::Group(_, group) = whole.kind else {
            return;
        };
        let library = self.library;
        let is_it = |&own: &AttributeId| Some(library[own].redeclares.unwrap_or(own)) == attribute;
        if self.is_incomplete(group) || library[group].attributes.iter().any(is_it) {
            return;
        }
        let group = self.entity_name(group);
        let message = match attribute {
            Some(id) => format!(
                "`{group}` only inherits `{}`; name `{}`, which declares it",
                library[id].name,
                self.entity_name(library[id].owner)
            ),
            None => format!("`{group}` does not declare this attribute"),
        };
        self.warn(Code::GroupQualifier, qualified.span, "12.7.3", message);
    }

    /// An extension has the items of its bases and of its own extensions, but not those of other extensions.
    fn enumeration_item(&mut self, item: &Expr, through: TypeId, name: &str) {
        let env = self.env;
        let Some(Leaf::Enumeration(enumeration)) = self.library[through].fundamental.as_leaf()
        else {
            return;
        };
        if env.types[enumeration.index()].based_on.is_none() {
            return;
        }
        let Some(owners) = env
            .symbols
            .find(name)
            .and_then(|name| env.enumerations_by_item.get(&name))
        else {
            return;
        };
        let is_based_on = |extension: TypeId, base: TypeId| {
            std::iter::successors(Some(extension), |id| env.types[id.index()].based_on)
                .any(|id| id == base)
        };
        if !owners
            .iter()
            .any(|&owner| is_based_on(owner, enumeration) || is_based_on(enumeration, owner))
        {
            let message = format!(
                "`{name}` is an item of another extension, not of {}",
                env.describe(item.ty)
            );
            self.warn(Code::UnknownItem, item.span, "8.4.1", message);
        }
    }

    fn index(&mut self, whole: &Expr, index: &Expr) {
        let clause = match self.env.expand(whole.ty).as_leaf() {
            Some(Leaf::Binary) => "12.3.1",
            Some(Leaf::String) => "12.5.1",
            _ => return self.integer(index, "an index", "12.6.1 b"),
        };
        self.integer(index, "an index", clause);
        self.at_least(index, 1, "this index", clause);
    }

    fn initializer(&mut self, elements: &[(Expr, Option<Expr>)]) {
        for (element, repetition) in elements {
            self.expression(element);
            if let Some(repetition) = repetition {
                self.integer(repetition, "a repetition", "12.9");
                self.at_least(repetition, 0, "a repetition", "12.9");
            }
        }
    }

    pub(super) fn call(&mut self, callee: AlgorithmId, arguments: &[Expr]) {
        let library = self.library;
        for (parameter, argument) in library[callee].parameters.iter().zip(arguments) {
            let declared = &library[parameter.variable].ty;
            self.assigned_value(argument, declared);
            if parameter.by_reference {
                self.written_place(argument);
                self.require_assignable_back(argument, declared.ty());
            }
        }
        self.labelled_arguments(callee, arguments);
    }

    /// An expression whose value must be an integer.
    pub(super) fn integer(&mut self, value: &Expr, role: &str, clause: &str) {
        self.expression(value);
        if self.env.expand(value.ty) == Ty::REAL {
            let message = format!("{role} must be an INTEGER, but this is REAL");
            self.warn(Code::TypeMismatch, value.span, clause, message);
        }
    }

    pub(super) fn at_least(&mut self, value: &Expr, least: i64, role: &str, clause: &str) {
        if fold_integer(self.library, value).is_some_and(|value| value < least) {
            self.warn(
                Code::InvalidValue,
                value.span,
                clause,
                format!("{role} must be at least {least}"),
            );
        }
    }

    pub(super) fn kind_of(&self, aggregate: &Expr) -> Option<AggregateKind> {
        self.env.expand(aggregate.ty).kind()
    }

    /// The data type, with its bounds and widths, of an expression that has a declaration.
    pub(super) fn declared_type(&self, expression: &Expr) -> Option<&'l Type> {
        let library = self.library;
        let declared = match &expression.kind {
            ExprKind::Variable(id) => &library[*id].ty,
            ExprKind::Constant(id) => &library[*id].ty,
            ExprKind::Call(id, _) => library[*id].result.as_ref()?,
            ExprKind::Attribute(..) => &self.nearest_declaration(expression)?.ty,
            ExprKind::Index(whole, _) => &self.declared_aggregate(whole)?.element,
            _ => return None,
        };
        match declared {
            // The variables of QUERY, REPEAT and ALIAS have no declared type.
            Type::Generic(_) => None,
            _ => Some(declared),
        }
    }

    pub(super) fn declared_aggregate(&self, expression: &Expr) -> Option<&'l AggregateType> {
        let mut ty = self.declared_type(expression)?;
        loop {
            match ty {
                Type::Aggregate(aggregate) => return Some(aggregate),
                Type::Defined(id) => match &self.library[*id].underlying {
                    Underlying::Type(underlying) => ty = underlying,
                    _ => return None,
                },
                _ => return None,
            }
        }
    }

    /// For `x.a`, the most specific declaration of `a` that the type of `x` has.
    pub(super) fn nearest_declaration(&self, qualified: &Expr) -> Option<&'l Attribute> {
        let ExprKind::Attribute(whole, first) = &qualified.kind else {
            return None;
        };
        let Some(Leaf::Entity(entity)) = whole.ty.as_leaf() else {
            return None;
        };
        self.declarations_of(*first, entity).next()
    }
}
