//! The entities and types that a schema interfaces, explicitly or implicitly (11.4).
//!
//! A schema that imports `ENTITY bolt SUBTYPE OF (part); size : distance;` also interfaces `part` and `distance`,
//! and whatever those need in turn. It does not interface the subtypes of an entity, or the entities in a SELECT.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::cache::Entries;
use crate::ir::{Item, NamedType, SchemaId};
use crate::link::{Binding, Environment, Leaf, Ty};

pub(super) struct Interfaced(FxHashSet<NamedType>);

impl Entries for Interfaced {
    fn entries(&self) -> usize {
        self.0.len()
    }
}

impl Checker<'_, '_> {
    pub(super) fn is_interfaced(&mut self, schema: SchemaId, named: NamedType) -> bool {
        let interfaced = self
            .interfaced
            .get_or_find(schema, || Interfaced::by(self.env, schema));
        interfaced.0.contains(&named)
    }
}

impl Interfaced {
    fn by(env: &Environment, schema: SchemaId) -> Interfaced {
        let mut pending = Vec::new();
        for entry in env.scope(schema.into()).names.values() {
            if let Binding::Item(item) = entry.binding {
                push_types_of_item(env, item, &mut pending);
            }
        }
        let mut reached = FxHashSet::default();
        while let Some(next) = pending.pop() {
            if reached.insert(next) {
                push_needed_types(env, next, &mut pending);
            }
        }
        Interfaced(reached)
    }
}

fn push_types_of_item(env: &Environment, item: Item, pending: &mut Vec<NamedType>) {
    match item {
        Item::Entity(id) => pending.push(NamedType::Entity(id)),
        Item::Type(id) => pending.push(NamedType::Defined(id)),
        Item::Constant(id) => {
            let constant = &env.constants[id.index()];
            pending.extend(named_in(env.ty_of(&constant.ast.ty, constant.site.scope)));
        }
        Item::Algorithm(id) => {
            let algorithm = &env.algorithms[id.index()];
            let Ok(signature) = algorithm.ast.signature else {
                return;
            };
            let parameter_types = signature.parameters.iter().map(|parameter| &parameter.ty);
            for ty in parameter_types.chain(&signature.result) {
                pending.extend(named_in(env.ty_of(ty, algorithm.inner)));
            }
        }
        Item::Rule(_) | Item::SubtypeConstraint(_) => {}
    }
}

fn push_needed_types(env: &Environment, named: NamedType, pending: &mut Vec<NamedType>) {
    match named {
        NamedType::Entity(id) => {
            let entity = &env.entities[id.index()];
            pending.extend(entity.supertypes.iter().copied().map(NamedType::Entity));
            for attribute in entity.attributes.clone() {
                pending.extend(named_in(env.attributes[attribute as usize].ty));
            }
        }
        NamedType::Defined(id) => {
            let info = &env.types[id.index()];
            pending.extend(named_in(info.underlying));
            pending.extend(info.based_on.map(NamedType::Defined));
            for &member in &info.members {
                if let NamedType::Defined(_) = member {
                    pending.push(member);
                }
            }
        }
    }
}

/// The entity or defined type inside any aggregates.
fn named_in(ty: Ty) -> Option<NamedType> {
    match ty.leaf {
        Leaf::Entity(id) => Some(NamedType::Entity(id)),
        Leaf::Defined(id) => Some(NamedType::Defined(id)),
        _ => None,
    }
}
