//! Data types (8) and their declarations (9.1).

use super::{DomainRule, Expr, Name};
use crate::Span;

/// A data type as it is written, such as `LIST [1:?] OF point`.
#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub kind: TypeKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    Boolean,
    Logical,
    Integer,
    Number,
    Real(Option<&'a Expr<'a>>),
    String(Option<&'a Width<'a>>),
    Binary(Option<&'a Width<'a>>),
    Aggregate(&'a AggregateType<'a>),
    Named(Name),
    Generic(Option<&'a Name>),
    GenericEntity(Option<&'a Name>),
}

/// The `(80) FIXED` of a STRING or a BINARY.
#[derive(Clone, Copy, Debug)]
pub struct Width<'a> {
    pub width: Expr<'a>,
    pub fixed: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct AggregateType<'a> {
    pub kind: AggregateKind,
    pub bounds: Option<&'a [Expr<'a>; 2]>,
    pub optional: bool,
    pub unique: bool,
    pub element: Type<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum AggregateKind {
    Array,
    Bag,
    List,
    Set,
    /// AGGREGATE OF, with its type label.
    Any(Option<Name>),
}

/// `TYPE name = underlying; WHERE … END_TYPE;`
#[derive(Clone, Copy, Debug)]
pub struct DefinedType<'a> {
    /// `None` after a syntax error.
    pub underlying: Option<Underlying<'a>>,
    pub where_rules: &'a [DomainRule<'a>],
}

#[derive(Clone, Copy, Debug)]
pub enum Underlying<'a> {
    Type(Type<'a>),
    Enumeration(Constructed<'a>),
    Select(Constructed<'a>),
}

/// An ENUMERATION or a SELECT.
#[derive(Clone, Copy, Debug)]
pub struct Constructed<'a> {
    pub extensible: bool,
    pub generic_entity: bool,
    pub based_on: Option<Name>,
    pub items: &'a [Name],
}
