//! UNIQUE rules (9.2.2.1).

use rustc_hash::FxHashMap;

use super::checker::{Checker, STEPS_PER_INSTANCE};
use crate::dictionary::{Attr, RuleId, Ty};
use crate::express::{Context, Kind, Value};
use crate::finding::{Finding, FindingKind, Severity};

impl Checker<'_> {
    /// Blames each instance whose values an earlier one has. An instance with a `?` among them equals none.
    pub fn check_unique(&mut self, entity: Ty, rule: RuleId, attributes: &[Attr]) {
        // By hash, and then by the number of earlier instances with that hash and other values.
        let mut firsts = FxHashMap::<(u64, u32), u32>::default();
        for record in self.cx.population.extent(entity) {
            let mut message = None;
            let mut check = |cx: &Context<'_>| {
                let of = |record| {
                    attributes
                        .iter()
                        .map(move |&attribute| cx.attribute(Value::instance(record), attribute))
                };
                let mut hash = 0u64;
                for value in of(record) {
                    if matches!(value.kind(), Kind::Unset | Kind::Failed) {
                        return value;
                    }
                    hash = hash.rotate_left(23) ^ cx.hash(value);
                }
                let is_same = |((a, b), &attribute): ((Value, Value), &Attr)| {
                    let is_select = || cx.dictionary.select(cx.dictionary[attribute].ty).is_some();
                    cx.same(a, b).is_true() && !(cx.differ_in_type(a, b) && is_select())
                };
                let is_equal = |&first: &u32| {
                    first == record || of(first).zip(of(record)).zip(attributes).all(is_same)
                };
                let first = (0..)
                    .map(|collisions| *firsts.entry((hash, collisions)).or_insert(record))
                    .find(is_equal);
                message = first.filter(|&first| first != record).map(|first| {
                    let shown = attributes.iter().zip(of(record));
                    let shown: Vec<_> = shown
                        .map(|(&a, value)| {
                            format!("{} = {}", cx.dictionary[a].name, cx.show(value))
                        })
                        .collect();
                    format!(
                        "#{} already has {}",
                        cx.store.name(first),
                        shown.join(" and ")
                    )
                });
                Value::UNSET
            };
            self.evaluate(rule, Some(record), STEPS_PER_INSTANCE, |cx| {
                cx.scoped(|| check(cx))
            });
            if let Some(message) = message {
                self.report(
                    Some(record),
                    Some(rule),
                    Finding::new(Severity::Error, FindingKind::Unique, message),
                );
            }
        }
    }
}
