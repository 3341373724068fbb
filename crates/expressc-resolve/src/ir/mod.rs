//! The linked and checked form of a set of schemas. Every name is an index, so a back end looks nothing up.

mod algorithm;
mod data_type;
mod entity;
mod expression;
mod names;
mod notice;
mod remark;
mod strings;
mod ty;

use std::ops::Index;

pub use algorithm::*;
pub use data_type::*;
pub use entity::*;
pub use expressc_syntax::{Sources, Span};
pub use expression::*;
pub use names::*;
pub use notice::is_notice;
pub use remark::*;
pub use ty::*;

/// Linked schemas with all that they declare. No supertype, renaming or `BASED_ON` chain has a cycle.
#[derive(Debug, Default)]
pub struct Library {
    pub sources: Sources,
    pub schemas: Vec<Schema>,
    pub entities: Vec<Entity>,
    pub attributes: Vec<Attribute>,
    pub types: Vec<DefinedType>,
    pub algorithms: Vec<Algorithm>,
    pub constants: Vec<Constant>,
    pub rules: Vec<GlobalRule>,
    pub subtype_constraints: Vec<SubtypeConstraint>,
    pub variables: Vec<Variable>,
    pub names: Names,
}

/// Declares the id of each table, with which the library can be indexed: `library[entity_id]`.
macro_rules! ids {
    ($($id:ident => $field:ident: $item:ty,)*) => {$(
        #[doc = concat!("A position in [`Library::", stringify!($field), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Library {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }
    )*};
}

ids! {
    SchemaId => schemas: Schema,
    EntityId => entities: Entity,
    AttributeId => attributes: Attribute,
    TypeId => types: DefinedType,
    AlgorithmId => algorithms: Algorithm,
    ConstantId => constants: Constant,
    RuleId => rules: GlobalRule,
    SubtypeConstraintId => subtype_constraints: SubtypeConstraint,
    VariableId => variables: Variable,
}

/// A declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
    Constant(ConstantId),
    Rule(RuleId),
    SubtypeConstraint(SubtypeConstraintId),
}

/// What all declarations have.
#[derive(Debug)]
pub struct Head {
    /// As the declaration spells it. EXPRESS ignores letter case, but Rust names are derived from it.
    pub name: String,
    pub name_span: Span,
    pub schema: SchemaId,
    /// The algorithm or rule that it is declared in, if it is not at schema level.
    pub enclosing: Option<Item>,
    /// From the first keyword to the last semicolon.
    pub span: Span,
    /// What its tagged remarks say (7.1.6.3).
    pub remark: Option<Box<Remark>>,
}

impl Library {
    /// All declarations, also those inside algorithms and rules.
    pub fn items(&self) -> impl Iterator<Item = Item> + use<> {
        fn all<Id>(count: usize, id: fn(u32) -> Id, item: fn(Id) -> Item) -> Vec<Item> {
            (0..count as u32).map(id).map(item).collect()
        }
        let constraints = self.subtype_constraints.len();
        let kinds = [
            all(self.constants.len(), ConstantId, Item::Constant),
            all(self.types.len(), TypeId, Item::Type),
            all(self.entities.len(), EntityId, Item::Entity),
            all(constraints, SubtypeConstraintId, Item::SubtypeConstraint),
            all(self.algorithms.len(), AlgorithmId, Item::Algorithm),
            all(self.rules.len(), RuleId, Item::Rule),
        ];
        kinds.into_iter().flatten()
    }

    /// What a schema declares or imports, each with its name there. Its own declarations come last.
    pub fn visible_in(&self, schema: SchemaId) -> impl Iterator<Item = (&str, Item)> {
        let name_of = |item: Item| self.head(item).name.as_str();
        let imported = self[schema].imports.iter().map(move |import| {
            let name = import.alias.as_deref().unwrap_or(name_of(import.item));
            (name, import.item)
        });
        let declared = self[schema].declarations.iter();
        imported.chain(declared.map(move |&item| (name_of(item), item)))
    }

    /// The nearest declaration or redeclaration of an attribute that the entity has under that name.
    pub fn attribute_named(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let owners = self[entity].lineage.iter().rev();
        let mut attributes = owners.flat_map(|&owner| &self[owner].attributes).copied();
        attributes.find(|&id| self[id].name.eq_ignore_ascii_case(name))
    }

    /// Of an entity, a type or a global rule.
    pub fn where_rules(&self, item: Item) -> &[DomainRule] {
        match item {
            Item::Entity(id) => &self[id].where_rules,
            Item::Type(id) => &self[id].where_rules,
            Item::Rule(id) => &self[id].where_rules,
            _ => &[],
        }
    }

    pub fn head(&self, item: Item) -> &Head {
        match item {
            Item::Entity(id) => &self[id].head,
            Item::Type(id) => &self[id].head,
            Item::Algorithm(id) => &self[id].head,
            Item::Constant(id) => &self[id].head,
            Item::Rule(id) => &self[id].head,
            Item::SubtypeConstraint(id) => &self[id].head,
        }
    }
}

#[derive(Debug)]
pub struct Schema {
    pub name: String,
    pub name_span: Span,
    pub version: Option<String>,
    pub span: Span,
    pub remark: Option<Box<Remark>>,
    /// Its own schema-level declarations, in the order of the text.
    pub declarations: Vec<Item>,
    pub interfaces: Vec<Interface>,
    /// Every name that it gains through its interfaces, chains included (11.1 to 11.3), in a fixed order.
    pub imports: Vec<Import>,
}

/// One USE FROM or REFERENCE FROM clause.
#[derive(Debug)]
pub struct Interface {
    pub kind: InterfaceKind,
    pub schema: SchemaId,
    /// The items that it lists; `None` for the whole schema.
    pub items: Option<Vec<Import>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InterfaceKind {
    Use,
    Reference,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub item: Item,
    /// The importing schema's name for it, if an AS along the chain made that differ from the declared one.
    pub alias: Option<String>,
    pub kind: InterfaceKind,
}
