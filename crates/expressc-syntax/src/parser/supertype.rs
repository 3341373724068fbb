//! Supertype expressions and subtype constraints (9.2.5, 9.7).

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::input::{Input, Parsed, bracketed_list, flag, name, nested};
use super::recovery::{Lost, close, semicolon};
use super::unclosed::starts_statement;
use crate::Kind;
use crate::ast::{DeclarationKind, Name, SubtypeConstraint, SupertypeExpr};

#[derive(Default)]
pub(super) struct SupertypeConstraint<'a> {
    pub is_abstract: bool,
    pub is_supertype: bool,
    pub subtypes: Option<SupertypeExpr<'a>>,
}

/// 319 `supertype_constraint`, or nothing.
pub(super) fn supertype_constraint<'t, 'a>(
    input: Input<'t, 'a>,
) -> Parsed<'t, 'a, SupertypeConstraint<'a>> {
    let (input, is_abstract) = flag(Kind::Abstract).parse(input)?;
    let (input, is_supertype) = flag(Kind::Supertype).parse(input)?;
    let (input, subtypes) = if !is_supertype {
        (input, None)
    } else if is_abstract {
        opt(subtype_constraint).parse(input)?
    } else {
        subtype_constraint.map(Some).parse(input)?
    };
    let constraint = SupertypeConstraint {
        is_abstract,
        is_supertype,
        subtypes,
    };
    Ok((input, constraint))
}

/// 313 `subtype_constraint`
fn subtype_constraint<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, SupertypeExpr<'a>> {
    delimited(
        (Kind::Of, Kind::LeftParen),
        supertype_expression,
        Kind::RightParen,
    )
    .parse(input)
}

/// 320 `supertype_expression`
fn supertype_expression<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, SupertypeExpr<'a>> {
    let (input, factors) = nested(input, |input| {
        separated_list1(Kind::Andor, supertype_factor).parse(input)
    })?;
    let expression = match factors[..] {
        [only] => only,
        _ => SupertypeExpr::AndOr(input.keep_all(&factors)),
    };
    Ok((input, expression))
}

/// 321 `supertype_factor`
fn supertype_factor<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, SupertypeExpr<'a>> {
    let (input, terms) = separated_list1(Kind::And, supertype_term).parse(input)?;
    let factor = match terms[..] {
        [only] => only,
        _ => SupertypeExpr::And(input.keep_all(&terms)),
    };
    Ok((input, factor))
}

/// 323 `supertype_term`
fn supertype_term<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, SupertypeExpr<'a>> {
    let entity = name.map(SupertypeExpr::Entity);
    let bracketed = delimited(Kind::LeftParen, supertype_expression, Kind::RightParen);
    entity.or(one_of).or(bracketed).parse(input)
}

/// 263 `one_of`
fn one_of<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, SupertypeExpr<'a>> {
    let (input, choices) =
        preceded(Kind::Oneof, bracketed_list(supertype_expression)).parse(input)?;
    Ok((input, SupertypeExpr::OneOf(choices)))
}

/// 315 `subtype_constraint_decl`, 316 `subtype_constraint_head`, 314 `subtype_constraint_body`, after the name.
pub(super) fn subtype_constraint_decl<'t, 'a>(
    input: Input<'t, 'a>,
    lost: &mut Lost,
) -> Parsed<'t, 'a, DeclarationKind<'a>> {
    let (input, entity) = delimited(Kind::For, name, semicolon).parse(input)?;
    let (input, is_abstract) = opt(abstract_supertype).parse(input)?;
    let (input, total_over) = opt(total_over).parse(input)?;
    let runs_into_statements =
        input.state.open.is_in_algorithm() && starts_statement(input) && input.lacks_list_end();
    let (input, constraint) = if runs_into_statements {
        (input, None)
    } else {
        opt(terminated(supertype_expression, semicolon)).parse(input)?
    };
    let input = close(input, Kind::EndSubtypeConstraint, lost);
    let declaration = SubtypeConstraint {
        entity,
        is_abstract: is_abstract.is_some(),
        total_over: total_over.unwrap_or_default(),
        constraint,
    };
    Ok((
        input,
        DeclarationKind::SubtypeConstraint(input.keep(declaration)),
    ))
}

/// 165 `abstract_supertype`
fn abstract_supertype<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, ()> {
    preceded((Kind::Abstract, Kind::Supertype), semicolon).parse(input)
}

/// 326 `total_over`
fn total_over<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Name]> {
    delimited(Kind::TotalOver, bracketed_list(name), semicolon).parse(input)
}
