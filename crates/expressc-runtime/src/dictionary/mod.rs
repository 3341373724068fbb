//! A schema as the runtime knows it: types, entities, attributes and the names of rules.
//!
//! The dictionary is read from the schema's table, and never changes. Its parts refer to one another by number.

mod class;
mod combination;
mod data_type;
mod entity;
mod link;
mod membership;
mod names;
mod rule;
mod select;
mod shape;
mod short_name;
mod table;
mod type_set;

use std::ops::Index;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub(crate) use class::Class;
pub(crate) use combination::{Combination, Constraint};
pub(crate) use data_type::{
    Aggregate, AggregateKind, Bound, Declaration, Enumeration, Importer, Type, TypeKind, Width,
};
pub(crate) use entity::{
    Attribute, AttributeDeclaration, AttributeKind, DerivedRole, Entity, Field, Inverse, UniqueRule,
};
pub(crate) use rule::{Global, GlobalScope, Rule, RuleId};
pub(crate) use select::Select;
pub(crate) use shape::{InverseDeclaration, Shape, Slot, Source};
pub(crate) use type_set::TypeSet;

/// A type's number in its schema's table. Entities are types too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(pub u32);

/// An attribute's number in its schema's table. A redeclaration has the number of the first declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Attr(pub u32);

/// The numbers that every table starts from.
impl Ty {
    pub const GENERIC: Self = Self(0);
    pub const GENERIC_ENTITY: Self = Self(1);
    pub const BOOLEAN: Self = Self(2);
    pub const LOGICAL: Self = Self(3);
    pub const INTEGER: Self = Self(4);
    pub const REAL: Self = Self(5);
    pub const NUMBER: Self = Self(6);
    pub const STRING: Self = Self(7);
    pub const BINARY: Self = Self(8);
    pub const ARRAY: Self = Self(9);
    pub const BAG: Self = Self(10);
    pub const LIST: Self = Self(11);
    pub const SET: Self = Self(12);
    /// The type of an aggregate initializer, which takes its kind from where it is used.
    pub const AGGREGATE: Self = Self(13);
}

/// All that the runtime knows of one root schema, and of what that takes from other schemas.
#[derive(Debug, Default)]
pub(crate) struct Dictionary {
    /// The root schema's name.
    pub(crate) root: String,
    /// Whether files may hold more than the schema knows.
    pub(crate) open: bool,
    pub(crate) schemas: Vec<String>,
    pub(crate) types: Vec<Type>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) globals: Vec<Global>,
    /// The names of the functions and procedures, for messages.
    pub(crate) functions: Vec<String>,
    /// The body that computes each constant, by its name in upper case. A table of format 1 does not list them.
    pub(crate) constants: Option<FxHashMap<String, u32>>,
    /// The names of enumeration items, in upper case. Items that are spelled alike share a number.
    pub(crate) items: Vec<String>,
    pub(crate) item_numbers: FxHashMap<String, u32>,
    /// Part 21 keywords, long and short.
    pub(crate) keywords: FxHashMap<String, Ty>,
    pub(crate) derived_roles: Vec<DerivedRole>,
    /// The entities, by each `SCHEMA.ENTITY` that names them.
    qualified_names: OnceLock<FxHashMap<String, Ty>>,
}

impl Index<Ty> for Dictionary {
    type Output = Type;

    #[inline]
    fn index(&self, ty: Ty) -> &Type {
        &self.types[ty.0 as usize]
    }
}

impl Index<Attr> for Dictionary {
    type Output = Attribute;

    #[inline]
    fn index(&self, attribute: Attr) -> &Attribute {
        &self.attributes[attribute.0 as usize]
    }
}

impl Index<RuleId> for Dictionary {
    type Output = Rule;

    fn index(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0 as usize]
    }
}

impl Dictionary {
    pub(crate) fn all_types(&self) -> impl Iterator<Item = Ty> + use<> {
        (0..self.types.len() as u32).map(Ty)
    }
}
