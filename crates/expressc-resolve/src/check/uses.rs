//! Records what each name in the text stands for, for the library's index of names.

use expressc_syntax::ast;

use super::Checker;
use crate::ir::{AttributeId, EntityId, Item, NameUse, Target};
use crate::link::{Environment, Lookup};

impl Checker<'_, '_> {
    pub(super) fn record(&mut self, name: ast::Name, target: Target) {
        if self.env.errors_only {
            return;
        }
        self.uses.push(NameUse {
            span: name.span,
            target,
        });
    }

    /// Records the names of entities and types that linking has already resolved, and reported on.
    pub(super) fn record_named_types(&mut self, names: &[ast::Name]) {
        for &name in names {
            if let Lookup::Found(item) = self.env.named_type(self.scope, name.symbol) {
                self.record(name, Target::Item(item));
            }
        }
    }

    /// Records the entity in `SELF\name`, within the declaration of `entity`.
    pub(super) fn record_supertype(&mut self, entity: EntityId, name: ast::Name) {
        let env = self.env;
        if let Lookup::Found(item) = env.named_type(self.scope, name.symbol) {
            self.record(name, Target::Item(item));
            return;
        }
        // A supertype that is interfaced only implicitly is not in the scope.
        for &supertype in &env.entities[entity.index()].lineage {
            if env.entities[supertype.index()].site.name.symbol == name.symbol {
                self.record(name, Target::Item(Item::Entity(supertype)));
                return;
            }
        }
    }

    pub(super) fn record_attribute(&mut self, name: ast::Name, attribute: AttributeId) {
        self.record(name, attribute_target(self.env, attribute));
    }
}

/// Goes back through redeclarations to the declaration that gave the attribute the name that it has here.
pub(crate) fn attribute_target(env: &Environment, mut id: AttributeId) -> Target {
    loop {
        let attribute = &env.attributes[id.index()];
        match attribute.inherited {
            Some(inherited) if attribute.ast.renamed.is_none() => id = inherited,
            _ => return Target::Attribute(id),
        }
    }
}
