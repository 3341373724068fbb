//! Data types (8) and their declarations (9.1).

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, separated_pair};

use super::entity::where_clause;
use super::expression::simple_expression;
use super::input::{Input, Parsed, bracketed_list, flag, name, nested};
use super::recovery::{Lost, clause, close, semicolon};
use super::report::Construct;
use crate::Kind as K;
use crate::ast::{
    AggregateKind, AggregateType, Constructed, DeclarationKind, DefinedType, Expr, Name, Type,
    TypeKind, Underlying, Width,
};

/// 327 `type_decl`, after the name. The items of a faulty enumeration go to `lost`.
pub(super) fn type_decl<'t, 'a>(
    start: Input<'t, 'a>,
    lost: &mut Lost,
) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    let (i, underlying) = clause(start, delimited(K::Equal, underlying_type, semicolon));
    if underlying.is_none() {
        lost.add(start, i);
    }
    let (i, where_rules) = where_clause(i);
    (
        close(i, K::EndType, lost),
        DeclarationKind::Type(i.keep(DefinedType {
            underlying,
            where_rules,
        })),
    )
}

/// 332 `underlying_type`, 198 `constructed_types`
fn underlying_type<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Underlying<'a>> {
    let extensible = start.kind() == K::Extensible && start.next().kind() != K::Semicolon;
    let i = if extensible { start.next() } else { start };
    match i.kind() {
        K::Enumeration => enumeration_type(i, extensible),
        K::Select => select_type(i, extensible),
        _ if extensible => {
            i.expect(K::Enumeration);
            select_type(i, extensible)
        }
        _ => parameter_type.map(Underlying::Type).parse(i),
    }
}

/// 213 `enumeration_type`, 211 `enumeration_items`
fn enumeration_type<'t, 'a>(i: Input<'t, 'a>, extensible: bool) -> Parsed<'t, 'a, Underlying<'a>> {
    let own = preceded(K::Of, bracketed_list(name)).map(|items| (None, items));
    let (i, items) = preceded(K::Enumeration, opt(own.or(extension))).parse(i)?;
    let (based_on, items) = items.unwrap_or_default();
    Ok((
        i,
        Underlying::Enumeration(Constructed {
            extensible,
            generic_entity: false,
            based_on,
            items,
        }),
    ))
}

/// 302 `select_type`, 301 `select_list`
fn select_type<'t, 'a>(i: Input<'t, 'a>, extensible: bool) -> Parsed<'t, 'a, Underlying<'a>> {
    let own = bracketed_list(name).map(|items| (None, items));
    let (i, (generic_entity, (), items)) =
        (flag(K::GenericEntity), K::Select, opt(own.or(extension))).parse(i)?;
    let (based_on, items) = items.unwrap_or_default();
    Ok((
        i,
        Underlying::Select(Constructed {
            extensible,
            generic_entity,
            based_on,
            items,
        }),
    ))
}

/// 209 `enumeration_extension`, 300 `select_extension`
fn extension<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, (Option<Name>, &'a [Name])> {
    let (i, ((), base, items)) = (
        K::BasedOn,
        name,
        opt(preceded(K::With, bracketed_list(name))),
    )
        .parse(i)?;
    Ok((i, (Some(base), items.unwrap_or_default())))
}

/// 266 `parameter_type`, 307 `simple_types`, 258 `named_types`, 223 `generalized_types`.
///
/// Also 240 `instantiable_type` and 193 `concrete_types`: the resolver says where a type is too general.
pub(super) fn parameter_type<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Type<'a>> {
    let i = start.next();
    let mut label = opt(type_label.map(|label| i.keep(label)));
    let (i, kind) = match start.kind() {
        K::Boolean => (i, TypeKind::Boolean),
        K::Logical => (i, TypeKind::Logical),
        K::Integer => (i, TypeKind::Integer),
        K::Number => (i, TypeKind::Number),
        K::Real => opt(precision_spec).map(TypeKind::Real).parse(i)?,
        K::String => opt(width_spec).map(TypeKind::String).parse(i)?,
        K::Binary => opt(width_spec).map(TypeKind::Binary).parse(i)?,
        K::Generic => label
            .parse(i)
            .map(|(i, label)| (i, TypeKind::Generic(label)))?,
        K::GenericEntity => label
            .parse(i)
            .map(|(i, label)| (i, TypeKind::GenericEntity(label)))?,
        K::Array | K::Bag | K::List | K::Set | K::Aggregate => nested(start, aggregation_type)?,
        _ if start.is_name() => name.map(TypeKind::Named).parse(start)?,
        _ => return start.mismatch(Construct::Type),
    };
    Ok((
        i,
        Type {
            kind,
            span: start.span_to(i),
        },
    ))
}

/// 329 `type_label`, with its colon.
fn type_label<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Name> {
    preceded(K::Colon, name).parse(i)
}

/// 268 `precision_spec`, with its brackets.
fn precision_spec<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, &'a Expr<'a>> {
    delimited(K::LeftParen, simple_expression, K::RightParen)
        .map(|precision| i.keep(precision))
        .parse(i)
}

/// 341 `width_spec`
fn width_spec<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, &'a Width<'a>> {
    let (i, (width, fixed)) = (
        delimited(K::LeftParen, simple_expression, K::RightParen),
        flag(K::Fixed),
    )
        .parse(i)?;
    Ok((i, i.keep(Width { width, fixed })))
}

/// 172 `aggregation_types`, 224 `general_aggregation_types`, 171 `aggregate_type`
fn aggregation_type<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, TypeKind<'a>> {
    let (i, kind) = match start.kind() {
        K::Array => (start.next(), AggregateKind::Array),
        K::Bag => (start.next(), AggregateKind::Bag),
        K::List => (start.next(), AggregateKind::List),
        K::Set => (start.next(), AggregateKind::Set),
        _ => opt(type_label)
            .map(AggregateKind::Any)
            .parse(start.next())?,
    };
    let (i, bounds) = if start.kind() == K::Aggregate {
        (i, None)
    } else {
        opt(bound_spec).parse(i)?
    };
    let (i, ()) = K::Of.parse(i)?;
    let (i, optional) = if start.kind() == K::Array {
        flag(K::Optional).parse(i)?
    } else {
        (i, false)
    };
    let (i, unique) = if matches!(start.kind(), K::Array | K::List) {
        flag(K::Unique).parse(i)?
    } else {
        (i, false)
    };
    let (i, element) = parameter_type(i)?;
    Ok((
        i,
        TypeKind::Aggregate(i.keep(AggregateType {
            kind,
            bounds,
            optional,
            unique,
            element,
        })),
    ))
}

/// 185 `bound_spec`
pub(super) fn bound_spec<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Expr<'a>; 2]> {
    let bounds = separated_pair(simple_expression, K::Colon, simple_expression);
    delimited(K::LeftBracket, bounds, K::RightBracket)
        .map(|(low, high)| i.keep([low, high]))
        .parse(i)
}
