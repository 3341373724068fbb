//! Global rules (9.6).
//!
//! Many have the form `SIZEOF(QUERY(x <* entity | fault)) = 0`. Those are tested on each instance, along with its own
//! rules, and what they find is gathered afterwards into one finding. The others run once, on the model as a whole.

use std::collections::BTreeMap;

use super::checker::{Checker, Run, Test};
use super::outcome::Entry;
use crate::dictionary::RuleId;
use crate::express::Value;
use crate::finding::{FindingKind, Severity};

const INSTANCES_NAMED: usize = 10;

impl Checker<'_> {
    /// Runs a rule that looks at the model as a whole. `position` is that of the WHERE rule within its RULE.
    pub fn check_global(&mut self, rule: RuleId, position: i64) {
        let test = Test {
            rule,
            record: None,
            this: Value::integer(position),
        };
        self.check_rule(FindingKind::Global, test);
    }
}

/// Makes one entry of those that a global rule has for single instances. The other entries stay as they are.
pub(super) fn gather(entries: Vec<Entry>, run: &Run<'_>) -> Vec<Entry> {
    let mut gathered = Vec::new();
    let mut by_rule: BTreeMap<RuleId, Vec<Entry>> = BTreeMap::new();
    for entry in entries {
        if let Some(record) = entry.record
            && let Some(rule) = entry.rule
            && run.environment.layout(record).global_rules.contains(&rule)
        {
            by_rule.entry(rule).or_default().push(entry);
        } else {
            gathered.push(entry);
        }
    }
    gathered.extend(by_rule.into_values().map(|entries| joined(entries, run)));
    gathered
}

/// The first of the gravest entries, with the names of all those.
fn joined(mut entries: Vec<Entry>, run: &Run<'_>) -> Entry {
    let gravest = entries.iter().map(rank).min();
    entries.retain(|entry| Some(rank(entry)) == gravest);

    let store = run.environment.store();
    let records = entries.iter().filter_map(|entry| entry.record);
    let mut culprits: Vec<u64> = records.map(|record| store.name(record)).collect();
    if !run.options.names_all {
        culprits.truncate(INSTANCES_NAMED);
    }
    let unnamed = entries.len() - culprits.len();

    let mut first = entries.swap_remove(0);
    first.record = None;
    first.finding.amend(|explanation| {
        explanation.culprits = culprits;
        explanation.unnamed_culprits = unnamed;
    });
    first
}

/// The lowest is the gravest. A violation outranks a failure to evaluate, as it does in a QUERY.
fn rank(entry: &Entry) -> (Severity, FindingKind) {
    (entry.finding.severity, entry.finding.kind)
}
