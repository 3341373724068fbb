//! Expressions (12).

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list0;
use nom::sequence::{delimited, preceded};

use super::input::{Input, Parsed, bound_variable, name, nested};
use super::literal::literal;
use super::recovery::{clause, semicolon};
use super::report::Construct;
use crate::Kind as K;
use crate::ast::{Call, Chain, Element, Expr, ExprKind, Operation, Query};

/// How tightly an operator binds (12, table 10).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Relation,
    Addition,
    Multiplication,
    Power,
    Operand,
}

impl Rank {
    /// 283 `rel_op_extended`, 168 `add_like_op`, 257 `multiplication_like_op`
    fn of(operator: K) -> Option<Rank> {
        match operator {
            _ if operator.is_relational() => Some(Rank::Relation),
            K::Plus | K::Minus | K::Or | K::Xor => Some(Rank::Addition),
            K::Star | K::Slash | K::Div | K::Mod | K::And | K::Combine => {
                Some(Rank::Multiplication)
            }
            K::Power => Some(Rank::Power),
            _ => None,
        }
    }

    fn tighter(self) -> Rank {
        match self {
            Rank::Relation => Rank::Addition,
            Rank::Addition => Rank::Multiplication,
            Rank::Multiplication => Rank::Power,
            Rank::Power | Rank::Operand => Rank::Operand,
        }
    }
}

/// 216 `expression`, 254 `logical_expression`
pub(super) fn expression<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    nested(i, |i| operations(i, Rank::Relation))
}

/// 305 `simple_expression`, 262 `numeric_expression`
pub(super) fn simple_expression<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    nested(i, |i| operations(i, Rank::Addition))
}

/// 216 `expression`, 305 `simple_expression`, 325 `term` or 217 `factor`, as `loosest` says.
///
/// These four climb by rank in one function, so that a plain operand does not pass through each.
fn operations<'t, 'a>(start: Input<'t, 'a>, loosest: Rank) -> Parsed<'t, 'a, Expr<'a>> {
    let (mut i, mut first) = measured(start, simple_factor)?;
    let mut done = Rank::Operand;
    while let Some(rank) = Rank::of(i.kind()).filter(|rank| (loosest..done).contains(rank)) {
        let mut rest = Vec::new();
        let chains = matches!(rank, Rank::Addition | Rank::Multiplication);
        while rest.is_empty() || chains && Rank::of(i.kind()) == Some(rank) {
            let (after, operand) = operations(i.next(), rank.tighter())?;
            rest.push(Operation {
                operator: i.kind(),
                operator_span: i.token().span,
                operand,
            });
            i = after;
        }
        first = Expr {
            kind: ExprKind::Chain(i.keep(Chain {
                first,
                rest: i.keep_all(&rest),
            })),
            span: start.span_to(i),
        };
        done = rank;
    }
    Ok((i, first))
}

/// Runs the production of an operand, whose qualifiers must know how deep it is.
fn measured<'t, 'a>(
    i: Input<'t, 'a>,
    production: impl FnOnce(Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>>,
) -> Parsed<'t, 'a, Expr<'a>> {
    let before = i.state.deepest.replace(i.state.depth.get());
    let result = production(i);
    i.state.deepest.set(i.state.deepest.get().max(before));
    result
}

/// 306 `simple_factor`, 331 `unary_op`
fn simple_factor<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    if !matches!(start.kind(), K::Plus | K::Minus | K::Not) {
        return primary(start);
    }
    if matches!(
        start.next().kind(),
        K::LeftBrace | K::LeftBracket | K::Query
    ) {
        start.nonstandard("a unary operator before this operand without brackets");
    }
    let (i, operand) = primary(start.next())?;
    Ok((
        i,
        Expr {
            kind: ExprKind::Unary(start.kind(), i.keep(operand)),
            span: start.span_to(i),
        },
    ))
}

/// 269 `primary`, 274 `qualifiable_factor`, 186 `built_in_constant`, and the other operands of 306 `simple_factor`.
fn primary<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    let spanned = |(i, kind)| {
        (
            i,
            Expr {
                kind,
                span: start.span_to(i),
            },
        )
    };
    let (i, operand) = match start.kind() {
        _ if start.is_name() => spanned(reference(start)?),
        K::This => spanned((start.next(), ExprKind::This)),
        K::Question => spanned((start.next(), ExprKind::Indeterminate)),
        K::Pi => spanned((start.next(), ExprKind::Real(std::f64::consts::PI))),
        K::ConstE => spanned((start.next(), ExprKind::Real(std::f64::consts::E))),
        K::LeftParen => delimited(K::LeftParen, expression, K::RightParen).parse(start)?,
        K::LeftBracket => spanned(aggregate_initializer(start)?),
        K::Query => spanned(query_expression(start)?),
        K::LeftBrace => return interval(start).map(spanned),
        function if function.is_built_in_function() => {
            let (i, arguments) = actual_parameter_list(start.next())?;
            spanned((i, ExprKind::Builtin(function, arguments)))
        }
        _ => {
            return literal(start).map_or_else(
                || start.mismatch(Construct::Expression),
                |kind| Ok(spanned((start.next(), kind))),
            );
        }
    };
    if !starts_qualifier(i) {
        return Ok((i, operand));
    }
    if matches!(start.kind(), K::LeftParen | K::LeftBracket | K::Query) {
        i.nonstandard("a qualifier after this operand");
    }
    qualified(start, i, operand)
}

/// 219 `function_call`, 205 `entity_constructor` or a bare name. Only the resolver can tell which.
fn reference<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    let (i, callee) = name(i)?;
    if i.kind() != K::LeftParen {
        return Ok((i, ExprKind::Name(callee)));
    }
    let (i, arguments) = actual_parameter_list(i)?;
    Ok((i, ExprKind::Call(i.keep(Call { callee, arguments }))))
}

/// 167 `actual_parameter_list`, which is empty for some entity constructors.
pub(super) fn actual_parameter_list<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Expr<'a>]> {
    let (i, arguments) = delimited(
        K::LeftParen,
        separated_list0(K::Comma, expression),
        K::RightParen,
    )
    .parse(i)?;
    Ok((i, i.keep_all(&arguments)))
}

/// 228 `general_ref` with its qualifiers.
pub(super) fn place<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    let (i, name) = name(start)?;
    measured(i, |i| {
        qualified(
            start,
            i,
            Expr {
                kind: ExprKind::Name(name),
                span: name.span,
            },
        )
    })
}

fn starts_qualifier(i: Input) -> bool {
    matches!(i.kind(), K::Dot | K::Backslash | K::LeftBracket)
}

/// `{ qualifier }`. Each pushes all of its operand one level deeper into the tree.
fn qualified<'t, 'a>(
    start: Input<'t, 'a>,
    i: Input<'t, 'a>,
    mut operand: Expr<'a>,
) -> Parsed<'t, 'a, Expr<'a>> {
    nested(i, |mut i| {
        while starts_qualifier(i) {
            i.state.depth.set(i.state.deepest.get());
            i.descend()?;
            let (rest, kind) = qualifier(i, operand)?;
            (i, operand) = (
                rest,
                Expr {
                    kind,
                    span: start.span_to(rest),
                },
            );
        }
        Ok((i, operand))
    })
}

/// 276 `qualifier`: 179 `attribute_qualifier`, 232 `group_qualifier` or 239 `index_qualifier`.
fn qualifier<'t, 'a>(i: Input<'t, 'a>, operand: Expr<'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    match i.kind() {
        K::Dot => name
            .map(|attribute| ExprKind::Attribute(i.keep(operand), attribute))
            .parse(i.next()),
        K::Backslash => name
            .map(|entity| ExprKind::Group(i.keep(operand), entity))
            .parse(i.next()),
        _ => delimited(
            K::LeftBracket,
            (
                simple_expression,
                opt(preceded(K::Colon, simple_expression)),
            ),
            K::RightBracket,
        )
        .map(|indices| match indices {
            (index, None) => ExprKind::Index(i.keep([operand, index])),
            (from, Some(to)) => ExprKind::Range(i.keep([operand, from, to])),
        })
        .parse(i),
    }
}

/// 169 `aggregate_initializer`
fn aggregate_initializer<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    let (i, elements) = delimited(
        K::LeftBracket,
        separated_list0(K::Comma, element),
        K::RightBracket,
    )
    .parse(i)?;
    Ok((i, ExprKind::Aggregate(i.keep_all(&elements))))
}

/// 203 `element`
fn element<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Element<'a>> {
    let (i, (value, repetition)) =
        (expression, opt(preceded(K::Colon, simple_expression))).parse(i)?;
    Ok((
        i,
        Element {
            value,
            repetition: repetition.map(|count| i.keep(count)),
        },
    ))
}

/// 243 `interval`
fn interval<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    let parts = (
        simple_expression,
        interval_op,
        simple_expression,
        interval_op,
        simple_expression,
    );
    let (i, (low, first, item, second, high)) =
        delimited(K::LeftBrace, parts, K::RightBrace).parse(i)?;
    Ok((
        i,
        ExprKind::Interval(i.keep([low, item, high]), [first, second]),
    ))
}

/// 247 `interval_op`
fn interval_op<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, K> {
    K::Less.or(K::LessEqual).map(|()| i.kind()).parse(i)
}

/// 277 `query_expression`
fn query_expression<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    let parts = (
        bound_variable,
        preceded(K::AllIn, simple_expression),
        preceded(K::Bar, expression),
    );
    let (i, (variable, source, condition)) =
        delimited((K::Query, K::LeftParen), parts, K::RightParen).parse(i)?;
    Ok((
        i,
        ExprKind::Query(i.keep(Query {
            variable,
            source,
            condition,
        })),
    ))
}

/// `expression ;`, or a fault in its place.
pub(super) fn confined_expression<'t, 'a>(i: Input<'t, 'a>) -> (Input<'t, 'a>, Expr<'a>) {
    let faulty = |rest, fault| {
        (
            rest,
            Expr {
                kind: ExprKind::Fault(fault),
                span: i.span_to(rest),
            },
        )
    };
    match clause(i, (expression, semicolon)) {
        (rest, Some((parsed, ()))) => i
            .confine(rest)
            .map_or((rest, parsed), |fault| faulty(rest, fault)),
        (rest, None) => faulty(rest, i.fault(rest)),
    }
}
