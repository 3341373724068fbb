//! The WHERE rules of defined types (9.1), on the values that an instance holds or derives.
//!
//! A value must meet the rules of each type that its attribute is declared or redeclared with, and of the types that
//! those rename. So must the elements of an aggregate, and a value in a select must meet those of its own type too.

use super::checker::{Checker, STEPS_PER_INSTANCE, Test};
use crate::dictionary::{Aggregate, RuleId, Select, Slot, Ty, TypeKind, TypeSet};
use crate::express::{Kind, Value};
use crate::finding::{Finding, FindingKind};
use crate::stack;

struct Violation {
    rule: RuleId,
    finding: Finding,
}

impl<'p> Checker<'p> {
    #[inline(never)]
    pub fn check_given_value(&mut self, record: u32, slot: Slot) {
        let mark = self.cx.mark();
        let read = || self.cx.read(Value::instance(record), slot);
        // Only a bound or a constant can fail here, and the check of the attribute has reported that.
        if let Ok(value) = self.cx.evaluate(STEPS_PER_INSTANCE, read) {
            self.check_against_types(record, slot, value);
        }
        self.cx.release(mark, Value::UNSET);
    }

    pub fn check_derived_value(&mut self, record: u32, slot: Slot) {
        // The derivation is run for the sake of a rule, so that rule is what a failure leaves unevaluated.
        let Some(rule) = self.first_rule_to_run(record, slot) else {
            return;
        };
        let mark = self.cx.mark();
        let this = Value::instance(record);
        if let Some(value) = self.evaluate(rule, Some(record), |cx| cx.read(this, slot)) {
            // An unknown instance may have swayed the value, and then it may be anything.
            if !self.cx.in_doubt.get() {
                self.check_against_types(record, slot, value);
            }
        }
        self.cx.release(mark, Value::UNSET);
    }

    /// Those of the attribute's declared and redeclared types that lead to any rule.
    #[inline]
    fn types_with_rules(&self, record: u32, slot: Slot) -> impl Iterator<Item = Ty> + use<'p> {
        let dictionary = self.cx.dictionary;
        let shape = &self.cx.population.layout(record).shape;
        shape
            .redeclared_types(slot.attribute)
            .chain([dictionary[slot.attribute].ty])
            .filter(move |&ty| dictionary[ty].has_type_rules)
    }

    fn first_rule_to_run(&self, record: u32, slot: Slot) -> Option<RuleId> {
        let dictionary = self.cx.dictionary;
        for declared in self.types_with_rules(record, slot) {
            for ty in dictionary.types_within(declared).iter() {
                let mut rules = dictionary.type_rules(ty).iter();
                if let Some(&rule) = rules.find(|&&rule| !self.run.limits.is_skipped(rule)) {
                    return Some(rule);
                }
            }
        }
        None
    }

    fn check_against_types(&mut self, record: u32, slot: Slot, value: Value) {
        let mut violations = Vec::new();
        for ty in self.types_with_rules(record, slot) {
            self.check_value(record, value, ty, &mut violations);
        }
        for Violation { rule, finding } in violations {
            let attribute = self.cx.dictionary.attribute_name(slot.attribute);
            self.report(Some(record), Some(rule), finding.about_attribute(attribute));
        }
    }

    fn check_value(&mut self, record: u32, value: Value, ty: Ty, violations: &mut Vec<Violation>) {
        let dictionary = self.cx.dictionary;
        if !dictionary[ty].has_type_rules || matches!(value.kind(), Kind::Unset | Kind::Failed) {
            return;
        }
        self.run_own_rules(record, value, ty, violations);
        match dictionary.fundamental(ty) {
            TypeKind::Aggregate(aggregate) if value.is(Kind::Aggregate) => {
                self.check_elements(record, value, aggregate, violations);
            }
            TypeKind::Select(select) => {
                if dictionary.has_rules_on_inner_selects(select) {
                    let mut seen = TypeSet::default();
                    violations.extend(self.check_nested_selects(record, value, select, &mut seen));
                }
                if !value.is_entity() && dictionary.select(value.ty()).is_none() {
                    self.check_value(record, value, value.ty(), violations);
                }
            }
            _ => {}
        }
    }

    fn check_elements(
        &mut self,
        record: u32,
        value: Value,
        aggregate: &Aggregate,
        violations: &mut Vec<Violation>,
    ) {
        if !self.cx.dictionary[aggregate.element].has_type_rules {
            return;
        }
        // A derived value can be nested deeper than any in a file.
        stack::grow_if_low(|| {
            for position in 0..value.len() {
                let element = self.cx.element(value, position);
                self.check_value(record, element, aggregate.element, violations);
            }
        });
    }

    /// Runs the rules of the type and of those that it renames. A rule that is violated already is not run again.
    fn run_own_rules(
        &mut self,
        record: u32,
        value: Value,
        ty: Ty,
        violations: &mut Vec<Violation>,
    ) {
        let dictionary = self.cx.dictionary;
        for renamed in dictionary.renamings(ty) {
            for &rule in dictionary.type_rules(renamed) {
                if violations.iter().any(|earlier| earlier.rule == rule) {
                    continue;
                }
                let test = Test {
                    rule,
                    record: Some(record),
                    this: value,
                };
                if let Some(finding) = self.violation(FindingKind::Where, test) {
                    violations.push(Violation { rule, finding });
                }
            }
        }
    }

    /// A value may be in a select by way of several members. It is enough that one of them has no rule against it.
    /// If each has, the first one's violations are given.
    fn check_nested_selects(
        &mut self,
        record: u32,
        value: Value,
        select: &Select,
        seen: &mut TypeSet,
    ) -> Vec<Violation> {
        let dictionary = self.cx.dictionary;
        let mut first_violations = None;
        for &member in &select.members {
            if !self.cx.is_member(value, member) {
                continue;
            }
            let nested = match dictionary.select(member) {
                Some(nested) if dictionary[member].has_type_rules => nested,
                _ => return Vec::new(),
            };
            if !seen.insert(member) {
                continue;
            }
            let mut violations = Vec::new();
            self.run_own_rules(record, value, member, &mut violations);
            let deeper =
                stack::grow_if_low(|| self.check_nested_selects(record, value, nested, seen));
            violations.extend(deeper);
            if violations.is_empty() {
                return violations;
            }
            first_violations.get_or_insert(violations);
        }
        first_violations.unwrap_or_default()
    }
}
