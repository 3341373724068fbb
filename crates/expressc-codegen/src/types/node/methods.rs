//! Which methods the nodes of each entity have, and which generated view holds each.
//!
//! A view dereferences to the view of one supertype, and has only the methods that this one lacks:
//!
//! ```text
//! ENTITY part; name : STRING; END_ENTITY;                            PartView    name
//! ENTITY priced; price : REAL; END_ENTITY;                           PricedView  price
//! ENTITY bolt SUBTYPE OF (part, priced); size : REAL; END_ENTITY;    BoltView    price, size, and PartView's
//! ENTITY screw SUBTYPE OF (bolt); END_ENTITY;                        none of its own: it uses BoltView
//! ```
//!
//! rustc's time goes with the number of methods, and this way most attributes have just one.

use std::cmp::Reverse;

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{
    AggregateKind, AttributeId, AttributeKind, EntityId, Library, Type, TypeId, Underlying,
};
use rustc_hash::FxHashMap;

use crate::names::Scope;

/// The methods of `Node` itself, and those that it has from the traits of the prelude. They would hide an attribute's.
const NODE_METHODS: &[&str] = &[
    "attribute",
    "cast",
    "clone",
    "clone_from",
    "clone_into",
    "eq",
    "into",
    "is_a",
    "ne",
    "to_owned",
    "to_ref",
    "to_string",
    "try_into",
    "upcast",
    "used_in",
];

/// An aggregate may hold itself, but a Rust type cannot be written without end. Deeper elements are seen as any value.
const MAX_NESTING: usize = 8;

/// What a method gives.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum View {
    Boolean,
    Logical,
    Integer,
    Real,
    String,
    Binary,
    Enumeration(TypeId),
    Select(TypeId),
    Entity(EntityId),
    AnyEntity,
    AnyValue,
    Aggregate(Box<View>),
    Optional(Box<View>),
}

#[derive(Debug)]
pub(super) struct Method {
    pub name: String,
    pub first: AttributeId,
    /// The last redeclaration, which gives the name and the type.
    pub declaration: AttributeId,
    pub view: View,
}

pub(in crate::types) struct Methods(FxHashMap<EntityId, Vec<Method>>);

/// An attribute as one entity has it.
struct Readable {
    first: AttributeId,
    declaration: AttributeId,
    is_optional: bool,
}

impl Methods {
    pub fn new(closure: &Closure<'_>) -> Self {
        let mut methods = FxHashMap::default();
        for entity in closure.entities() {
            methods.insert(entity, methods_of(closure, entity));
        }
        Self(methods)
    }

    /// Inherited ones included.
    pub(super) fn all(&self, entity: EntityId) -> &[Method] {
        &self.0[&entity]
    }

    /// Those that the view of its [`parent`](Self::parent) does not have in the same form.
    pub(super) fn own(&self, library: &Library, entity: EntityId) -> Vec<&Method> {
        let mut inherited = FxHashMap::default();
        if let Some(parent) = self.parent(library, entity) {
            inherited.extend(self.all(parent).iter().map(|method| (method.first, method)));
        }
        let is_inherited = |method: &Method| {
            inherited
                .get(&method.first)
                .is_some_and(|other| other.name == method.name && other.view == method.view)
        };
        let methods = self.all(entity).iter();
        methods.filter(|method| !is_inherited(method)).collect()
    }

    /// The supertype with the most methods, and of those the first.
    pub(super) fn parent(&self, library: &Library, entity: EntityId) -> Option<EntityId> {
        let supertypes = library[entity].supertypes.iter().copied();
        supertypes.min_by_key(|&supertype| Reverse(self.all(supertype).len()))
    }

    /// The entity whose view has just this one's methods: itself, or a supertype that it adds nothing to.
    pub(super) fn view_owner(&self, library: &Library, mut entity: EntityId) -> EntityId {
        while let Some(parent) = self.parent(library, entity)
            && self.own(library, entity).is_empty()
        {
            entity = parent;
        }
        entity
    }
}

/// They are named as a struct's fields are: attributes that share a name take their entities' names as prefixes.
fn methods_of(closure: &Closure<'_>, entity: EntityId) -> Vec<Method> {
    let library = closure.library;
    let attributes = readable_attributes(library, entity);
    let mut counts: FxHashMap<String, u32> = FxHashMap::default();
    for attribute in &attributes {
        let name = &library[attribute.declaration].name;
        *counts.entry(name.to_ascii_lowercase()).or_default() += 1;
    }

    let mut scope = Scope::with(NODE_METHODS);
    let mut methods = Vec::with_capacity(attributes.len());
    for attribute in attributes {
        let declaration = &library[attribute.declaration];
        let name = if counts[&declaration.name.to_ascii_lowercase()] == 1 {
            scope.snake(&declaration.name)
        } else {
            let owner = &library[library[attribute.first].owner];
            scope.snake(&format!("{}_{}", owner.head.name, declaration.name))
        };
        let view = view_of(closure, &declaration.ty, 0);
        methods.push(Method {
            name,
            first: attribute.first,
            declaration: attribute.declaration,
            view: view.optional_if(attribute.is_optional),
        });
    }
    methods
}

fn readable_attributes(library: &Library, entity: EntityId) -> Vec<Readable> {
    let lineage = library[entity].lineage.iter();
    let mut attributes: Vec<Readable> = Vec::new();
    for &id in lineage.flat_map(|&supertype| &library[supertype].attributes) {
        let Some(first) = library[id].redeclares else {
            attributes.push(Readable {
                first: id,
                declaration: id,
                is_optional: may_lack_a_value(library, id),
            });
            continue;
        };
        if let Some(attribute) = attributes.iter_mut().find(|other| other.first == first) {
            attribute.declaration = id;
            attribute.is_optional &= may_lack_a_value(library, id);
        }
    }
    attributes
}

fn may_lack_a_value(library: &Library, id: AttributeId) -> bool {
    match library[id].kind {
        AttributeKind::Explicit { optional } => optional,
        // Any expression may give `?`, and many are meant to.
        AttributeKind::Derived(_) => true,
        AttributeKind::Inverse { .. } => !matches!(library[id].ty, Type::Aggregate(_)),
    }
}

fn view_of(closure: &Closure<'_>, ty: &Type, nesting: usize) -> View {
    match ty {
        Type::Boolean => View::Boolean,
        Type::Logical => View::Logical,
        Type::Integer => View::Integer,
        Type::Number | Type::Real(_) => View::Real,
        Type::String(_) => View::String,
        Type::Binary(_) => View::Binary,
        Type::Entity(entity) => View::Entity(*entity),
        Type::GenericEntity(_) => View::AnyEntity,
        Type::Generic(_) => View::AnyValue,
        Type::Aggregate(_) if nesting == MAX_NESTING => View::AnyValue,
        Type::Aggregate(aggregate) => {
            let element = view_of(closure, &aggregate.element, nesting + 1);
            let has_gaps = aggregate.optional && aggregate.kind == AggregateKind::Array;
            View::Aggregate(Box::new(element.optional_if(has_gaps)))
        }
        Type::Defined(defined) => {
            let fundamental = closure.fundamental(*defined);
            match &closure.library[fundamental].underlying {
                Underlying::Type(underlying) => view_of(closure, underlying, nesting),
                Underlying::Enumeration(_) => View::Enumeration(fundamental),
                Underlying::Select(_) => View::Select(fundamental),
            }
        }
    }
}

impl View {
    fn optional_if(self, is_optional: bool) -> Self {
        if is_optional {
            Self::Optional(Box::new(self))
        } else {
            self
        }
    }
}
