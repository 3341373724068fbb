//! UNIQUE rules (9.2.2.1).
//!
//! The instances are hashed by the values of the rule's attributes. Only the records are kept, not the values, so memory
//! stays small. An instance whose hash an earlier one has is compared with that one value by value.

use rustc_hash::FxHashMap;

use super::checker::Checker;
use crate::dictionary::{Attr, Ty, UniqueRule};
use crate::express::{Context, Kind, Value};
use crate::finding::{Finding, FindingKind, Severity};

impl Checker<'_> {
    /// Blames each instance whose values an earlier one has. An instance with a `?` among them equals none.
    pub fn check_unique(&mut self, entity: Ty, rule: &UniqueRule) {
        let mut seen = Seen {
            attributes: &rule.attributes,
            firsts: FxHashMap::default(),
        };
        for record in self.cx.governed_extent(entity) {
            let mut message = None;
            self.evaluate(rule.rule, Some(record), |cx| {
                message = cx.scoped(|| seen.add(cx, record));
                Value::UNSET
            });
            if let Some(message) = message {
                let finding = Finding::new(Severity::Error, FindingKind::Unique, message);
                self.report(Some(record), Some(rule.rule), finding);
            }
        }
    }

    /// Runs the rules that apply to one instance. They report on the other instances too.
    pub fn check_unique_rules_of(&mut self, record: u32) {
        let dictionary = self.cx.dictionary;
        for &ty in &self.cx.population.layout(record).shape.entities {
            let Some(entity) = dictionary.entity(ty) else {
                continue;
            };
            for rule in &entity.unique_rules {
                self.check_unique(ty, rule);
            }
        }
    }
}

/// The first instance with each combination of values.
struct Seen<'r> {
    attributes: &'r [Attr],
    firsts: FxHashMap<Bucket, u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bucket {
    hash: u64,
    /// The number of earlier instances with that hash and other values.
    collisions: u32,
}

impl Seen<'_> {
    /// Gives the finding's message if an earlier instance has the same values.
    fn add(&mut self, cx: &Context<'_>, record: u32) -> Option<String> {
        let mut bucket = Bucket {
            hash: self.hash(cx, record)?,
            collisions: 0,
        };
        loop {
            let first = *self.firsts.entry(bucket).or_insert(record);
            if first == record {
                return None;
            }
            let is_same = |&attribute: &Attr| have_same(cx, first, record, attribute);
            if self.attributes.iter().all(is_same) {
                return Some(self.describe(cx, first, record));
            }
            bucket.collisions += 1;
        }
    }

    /// `None` if a value is `?` or an error. An error also ends the evaluation.
    fn hash(&self, cx: &Context<'_>, record: u32) -> Option<u64> {
        let mut hash = 0u64;
        for &attribute in self.attributes {
            let value = cx.settle(value_of(cx, record, attribute));
            if matches!(value.kind(), Kind::Unset | Kind::Failed) {
                return None;
            }
            hash = hash.rotate_left(23) ^ cx.hash(value);
        }
        Some(hash)
    }

    fn describe(&self, cx: &Context<'_>, first: u32, record: u32) -> String {
        let mut values = Vec::new();
        for &attribute in self.attributes {
            let name = &cx.dictionary[attribute].name;
            let value = cx.show(value_of(cx, record, attribute));
            values.push(format!("{name} = {value}"));
        }
        let first = cx.store.name(first);
        format!("#{first} already has {}", values.join(" and "))
    }
}

fn value_of(cx: &Context<'_>, record: u32, attribute: Attr) -> Value {
    cx.attribute(Value::instance(record), attribute)
}

fn have_same(cx: &Context<'_>, first: u32, second: u32, attribute: Attr) -> bool {
    let first = value_of(cx, first, attribute);
    let second = value_of(cx, second, attribute);
    // In a select, `METRES(1.)` and `GRAMS(1.)` are different values.
    let is_select = cx.dictionary.select(cx.dictionary[attribute].ty).is_some();
    cx.same(first, second).is_true() && !(is_select && cx.differ_in_type(first, second))
}
