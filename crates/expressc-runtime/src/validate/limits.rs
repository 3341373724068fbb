//! Which rules run: not those that the user skips, and not for ever those that keep meeting a limit.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::Options;
use super::checker::Entry;
use crate::dictionary::{Dictionary, RuleId};
use crate::express::Limit;
use crate::finding::FindingKind;

/// A rule is given up once its limits have cost this much. Meeting the depth limit is quick; the others are not.
const PATIENCE: u32 = 96;
const SLOW_LIMIT: u32 = 32;

pub(super) struct Limits {
    /// For each rule, the first record that it does not run on.
    ends: Vec<AtomicU32>,
    /// Each rule's records with their costs, in order.
    met: Mutex<FxHashMap<RuleId, Vec<(u32, u32)>>>,
}

impl Limits {
    pub fn new(dictionary: &Dictionary, options: &Options<'_>) -> Self {
        let end = |name| {
            if options.skips.is_some_and(|skips| skips(name)) {
                0
            } else {
                u32::MAX
            }
        };
        Self {
            ends: dictionary
                .rules
                .iter()
                .map(|rule| end(&rule.name).into())
                .collect(),
            met: Mutex::default(),
        }
    }

    #[inline]
    pub fn allows(&self, rule: RuleId, record: u32) -> bool {
        record < self.ends[rule.0 as usize].load(Ordering::Relaxed)
    }

    pub fn note(&self, rule: RuleId, record: u32, limit: Limit) {
        let mut met = self.met.lock().unwrap_or_else(PoisonError::into_inner);
        let met = met.entry(rule).or_default();
        let cost = if limit == Limit::Depth { 1 } else { SLOW_LIMIT };
        met.insert(
            met.partition_point(|&(earlier, _)| earlier <= record),
            (record, cost),
        );
        let mut spent = 0;
        let last = met.iter().find(|(_, cost)| {
            spent += cost;
            spent >= PATIENCE
        });
        if let Some((last, _)) = last {
            self.ends[rule.0 as usize].fetch_min(last + 1, Ordering::Relaxed);
        }
    }

    /// Drops what other threads found past the point where a rule was given up, and marks that point.
    pub fn admit(&self, entry: &mut Entry) -> bool {
        let (Some(rule), Some(record)) = (entry.rule, entry.record) else {
            return true;
        };
        if !self.allows(rule, record + 1) && entry.finding.kind == FindingKind::Unevaluated {
            entry
                .finding
                .message
                .push_str("; having met a limit so often, it was not run on any later instance");
        }
        self.allows(rule, record)
    }
}
