//! The checks of one instance.

use std::ops::Range;

use super::checker::{Checker, Test};
use crate::dictionary::{RuleId, Source};
use crate::express::Value;
use crate::finding::{FindingKind, Severity};
use crate::population::Layout;
use crate::stack;

impl Checker<'_> {
    /// Checks records one by one. After one deep recursion the rest share a large stack, which spares each of them
    /// mapping its own.
    pub fn check_each(&mut self, mut records: Range<u32>, check: impl Fn(&mut Self, u32)) {
        while !self.cx.has_gone_deep()
            && let Some(record) = records.next()
        {
            check(self, record);
        }
        if records.is_empty() {
            return;
        }
        stack::on_large_stack(|| {
            for record in records {
                check(self, record);
            }
        });
    }

    /// What the record says by itself: its entities and its parameters.
    pub fn check_record(&mut self, record: u32) {
        if !self.run.view.governs(record) {
            return;
        }
        let layout = self.cx.population.layout(record);
        self.report_faults_of_form(record, layout);
        self.check_attributes(record, layout);
    }

    /// All rules of an instance but the UNIQUE ones.
    pub fn check_instance(&mut self, record: u32) {
        if !self.run.view.governs(record) {
            return;
        }
        let layout = self.cx.population.layout(record);
        for &slot in &layout.slots_with_rules {
            match slot.source {
                Source::Given { .. } => self.check_given_value(record, slot),
                Source::Derived { .. } if self.run.options.strict || self.cx.store.is_strict() => {
                    self.check_derived_value(record, slot);
                }
                Source::Derived { .. } | Source::Inverse(_) => {}
            }
        }
        self.check_inverses(record, &layout.bounded_inverses);
        for &rule in &layout.rules {
            self.check_rule_of(record, rule, FindingKind::Where);
        }
        for &rule in &layout.global_rules {
            self.check_rule_of(record, rule, FindingKind::Global);
        }
    }

    #[inline]
    fn report_faults_of_form(&mut self, record: u32, layout: &Layout) {
        for finding in &layout.findings {
            let mut finding = finding.clone();
            let lacks_entity = layout.has_unknown_parts
                && finding.kind == FindingKind::Entity
                && finding.severity == Severity::Error;
            if lacks_entity && !self.run.missing_schemas.is_empty() {
                finding.add_fact(format!(
                    "it may belong to {}, which FILE_SCHEMA names too, but which is not at hand",
                    self.run.missing_schemas.join(" or ")
                ));
            }
            self.report(Some(record), None, finding);
        }
    }

    /// Many rules ask only for types, or are decided by them, as `NOT ('S.ARC' IN TYPEOF(SELF)) OR …` is for all that
    /// is no arc. Such a run has met no other instance, and would go the same way for each record of the same form.
    fn check_rule_of(&mut self, record: u32, rule: RuleId, kind: FindingKind) {
        let form = self.cx.store.form_of(record);
        if self.settled_by_form.contains(&(form, rule)) {
            return;
        }
        let test = Test {
            rule,
            record: Some(record),
            this: Value::instance(record),
        };
        let holds = self.check_rule(kind, test);
        if holds && !self.cx.has_read_model.get() && self.run.environment.remembers() {
            self.settled_by_form.insert((form, rule));
        }
    }
}
