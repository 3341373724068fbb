//! The checks of one instance.

use std::ops::Range;

use super::Strictness;
use super::checker::{Checker, STEPS_PER_INSTANCE};
use crate::dictionary::Bound::{Fixed, Open};
use crate::dictionary::{Inverse, Slot, Source};
use crate::express::{Context, Value};
use crate::finding::{Finding, FindingKind, Severity};

const LARGE_STACK: usize = 64 << 20;

impl Checker<'_> {
    /// After one deep recursion the rest share a large stack, which spares each of them mapping its own.
    pub fn check_instances(&mut self, mut records: Range<u32>) {
        while let Some(record) = records.next() {
            self.check_instance(record);
            if self.cx.has_gone_deep() && !records.is_empty() {
                return stacker::grow(LARGE_STACK, || {
                    records.for_each(|record| self.check_instance(record))
                });
            }
        }
    }

    pub fn check_instance(&mut self, record: u32) {
        let (layout, this) = (self.cx.population.layout(record), Value::instance(record));
        for finding in &layout.findings {
            self.report(Some(record), None, finding.clone());
        }
        for (kind, message) in self.cx.attribute_faults(record, Strictness::All) {
            let attribute = message
                .split_once(':')
                .filter(|_| kind == FindingKind::Unevaluated);
            let rule = attribute.map(|(attribute, _)| attribute.to_ascii_lowercase());
            self.report(
                Some(record),
                None,
                Finding {
                    rule,
                    ..Finding::new(Severity::Error, kind, message)
                },
            );
        }
        for &slot in &layout.shape.slots {
            match slot.source {
                Source::Given { .. } => self.check_type_rules(record, slot),
                Source::Inverse(inverse) => self.check_inverse(record, slot, inverse),
                Source::Derived { .. } => {}
            }
        }
        for (rules, kind) in [
            (&layout.rules, FindingKind::Where),
            (&layout.global_rules, FindingKind::Global),
        ] {
            for &rule in rules {
                if self.violates(rule, Some(record), STEPS_PER_INSTANCE, this) {
                    self.report(
                        Some(record),
                        Some(rule),
                        self.violation(kind, rule, STEPS_PER_INSTANCE, this),
                    );
                }
            }
        }
    }

    fn check_inverse(&mut self, record: u32, slot: Slot, inverse: Inverse) {
        let bounds = self
            .cx
            .dictionary
            .aggregate(slot.ty)
            .map_or((Fixed(1), Fixed(1)), |set| (set.lower, set.upper));
        if matches!(bounds, (Fixed(0) | Open, Open)) {
            return;
        }
        let (this, mut message) = (Value::instance(record), None);
        let mut check = |cx: &Context<'_>| {
            let users = cx.inverse_users(this, slot.ty, inverse);
            let (lower, upper) = (
                cx.settle(cx.bound(bounds.0, this)),
                cx.settle(cx.bound(bounds.1, this)),
            );
            if let Some(expected) =
                super::attribute::unmet_bounds(users.len(), lower.as_whole(), upper.as_whole())
            {
                let (entity, attribute) = (
                    cx.dictionary.describe(inverse.entity),
                    &cx.dictionary[inverse.attribute].name,
                );
                let found = match users.len() {
                    0 => "none does".to_owned(),
                    1 => format!("only {} does", cx.show(cx.element(users, 0))),
                    count => format!("{count} do: {}", cx.show(users)),
                };
                message = Some(format!(
                    "{expected} {entity} must refer to it as {attribute}, but {found}"
                ));
            }
            Value::UNSET
        };
        self.evaluate(inverse.rule, Some(record), STEPS_PER_INSTANCE, |cx| {
            cx.scoped(|| check(cx))
        });
        if let Some(message) = message {
            self.report(
                Some(record),
                Some(inverse.rule),
                self.doubtful(FindingKind::Inverse, message),
            );
        }
    }
}
