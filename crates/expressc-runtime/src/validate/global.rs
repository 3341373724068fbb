//! Global rules (9.6).

use std::collections::BTreeMap;

use super::checker::{Checker, Entry};
use crate::dictionary::RuleId;
use crate::express::Value;
use crate::finding::{FindingKind, Severity};
use crate::population::Population;

/// A global rule may honestly do real work for every instance.
const STEPS_PER_INSTANCE: u64 = 2000;
const INSTANCES_NAMED: usize = 10;

impl Checker<'_> {
    /// Runs a rule that looks at the model as a whole.
    pub fn check_global(&mut self, rule: RuleId, which: i64) {
        let which = Value::integer(which);
        if self.violates(rule, None, STEPS_PER_INSTANCE, which) {
            self.report(
                None,
                Some(rule),
                self.violation(FindingKind::Global, rule, STEPS_PER_INSTANCE, which),
            );
        }
    }
}

/// Makes one finding of what a global rule found for each instance. A violation outranks a failure, as in a QUERY.
pub(super) fn gather(entries: Vec<Entry>, population: &Population, names_all: bool) -> Vec<Entry> {
    let is_global = |entry: &Entry| match (entry.record, entry.rule) {
        (Some(record), Some(rule)) => population.layout(record).global_rules.contains(&rule),
        _ => false,
    };
    let (parts, mut others): (Vec<_>, Vec<_>) = entries.into_iter().partition(is_global);
    let mut by_rule = BTreeMap::<_, Vec<Entry>>::new();
    parts
        .into_iter()
        .for_each(|entry| by_rule.entry(entry.rule).or_default().push(entry));

    for mut parts in by_rule.into_values() {
        let rank = |entry: &Entry| {
            (
                entry.finding.severity == Severity::Warning,
                entry.finding.kind,
            )
        };
        let gravest = parts.iter().map(rank).min();
        parts.retain(|entry| Some(rank(entry)) == gravest);
        let name = |entry: &Entry| {
            entry
                .record
                .map(|record| format!("#{}", population.store().name(record)))
        };
        let names: Vec<_> = parts
            .iter()
            .take(if names_all {
                usize::MAX
            } else {
                INSTANCES_NAMED
            })
            .filter_map(name)
            .collect();
        let lead = match (parts.len(), names.join(", ")) {
            (1, name) => format!("at {name}"),
            (count, all) if count == names.len() => format!("at {all}. At {}", names[0]),
            (count, some) => format!(
                "at {some} and {} more. At {}",
                count - names.len(),
                names[0]
            ),
        };
        let mut entry = parts.swap_remove(0);
        entry.finding.message = format!("{lead}: {}", entry.finding.message);
        others.push(Entry {
            record: None,
            ..entry
        });
    }
    others
}
