//! The restrictions on redeclaring an attribute (9.2.3.4).

use expressc_syntax::{Code, ast};

use super::Inspector;
use super::specialization::Widening;
use crate::ir::{Attribute, AttributeId, AttributeKind, EntityId};

impl<'l> Inspector<'l, '_> {
    pub(super) fn redeclaration(&mut self, id: AttributeId, first: AttributeId) {
        self.redeclaration_names(id);

        let new = &self.library[id];
        for old in self.declarations_of(first, new.owner) {
            if old.owner == new.owner {
                continue;
            }
            if let Err(widening) = self.narrows(new, old) {
                let written = self.env.attributes[id.index()].ast;
                let name = self.env.text(written.declared.name);
                let message = format!("cannot redeclare `{name}` like this: {widening}");
                self.warn(
                    Code::InvalidRedeclaration,
                    written.ty.span,
                    "9.2.3.4 and 9.2.7",
                    message,
                );
                self.point_at(old.span, "the inherited declaration");
                return;
            }
        }
    }

    fn narrows(&mut self, new: &Attribute, old: &Attribute) -> Result<(), Widening> {
        use AttributeKind::{Derived, Explicit, Inverse};
        match (&old.kind, &new.kind) {
            (Explicit { optional: false }, Explicit { optional: true }) => {
                Err("a mandatory attribute cannot become OPTIONAL".to_owned())
            }
            (Derived(_), Explicit { .. }) => Err("a derived attribute stays derived".to_owned()),
            (Inverse { attribute: old, .. }, Inverse { attribute: new, .. }) if old != new => {
                Err("it is the inverse of another attribute".to_owned())
            }
            _ => self.specializes(&new.ty, &old.ty),
        }
    }

    fn redeclaration_names(&mut self, id: AttributeId) {
        let env = self.env;
        let info = &env.attributes[id.index()];
        let (Some(group), Some(inherited)) = (info.ast.declared.entity, info.inherited) else {
            return;
        };
        let declared_in = env.attributes[inherited.index()].owner;
        let named = self.supertype_named(info.owner, group);
        if named.is_some_and(|named| named != declared_in) {
            let message = format!(
                "`{}` only inherits `{}`; name `{}`, which declares it",
                env.text(group),
                env.text(info.ast.declared.name),
                self.entity_name(declared_in)
            );
            self.warn(Code::GroupQualifier, group.span, "9.2.3.4 d", message);
        }

        let Some(renamed) = info.ast.renamed else {
            return;
        };
        let supertypes = &self.library[info.owner].supertypes;
        if supertypes
            .iter()
            .any(|&supertype| env.attribute(supertype, renamed.symbol).is_some())
        {
            let message = format!(
                "`{}` is already the name of an inherited attribute",
                env.text(renamed)
            );
            self.warn(Code::InheritedName, renamed.span, "9.2.3.4 f", message);
        }
    }

    fn supertype_named(&self, entity: EntityId, name: ast::Name) -> Option<EntityId> {
        // Linking has made the diagnostics of this look-up already.
        self.env.supertype_named(entity, name, &mut Vec::new())
    }

    /// The declarations of an attribute in an entity and its supertypes, the most specific first.
    pub(super) fn declarations_of(
        &self,
        first: AttributeId,
        entity: EntityId,
    ) -> impl Iterator<Item = &'l Attribute> + use<'l> {
        let library = self.library;
        let lineage = library[entity].lineage.iter().rev();
        lineage
            .flat_map(move |&owner| &library[owner].attributes)
            .filter(move |&&id| id == first || library[id].redeclares == Some(first))
            .map(move |&id| &library[id])
    }
}
