//! Expressions (12).

use std::f64::consts;

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list0;
use nom::sequence::{delimited, preceded, terminated};

use super::expected::Construct;
use super::input::{Input, Parsed, bound_variable, name, nested};
use super::literal::literal;
use super::recovery::{clause, semicolon};
use crate::Kind;
use crate::ast::{Call, Chain, Element, Expr, ExprKind, Operation, Query};

/// How tightly an operator binds (12, table 10), from the loosest to the tightest.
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
    fn of(operator: Kind) -> Option<Rank> {
        match operator {
            _ if operator.is_relational() => Some(Rank::Relation),
            Kind::Plus | Kind::Minus | Kind::Or | Kind::Xor => Some(Rank::Addition),
            Kind::Star | Kind::Slash | Kind::Div | Kind::Mod | Kind::And | Kind::Combine => {
                Some(Rank::Multiplication)
            }
            Kind::Power => Some(Rank::Power),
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

    /// The grammar has `a + b + c`, but neither `a < b < c` nor `a ** b ** c`.
    fn chains(self) -> bool {
        matches!(self, Rank::Addition | Rank::Multiplication)
    }
}

/// The expression of that kind whose tokens reach from `start` up to `rest`.
fn node<'t, 'a>(start: Input<'t, 'a>, rest: Input<'t, 'a>, kind: ExprKind<'a>) -> Expr<'a> {
    let span = start.span_to(rest);
    Expr { kind, span }
}

/// `expression ;`, or a fault in its place.
pub(super) fn confined_expression<'t, 'a>(start: Input<'t, 'a>) -> (Input<'t, 'a>, Expr<'a>) {
    let (rest, parsed) = clause(start, terminated(expression, semicolon));
    let fault = match parsed {
        Some(parsed) => match start.confine(rest) {
            Some(fault) => fault,
            None => return (rest, parsed),
        },
        None => start.fault(rest),
    };
    (rest, node(start, rest, ExprKind::Fault(fault)))
}

/// 216 `expression`, 254 `logical_expression`
pub(super) fn expression<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    nested(input, |input| operations(input, Rank::Relation))
}

/// 305 `simple_expression`, 262 `numeric_expression`
pub(super) fn simple_expression<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    nested(input, |input| operations(input, Rank::Addition))
}

/// 216 `expression`, 305 `simple_expression`, 325 `term` or 217 `factor`, as `loosest` says.
///
/// These four are one function, so that a plain operand does not pass through each. In `a * b + c - d < e` it reads
/// `a`, then the chain `* b`, then `+ c - d`, then `< e`: each chain is looser than the last, and takes all that
/// stands before it as its first operand.
fn operations<'t, 'a>(start: Input<'t, 'a>, loosest: Rank) -> Parsed<'t, 'a, Expr<'a>> {
    let (mut input, mut first) = measure_depth(start, simple_factor)?;
    let mut last_rank = Rank::Operand;
    while let Some(rank) = Rank::of(input.kind())
        && (loosest..last_rank).contains(&rank)
    {
        let (after, rest) = operations_of_rank(input, rank)?;
        input = after;
        first = node(
            start,
            input,
            ExprKind::Chain(input.keep(Chain { first, rest })),
        );
        last_rank = rank;
    }
    Ok((input, first))
}

/// `operator operand { operator operand }`, where an operator of that rank is here.
fn operations_of_rank<'t, 'a>(
    mut input: Input<'t, 'a>,
    rank: Rank,
) -> Parsed<'t, 'a, &'a [Operation<'a>]> {
    let mut chain = Vec::new();
    loop {
        let operator = input.token();
        let (rest, operand) = operations(input.next(), rank.tighter())?;
        chain.push(Operation {
            operator: operator.kind,
            operator_span: operator.span,
            operand,
        });
        input = rest;
        if !rank.chains() || Rank::of(input.kind()) != Some(rank) {
            return Ok((input, input.keep_all(&chain)));
        }
    }
}

/// Runs the production of an operand with `deepest` counted anew, since its qualifiers must know how deep it is.
fn measure_depth<'t, 'a>(
    input: Input<'t, 'a>,
    production: impl FnOnce(Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>>,
) -> Parsed<'t, 'a, Expr<'a>> {
    let deepest = &input.state.deepest;
    let deepest_before = deepest.replace(input.state.depth.get());
    let result = production(input);
    deepest.set(deepest.get().max(deepest_before));
    result
}

/// 306 `simple_factor`, 331 `unary_op`
fn simple_factor<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    let operator = start.kind();
    if !matches!(operator, Kind::Plus | Kind::Minus | Kind::Not) {
        return primary(start);
    }
    let input = start.next();
    if matches!(
        input.kind(),
        Kind::LeftBrace | Kind::LeftBracket | Kind::Query
    ) {
        start.nonstandard("a unary operator before this operand without brackets");
    }
    let (input, operand) = primary(input)?;
    let kind = ExprKind::Unary(operator, input.keep(operand));
    Ok((input, node(start, input, kind)))
}

/// 269 `primary`, and the other operands of 306 `simple_factor`.
fn primary<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    if start.kind() == Kind::LeftBrace {
        return interval(start);
    }
    if let Some(value) = literal(start) {
        let rest = start.next();
        return Ok((rest, node(start, rest, value)));
    }
    let (input, operand) = if start.kind() == Kind::LeftParen {
        delimited(Kind::LeftParen, expression, Kind::RightParen).parse(start)?
    } else {
        let (input, kind) = qualifiable_factor(start)?;
        (input, node(start, input, kind))
    };
    if !starts_qualifier(input) {
        return Ok((input, operand));
    }
    if matches!(
        start.kind(),
        Kind::LeftParen | Kind::LeftBracket | Kind::Query
    ) {
        input.nonstandard("a qualifier after this operand");
    }
    qualifiers(start, input, operand)
}

/// 274 `qualifiable_factor`, 186 `built_in_constant`; also aggregates and queries, which schemas do qualify.
fn qualifiable_factor<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    let input = start.next();
    match start.kind() {
        _ if start.is_name() => name_or_call(start),
        Kind::This => Ok((input, ExprKind::This)),
        Kind::Question => Ok((input, ExprKind::Indeterminate)),
        Kind::Pi => Ok((input, ExprKind::Real(consts::PI))),
        Kind::ConstE => Ok((input, ExprKind::Real(consts::E))),
        Kind::LeftBracket => aggregate_initializer(start),
        Kind::Query => query_expression(start),
        function if function.is_built_in_function() => {
            let (input, arguments) = actual_parameter_list(input)?;
            Ok((input, ExprKind::Builtin(function, arguments)))
        }
        _ => start.mismatch(Construct::Expression),
    }
}

/// 219 `function_call`, 205 `entity_constructor` or a bare name. Only the resolver can tell which.
fn name_or_call<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    let (input, callee) = name(input)?;
    if input.kind() != Kind::LeftParen {
        return Ok((input, ExprKind::Name(callee)));
    }
    let (input, arguments) = actual_parameter_list(input)?;
    Ok((
        input,
        ExprKind::Call(input.keep(Call { callee, arguments })),
    ))
}

/// 167 `actual_parameter_list`, which is empty for some entity constructors.
pub(super) fn actual_parameter_list<'t, 'a>(
    input: Input<'t, 'a>,
) -> Parsed<'t, 'a, &'a [Expr<'a>]> {
    let arguments = separated_list0(Kind::Comma, expression);
    let (input, arguments) =
        delimited(Kind::LeftParen, arguments, Kind::RightParen).parse(input)?;
    Ok((input, input.keep_all(&arguments)))
}

/// 228 `general_ref` with its qualifiers: what an assignment changes, or an ALIAS stands for.
pub(super) fn place<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    let (input, name) = name(start)?;
    let variable = node(start, input, ExprKind::Name(name));
    measure_depth(input, |input| qualifiers(start, input, variable))
}

fn starts_qualifier(input: Input) -> bool {
    matches!(
        input.kind(),
        Kind::Dot | Kind::Backslash | Kind::LeftBracket
    )
}

/// `{ qualifier }`, after the `operand` that reaches from `start` to here.
///
/// Each qualifier pushes all of its operand one level deeper into the tree, without any recursion of the parser.
/// So for the limit on nesting it is counted from the deepest point of that operand.
fn qualifiers<'t, 'a>(
    start: Input<'t, 'a>,
    input: Input<'t, 'a>,
    mut operand: Expr<'a>,
) -> Parsed<'t, 'a, Expr<'a>> {
    nested(input, |mut input| {
        while starts_qualifier(input) {
            input.state.depth.set(input.state.deepest.get());
            input.descend()?;
            let (rest, kind) = qualifier(input, operand)?;
            operand = node(start, rest, kind);
            input = rest;
        }
        Ok((input, operand))
    })
}

/// 276 `qualifier`, 179 `attribute_qualifier`, 232 `group_qualifier`
fn qualifier<'t, 'a>(start: Input<'t, 'a>, operand: Expr<'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    match start.kind() {
        Kind::Dot => {
            let (input, attribute) = name(start.next())?;
            Ok((input, ExprKind::Attribute(input.keep(operand), attribute)))
        }
        Kind::Backslash => {
            let (input, entity) = name(start.next())?;
            Ok((input, ExprKind::Group(input.keep(operand), entity)))
        }
        _ => index_qualifier(start, operand),
    }
}

/// 239 `index_qualifier`
fn index_qualifier<'t, 'a>(
    input: Input<'t, 'a>,
    operand: Expr<'a>,
) -> Parsed<'t, 'a, ExprKind<'a>> {
    let (input, first) = preceded(Kind::LeftBracket, simple_expression).parse(input)?;
    let (input, last) = opt(preceded(Kind::Colon, simple_expression)).parse(input)?;
    let (input, ()) = Kind::RightBracket.parse(input)?;
    let kind = match last {
        None => ExprKind::Index(input.keep([operand, first])),
        Some(last) => ExprKind::Range(input.keep([operand, first, last])),
    };
    Ok((input, kind))
}

/// 169 `aggregate_initializer`
fn aggregate_initializer<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    let elements = separated_list0(Kind::Comma, element);
    let (input, elements) =
        delimited(Kind::LeftBracket, elements, Kind::RightBracket).parse(input)?;
    Ok((input, ExprKind::Aggregate(input.keep_all(&elements))))
}

/// 203 `element`
fn element<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Element<'a>> {
    let (input, value) = expression(input)?;
    let (input, repetition) = opt(preceded(Kind::Colon, simple_expression)).parse(input)?;
    let repetition = repetition.map(|count| input.keep(count));
    Ok((input, Element { value, repetition }))
}

/// 243 `interval`
fn interval<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Expr<'a>> {
    let (input, low) = preceded(Kind::LeftBrace, simple_expression).parse(start)?;
    let (input, low_operator) = interval_op(input)?;
    let (input, item) = simple_expression(input)?;
    let (input, high_operator) = interval_op(input)?;
    let (input, high) = terminated(simple_expression, Kind::RightBrace).parse(input)?;
    let kind = ExprKind::Interval(input.keep([low, item, high]), [low_operator, high_operator]);
    Ok((input, node(start, input, kind)))
}

/// 247 `interval_op`
fn interval_op<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Kind> {
    let (input, ()) = Kind::Less.or(Kind::LessEqual).parse(start)?;
    Ok((input, start.kind()))
}

/// 277 `query_expression`
fn query_expression<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, ExprKind<'a>> {
    let (input, variable) =
        preceded((Kind::Query, Kind::LeftParen), bound_variable).parse(input)?;
    let (input, source) = preceded(Kind::AllIn, simple_expression).parse(input)?;
    let (input, condition) = delimited(Kind::Bar, expression, Kind::RightParen).parse(input)?;
    let query = Query {
        variable,
        source,
        condition,
    };
    Ok((input, ExprKind::Query(input.keep(query))))
}
