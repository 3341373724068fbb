//! Entities (9.2), and the rules that they share with types and global rules.

use expressc_syntax::{Diagnostic, ast};

use super::classes::Classes;
use super::{Checker, Context};
use crate::ir::{AttributeId, DomainRule, Entity, EntityId, UniqueRule};

impl Checker<'_, '_> {
    pub(super) fn entity(&mut self, id: EntityId) -> Entity {
        let info = &self.env.entities[id.index()];
        let written = info.ast;
        self.enter(info.site.scope, Context::Entity(id));
        self.record_named_types(written.supertypes);

        let unique_labels = written.unique_rules.iter().map(|rule| rule.label);
        let where_labels = written.where_rules.iter().map(|rule| rule.label);
        self.check_labels(unique_labels.chain(where_labels));
        Entity {
            head: self.head(info.site),
            is_abstract: written.is_abstract,
            supertypes: info.supertypes.clone(),
            lineage: info.lineage.clone(),
            subtypes: info.subtypes.clone(),
            constraint: written
                .constraint
                .and_then(|constraint| self.supertype_expression(id, constraint)),
            attributes: info.attributes.clone().map(AttributeId).collect(),
            unique_rules: self.unique_rules(id, written.unique_rules),
            where_rules: self.domain_rules(written.where_rules),
        }
    }

    fn unique_rules(&mut self, entity: EntityId, written: &[ast::UniqueRule]) -> Vec<UniqueRule> {
        let mut rules = Vec::with_capacity(written.len());
        for (position, rule) in written.iter().enumerate() {
            let attributes = rule
                .attributes
                .iter()
                .filter_map(|listed| self.unique_attribute(entity, listed));
            rules.push(UniqueRule {
                attributes: attributes.collect(),
                label: self.label(rule.label, position),
                span: rule.span,
                remark: None,
            });
        }
        rules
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

    pub(super) fn domain_rules(&mut self, written: &[ast::DomainRule]) -> Vec<DomainRule> {
        let mut rules = Vec::with_capacity(written.len());
        for (position, rule) in written.iter().enumerate() {
            let condition = self.confined(|checker| {
                checker.expression_of(&rule.condition, Classes::LOGICAL, "a rule")
            });
            rules.push(DomainRule {
                label: self.label(rule.label, position),
                condition,
                span: rule.span,
                remark: None,
            });
        }
        rules
    }

    /// A rule without a label is known by its position, from 1.
    fn label(&self, label: Option<ast::Name>, position: usize) -> String {
        match label {
            Some(label) => self.env.text(label).to_owned(),
            None => (position + 1).to_string(),
        }
    }

    /// Both rules of one label still run, so this error is confined without a `Fault`.
    pub(super) fn check_labels(&mut self, labels: impl Iterator<Item = Option<ast::Name>>) {
        let mut labels: Vec<_> = labels.flatten().collect();
        labels.sort_by_key(|label| label.symbol);
        for pair in labels.windows(2) {
            if pair[0].symbol == pair[1].symbol {
                let error = self.env.declared_twice(pair[0], pair[1]);
                self.diagnostics.push(Diagnostic {
                    confined: true,
                    ..error
                });
            }
        }
    }
}
