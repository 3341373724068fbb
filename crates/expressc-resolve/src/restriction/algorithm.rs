//! The restrictions on functions, procedures and global rules (9.5, 9.6).

use expressc_syntax::{Code, ast};
use rustc_hash::FxHashSet;

use super::Inspector;
use super::return_path::can_reach_end;
use crate::cycle::closing_edges;
use crate::ir::{AlgorithmId, Body, RuleId};
use crate::link::Binding;

impl Inspector<'_, '_> {
    pub(super) fn algorithm(&mut self, id: AlgorithmId) {
        let library = self.library;
        let algorithm = &library[id];
        self.algorithm_labels(id);
        for parameter in &algorithm.parameters {
            self.data_type(&library[parameter.variable].ty);
        }
        self.locals(&algorithm.body);
        self.statements(&algorithm.body.statements, algorithm.result.as_ref());

        let Some(result) = &algorithm.result else {
            return;
        };
        self.data_type(result);
        if can_reach_end(library, &algorithm.body.statements) {
            let message = format!(
                "`{}` has a path that ends without RETURN",
                algorithm.head.name
            );
            self.warn(
                Code::MissingReturn,
                algorithm.head.name_span,
                "9.5.1 a",
                message,
            );
        }
    }

    pub(super) fn global_rule(&mut self, id: RuleId) {
        let rule = &self.library[id];
        self.rule_names(id);
        self.rule_locals_are_not_generalized(id);
        self.locals(&rule.body);
        self.statements(&rule.body.statements, None);
        for domain_rule in &rule.where_rules {
            self.expression(&domain_rule.condition);
        }
    }

    /// The populations and the labels of a global rule share its scope with what it declares.
    fn rule_names(&mut self, id: RuleId) {
        let rule = &self.env.rules[id.index()];
        let mut listed = FxHashSet::default();
        for &population in rule.ast.entities {
            if !listed.insert(population.symbol) {
                self.warnings.push(self.env.listed_twice(population));
            }
            self.not_declared_in_rule(id, population, "a population");
        }
        for label in rule.ast.where_rules.iter().filter_map(|each| each.label) {
            self.not_declared_in_rule(id, label, "a label");
        }
    }

    fn not_declared_in_rule(&mut self, id: RuleId, name: ast::Name, role: &str) {
        let scope = self.env.scope(self.env.rules[id.index()].inner);
        let Some(entry) = scope.names.get(&name.symbol) else {
            return;
        };
        if entry.binding != Binding::Broken {
            let message = format!(
                "`{}` is also the name of {role} of this rule",
                self.env.text(name)
            );
            self.warn(Code::DuplicateName, entry.spelling.span, "10.3.11", message);
            self.point_at(name.span, "named here");
        }
    }

    fn locals(&mut self, body: &Body) {
        let library = self.library;
        let Some(first) = body
            .locals
            .iter()
            .map(|(variable, _)| variable.index())
            .min()
        else {
            return;
        };
        // The locals of one body have consecutive ids, so an offset from the first numbers them.
        let numbers = first..first + body.locals.len();
        let mut needs = vec![Vec::new(); body.locals.len()];
        for (variable, initial) in &body.locals {
            let ty = &library[*variable].ty;
            self.data_type(ty);
            let Some(initial) = initial else {
                continue;
            };
            self.mentioned.variables.clear();
            self.assigned_value(initial, ty);
            for needed in &self.mentioned.variables {
                if numbers.contains(&needed.index()) {
                    needs[variable.index() - first].push(needed.index() - first);
                }
            }
        }
        for edge in closing_edges(needs) {
            let variable = &library.variables[first + edge.from];
            let message = format!("the initial value of `{}` depends on itself", variable.name);
            self.warn(Code::Cycle, variable.name_span, "9.5.4", message);
        }
    }
}
