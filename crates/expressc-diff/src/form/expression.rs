//! The forms of expressions and data types.

use expressc_resolve::ir::{
    AggregateKind, AttributeId, BinaryOp, Expr, ExprKind, Item, Span, Type, UnaryOp, Width,
};
use expressc_syntax::{LexemeClass, lexemes};

use super::{Access, Builder, Form, Label};
use crate::show::aggregate_keyword;

impl Builder<'_> {
    pub fn expression(&mut self, expr: &Expr) -> Form {
        match &expr.kind {
            ExprKind::Indeterminate => Form::word("?"),
            ExprKind::This => Form::word("self"),
            ExprKind::Integer(integer) => Form::leaf(Label::Integer(*integer)),
            ExprKind::Real(real) => Form::leaf(Label::Real(*real)),
            ExprKind::Logical(logical) => Form::leaf(Label::Logical(*logical)),
            ExprKind::String(text) => self.string(text, false),
            ExprKind::Binary(bits) => {
                Form::syntax("%", vec![Form::leaf(Label::String(bits.clone()))])
            }
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Constant(constant) => self.item(Item::Constant(*constant), []),
            ExprKind::Item(ty, name) => Form::leaf(Label::EnumerationItem(*ty, name.clone())),
            ExprKind::Population(entity) => Form::leaf(Label::Population(*entity)),
            ExprKind::Attribute(operand, id) => {
                self.access(operand, &self.side[*id].name, Some(*id))
            }
            ExprKind::AttributeNamed(operand, name) => self.access(operand, name, None),
            ExprKind::Group(operand, entity) => {
                Form::new(Label::Group(*entity), self.expressions([&**operand]))
            }
            ExprKind::Index(operand, index) => {
                Form::syntax("index", self.expressions([&**operand, index]))
            }
            ExprKind::Range(operands) => Form::syntax("range", self.expressions(&**operands)),
            ExprKind::Unary(operator, operand) => match (operator, self.expression(operand)) {
                (UnaryOp::Plus, operand) => operand,
                (
                    UnaryOp::Minus,
                    Form {
                        label: Label::Integer(n),
                        ..
                    },
                ) => Form::leaf(Label::Integer(n.wrapping_neg())),
                (
                    UnaryOp::Minus,
                    Form {
                        label: Label::Real(real),
                        ..
                    },
                ) => Form::leaf(Label::Real(-real)),
                (_, operand) => Form::new(Label::Unary(*operator), vec![operand]),
            },
            ExprKind::Chain(first, rest) => self.chain(first, rest),
            ExprKind::Interval(operands, operators) => {
                let halves = operators.iter().zip(operands.windows(2));
                let halves = halves.map(|(&operator, pair)| {
                    Form::new(Label::Operator(operator), self.expressions(pair))
                });
                Form::syntax("interval", halves.collect())
            }
            ExprKind::Aggregate(elements) => {
                let elements = elements.iter().map(|(element, count)| match count {
                    Some(count) => Form::syntax("repetition", self.expressions([element, count])),
                    None => self.expression(element),
                });
                Form::new(Label::Aggregate, elements.collect())
            }
            ExprKind::Query {
                variable,
                source,
                condition,
            } => {
                let source = self.expression(source);
                Form::new(
                    Label::Query,
                    vec![
                        source,
                        self.binding(Some(*variable), |this| this.expression(condition)),
                    ],
                )
            }
            ExprKind::Call(function, arguments) => self.item(Item::Algorithm(*function), arguments),
            ExprKind::Construct(entity, arguments) => self.item(Item::Entity(*entity), arguments),
            ExprKind::Builtin(builtin, arguments) => {
                Form::new(Label::Builtin(*builtin), self.expressions(arguments))
            }
            ExprKind::Fault(_) => self.tokens(expr.span),
        }
    }

    pub(super) fn expressions<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Vec<Form> {
        exprs
            .into_iter()
            .map(|expr| self.expression(expr))
            .collect()
    }

    pub(super) fn optional(&mut self, expr: Option<&Expr>) -> Form {
        expr.map_or(Form::word("none"), |expr| self.expression(expr))
    }

    fn chain(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) -> Form {
        // Only literals at the start are joined: after a set, `+ 'a' + 'b'` adds two elements.
        let (mut left, rest) = match leading_text(first, rest) {
            Some((text, rest)) => (
                self.string(&text, matches!(rest, [(BinaryOp::Add, _), ..])),
                rest,
            ),
            None => (self.expression(first), rest),
        };
        for (operator, operand) in rest {
            let (label, right) = (Label::Operator(*operator), self.expression(operand));
            if let Some(own) = rank(*operator) {
                if matches!(left.label, Label::Operator(last) if last != *operator && rank(last) == Some(own))
                {
                    left = Form::new(Label::Mixed(own), vec![left]);
                }
                if left.label == Label::Mixed(own) {
                    left.parts
                        .push(Form::new(Label::Step(*operator), vec![right]));
                    continue;
                }
            }
            if left.label != label {
                left = Form::new(label, vec![left]);
            }
            match operator {
                BinaryOp::And | BinaryOp::Or if right.label == left.label => {
                    left.parts.extend(right.parts)
                }
                _ => left.parts.push(right),
            }
        }
        left
    }

    /// A schema's bare name counts as such only if it `is_prefix` of something.
    pub(super) fn string(&self, text: &str, is_prefix: bool) -> Form {
        let (catalogue, lower) = (self.side.catalogue, text.to_ascii_lowercase());
        let (schema, rest) = lower.split_at(lower.find('.').unwrap_or(lower.len()));
        Form::leaf(
            match catalogue
                .schema(schema)
                .filter(|_| is_prefix || !rest.is_empty())
            {
                Some(id) => Label::Name {
                    text: format!("{}{rest}", catalogue.schema_name(id)),
                    meaning: self.side.meaning(&lower),
                },
                None => Label::String(text.to_owned()),
            },
        )
    }

    fn access(&mut self, operand: &Expr, name: &str, attribute: Option<AttributeId>) -> Form {
        let (operand, group) = match &operand.kind {
            ExprKind::Group(inner, entity) => (&**inner, Some(*entity)),
            _ => (operand, None),
        };
        let group_matters = group.is_some_and(|group| {
            attribute.is_none_or(|id| self.side[id].owner != group)
                && !matches!(self.declared_type(operand), Some(Type::Entity(entity)) if self.side.is_a(entity, group))
        });
        let declared = self.declared_type(operand).filter(|_| attribute.is_none());
        let holders = declared
            .map(|ty| self.side.entities_in(&ty))
            .unwrap_or_default();
        let access = Access {
            name: name.to_ascii_lowercase(),
            attribute,
            group,
            group_matters,
            holders,
        };
        Form::new(Label::Attribute(access), self.expressions([operand]))
    }

    fn declared_type(&self, expr: &Expr) -> Option<Type> {
        match &expr.kind {
            ExprKind::This => self.this.map(Type::Entity),
            ExprKind::Variable(variable) => Some(self.side[*variable].ty.clone()),
            ExprKind::Attribute(_, attribute) => Some(self.side[*attribute].ty.clone()),
            ExprKind::Call(function, _) => self.side[*function].result.clone(),
            ExprKind::Index(operand, _) => {
                self.side.element(&self.declared_type(operand)?).cloned()
            }
            _ => None,
        }
    }

    /// For text of which the IR has no tree.
    pub(super) fn tokens(&self, span: Span) -> Form {
        let tokens =
            lexemes(self.side.sources.text(span)).filter_map(|lexeme| match lexeme.class {
                LexemeClass::Remark => None,
                LexemeClass::String => Some(self.string(lexeme.text.trim_matches('\''), false)),
                _ => Some(Form::leaf(Label::Token(lexeme.text.to_ascii_lowercase()))),
            });
        Form::syntax("text", tokens.collect())
    }

    pub fn data_type(&mut self, ty: &Type) -> Form {
        match ty {
            Type::Boolean => Form::word("boolean"),
            Type::Logical => Form::word("logical"),
            Type::Integer => Form::word("integer"),
            Type::Number => Form::word("number"),
            Type::Real(precision) => Form::syntax("real", self.expressions(precision.as_deref())),
            Type::String(width) => Form::syntax("string", self.width(width.as_deref())),
            Type::Binary(width) => Form::syntax("binary", self.width(width.as_deref())),
            Type::Entity(entity) => self.item(Item::Entity(*entity), []),
            Type::Defined(defined) => self.item(Item::Type(*defined), []),
            // A type label only constrains the calls, which are checked when the schema is.
            Type::Generic(_) => Form::word("generic"),
            Type::GenericEntity(_) => Form::word("generic_entity"),
            Type::Aggregate(aggregate) => {
                let mut parts = match &aggregate.bounds {
                    Some((lower, upper)) => self.expressions([lower, upper]),
                    None if aggregate.kind == AggregateKind::Array => Vec::new(),
                    None => vec![Form::leaf(Label::Integer(0)), Form::word("?")],
                };
                parts.extend(aggregate.optional.then(|| Form::word("optional")));
                parts.extend(aggregate.unique.then(|| Form::word("unique")));
                parts.push(self.data_type(&aggregate.element));
                Form::syntax(aggregate_keyword(aggregate.kind), parts)
            }
        }
    }

    fn width(&mut self, width: Option<&Width>) -> Vec<Form> {
        let mut parts = self.expressions(width.map(|width| &width.width));
        parts.extend(
            width
                .filter(|width| width.fixed)
                .map(|_| Form::word("fixed")),
        );
        parts
    }
}

/// The precedence (12) of the operators that can follow one another without brackets.
fn rank(operator: BinaryOp) -> Option<u8> {
    use BinaryOp::{Add, And, Combine, Div, Divide, Mod, Multiply, Or, Subtract, Xor};
    match operator {
        Multiply | Divide | Div | Mod | And | Combine => Some(4),
        Add | Subtract | Or | Xor => Some(5),
        _ => None,
    }
}

/// The string that the literals at the start of a chain make, and what follows them.
fn leading_text<'c>(
    first: &Expr,
    mut rest: &'c [(BinaryOp, Expr)],
) -> Option<(String, &'c [(BinaryOp, Expr)])> {
    let mut text = literal_text(first)?;
    while let [(BinaryOp::Add, operand), after @ ..] = rest
        && let Some(piece) = literal_text(operand)
    {
        text += &piece;
        rest = after;
    }
    Some((text, rest))
}

fn literal_text(expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::String(text) => Some(text.clone()),
        ExprKind::Chain(first, rest) => leading_text(first, rest)
            .filter(|found| found.1.is_empty())
            .map(|found| found.0),
        _ => None,
    }
}
