//! Entities, their attributes and their constraints (9.2, 9.7).

use super::{Expr, Name, Type};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Entity<'a> {
    /// ABSTRACT, with or without SUPERTYPE.
    pub is_abstract: bool,
    /// ABSTRACT without SUPERTYPE, which lets its attributes have generalized types (9.2.4).
    pub is_abstract_entity: bool,
    pub constraint: Option<SupertypeExpr<'a>>,
    pub supertypes: &'a [Name],
    pub attributes: &'a [Attribute<'a>],
    pub unique_rules: &'a [UniqueRule<'a>],
    pub where_rules: &'a [DomainRule<'a>],
    /// A syntax error may hide supertypes or attributes.
    pub is_incomplete: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Attribute<'a> {
    pub declared: AttributeRef,
    pub renamed: Option<Name>,
    pub ty: Type<'a>,
    pub kind: AttributeKind<'a>,
    pub span: Span,
}

/// `name`, or `SELF\entity.name`; after the FOR of an inverse attribute, `entity.name`.
#[derive(Clone, Copy, Debug)]
pub struct AttributeRef {
    pub entity: Option<Name>,
    pub name: Name,
}

#[derive(Clone, Copy, Debug)]
pub enum AttributeKind<'a> {
    Explicit { optional: bool },
    Derived(&'a Expr<'a>),
    Inverse(&'a AttributeRef),
}

/// No two instances may agree in all these attributes.
#[derive(Clone, Copy, Debug)]
pub struct UniqueRule<'a> {
    pub label: Option<Name>,
    pub attributes: &'a [AttributeRef],
    pub span: Span,
}

/// One rule of a WHERE clause.
#[derive(Clone, Copy, Debug)]
pub struct DomainRule<'a> {
    pub label: Option<Name>,
    pub condition: Expr<'a>,
    pub span: Span,
}

/// Which subtypes an instance may combine, as in `ONEOF (hot, cold) AND coated` (9.2.5).
#[derive(Clone, Copy, Debug)]
pub enum SupertypeExpr<'a> {
    Entity(Name),
    OneOf(&'a [SupertypeExpr<'a>]),
    And(&'a [SupertypeExpr<'a>]),
    AndOr(&'a [SupertypeExpr<'a>]),
}

/// Says outside an entity what its head could say of its subtypes (9.7).
#[derive(Clone, Copy, Debug)]
pub struct SubtypeConstraint<'a> {
    pub entity: Name,
    pub is_abstract: bool,
    pub total_over: &'a [Name],
    pub constraint: Option<SupertypeExpr<'a>>,
}
