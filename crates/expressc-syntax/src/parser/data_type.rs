//! Data types (8) and their declarations (9.1).

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded};

use super::entity::where_clause;
use super::expected::Construct;
use super::expression::simple_expression;
use super::input::{Input, Parsed, bracketed_list, flag, name, nested};
use super::recovery::{Lost, clause, close, semicolon};
use crate::Kind;
use crate::ast::{
    AggregateKind, AggregateType, Constructed, DeclarationKind, DefinedType, Expr, Name, Type,
    TypeKind, Underlying, Width,
};

/// 327 `type_decl`, after the name. The items of a faulty enumeration go to `lost`.
pub(super) fn type_decl<'t, 'a>(
    start: Input<'t, 'a>,
    lost: &mut Lost,
) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    let (input, underlying) = clause(start, delimited(Kind::Equal, underlying_type, semicolon));
    if underlying.is_none() {
        lost.add(start, input);
    }
    let (input, where_rules) = where_clause(input);
    let input = close(input, Kind::EndType, lost);
    let defined = DefinedType {
        underlying,
        where_rules,
    };
    (input, DeclarationKind::Type(input.keep(defined)))
}

/// 332 `underlying_type`, 198 `constructed_types`
fn underlying_type<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Underlying<'a>> {
    // In the first edition, `extensible` could be the name of a type.
    let extensible = start.kind() == Kind::Extensible && start.next().kind() != Kind::Semicolon;
    let input = if extensible { start.next() } else { start };
    match input.kind() {
        Kind::Enumeration => enumeration_type(input, extensible),
        Kind::Select => select_type(input, extensible),
        _ if extensible => {
            input.expect(Kind::Enumeration);
            select_type(input, extensible)
        }
        _ => parameter_type.map(Underlying::Type).parse(input),
    }
}

/// The items of an ENUMERATION or the members of a SELECT, and the type that they extend.
#[derive(Default)]
struct Choices<'a> {
    based_on: Option<Name>,
    items: &'a [Name],
}

/// 213 `enumeration_type`, after any EXTENSIBLE.
fn enumeration_type<'t, 'a>(
    input: Input<'t, 'a>,
    extensible: bool,
) -> Parsed<'t, 'a, Underlying<'a>> {
    let (input, ()) = Kind::Enumeration.parse(input)?;
    let (input, choices) = opt(preceded(Kind::Of, own_choices).or(extension)).parse(input)?;
    let Choices { based_on, items } = choices.unwrap_or_default();
    let enumeration = Constructed {
        extensible,
        generic_entity: false,
        based_on,
        items,
    };
    Ok((input, Underlying::Enumeration(enumeration)))
}

/// 302 `select_type`, after any EXTENSIBLE.
fn select_type<'t, 'a>(input: Input<'t, 'a>, extensible: bool) -> Parsed<'t, 'a, Underlying<'a>> {
    let (input, generic_entity) = flag(Kind::GenericEntity).parse(input)?;
    let (input, ()) = Kind::Select.parse(input)?;
    let (input, choices) = opt(own_choices.or(extension)).parse(input)?;
    let Choices { based_on, items } = choices.unwrap_or_default();
    let select = Constructed {
        extensible,
        generic_entity,
        based_on,
        items,
    };
    Ok((input, Underlying::Select(select)))
}

/// 211 `enumeration_items`, 301 `select_list`
fn own_choices<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Choices<'a>> {
    let (input, items) = bracketed_list(name).parse(input)?;
    let based_on = None;
    Ok((input, Choices { based_on, items }))
}

/// 209 `enumeration_extension`, 300 `select_extension`
fn extension<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Choices<'a>> {
    let (input, base) = preceded(Kind::BasedOn, name).parse(input)?;
    let (input, items) = opt(preceded(Kind::With, bracketed_list(name))).parse(input)?;
    let choices = Choices {
        based_on: Some(base),
        items: items.unwrap_or_default(),
    };
    Ok((input, choices))
}

/// 266 `parameter_type`, 307 `simple_types`, 258 `named_types`, 223 `generalized_types`.
///
/// Also 240 `instantiable_type` and 193 `concrete_types`: the resolver says where a type is too general.
pub(super) fn parameter_type<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Type<'a>> {
    let input = start.next();
    let (input, kind) = match start.kind() {
        Kind::Boolean => (input, TypeKind::Boolean),
        Kind::Logical => (input, TypeKind::Logical),
        Kind::Integer => (input, TypeKind::Integer),
        Kind::Number => (input, TypeKind::Number),
        Kind::Real => opt(precision_spec).map(TypeKind::Real).parse(input)?,
        Kind::String => opt(width_spec).map(TypeKind::String).parse(input)?,
        Kind::Binary => opt(width_spec).map(TypeKind::Binary).parse(input)?,
        Kind::Generic => opt(type_label).map(TypeKind::Generic).parse(input)?,
        Kind::GenericEntity => opt(type_label).map(TypeKind::GenericEntity).parse(input)?,
        Kind::Array | Kind::Bag | Kind::List | Kind::Set | Kind::Aggregate => {
            nested(start, aggregation_type)?
        }
        _ if start.is_name() => name.map(TypeKind::Named).parse(start)?,
        _ => return start.mismatch(Construct::Type),
    };
    let span = start.span_to(input);
    Ok((input, Type { kind, span }))
}

/// 329 `type_label`, with its colon.
fn type_label<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a Name> {
    let (input, label) = preceded(Kind::Colon, name).parse(input)?;
    Ok((input, input.keep(label)))
}

/// 268 `precision_spec`, with its brackets.
fn precision_spec<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a Expr<'a>> {
    let (input, precision) =
        delimited(Kind::LeftParen, simple_expression, Kind::RightParen).parse(input)?;
    Ok((input, input.keep(precision)))
}

/// 341 `width_spec`
fn width_spec<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a Width<'a>> {
    let (input, width) =
        delimited(Kind::LeftParen, simple_expression, Kind::RightParen).parse(input)?;
    let (input, fixed) = flag(Kind::Fixed).parse(input)?;
    Ok((input, input.keep(Width { width, fixed })))
}

/// 172 `aggregation_types`, 224 `general_aggregation_types`, 171 `aggregate_type`
fn aggregation_type<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, TypeKind<'a>> {
    let (input, kind) = aggregate_kind(start)?;
    let (input, bounds) = match kind {
        AggregateKind::Any(_) => (input, None),
        _ => opt(bound_spec).parse(input)?,
    };
    let (input, ()) = Kind::Of.parse(input)?;
    let (input, optional) = match kind {
        AggregateKind::Array => flag(Kind::Optional).parse(input)?,
        _ => (input, false),
    };
    let (input, unique) = match kind {
        AggregateKind::Array | AggregateKind::List => flag(Kind::Unique).parse(input)?,
        _ => (input, false),
    };
    let (input, element) = parameter_type(input)?;
    let aggregate = AggregateType {
        kind,
        bounds,
        optional,
        unique,
        element,
    };
    Ok((input, TypeKind::Aggregate(input.keep(aggregate))))
}

/// `ARRAY | BAG | LIST | SET | AGGREGATE [ : type_label ]`, one of which is here.
fn aggregate_kind<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, AggregateKind> {
    let input = start.next();
    match start.kind() {
        Kind::Array => Ok((input, AggregateKind::Array)),
        Kind::Bag => Ok((input, AggregateKind::Bag)),
        Kind::List => Ok((input, AggregateKind::List)),
        Kind::Set => Ok((input, AggregateKind::Set)),
        _ => {
            let (input, label) = opt(type_label).parse(input)?;
            Ok((input, AggregateKind::Any(label.copied())))
        }
    }
}

/// 185 `bound_spec`
pub(super) fn bound_spec<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Expr<'a>; 2]> {
    let (input, lower) = preceded(Kind::LeftBracket, simple_expression).parse(input)?;
    let (input, upper) =
        delimited(Kind::Colon, simple_expression, Kind::RightBracket).parse(input)?;
    Ok((input, input.keep([lower, upper])))
}
