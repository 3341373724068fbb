//! What tasks find, and how that becomes one list of findings.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::checker::Run;
use super::{Timing, global};
use crate::dictionary::{Dictionary, RuleId};
use crate::finding::Finding;
use crate::population::Population;

#[derive(Default)]
pub(super) struct Outcome {
    pub entries: Vec<Entry>,
    costs: FxHashMap<RuleId, Cost>,
}

/// A finding whose record and rule are still numbers.
pub(super) struct Entry {
    pub record: Option<u32>,
    pub rule: Option<RuleId>,
    pub finding: Finding,
}

#[derive(Default)]
struct Cost {
    runs: u64,
    time: Duration,
}

impl Outcome {
    pub fn add_time(&mut self, rule: RuleId, time: Duration) {
        self.add_cost(rule, &Cost { runs: 1, time });
    }

    fn add_cost(&mut self, rule: RuleId, cost: &Cost) {
        let total = self.costs.entry(rule).or_default();
        total.runs += cost.runs;
        total.time += cost.time;
    }

    pub fn merged(outcomes: Vec<Self>) -> Self {
        let mut all = Self::default();
        for outcome in outcomes {
            all.entries.extend(outcome.entries);
            for (&rule, cost) in &outcome.costs {
                all.add_cost(rule, cost);
            }
        }
        all
    }

    pub fn timings(&self, dictionary: &Dictionary) -> impl Iterator<Item = Timing> {
        self.costs.iter().map(|(&rule, cost)| Timing {
            rule: dictionary[rule].name.clone(),
            runs: cost.runs,
            time: cost.time,
        })
    }

    /// In the order of the records, and then those of global rules.
    pub fn into_findings(self, run: &Run<'_>) -> Vec<Finding> {
        let mut entries = self.entries;
        entries.retain_mut(|entry| run.limits.admit(entry));

        let mut entries = global::gather(entries, run);
        entries.sort_by_key(|entry| {
            let record = entry.record.unwrap_or(u32::MAX);
            (record, entry.finding.kind, entry.rule)
        });
        entries.dedup_by(|later, earlier| later.repeats(earlier));
        entries
            .into_iter()
            .map(|entry| entry.into_finding(run.environment))
            .collect()
    }
}

impl Entry {
    /// A type's rule may fail for many values of one instance.
    fn repeats(&self, other: &Self) -> bool {
        self.rule.is_some()
            && self.rule == other.rule
            && self.record == other.record
            && self.finding.kind == other.finding.kind
    }

    fn into_finding(self, population: &Population) -> Finding {
        let mut finding = self.finding;
        if let Some(record) = self.record {
            finding.instance = Some(population.store().name(record));
            finding.line = population.store().line(record);
        }
        if let Some(rule) = self.rule {
            finding.rule = Some(population.dictionary()[rule].name.clone());
        }
        finding
    }
}
