//! The data types of clause 8, and the defined types that give them names.

use std::sync::OnceLock;

use super::{Class, Dictionary, Entity, RuleId, Select, Ty, TypeSet};

#[derive(Debug)]
pub(crate) struct Type {
    pub kind: TypeKind,
    /// Where its chain of renamings ends: `REAL`, after `TYPE radius = length;` and `TYPE length = REAL;`.
    pub base: Ty,
    pub class: Class,
    /// Only entities and defined types have one.
    pub declaration: Option<Box<Declaration>>,
    /// Whether a WHERE rule of a defined type can apply to a value of it, or to an element of such a value.
    pub has_type_rules: bool,
    /// The selects that list it, and the types that rename it if it is a select or an entity.
    pub(super) containers: Vec<Ty>,
    pub(super) memberships: OnceLock<TypeSet>,
    pub(super) names: OnceLock<Vec<String>>,
}

#[derive(Debug)]
pub(crate) enum TypeKind {
    Generic,
    GenericEntity,
    Boolean,
    Logical,
    Integer,
    Real,
    Number,
    String(Width),
    Binary(Width),
    Aggregate(Aggregate),
    Entity(Box<Entity>),
    /// `TYPE this = other;`
    Renamed(Ty),
    Enumeration(Enumeration),
    Select(Box<Select>),
}

/// The names and the rules of an entity or a defined type.
#[derive(Debug, Default)]
pub(crate) struct Declaration {
    pub name: String,
    /// The number of the schema that declares it.
    pub schema: u32,
    pub importers: Vec<Importer>,
    /// Its name in an exchange file.
    pub keyword: String,
    pub short_name: Option<String>,
    pub where_rules: Vec<RuleId>,
}

/// A schema that takes a declaration by USE or REFERENCE.
#[derive(Debug)]
pub(crate) struct Importer {
    pub schema: u32,
    /// The name that AS gives the declaration there.
    pub alias: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    /// `?`
    Open,
    Fixed(i64),
    /// The number of the body that computes it.
    Computed(u32),
}

/// How many characters a string may have, or how many bits a binary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Width {
    pub limit: Bound,
    /// Whether it must have exactly that many.
    pub fixed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AggregateKind {
    Array,
    Bag,
    List,
    Set,
    /// `[a, b]` in an expression, which takes its kind from where it is used.
    Initializer,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Aggregate {
    pub kind: AggregateKind,
    pub element: Ty,
    /// An array's bounds are its first and last index. Those of the other kinds limit the number of elements.
    pub lower: Bound,
    pub upper: Bound,
    /// Whether elements may be missing.
    pub optional: bool,
    /// Whether the elements must differ.
    pub unique: bool,
    /// Whether it, or an aggregate inside it, has a computed bound.
    pub computed: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Enumeration {
    pub items: Vec<u32>,
    /// Its `BASED_ON` relatives.
    pub relatives: Vec<Ty>,
}

impl Type {
    /// What depends on other types is filled in when the whole table has been read.
    pub(super) fn new(kind: TypeKind) -> Self {
        Self {
            kind,
            base: Ty::GENERIC,
            class: Class::Other,
            declaration: None,
            has_type_rules: false,
            containers: Vec::new(),
            memberships: OnceLock::new(),
            names: OnceLock::new(),
        }
    }
}

impl Bound {
    pub(super) fn is_computed(self) -> bool {
        matches!(self, Self::Computed(_))
    }
}

impl AggregateKind {
    /// Its type with no bounds and any elements.
    pub(crate) fn plain_type(self) -> Ty {
        match self {
            Self::Array => Ty::ARRAY,
            Self::Bag => Ty::BAG,
            Self::List => Ty::LIST,
            Self::Set => Ty::SET,
            Self::Initializer => Ty::AGGREGATE,
        }
    }

    pub(crate) fn is_unordered(self) -> bool {
        matches!(self, Self::Bag | Self::Set)
    }
}

impl Dictionary {
    /// What a type is, with renamings seen through.
    #[inline]
    pub(crate) fn fundamental(&self, ty: Ty) -> &TypeKind {
        &self[self[ty].base].kind
    }

    #[inline]
    pub(crate) fn aggregate(&self, ty: Ty) -> Option<&Aggregate> {
        match self.fundamental(ty) {
            TypeKind::Aggregate(aggregate) => Some(aggregate),
            _ => None,
        }
    }

    /// The type itself, then each type that it renames.
    pub(crate) fn renamings(&self, ty: Ty) -> impl Iterator<Item = Ty> {
        std::iter::successors(Some(ty), |&ty| match self[ty].kind {
            TypeKind::Renamed(next) => Some(next),
            _ => None,
        })
    }

    /// The type, and all the types that it is made of: what it renames, its elements' and its members'.
    /// The attributes of an entity are not followed.
    pub(crate) fn types_within(&self, ty: Ty) -> TypeSet {
        let mut found = TypeSet::default();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            if found.insert(ty) {
                pending.extend(self[ty].kind.parts());
            }
        }
        found
    }
}

impl TypeKind {
    /// The types that it is directly made of.
    pub(super) fn parts(&self) -> &[Ty] {
        match self {
            Self::Renamed(next) => std::slice::from_ref(next),
            Self::Aggregate(aggregate) => std::slice::from_ref(&aggregate.element),
            Self::Select(select) => &select.members,
            _ => &[],
        }
    }
}
