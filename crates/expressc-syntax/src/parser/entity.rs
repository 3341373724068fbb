//! Entities, with their attributes and rules (9.2).

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::data_type::{bound_spec, parameter_type};
use super::expression::confined_expression;
use super::input::{Input, Parsed, bracketed_list, flag, name};
use super::recovery::{Lost, clause, clauses, close, semicolon};
use super::supertype::{SupertypeConstraint, supertype_constraint};
use super::unclosed::{starts_statement, starts_statement_not_rule};
use crate::ast::{
    AggregateKind, AggregateType, Attribute, AttributeKind, AttributeRef, DeclarationKind,
    DomainRule, Entity, Name, Type, TypeKind, UniqueRule,
};
use crate::{Kind, Span};

#[derive(Default)]
struct Head<'a> {
    constraint: SupertypeConstraint<'a>,
    supertypes: &'a [Name],
}

/// The part of an attribute before its colon.
struct AttributeName {
    declared: AttributeRef,
    renamed: Option<Name>,
}

impl AttributeName {
    fn declare<'a>(self, ty: Type<'a>, kind: AttributeKind<'a>, span: Span) -> Attribute<'a> {
        Attribute {
            declared: self.declared,
            renamed: self.renamed,
            ty,
            kind,
            span,
        }
    }
}

/// 206 `entity_decl`, 204 `entity_body`, after the name.
pub(super) fn entity_decl<'t, 'a>(start: Input<'t, 'a>) -> (Input<'t, 'a>, DeclarationKind<'a>) {
    let (input, head) = clause(start, entity_head);
    let mut lost = Lost::default();
    if head.is_none() {
        lost.add(start, input);
    }
    let head = head.unwrap_or_default();

    let mut attributes = Vec::new();
    let input = clauses(input, &mut lost, starts_statement, |input| {
        explicit_attr(input, &mut attributes)
    });
    let input = section(
        input,
        Kind::Derive,
        derived_attr,
        &mut attributes,
        &mut lost,
    );
    let input = section(
        input,
        Kind::Inverse,
        inverse_attr,
        &mut attributes,
        &mut lost,
    );
    let (input, unique_rules) = unique_clause(input);
    let (input, where_rules) = where_clause(input);
    let input = close(input, Kind::EndEntity, &mut lost);
    let entity = Entity {
        is_abstract: head.constraint.is_abstract,
        is_abstract_entity: head.constraint.is_abstract && !head.constraint.is_supertype,
        constraint: head.constraint.subtypes,
        supertypes: head.supertypes,
        attributes: input.keep_all(&attributes),
        unique_rules,
        where_rules,
        is_incomplete: lost.has_skipped,
    };
    (input, DeclarationKind::Entity(input.keep(entity)))
}

/// 207 `entity_head`, 312 `subsuper`, after the name.
fn entity_head<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Head<'a>> {
    let (input, constraint) = supertype_constraint(input)?;
    let (input, supertypes) = opt(subtype_declaration).parse(input)?;
    let (input, ()) = semicolon(input)?;
    let head = Head {
        constraint,
        supertypes: supertypes.unwrap_or_default(),
    };
    Ok((input, head))
}

/// 318 `subtype_declaration`
fn subtype_declaration<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a [Name]> {
    preceded((Kind::Subtype, Kind::Of), bracketed_list(name)).parse(input)
}

/// `[ keyword production { production } ]`, the form of 201 `derive_clause`, 249 `inverse_clause` and the rules.
fn section<'t, 'a, T>(
    start: Input<'t, 'a>,
    keyword: Kind,
    production: fn(Input<'t, 'a>) -> Parsed<'t, 'a, T>,
    parsed: &mut Vec<T>,
    lost: &mut Lost,
) -> Input<'t, 'a> {
    if start.kind() != keyword {
        return start;
    }
    let input = start.next();
    if input.is_boundary() && input.kind() != Kind::EndOfFile {
        start.nonstandard("an empty clause");
    }
    let starts_statement = match keyword {
        Kind::Unique | Kind::Where => starts_statement_not_rule,
        _ => starts_statement,
    };
    clauses(input, lost, starts_statement, |input| {
        let (input, item) = production(input)?;
        parsed.push(item);
        Ok((input, ()))
    })
}

/// 215 `explicit_attr`, which may declare several names.
fn explicit_attr<'t, 'a>(
    start: Input<'t, 'a>,
    attributes: &mut Vec<Attribute<'a>>,
) -> Parsed<'t, 'a, ()> {
    let (input, names) = separated_list1(Kind::Comma, attribute_decl).parse(start)?;
    let (input, optional) = preceded(Kind::Colon, flag(Kind::Optional)).parse(input)?;
    let (rest, ty) = terminated(parameter_type, semicolon).parse(input)?;
    input.share(rest, names.len())?;
    let kind = AttributeKind::Explicit { optional };
    for name in names {
        attributes.push(name.declare(ty, kind, start.span_to(rest)));
    }
    Ok((rest, ()))
}

/// 200 `derived_attr`
fn derived_attr<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Attribute<'a>> {
    let (input, name) = attribute_decl(start)?;
    let (input, ty) = delimited(Kind::Colon, parameter_type, Kind::Assign).parse(input)?;
    let (input, value) = confined_expression(input);
    let kind = AttributeKind::Derived(input.keep(value));
    Ok((input, name.declare(ty, kind, start.span_to(input))))
}

/// 248 `inverse_attr`
fn inverse_attr<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Attribute<'a>> {
    let (input, name) = attribute_decl(start)?;
    let (input, ty) = preceded(Kind::Colon, inverse_type).parse(input)?;
    let (input, inverted) = delimited(Kind::For, inverted_attribute, semicolon).parse(input)?;
    let kind = AttributeKind::Inverse(input.keep(inverted));
    Ok((input, name.declare(ty, kind, start.span_to(input))))
}

/// `[ ( SET | BAG ) [ bound_spec ] OF ] entity_ref`, in 248 `inverse_attr`.
fn inverse_type<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, Type<'a>> {
    let bounds = delimited(Kind::Set.or(Kind::Bag), opt(bound_spec), Kind::Of);
    let (input, aggregate_bounds) = opt(bounds).parse(start)?;
    let (input, entity) = name(input)?;
    let element = Type {
        kind: TypeKind::Named(entity),
        span: entity.span,
    };
    let Some(bounds) = aggregate_bounds else {
        return Ok((input, element));
    };
    let aggregate = AggregateType {
        kind: match start.kind() {
            Kind::Set => AggregateKind::Set,
            _ => AggregateKind::Bag,
        },
        bounds,
        optional: false,
        unique: false,
        element,
    };
    let kind = TypeKind::Aggregate(input.keep(aggregate));
    let span = start.span_to(input);
    Ok((input, Type { kind, span }))
}

/// `[ entity_ref . ] attribute_ref`, in 248 `inverse_attr`.
fn inverted_attribute<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, AttributeRef> {
    let (input, first) = name(input)?;
    let (input, second) = opt(preceded(Kind::Dot, name)).parse(input)?;
    let attribute = match second {
        Some(name) => AttributeRef {
            entity: Some(first),
            name,
        },
        None => AttributeRef {
            entity: None,
            name: first,
        },
    };
    Ok((input, attribute))
}

/// 177 `attribute_decl`, 279 `redeclared_attribute`
fn attribute_decl<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, AttributeName> {
    let (input, declared) = referenced_attribute(input)?;
    let (input, renamed) = match declared.entity {
        Some(_) => opt(preceded(Kind::Renamed, name)).parse(input)?,
        None => (input, None),
    };
    Ok((input, AttributeName { declared, renamed }))
}

/// 280 `referenced_attribute`, 275 `qualified_attribute`
fn referenced_attribute<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, AttributeRef> {
    let group = delimited(Kind::Backslash, name, Kind::Dot);
    let (input, entity) = match input.kind() {
        Kind::This => group.map(Some).parse(input.next())?,
        _ => (input, None),
    };
    let (input, name) = name(input)?;
    Ok((input, AttributeRef { entity, name }))
}

/// 294 `rule_label_id` with its colon, or nothing.
fn rule_label<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, Option<Name>> {
    if input.next().kind() != Kind::Colon {
        return Ok((input, None));
    }
    terminated(name, Kind::Colon).map(Some).parse(input)
}

/// 333 `unique_clause`, or nothing. A faulty rule loses no name that anything could refer to.
fn unique_clause<'t, 'a>(input: Input<'t, 'a>) -> (Input<'t, 'a>, &'a [UniqueRule<'a>]) {
    let mut rules = Vec::new();
    let input = section(
        input,
        Kind::Unique,
        unique_rule,
        &mut rules,
        &mut Lost::default(),
    );
    (input, input.keep_all(&rules))
}

/// 334 `unique_rule`
fn unique_rule<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, UniqueRule<'a>> {
    let (input, label) = rule_label(start)?;
    let (input, attributes) = separated_list1(Kind::Comma, referenced_attribute).parse(input)?;
    let (input, ()) = semicolon(input)?;
    let rule = UniqueRule {
        label,
        attributes: input.keep_all(&attributes),
        span: start.span_to(input),
    };
    Ok((input, rule))
}

/// 338 `where_clause`, or nothing.
pub(super) fn where_clause<'t, 'a>(input: Input<'t, 'a>) -> (Input<'t, 'a>, &'a [DomainRule<'a>]) {
    let mut rules = Vec::new();
    let input = section(
        input,
        Kind::Where,
        domain_rule,
        &mut rules,
        &mut Lost::default(),
    );
    (input, input.keep_all(&rules))
}

/// 202 `domain_rule`
fn domain_rule<'t, 'a>(start: Input<'t, 'a>) -> Parsed<'t, 'a, DomainRule<'a>> {
    let (input, label) = rule_label(start)?;
    let (input, condition) = confined_expression(input);
    let rule = DomainRule {
        label,
        condition,
        span: start.span_to(input),
    };
    Ok((input, rule))
}
