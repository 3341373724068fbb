//! From a data type as it is written to its static type, and from that to the words of a message.

use expressc_syntax::ast::{self, TypeKind};

use super::{Environment, Lookup, ScopeId};
use crate::ir::{AggregateKind, Item};
pub(crate) use crate::ir::{Leaf, Ty};

impl Environment<'_> {
    /// An unknown name gives an unknown type, in silence: lowering the declaration reports it.
    pub fn ty_of(&self, ty: &ast::Type, scope: ScopeId) -> Ty {
        match ty.kind {
            TypeKind::Boolean => Ty::BOOLEAN,
            TypeKind::Logical => Ty::LOGICAL,
            TypeKind::Integer => Ty::INTEGER,
            TypeKind::Real(_) => Ty::REAL,
            TypeKind::Number => Ty::NUMBER,
            TypeKind::String(_) => Ty::STRING,
            TypeKind::Binary(_) => Ty::BINARY,
            TypeKind::Aggregate(aggregate) => {
                let element = self.ty_of(&aggregate.element, scope);
                element.inside(aggregate.kind.into())
            }
            TypeKind::Generic(_) => Ty::UNKNOWN,
            TypeKind::GenericEntity(_) => Ty::of(Leaf::AnyEntity),
            TypeKind::Named(name) => match self.named_type(scope, name.symbol) {
                Lookup::Found(Item::Entity(id)) => Ty::entity(id),
                Lookup::Found(Item::Type(id)) => Ty::of(Leaf::Defined(id)),
                _ => Ty::UNKNOWN,
            },
        }
    }

    /// Sees through the name of a defined type, at the outermost level.
    pub fn expand(&self, ty: Ty) -> Ty {
        match ty.as_leaf() {
            Some(Leaf::Defined(id)) => self.types[id.index()].expanded.inferred_if(ty.is_inferred),
            _ => ty,
        }
    }

    /// The type of the elements; unknown if `ty` is no aggregate.
    pub fn element_of(&self, ty: Ty) -> Ty {
        self.expand(ty).element()
    }

    /// How a message names the type.
    pub fn describe(&self, ty: Ty) -> String {
        if let Some(kind) = ty.kind() {
            let aggregate = match kind {
                AggregateKind::Array => "an ARRAY",
                AggregateKind::Bag => "a BAG",
                AggregateKind::List => "a LIST",
                AggregateKind::Set => "a SET",
                AggregateKind::Any => "an aggregate",
            };
            return match ty.element().as_leaf() {
                Some(Leaf::Unknown) => aggregate.to_owned(),
                Some(_) => format!("{aggregate} of {}", self.describe(ty.element())),
                None => format!("{aggregate} of aggregates"),
            };
        }
        match ty.leaf {
            Leaf::Unknown => "GENERIC".to_owned(),
            Leaf::Boolean => "BOOLEAN".to_owned(),
            Leaf::Logical => "LOGICAL".to_owned(),
            Leaf::Integer => "INTEGER".to_owned(),
            Leaf::Real => "REAL".to_owned(),
            Leaf::Number => "NUMBER".to_owned(),
            Leaf::String => "STRING".to_owned(),
            Leaf::Binary => "BINARY".to_owned(),
            Leaf::AnyEntity => "GENERIC_ENTITY".to_owned(),
            Leaf::Entity(id) => format!("`{}`", self.name_of(Item::Entity(id))),
            Leaf::Defined(id) | Leaf::Enumeration(id) | Leaf::Select(id) => {
                format!("`{}`", self.name_of(Item::Type(id)))
            }
        }
    }
}

impl From<ast::AggregateKind> for AggregateKind {
    fn from(written: ast::AggregateKind) -> Self {
        match written {
            ast::AggregateKind::Array => AggregateKind::Array,
            ast::AggregateKind::Bag => AggregateKind::Bag,
            ast::AggregateKind::List => AggregateKind::List,
            ast::AggregateKind::Set => AggregateKind::Set,
            ast::AggregateKind::Any(_) => AggregateKind::Any,
        }
    }
}
