//! The checks of one instance.

use std::ops::Range;

use super::checker::{Checker, Test};
use crate::dictionary::{RuleId, Source};
use crate::express::Value;
use crate::finding::{FindingKind, Severity};
use crate::population::Layout;
use crate::stack;

impl Checker<'_> {
    /// After one deep recursion the rest share a large stack, which spares each of them mapping its own.
    pub fn check_instances(&mut self, mut records: Range<u32>) {
        while !self.cx.has_gone_deep()
            && let Some(record) = records.next()
        {
            self.check_instance(record);
        }
        if records.is_empty() {
            return;
        }
        stack::on_large_stack(|| {
            for record in records {
                self.check_instance(record);
            }
        });
    }

    pub fn check_instance(&mut self, record: u32) {
        if !self.run.view.governs(record) {
            return;
        }
        let layout = self.cx.population.layout(record);
        self.report_faults_of_form(record, layout);
        self.check_attributes(record);
        for &slot in &layout.shape.slots {
            match slot.source {
                Source::Given { .. } => self.check_given_value(record, slot),
                Source::Derived { .. } if self.run.options.strict || self.cx.store.is_strict() => {
                    self.check_derived_value(record, slot);
                }
                Source::Derived { .. } | Source::Inverse(_) => {}
            }
        }
        self.check_inverses(record, &layout.shape.inverses);
        self.check_rules(record, &layout.rules, FindingKind::Where);
        self.check_rules(record, &layout.global_rules, FindingKind::Global);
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

    #[inline]
    fn check_rules(&mut self, record: u32, rules: &[RuleId], kind: FindingKind) {
        for &rule in rules {
            let test = Test {
                rule,
                record: Some(record),
                this: Value::instance(record),
            };
            self.check_rule(kind, test);
        }
    }
}
