//! The static type of an expression: as much of a data type as checking needs, in a few bytes.

use expressc_syntax::ast::{self, TypeKind};

use super::{Environment, Lookup, ScopeId};
use crate::ir::{EntityId, Item, TypeId};

/// `leaf` inside `depth` aggregates of any kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ty {
    pub leaf: Leaf,
    pub depth: u16,
    /// The language says only GENERIC here, so what does not fit this type is no error.
    pub is_inferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    /// Generic, indeterminate or faulty: it fits everywhere.
    Unknown,
    Logical,
    Number,
    String,
    Binary,
    AnyEntity,
    Entity(EntityId),
    /// [`Environment::expand`] replaces this by what it stands for.
    Defined(TypeId),
    Enumeration(TypeId),
    Select(TypeId),
}

impl Ty {
    pub const UNKNOWN: Ty = Ty::of(Leaf::Unknown);
    pub const LOGICAL: Ty = Ty::of(Leaf::Logical);
    pub const NUMBER: Ty = Ty::of(Leaf::Number);
    pub const STRING: Ty = Ty::of(Leaf::String);
    pub const BINARY: Ty = Ty::of(Leaf::Binary);

    pub const fn of(leaf: Leaf) -> Ty {
        Ty {
            leaf,
            depth: 0,
            is_inferred: false,
        }
    }

    pub fn aggregate(self) -> Ty {
        Ty {
            depth: self.depth.saturating_add(1),
            ..self
        }
    }

    /// Of an expanded type; unknown if that is no aggregate.
    pub fn element(self) -> Ty {
        self.depth
            .checked_sub(1)
            .map_or(Ty::UNKNOWN, |depth| Ty { depth, ..self })
    }

    pub fn inferred_if(self, is_inferred: bool) -> Ty {
        Ty {
            is_inferred: self.is_inferred || is_inferred,
            ..self
        }
    }

    /// The type of a value that has one of the two.
    pub fn or(self, other: Ty) -> Ty {
        match (self.leaf == other.leaf, self.depth == other.depth) {
            (true, true) => self.inferred_if(other.is_inferred),
            _ => Ty {
                depth: self.depth.min(other.depth),
                ..Ty::UNKNOWN
            },
        }
    }
}

impl Environment<'_> {
    /// An unknown name gives an unknown type, in silence: lowering the declaration reports it.
    pub fn ty_of(&self, ty: &ast::Type, scope: ScopeId) -> Ty {
        match ty.kind {
            TypeKind::Boolean | TypeKind::Logical => Ty::LOGICAL,
            TypeKind::Integer | TypeKind::Number | TypeKind::Real(_) => Ty::NUMBER,
            TypeKind::String(_) => Ty::STRING,
            TypeKind::Binary(_) => Ty::BINARY,
            TypeKind::Aggregate(aggregate) => self.ty_of(&aggregate.element, scope).aggregate(),
            TypeKind::Generic(_) => Ty::UNKNOWN,
            TypeKind::GenericEntity(_) => Ty::of(Leaf::AnyEntity),
            TypeKind::Named(name) => match self.named_type(scope, name.symbol) {
                Lookup::Found(Item::Entity(id)) => Ty::of(Leaf::Entity(id)),
                Lookup::Found(Item::Type(id)) => Ty::of(Leaf::Defined(id)),
                _ => Ty::UNKNOWN,
            },
        }
    }

    /// Sees through the name of a defined type, at the outermost level.
    pub fn expand(&self, ty: Ty) -> Ty {
        match ty {
            Ty {
                leaf: Leaf::Defined(id),
                depth: 0,
                ..
            } => self.types[id.index()].expanded.inferred_if(ty.is_inferred),
            _ => ty,
        }
    }

    /// How a message names it.
    pub fn describe(&self, ty: Ty) -> String {
        let leaf = match ty.leaf {
            Leaf::Unknown if ty.depth > 0 => return "an aggregate".to_owned(),
            Leaf::Unknown => "GENERIC".to_owned(),
            Leaf::Logical => "LOGICAL".to_owned(),
            Leaf::Number => "NUMBER".to_owned(),
            Leaf::String => "STRING".to_owned(),
            Leaf::Binary => "BINARY".to_owned(),
            Leaf::AnyEntity => "GENERIC_ENTITY".to_owned(),
            Leaf::Entity(id) => format!("`{}`", self.name_of(Item::Entity(id))),
            Leaf::Defined(id) | Leaf::Enumeration(id) | Leaf::Select(id) => {
                format!("`{}`", self.name_of(Item::Type(id)))
            }
        };
        match ty.depth {
            0 => leaf,
            1 => format!("an aggregate of {leaf}"),
            _ => format!("a nested aggregate of {leaf}"),
        }
    }
}
