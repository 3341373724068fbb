//! Entities, their attributes and their constraints (9.2, 9.7).

use super::{AttributeId, EntityId, Expr, Head, Remark, Span, Type};

#[derive(Debug)]
pub struct Entity {
    pub head: Head,
    /// ABSTRACT or ABSTRACT SUPERTYPE in its own head. A `SUBTYPE_CONSTRAINT` may say so too.
    pub is_abstract: bool,
    /// SUBTYPE OF, in order.
    pub supertypes: Vec<EntityId>,
    /// All its supertypes and, last, itself, in the order of Part 21: depth first, each entity once.
    pub lineage: Vec<EntityId>,
    /// The entities of the library that list it under SUBTYPE OF.
    pub subtypes: Vec<EntityId>,
    /// SUPERTYPE OF.
    pub constraint: Option<SupertypeExpr>,
    /// Its own attributes and redeclarations, in the order of the text.
    pub attributes: Vec<AttributeId>,
    pub unique_rules: Vec<UniqueRule>,
    pub where_rules: Vec<DomainRule>,
}

#[derive(Debug)]
pub struct Attribute {
    /// The name from here on: the new one after RENAMED.
    pub name: String,
    pub name_span: Span,
    pub owner: EntityId,
    /// For `SELF\e.a`, the first declaration of the attribute, which is never itself a redeclaration.
    pub redeclares: Option<AttributeId>,
    /// For an INVERSE attribute, the referring entity or a SET or BAG of it.
    pub ty: Type,
    pub kind: AttributeKind,
    pub span: Span,
    pub remark: Option<Box<Remark>>,
}

#[derive(Debug)]
pub enum AttributeKind {
    Explicit {
        optional: bool,
    },
    Derived(Expr),
    /// `attribute` is a first declaration.
    Inverse {
        entity: EntityId,
        attribute: AttributeId,
    },
}

#[derive(Debug)]
pub struct UniqueRule {
    /// As spelled; the position, from 1, if it has none.
    pub label: String,
    /// First declarations.
    pub attributes: Vec<AttributeId>,
    pub span: Span,
    pub remark: Option<Box<Remark>>,
}

/// One rule of a WHERE clause.
#[derive(Debug)]
pub struct DomainRule {
    /// As spelled; the position, from 1, if it has none.
    pub label: String,
    pub condition: Expr,
    /// With the label and the semicolon.
    pub span: Span,
    pub remark: Option<Box<Remark>>,
}

#[derive(Clone, Debug)]
pub enum SupertypeExpr {
    Entity(EntityId),
    OneOf(Vec<SupertypeExpr>),
    And(Vec<SupertypeExpr>),
    AndOr(Vec<SupertypeExpr>),
}

#[derive(Debug)]
pub struct SubtypeConstraint {
    pub head: Head,
    pub entity: EntityId,
    pub is_abstract: bool,
    pub total_over: Vec<EntityId>,
    pub constraint: Option<SupertypeExpr>,
}
