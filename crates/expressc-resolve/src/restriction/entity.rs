//! The restrictions on entities and their attributes (9.2).

use expressc_syntax::{Code, ast};
use rustc_hash::FxHashSet;

use super::Inspector;
use super::compatibility::ELEMENT_DEPTH;
use crate::ir::{AggregateKind, AttributeId, AttributeKind, EntityId, Leaf, Ty, Type};

impl Inspector<'_, '_> {
    pub(super) fn entity(&mut self, id: EntityId) {
        let entity = &self.library[id];
        for &attribute in &entity.attributes {
            self.attribute(attribute);
        }
        self.labels_differ_from_attributes(id);
        self.labelled_attributes(id);
        self.local_rules(&entity.where_rules, "SELF or an attribute", "9.2.2.2 b");
    }

    fn attribute(&mut self, id: AttributeId) {
        let attribute = &self.library[id];
        self.data_type(&attribute.ty);
        self.attribute_is_not_generic(id);
        match attribute.kind {
            AttributeKind::Explicit { .. } => {}
            AttributeKind::Derived(ref value) => self.assigned_value(value, &attribute.ty),
            AttributeKind::Inverse { entity, attribute } => self.inverse(id, entity, attribute),
        }
        if let Some(first) = attribute.redeclares {
            self.redeclaration(id, first);
        }
    }

    /// Not even an abstract entity may have such an attribute.
    fn attribute_is_not_generic(&mut self, id: AttributeId) {
        let mut written = &self.env.attributes[id.index()].ast.ty;
        while let ast::TypeKind::Aggregate(aggregate) = written.kind {
            written = &aggregate.element;
        }
        if let ast::TypeKind::Generic(_) = written.kind {
            let message = "an attribute cannot have the type GENERIC";
            self.warn(
                Code::GeneralizedType,
                written.span,
                "9.2.1.1 c and 9.2.1.2 c",
                message,
            );
        }
    }

    fn labels_differ_from_attributes(&mut self, id: EntityId) {
        let env = self.env;
        let written = env.entities[id.index()].ast;
        let unique_labels = written.unique_rules.iter().filter_map(|rule| rule.label);
        let where_labels = written.where_rules.iter().filter_map(|rule| rule.label);
        for label in unique_labels.chain(where_labels) {
            if !env.attributes_by_name.contains_key(&label.symbol) {
                continue;
            }
            let Some(found) = env.attribute(id, label.symbol) else {
                continue;
            };
            let attribute = &self.library[found.id];
            if attribute.owner == id {
                let message = format!("`{}` names both an attribute and a rule", env.text(label));
                self.warn(Code::DuplicateName, label.span, "9.2 a", message);
                self.point_at(attribute.name_span, "the attribute");
            }
        }
    }

    /// The INVERSE attribute `id` gathers the instances of `referrer` whose attribute `direct` refers back.
    fn inverse(&mut self, id: AttributeId, referrer: EntityId, direct: AttributeId) {
        let ast::AttributeKind::Inverse(written) = self.env.attributes[id.index()].ast.kind else {
            return;
        };
        if self.is_incomplete(referrer) {
            return;
        }
        let span = written.name.span;
        let name = self.env.text(written.name);
        let referrer_name = self.entity_name(referrer);
        let Some(nearest) = self.declarations_of(direct, referrer).next() else {
            let message = format!("`{name}` is not an attribute of `{referrer_name}`");
            self.warn(Code::InvalidInverse, span, "9.2.1.3 c", message);
            return;
        };
        if let AttributeKind::Derived(_) = nearest.kind {
            let message =
                format!("`{name}` is derived in `{referrer_name}`, so it has no inverse there");
            self.warn(Code::InvalidInverse, span, "9.2.1.3 c", message);
            self.point_at(nearest.name_span, "derived here");
            return;
        }
        let owner = self.library[id].owner;
        let mut declarations = self.declarations_of(direct, referrer);
        if !declarations.any(|declaration| self.holds(declaration.ty.ty(), owner, ELEMENT_DEPTH)) {
            let owner = self.entity_name(owner);
            let message =
                format!("the type of `{name}` has neither `{owner}` nor a supertype of it");
            self.warn(Code::InvalidInverse, span, "9.2.1.3 b", message);
            self.point_at(nearest.span, "declared here");
        }
    }

    /// Whether every instance of `entity` is a value of the type, or of what its aggregates and SELECTs hold.
    fn holds(&mut self, ty: Ty, entity: EntityId, depth: u32) -> bool {
        if depth == 0 {
            return true;
        }
        let expanded = self.env.expand(ty.innermost());
        match expanded.as_leaf() {
            None => self.holds(expanded, entity, depth - 1),
            Some(Leaf::Unknown | Leaf::AnyEntity) => true,
            Some(Leaf::Entity(held)) => self.entity_specializes(entity, &Type::Entity(held)),
            Some(Leaf::Select(select)) => {
                if self.entity_specializes(entity, &Type::Defined(select)) {
                    return true;
                }
                let members = self.members(select);
                let mut others = members
                    .types
                    .iter()
                    .map(|&member| Ty::of(Leaf::Defined(member)));
                // Each level multiplies the work by the number of members, so SELECTs use up the depth faster.
                others.any(|other| self.holds(other, entity, depth / 2))
            }
            Some(_) => false,
        }
    }

    /// An entity that is not ABSTRACT (which is more than ABSTRACT SUPERTYPE) must have narrowed each attribute of a generalized type.
    pub(super) fn generalized_attributes(&mut self) {
        let library = self.library;
        for (index, attribute) in (0..).zip(&library.attributes) {
            if attribute.redeclares.is_some() || !is_generalized(&attribute.ty) {
                continue;
            }
            let mut seen = FxHashSet::default();
            let mut pending = vec![attribute.owner];
            while let Some(entity) = pending.pop() {
                if seen.insert(entity) && self.passes_on_generalized(entity, AttributeId(index)) {
                    pending.extend(&library[entity].subtypes);
                }
            }
        }
    }

    /// Whether the entity rightly leaves the attribute for its subtypes to narrow. Warns if it wrongly does.
    fn passes_on_generalized(&mut self, entity: EntityId, first: AttributeId) -> bool {
        let mut declarations = self.declarations_of(first, entity);
        if self.is_incomplete(entity) || declarations.any(|each| !is_generalized(&each.ty)) {
            return false;
        }
        if self.env.entities[entity.index()].ast.is_abstract_entity {
            return true;
        }
        let attribute = &self.library[first];
        let head = &self.library[entity].head;
        // Without subtypes, `check` has already made an error of the entity's own explicit attribute.
        let is_reported = attribute.owner == entity
            && matches!(attribute.kind, AttributeKind::Explicit { .. })
            && !self.library[entity].is_abstract
            && self.library[entity].subtypes.is_empty();
        if !is_reported {
            let message = format!(
                "`{}` is not declared with ABSTRACT alone, so its attribute `{}` needs an instantiable type",
                head.name, attribute.name
            );
            self.warn(Code::GeneralizedType, head.name_span, "9.2.4", message);
            self.point_at(attribute.span, "its type is generalized");
        }
        false
    }
}

/// `Type::Generic` is left out: it also stands for an unknown type, and is never allowed in an attribute.
fn is_generalized(ty: &Type) -> bool {
    match ty {
        Type::GenericEntity(_) => true,
        Type::Aggregate(aggregate) => match aggregate.kind {
            AggregateKind::Any => true,
            AggregateKind::Array if aggregate.bounds.is_none() => true,
            _ => is_generalized(&aggregate.element),
        },
        _ => false,
    }
}
