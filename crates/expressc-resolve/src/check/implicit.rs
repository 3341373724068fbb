//! The entities and types that a schema interfaces, explicitly or implicitly (11.4).

use rustc_hash::FxHashSet;

use super::Checker;
use crate::ir::{Item, NamedType, SchemaId};
use crate::link::{Binding, Environment, Leaf, Ty};

impl Checker<'_, '_> {
    pub(super) fn is_interfaced(&mut self, schema: SchemaId, named: NamedType) -> bool {
        self.implicit
            .entry(schema)
            .or_insert_with(|| reachable(self.env, schema))
            .contains(&named)
    }
}

fn reachable(env: &Environment, schema: SchemaId) -> FxHashSet<NamedType> {
    let named = |ty: Ty| match ty.leaf {
        Leaf::Entity(id) => Some(NamedType::Entity(id)),
        Leaf::Defined(id) => Some(NamedType::Defined(id)),
        _ => None,
    };
    let mut pending = Vec::new();
    for entry in env.scope(schema.into()).names.values() {
        match entry.binding {
            Binding::Item(Item::Entity(id)) => pending.push(NamedType::Entity(id)),
            Binding::Item(Item::Type(id)) => pending.push(NamedType::Defined(id)),
            Binding::Item(Item::Constant(id)) => {
                let constant = &env.constants[id.index()];
                pending.extend(named(env.ty_of(&constant.ast.ty, constant.site.scope)));
            }
            Binding::Item(Item::Algorithm(id)) => {
                let algorithm = &env.algorithms[id.index()];
                let Ok(signature) = algorithm.ast.signature else {
                    continue;
                };
                let types = signature
                    .parameters
                    .iter()
                    .map(|parameter| &parameter.ty)
                    .chain(&signature.result);
                pending.extend(types.filter_map(|ty| named(env.ty_of(ty, algorithm.inner))));
            }
            _ => {}
        }
    }
    let mut reached = FxHashSet::default();
    while let Some(next) = pending.pop() {
        match next {
            _ if !reached.insert(next) => {}
            NamedType::Entity(id) => {
                let entity = &env.entities[id.index()];
                pending.extend(entity.supertypes.iter().copied().map(NamedType::Entity));
                pending.extend(
                    entity
                        .attributes
                        .clone()
                        .filter_map(|id| named(env.attributes[id as usize].ty)),
                );
            }
            NamedType::Defined(id) => {
                let info = &env.types[id.index()];
                pending.extend(
                    named(info.underlying)
                        .into_iter()
                        .chain(info.based_on.map(NamedType::Defined)),
                );
                pending.extend(
                    info.members
                        .iter()
                        .filter(|member| matches!(member, NamedType::Defined(_))),
                );
            }
        }
    }
    reached
}
