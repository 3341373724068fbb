//! Data types (8) and their declarations (9.1).

use super::{DomainRule, EntityId, Expr, Head, Remark, Span, Ty, TypeId};

#[derive(Clone, Debug)]
pub enum Type {
    Boolean,
    Logical,
    Integer,
    Number,
    /// With its precision.
    Real(Option<Box<Expr>>),
    String(Option<Box<Width>>),
    Binary(Option<Box<Width>>),
    Aggregate(Box<AggregateType>),
    Entity(EntityId),
    Defined(TypeId),
    /// With its type label.
    Generic(Option<String>),
    /// With its type label.
    GenericEntity(Option<String>),
}

#[derive(Clone, Debug)]
pub struct Width {
    pub width: Expr,
    pub fixed: bool,
}

#[derive(Clone, Debug)]
pub struct AggregateType {
    pub kind: AggregateKind,
    /// Lower and upper. They may use constants, functions, and the attributes or variables in scope.
    pub bounds: Option<(Expr, Expr)>,
    pub optional: bool,
    pub unique: bool,
    pub element: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    Array,
    Bag,
    List,
    Set,
    /// AGGREGATE OF.
    Any,
}

#[derive(Debug)]
pub struct DefinedType {
    pub head: Head,
    pub underlying: Underlying,
    /// The underlying type at the end of all renamings (13.3.2).
    pub fundamental: Ty,
    pub where_rules: Vec<DomainRule>,
}

#[derive(Debug)]
pub enum Underlying {
    Type(Type),
    Enumeration(Enumeration),
    Select(Select),
}

#[derive(Debug)]
pub struct Enumeration {
    pub extensible: bool,
    /// Always a type whose underlying type is itself an enumeration: renamings are seen through.
    pub based_on: Option<TypeId>,
    /// Its own items only.
    pub items: Vec<EnumerationItem>,
}

#[derive(Debug)]
pub struct EnumerationItem {
    pub name: String,
    pub name_span: Span,
    pub remark: Option<Box<Remark>>,
}

#[derive(Debug)]
pub struct Select {
    pub extensible: bool,
    pub generic_entity: bool,
    /// Always a type whose underlying type is itself a select: renamings are seen through.
    pub based_on: Option<TypeId>,
    /// Its own members only, each once.
    pub members: Vec<NamedType>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NamedType {
    Entity(EntityId),
    Defined(TypeId),
}
