//! The WHERE rules of defined types (9.1), on the values that an instance holds.

use super::checker::{Checker, STEPS_PER_INSTANCE};
use crate::dictionary::{RuleId, Select, Slot, Ty, TypeKind, TypeSet};
use crate::express::{Kind, Value};
use crate::finding::{Finding, FindingKind};

type Violations = Vec<(RuleId, Finding)>;

impl Checker<'_> {
    #[inline]
    pub fn check_type_rules(&mut self, record: u32, slot: Slot) {
        let dictionary = self.cx.dictionary;
        let shape = &self.cx.population.layout(record).shape;
        let types = shape
            .redeclared_types(slot.attribute)
            .chain([dictionary[slot.attribute].ty]);
        if !types.clone().any(|ty| dictionary[ty].has_type_rules) {
            return;
        }
        let mark = self.cx.mark();
        let mut violations = Violations::new();
        if let Ok(value) = self.cx.evaluate(STEPS_PER_INSTANCE, || {
            self.cx.read(Value::instance(record), slot)
        }) {
            types.for_each(|ty| self.check_value(record, value, ty, &mut violations));
        }
        self.cx.release(mark, Value::UNSET);
        for (rule, mut finding) in violations {
            finding.message = format!(
                "{}: {}",
                dictionary.attribute_name(slot.attribute),
                finding.message
            );
            self.report(Some(record), Some(rule), finding);
        }
    }

    fn check_value(&mut self, record: u32, value: Value, ty: Ty, violations: &mut Violations) {
        let dictionary = self.cx.dictionary;
        if !dictionary[ty].has_type_rules || matches!(value.kind(), Kind::Unset | Kind::Failed) {
            return;
        }
        self.run_type_rules(record, value, ty, violations);
        match dictionary.fundamental(ty) {
            TypeKind::Aggregate(aggregate)
                if value.is(Kind::Aggregate) && dictionary[aggregate.element].has_type_rules =>
            {
                for position in 0..value.len() {
                    let element = self.cx.element(value, position);
                    self.check_value(record, element, aggregate.element, violations);
                }
            }
            TypeKind::Select(select) => {
                violations.extend(self.check_nested_selects(
                    record,
                    value,
                    select,
                    &mut TypeSet::default(),
                ));
                if !value.is_entity() && dictionary.select(value.ty()).is_none() {
                    self.check_value(record, value, value.ty(), violations);
                }
            }
            _ => {}
        }
    }

    fn run_type_rules(&mut self, record: u32, value: Value, ty: Ty, violations: &mut Violations) {
        let dictionary = self.cx.dictionary;
        for &rule in dictionary
            .renamings(ty)
            .filter(|&ty| dictionary.entity(ty).is_none())
            .flat_map(|ty| dictionary.where_rules(ty))
        {
            let is_new = !violations.iter().any(|(violated, _)| *violated == rule);
            if is_new && self.violates(rule, Some(record), STEPS_PER_INSTANCE, value) {
                violations.push((
                    rule,
                    self.violation(FindingKind::Where, rule, STEPS_PER_INSTANCE, value),
                ));
            }
        }
    }

    /// A value may be in a select by way of several members. It is enough that one of them has no rule against it.
    fn check_nested_selects(
        &mut self,
        record: u32,
        value: Value,
        select: &Select,
        seen: &mut TypeSet,
    ) -> Violations {
        let (dictionary, mut first) = (self.cx.dictionary, None);
        for &member in &select.members {
            if !self.cx.is_member(value, member) {
                continue;
            }
            let Some(nested) = dictionary
                .select(member)
                .filter(|_| dictionary[member].has_type_rules)
            else {
                return Violations::new();
            };
            if !seen.insert(member) {
                continue;
            }
            let mut violations = Violations::new();
            self.run_type_rules(record, value, member, &mut violations);
            violations.extend(stacker::maybe_grow(1 << 20, 8 << 20, || {
                self.check_nested_selects(record, value, nested, seen)
            }));
            if violations.is_empty() {
                return violations;
            }
            first.get_or_insert(violations);
        }
        first.unwrap_or_default()
    }
}
