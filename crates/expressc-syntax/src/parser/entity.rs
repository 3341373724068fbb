//! Entities and subtype constraints (9.2, 9.7).

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::data_type::{bound_spec, parameter_type};
use super::expression::confined_expression;
use super::input::{Input, Parsed, bracketed_list, flag, name, nested};
use super::recovery::{Lost, clause, clauses, close, semicolon};
use crate::Kind as K;
use crate::ast::{
    AggregateKind, AggregateType, Attribute, AttributeKind, AttributeRef, DeclarationKind,
    DomainRule, Entity, Name, SubtypeConstraint, SupertypeExpr, Type, TypeKind, UniqueRule,
};

/// 206 `entity_decl`, 207 `entity_head`, 204 `entity_body`, after the name.
pub(super) fn entity_decl<'t, 'a>(i: Input<'t, 'a>) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    let (i, head) = clause(
        i,
        terminated((supertype_constraint, opt(subtype_declaration)), semicolon),
    );
    let mut lost = Lost {
        any: head.is_none(),
        names: Vec::new(),
    };
    let ((is_abstract, constraint), supertypes) = head.unwrap_or_default();

    let (mut attributes, mut unique_rules) = (Vec::new(), Vec::new());
    let i = clauses(i, &mut lost, |i| explicit_attr(i, &mut attributes));
    let i = section(i, K::Derive, &mut lost, derived_attr, &mut attributes);
    let i = section(i, K::Inverse, &mut lost, inverse_attr, &mut attributes);
    let i = section(
        i,
        K::Unique,
        &mut Lost::default(),
        unique_rule,
        &mut unique_rules,
    );
    let (i, where_rules) = where_clause(i);
    let i = close(i, K::EndEntity, &mut lost);
    let entity = Entity {
        is_abstract,
        constraint,
        supertypes: supertypes.unwrap_or_default(),
        attributes: i.keep_all(&attributes),
        unique_rules: i.keep_all(&unique_rules),
        where_rules,
        is_incomplete: lost.any,
    };
    (i, DeclarationKind::Entity(i.keep(entity)))
}

/// 201 `derive_clause`, 249 `inverse_clause`, 333 `unique_clause` or 338 `where_clause`, if `keyword` is here.
fn section<'t, 'a, T>(
    i: Input<'t, 'a>,
    keyword: K,
    lost: &mut Lost,
    production: fn(Input<'t, 'a>) -> Parsed<'t, 'a, T>,
    parsed: &mut Vec<T>,
) -> Input<'t, 'a> {
    if i.kind() != keyword {
        return i;
    }
    if i.next().is_boundary() && i.next().kind() != K::EndOfFile {
        i.nonstandard("an empty clause");
    }
    clauses(i.next(), lost, |i| {
        production.map(|item| parsed.push(item)).parse(i)
    })
}

/// 319 `supertype_constraint` or nothing: whether the entity is abstract, and its 313 `subtype_constraint`.
fn supertype_constraint<'t, 'a>(
    i: Input<'t, 'a>,
) -> Parsed<'t, 'a, (bool, Option<SupertypeExpr<'a>>)> {
    let (i, (is_abstract, is_supertype)) = (flag(K::Abstract), flag(K::Supertype)).parse(i)?;
    let constraint = preceded(
        K::Of,
        delimited(K::LeftParen, supertype_expression, K::RightParen),
    );
    let (i, constraint) = match (is_abstract, is_supertype) {
        (_, false) => (i, None),
        (true, true) => opt(constraint).parse(i)?,
        (false, true) => constraint.map(Some).parse(i)?,
    };
    Ok((i, (is_abstract, constraint)))
}

/// 318 `subtype_declaration`
fn subtype_declaration<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Name]> {
    preceded((K::Subtype, K::Of), bracketed_list(name)).parse(i)
}

/// 320 `supertype_expression`
fn supertype_expression<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, SupertypeExpr<'a>> {
    let (i, factors) = nested(i, |i| separated_list1(K::Andor, supertype_factor).parse(i))?;
    Ok((
        i,
        if let [only] = factors[..] {
            only
        } else {
            SupertypeExpr::AndOr(i.keep_all(&factors))
        },
    ))
}

/// 321 `supertype_factor`
fn supertype_factor<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, SupertypeExpr<'a>> {
    let (i, terms) = separated_list1(K::And, supertype_term).parse(i)?;
    Ok((
        i,
        if let [only] = terms[..] {
            only
        } else {
            SupertypeExpr::And(i.keep_all(&terms))
        },
    ))
}

/// 323 `supertype_term`, 263 `one_of`
fn supertype_term<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, SupertypeExpr<'a>> {
    name.map(SupertypeExpr::Entity)
        .or(preceded(K::Oneof, bracketed_list(supertype_expression)).map(SupertypeExpr::OneOf))
        .or(delimited(K::LeftParen, supertype_expression, K::RightParen))
        .parse(i)
}

/// 215 `explicit_attr`
fn explicit_attr<'t, 'a>(
    start: Input<'t, 'a>,
    attributes: &mut Vec<Attribute<'a>>,
) -> Parsed<'t, 'a, ()> {
    let (i, (names, (), optional, ty, ())) = (
        separated_list1(K::Comma, attribute_decl),
        K::Colon,
        flag(K::Optional),
        parameter_type,
        semicolon,
    )
        .parse(start)?;
    let (kind, span) = (AttributeKind::Explicit { optional }, start.span_to(i));
    attributes.extend(names.into_iter().map(|(declared, renamed)| Attribute {
        declared,
        renamed,
        ty,
        kind,
        span,
    }));
    Ok((i, ()))
}

/// 200 `derived_attr`
fn derived_attr<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Attribute<'a>> {
    let (i, ((declared, renamed), ty)) = (
        attribute_decl,
        delimited(K::Colon, parameter_type, K::Assign),
    )
        .parse(start)?;
    let (i, value) = confined_expression(i);
    Ok((
        i,
        Attribute {
            declared,
            renamed,
            ty,
            kind: AttributeKind::Derived(i.keep(value)),
            span: start.span_to(i),
        },
    ))
}

/// 248 `inverse_attr`
fn inverse_attr<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Attribute<'a>> {
    let (i, ((declared, renamed), ty, first, second, ())) = (
        attribute_decl,
        delimited(K::Colon, inverse_type, K::For),
        name,
        opt(preceded(K::Dot, name)),
        semicolon,
    )
        .parse(start)?;
    let inverted = AttributeRef {
        entity: second.and(Some(first)),
        name: second.unwrap_or(first),
    };
    Ok((
        i,
        Attribute {
            declared,
            renamed,
            ty,
            kind: AttributeKind::Inverse(i.keep(inverted)),
            span: start.span_to(i),
        },
    ))
}

/// The type in 248 `inverse_attr`.
fn inverse_type<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Type<'a>> {
    let kind = K::Set
        .map(|()| AggregateKind::Set)
        .or(K::Bag.map(|()| AggregateKind::Bag));
    let (i, (aggregate, entity)) = (opt((kind, opt(bound_spec), K::Of)), name).parse(start)?;
    let element = Type {
        kind: TypeKind::Named(entity),
        span: entity.span,
    };
    let Some((kind, bounds, ())) = aggregate else {
        return Ok((i, element));
    };
    let aggregate = i.keep(AggregateType {
        kind,
        bounds,
        optional: false,
        unique: false,
        element,
    });
    Ok((
        i,
        Type {
            kind: TypeKind::Aggregate(aggregate),
            span: start.span_to(i),
        },
    ))
}

/// 177 `attribute_decl`, 279 `redeclared_attribute`, with the name after RENAMED.
fn attribute_decl<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, (AttributeRef, Option<Name>)> {
    let (i, declared) = referenced_attribute(i)?;
    let (i, renamed) = if declared.entity.is_some() {
        opt(preceded(K::Renamed, name)).parse(i)?
    } else {
        (i, None)
    };
    Ok((i, (declared, renamed)))
}

/// 280 `referenced_attribute`, 275 `qualified_attribute`
fn referenced_attribute<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, AttributeRef> {
    let (i, entity) = match i.kind() {
        K::This => delimited(K::Backslash, name, K::Dot)
            .map(Some)
            .parse(i.next())?,
        _ => (i, None),
    };
    name.map(|name| AttributeRef { entity, name }).parse(i)
}

/// 294 `rule_label_id` with its colon, or nothing.
fn rule_label<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, Option<Name>> {
    if i.next().kind() == K::Colon {
        terminated(name, K::Colon).map(Some).parse(i)
    } else {
        Ok((i, None))
    }
}

/// 334 `unique_rule`
fn unique_rule<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, UniqueRule<'a>> {
    let (i, (label, attributes, ())) = (
        rule_label,
        separated_list1(K::Comma, referenced_attribute),
        semicolon,
    )
        .parse(start)?;
    Ok((
        i,
        UniqueRule {
            label,
            attributes: i.keep_all(&attributes),
            span: start.span_to(i),
        },
    ))
}

/// 338 `where_clause`, or nothing.
pub(super) fn where_clause<'t, 'a>(i: Input<'t, 'a>) -> (Input<'t, 'a>, &'a [DomainRule<'a>]) {
    let mut rules = Vec::new();
    let i = section(i, K::Where, &mut Lost::default(), domain_rule, &mut rules);
    (i, i.keep_all(&rules))
}

/// 202 `domain_rule`
fn domain_rule<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, DomainRule<'a>> {
    let (i, label) = rule_label(start)?;
    let (i, condition) = confined_expression(i);
    Ok((
        i,
        DomainRule {
            label,
            condition,
            span: start.span_to(i),
        },
    ))
}

/// 315 `subtype_constraint_decl`, 316 `subtype_constraint_head`, 314 `subtype_constraint_body`, after the name.
pub(super) fn subtype_constraint_decl<'t, 'a>(
    i: Input<'t, 'a>,
) -> Parsed<'t, 'a, DeclarationKind<'a>> {
    let (i, (entity, is_abstract, total_over, constraint, ())) = (
        delimited(K::For, name, semicolon),
        opt((K::Abstract, K::Supertype, semicolon)).map(|found| found.is_some()),
        opt(total_over).map(Option::unwrap_or_default),
        opt(terminated(supertype_expression, semicolon)),
        terminated(K::EndSubtypeConstraint, semicolon),
    )
        .parse(i)?;
    Ok((
        i,
        DeclarationKind::SubtypeConstraint(i.keep(SubtypeConstraint {
            entity,
            is_abstract,
            total_over,
            constraint,
        })),
    ))
}

/// 326 `total_over`
fn total_over<'t, 'a>(i: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Name]> {
    delimited(K::TotalOver, bracketed_list(name), semicolon).parse(i)
}
