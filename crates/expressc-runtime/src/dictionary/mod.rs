//! A schema as the runtime knows it: types, entities, attributes and the names of rules.

mod combination;
mod membership;
mod names;
mod select;
mod shape;
mod table;
mod type_set;

use std::ops::Index;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub(crate) use combination::Constraint;
pub(crate) use select::Select;
pub(crate) use shape::{Shape, Slot, Source};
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

/// The tables of one root schema.
#[derive(Debug, Default)]
pub(crate) struct Dictionary {
    pub(crate) root: String,
    /// Whether files may hold more than the schema knows.
    pub(crate) open: bool,
    pub(crate) schemas: Vec<String>,
    pub(crate) types: Vec<Type>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) globals: Vec<Global>,
    pub(crate) functions: Vec<String>,
    /// Enumeration items, in upper case. One name is one item, in whichever enumerations it stands.
    pub(crate) items: Vec<String>,
    pub(crate) item_numbers: FxHashMap<String, u32>,
    /// Part 21 keywords, long and short.
    pub(crate) keywords: FxHashMap<String, Ty>,
    qualified_names: OnceLock<FxHashMap<String, Ty>>,
}

#[derive(Debug)]
pub(crate) struct Type {
    pub kind: TypeKind,
    /// Where its chain of renamings ends.
    pub base: Ty,
    pub declaration: Option<Box<Declaration>>,
    /// Whether a value of it can meet a WHERE rule of a defined type.
    pub has_type_rules: bool,
    /// The selects that list it, and the types that rename it if it is a select.
    containers: Vec<Ty>,
    memberships: OnceLock<TypeSet>,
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
    Renamed(Ty),
    Enumeration(Enumeration),
    Select(Box<Select>),
}

#[derive(Debug, Default)]
pub(crate) struct Declaration {
    pub name: String,
    pub schema: u32,
    /// The schemas that interface it, with their names for it where those differ.
    pub importers: Vec<(u32, Option<String>)>,
    pub keyword: String,
    pub short_name: Option<String>,
    pub where_rules: Vec<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    Open,
    Fixed(i64),
    /// The number of the body that computes it.
    Computed(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Width {
    pub limit: Bound,
    pub fixed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AggregateKind {
    Array,
    Bag,
    List,
    Set,
    Initializer,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Aggregate {
    pub kind: AggregateKind,
    pub element: Ty,
    pub lower: Bound,
    pub upper: Bound,
    pub optional: bool,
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

#[derive(Debug, Default)]
pub(crate) struct Entity {
    pub is_abstract: bool,
    pub supertypes: Vec<Ty>,
    pub constraints: Vec<Constraint>,
    pub total_over: Vec<Vec<Ty>>,
    /// Its own attributes and redeclarations.
    pub attributes: Vec<AttributeDeclaration>,
    pub unique_rules: Vec<(RuleId, Vec<Attr>)>,
    /// The fields of its generated struct.
    pub fields: Vec<Field>,
    lineage: OnceLock<Vec<Ty>>,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub name: String,
    pub owner: Ty,
    pub ty: Ty,
    pub explicit: bool,
    /// Equal for attributes that are spelled alike.
    pub name_number: u32,
}

#[derive(Debug)]
pub(crate) struct AttributeDeclaration {
    pub attribute: Attr,
    pub name: String,
    pub name_number: u32,
    pub ty: Ty,
    pub kind: AttributeKind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum AttributeKind {
    Explicit { optional: bool },
    Derived { body: u32 },
    Inverse(Inverse),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Inverse {
    pub entity: Ty,
    pub attribute: Attr,
    pub rule: RuleId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub attribute: Attr,
    pub ty: Ty,
    pub optional: bool,
    pub derivable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub u32);

/// Anything that a finding's `rule` can name.
#[derive(Debug)]
pub(crate) struct Rule {
    pub name: String,
    /// The message of a violation, where the code does not explain it.
    pub text: String,
    /// For WHERE rules.
    pub body: u32,
}

/// One WHERE rule of a global RULE.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Global {
    pub rule: RuleId,
    pub scope: GlobalScope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GlobalScope {
    /// The body runs once, and is told which of its WHERE rules to give.
    Model(i64),
    /// The body runs for each instance of the entity, and FALSE blames that instance.
    Each(Ty),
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

    pub(crate) fn entity(&self, ty: Ty) -> Option<&Entity> {
        match &self[ty].kind {
            TypeKind::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    pub(crate) fn entities(&self) -> impl Iterator<Item = (Ty, &Entity)> {
        (0..self.types.len() as u32).filter_map(|n| Some((Ty(n), self.entity(Ty(n))?)))
    }

    pub(crate) fn where_rules(&self, ty: Ty) -> &[RuleId] {
        self[ty]
            .declaration
            .as_ref()
            .map_or(&[], |declaration| &declaration.where_rules)
    }

    /// The type itself, then each type that it renames.
    pub(crate) fn renamings(&self, ty: Ty) -> impl Iterator<Item = Ty> {
        std::iter::successors(Some(ty), |&ty| match self[ty].kind {
            TypeKind::Renamed(next) => Some(next),
            _ => None,
        })
    }

    /// An entity's supertypes and, last, itself, in the order of Part 21.
    pub(crate) fn lineage(&self, ty: Ty) -> &[Ty] {
        let Some(entity) = self.entity(ty) else {
            return &[];
        };
        entity.lineage.get_or_init(|| {
            let (mut lineage, mut seen, mut path) = (Vec::new(), TypeSet::default(), vec![(ty, 0)]);
            while let Some((current, next)) = path.pop() {
                match self
                    .entity(current)
                    .and_then(|entity| entity.supertypes.get(next))
                {
                    Some(&supertype) => {
                        path.push((current, next + 1));
                        if seen.insert(supertype) {
                            path.push((supertype, 0));
                        }
                    }
                    None => lineage.push(current),
                }
            }
            lineage
        })
    }

    /// The attributes that an entity adds to a Part 21 record.
    pub(crate) fn own_explicit(&self, ty: Ty) -> impl Iterator<Item = Attr> {
        let declarations = self.entity(ty).map_or(&[][..], |entity| &entity.attributes);
        declarations
            .iter()
            .map(|own| own.attribute)
            .filter(move |&a| self[a].owner == ty && self[a].explicit)
    }
}
