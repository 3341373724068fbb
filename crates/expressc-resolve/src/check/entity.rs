//! Entities with their attributes and rules (9.2), and subtype constraints (9.7).

use expressc_syntax::{Code, Diagnostic, ast};

use super::compatibility::Classes;
use super::data_type::generalized_part;
use super::{Checker, Context};
use crate::ir::{
    Attribute, AttributeId, AttributeKind, DomainRule, Entity, EntityId, Item, UniqueRule,
};
use crate::link::{AttributeInfo, Leaf, Ty};

impl Checker<'_, '_> {
    pub(super) fn entity(&mut self, id: EntityId) -> Entity {
        let info = &self.env.entities[id.index()];
        let ast::Entity {
            is_abstract,
            constraint,
            unique_rules,
            where_rules,
            ..
        } = *info.ast;
        self.enter(info.site.scope, Context::Entity(id));
        self.record_named_types(info.ast.supertypes);
        self.check_labels(
            unique_rules
                .iter()
                .map(|rule| rule.label)
                .chain(where_rules.iter().map(|rule| rule.label)),
        );
        Entity {
            head: self.head(info.site),
            is_abstract,
            supertypes: info.supertypes.clone(),
            lineage: info.lineage.clone(),
            subtypes: info.subtypes.clone(),
            constraint: constraint.and_then(|constraint| self.supertype_expression(id, constraint)),
            attributes: info.attributes.clone().map(AttributeId).collect(),
            unique_rules: unique_rules
                .iter()
                .enumerate()
                .map(|(position, rule)| self.unique_rule(id, position, rule))
                .collect(),
            where_rules: self.domain_rules(where_rules),
        }
    }

    pub(super) fn attribute(&mut self, info: &AttributeInfo) -> Attribute {
        let owner = &self.env.entities[info.owner.index()];
        self.enter(owner.site.scope, Context::Entity(info.owner));
        let ty = self.data_type(&info.ast.ty);
        let kind = match info.ast.kind {
            ast::AttributeKind::Explicit { optional } => {
                self.check_generality(info);
                AttributeKind::Explicit { optional }
            }
            ast::AttributeKind::Derived(value) => AttributeKind::Derived(
                self.confined(|checker| checker.expression_for(value, info.ty)),
            ),
            ast::AttributeKind::Inverse(inverted) => self
                .inverse(info, inverted)
                .unwrap_or(AttributeKind::Explicit { optional: true }),
        };
        if let Some(group) = info.ast.declared.entity {
            self.record_supertype(info.owner, group);
        }
        if let Some(inherited) = info.inherited {
            self.record_attribute(info.ast.declared.name, inherited);
            self.check_redeclaration(info, &self.env.attributes[inherited.index()]);
        }
        let (name, redeclares) = (
            self.env.text(info.name()).to_owned(),
            info.inherited.and(Some(info.first)),
        );
        Attribute {
            name,
            name_span: info.name().span,
            owner: info.owner,
            redeclares,
            ty,
            kind,
            span: info.ast.span,
            remark: None,
        }
    }

    /// Only an abstract entity may leave a type to its subtypes (9.5.3), and a subtype constraint may make it one.
    fn check_generality(&mut self, info: &AttributeInfo) {
        let owner = &self.env.entities[info.owner.index()];
        if generalized_part(&info.ast.ty).is_some()
            && !owner.ast.is_abstract
            && owner.subtypes.is_empty()
        {
            self.require_instantiable(
                &info.ast.ty,
                "an attribute of an entity that is not ABSTRACT",
            );
        }
    }

    /// 9.2.3.4
    fn check_redeclaration(&mut self, new: &AttributeInfo, old: &AttributeInfo) {
        use ast::AttributeKind::{Derived, Explicit, Inverse};
        let env = self.env;
        let (fault, is_error) = match (old.ast.kind, new.ast.kind) {
            (Explicit { optional: false }, Explicit { optional: true }) => (
                "a mandatory attribute cannot become OPTIONAL".to_owned(),
                true,
            ),
            (Derived(_), Explicit { .. } | Inverse(_)) => {
                ("a derived attribute stays derived".to_owned(), true)
            }
            (Inverse(_), Explicit { .. } | Derived(_)) => {
                ("an inverse attribute stays inverse".to_owned(), true)
            }
            (Explicit { .. }, Inverse(_)) => (
                "an explicit attribute cannot become inverse".to_owned(),
                true,
            ),
            _ => {
                let widens = matches!((new.ty.leaf, old.ty.leaf), (Leaf::Entity(narrow), Leaf::Entity(wide))
                    if !env.is_a(narrow, wide) && !env.entities[narrow.index()].is_incomplete);
                let is_compatible = self.compatible(new.ty, old.ty);
                if is_compatible && !widens {
                    return;
                }
                (
                    format!(
                        "{} is no specialization of {}",
                        env.describe(new.ty),
                        env.describe(old.ty)
                    ),
                    !is_compatible,
                )
            }
        };
        let report = if is_error {
            Diagnostic::error
        } else {
            Diagnostic::warning
        };
        let message = format!(
            "cannot redeclare `{}` like this: {fault}",
            env.text(new.ast.declared.name)
        );
        self.diagnostics.push(
            report(Code::InvalidRedeclaration, new.ast.ty.span, message)
                .related(old.ast.span, "the inherited declaration"),
        );
    }

    /// 9.2.1.3
    fn inverse(
        &mut self,
        info: &AttributeInfo,
        inverted: &ast::AttributeRef,
    ) -> Option<AttributeKind> {
        let env = self.env;
        let entity = match info.ty.leaf {
            Leaf::Entity(entity) => entity,
            Leaf::Unknown => return None,
            _ => {
                self.error(Diagnostic::error(
                    Code::InvalidInverse,
                    info.ast.ty.span,
                    "the type of an inverse attribute must be an entity",
                ));
                return None;
            }
        };
        let holder = inverted
            .entity
            .map_or(Some(entity), |name| self.find_entity(name).ok())?;
        let found = env.require_attribute(holder, inverted.name, &mut self.diagnostics)?;
        self.record_attribute(inverted.name, found);
        let found = &env.attributes[found.index()];
        let first = &env.attributes[found.first.index()];
        let (name, owner) = (
            env.text(inverted.name),
            env.name_of(Item::Entity(info.owner)),
        );
        let message = if !matches!(first.ast.kind, ast::AttributeKind::Explicit { .. }) {
            format!("`{name}` is not an explicit attribute, so it has no inverse")
        } else if !self.compatible(Ty::of(Leaf::Entity(holder)), Ty::of(Leaf::Entity(entity))) {
            format!(
                "`{name}` is not an attribute of `{}`",
                env.name_of(Item::Entity(entity))
            )
        } else {
            if !self.can_refer_to(found.ty, info.owner) {
                let warning = Diagnostic::warning(
                    Code::InvalidInverse,
                    inverted.name.span,
                    format!("`{name}` can never refer to `{owner}`"),
                );
                self.diagnostics
                    .push(warning.related(found.ast.ty.span, "its type"));
            }
            return Some(AttributeKind::Inverse {
                entity,
                attribute: found.first,
            });
        };
        self.error(
            Diagnostic::error(Code::InvalidInverse, inverted.name.span, message)
                .related(first.name().span, "declared here"),
        );
        None
    }

    fn unique_rule(
        &mut self,
        entity: EntityId,
        position: usize,
        rule: &ast::UniqueRule,
    ) -> UniqueRule {
        let attributes = rule
            .attributes
            .iter()
            .filter_map(|written| self.unique_attribute(entity, written));
        UniqueRule {
            attributes: attributes.collect(),
            label: self.label(rule.label, position),
            span: rule.span,
            remark: None,
        }
    }

    /// The first declaration of an attribute that a uniqueness rule of `entity` lists.
    fn unique_attribute(
        &mut self,
        entity: EntityId,
        written: &ast::AttributeRef,
    ) -> Option<AttributeId> {
        let env = self.env;
        let mut holder = entity;
        if let Some(group) = written.entity {
            self.record_supertype(entity, group);
            holder = env.supertype_named(entity, group, &mut self.diagnostics)?;
        }
        let attribute = env.require_attribute(holder, written.name, &mut self.diagnostics)?;
        self.record_attribute(written.name, attribute);
        Some(env.attributes[attribute.index()].first)
    }

    pub(super) fn domain_rules(&mut self, rules: &[ast::DomainRule]) -> Vec<DomainRule> {
        let lower = |(position, rule): (usize, &ast::DomainRule)| DomainRule {
            label: self.label(rule.label, position),
            condition: self.confined(|checker| {
                checker.expression_of(&rule.condition, Classes::LOGICAL, "a rule")
            }),
            span: rule.span,
            remark: None,
        };
        rules.iter().enumerate().map(lower).collect()
    }

    fn label(&self, label: Option<ast::Name>, position: usize) -> String {
        label.map_or_else(
            || (position + 1).to_string(),
            |label| self.env.text(label).to_owned(),
        )
    }

    /// Both rules of one label still run, so this is confined without a `Fault`.
    pub(super) fn check_labels(&mut self, labels: impl Iterator<Item = Option<ast::Name>>) {
        let mut labels: Vec<_> = labels.flatten().collect();
        labels.sort_by_key(|label| label.symbol);
        for pair in labels
            .windows(2)
            .filter(|pair| pair[0].symbol == pair[1].symbol)
        {
            self.diagnostics.push(Diagnostic {
                confined: true,
                ..self.env.declared_twice(pair[0], pair[1])
            });
        }
    }
}
