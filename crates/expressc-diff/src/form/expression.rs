//! The forms of expressions and data types.

use expressc_resolve::ir::{
    AggregateKind, AggregateType, AttributeId, BinaryOp, EntityId, Expr, ExprKind, Item, Span,
    Type, UnaryOp, Width,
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
            ExprKind::String(text) => self.string(text),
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
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand),
            ExprKind::Chain(first, rest) => self.chain(first, rest),
            ExprKind::Interval(operands, operators) => self.interval(operands, operators),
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
                let condition = self.binding(Some(*variable), |this| this.expression(condition));
                Form::new(Label::Query, vec![source, condition])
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

    fn unary(&mut self, operator: UnaryOp, operand: &Expr) -> Form {
        let operand = self.expression(operand);
        match (operator, &operand.label) {
            (UnaryOp::Plus, _) => operand,
            (UnaryOp::Minus, Label::Integer(integer)) => {
                Form::leaf(Label::Integer(integer.wrapping_neg()))
            }
            (UnaryOp::Minus, Label::Real(real)) => Form::leaf(Label::Real(-real)),
            _ => Form::new(Label::Unary(operator), vec![operand]),
        }
    }

    /// `{a < b <= c}` has the parts `a < b` and `b <= c`.
    fn interval(&mut self, [low, item, high]: &[Expr; 3], operators: &[BinaryOp; 2]) -> Form {
        let lower = Form::new(Label::Operator(operators[0]), self.expressions([low, item]));
        let upper = Form::new(
            Label::Operator(operators[1]),
            self.expressions([item, high]),
        );
        Form::syntax("interval", vec![lower, upper])
    }

    fn chain(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) -> Form {
        // Only literals at the start are joined: after a set, `+ 'a' + 'b'` adds two elements.
        let (mut left, rest) = match leading_text(first, rest) {
            Some((text, rest @ [(BinaryOp::Add, _), ..])) => (self.prefix_string(&text), rest),
            Some((text, rest)) => (self.string(&text), rest),
            None => (self.expression(first), rest),
        };
        for (operator, operand) in rest {
            left = apply(left, *operator, self.expression(operand));
        }
        left
    }

    /// Without a full stop, a whole string is plain text, even if it spells a schema's name.
    fn string(&self, text: &str) -> Form {
        if text.contains('.') {
            self.prefix_string(text)
        } else {
            Form::leaf(Label::String(text.to_owned()))
        }
    }

    /// A string to which more may be appended, so that a schema's bare name counts as a name too.
    pub(super) fn prefix_string(&self, text: &str) -> Form {
        let catalogue = self.side.catalogue;
        let lower_case = text.to_ascii_lowercase();
        let schema_end = lower_case.find('.').unwrap_or(lower_case.len());
        let (schema_name, rest) = lower_case.split_at(schema_end);
        let Some(schema) = catalogue.schema(schema_name) else {
            return Form::leaf(Label::String(text.to_owned()));
        };
        Form::leaf(Label::Name {
            text: format!("{}{rest}", catalogue.schema_name(schema)),
            meaning: self.side.meaning(&lower_case),
        })
    }

    /// `x.a` or `x\e.a`.
    fn access(&mut self, operand: &Expr, name: &str, attribute: Option<AttributeId>) -> Form {
        let (operand, group) = match &operand.kind {
            ExprKind::Group(inner, entity) => (&**inner, Some(*entity)),
            _ => (operand, None),
        };
        let mut holders = Vec::new();
        if attribute.is_none()
            && let Some(ty) = self.declared_type(operand)
        {
            holders = self.side.entities_in(&ty);
        }
        let access = Access {
            name: name.to_ascii_lowercase(),
            attribute,
            group,
            group_matters: group.is_some_and(|group| self.group_matters(operand, group, attribute)),
            holders,
        };
        Form::new(Label::Attribute(access), self.expressions([operand]))
    }

    /// In `x\e.a`, the `\e` is idle if only an `e` has an `a`, or if `x` is always an `e`.
    fn group_matters(
        &self,
        operand: &Expr,
        group: EntityId,
        attribute: Option<AttributeId>,
    ) -> bool {
        if attribute.is_some_and(|id| self.side[id].owner == group) {
            return false;
        }
        match self.declared_type(operand) {
            Some(Type::Entity(entity)) => !self.side.is_a(entity, group),
            _ => true,
        }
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
        let mut tokens = Vec::new();
        for lexeme in lexemes(self.side.sources.text(span)) {
            match lexeme.class {
                LexemeClass::Remark => {}
                LexemeClass::String => tokens.push(self.string(lexeme.text.trim_matches('\''))),
                _ => tokens.push(Form::leaf(Label::Token(lexeme.text.to_ascii_lowercase()))),
            }
        }
        Form::syntax("text", tokens)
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
            Type::Aggregate(aggregate) => self.aggregate_type(aggregate),
        }
    }

    fn aggregate_type(&mut self, aggregate: &AggregateType) -> Form {
        let mut parts = match &aggregate.bounds {
            Some((lower, upper)) => self.expressions([lower, upper]),
            None if aggregate.kind == AggregateKind::Array => Vec::new(),
            None => vec![Form::leaf(Label::Integer(0)), Form::word("?")],
        };
        if aggregate.optional {
            parts.push(Form::word("optional"));
        }
        if aggregate.unique {
            parts.push(Form::word("unique"));
        }
        parts.push(self.data_type(&aggregate.element));
        Form::syntax(aggregate_keyword(aggregate.kind), parts)
    }

    fn width(&mut self, width: Option<&Width>) -> Vec<Form> {
        let Some(Width { width, fixed }) = width else {
            return Vec::new();
        };
        let mut parts = vec![self.expression(width)];
        if *fixed {
            parts.push(Form::word("fixed"));
        }
        parts
    }
}

/// The form of `left operator right`. It extends `left` where it can, so that `(a + b) + c` is
/// the same as `a + b + c`, and a long chain is not a deep tree.
fn apply(mut left: Form, operator: BinaryOp, right: Form) -> Form {
    if let Some(own_rank) = rank(operator) {
        if let Label::Operator(previous) = left.label
            && previous != operator
            && rank(previous) == Some(own_rank)
        {
            left = Form::new(Label::Mixed(own_rank), vec![left]);
        }
        if left.label == Label::Mixed(own_rank) {
            left.parts
                .push(Form::new(Label::Step(operator), vec![right]));
            return left;
        }
    }
    let label = Label::Operator(operator);
    if left.label != label {
        left = Form::new(label, vec![left]);
    }
    let is_associative = matches!(operator, BinaryOp::And | BinaryOp::Or);
    if is_associative && right.label == left.label {
        left.parts.extend(right.parts);
    } else {
        left.parts.push(right);
    }
    left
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

/// The value of a string literal, or of a sum of nothing else.
fn literal_text(expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::String(text) => Some(text.clone()),
        ExprKind::Chain(first, rest) => match leading_text(first, rest)? {
            (text, []) => Some(text),
            _ => None,
        },
        _ => None,
    }
}
