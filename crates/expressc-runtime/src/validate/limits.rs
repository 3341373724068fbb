//! Which rules run: not those that the user skips, and not for ever those that keep meeting a limit.
//!
//! A rule that meets the step limit on one instance may well meet it on a million, so after a few it is given up. The
//! findings must not depend on which thread got where first. So a rule ends at the first record, in the order of the
//! file, by which its limits add up to [`PATIENCE`]. A thread may find out too late, and run the rule past that
//! record; what it finds there is dropped afterwards. No thread stops too early, since the end only ever moves down.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::Options;
use super::outcome::Entry;
use crate::dictionary::{Dictionary, RuleId};
use crate::express::{Limit, PATIENCE};
use crate::finding::FindingKind;

pub(super) struct Limits {
    /// For each rule, the first record that it does not run on.
    ends: Vec<AtomicU32>,
    /// For each rule, in the order of the records.
    setbacks: Mutex<FxHashMap<RuleId, Vec<Setback>>>,
}

/// A rule has met a limit.
struct Setback {
    record: u32,
    limit: Limit,
}

impl Limits {
    pub fn new(dictionary: &Dictionary, options: &Options<'_>) -> Self {
        let mut ends = Vec::with_capacity(dictionary.rules.len());
        for rule in &dictionary.rules {
            let is_skipped = options.is_skipped(&rule.name);
            ends.push(AtomicU32::new(if is_skipped { 0 } else { u32::MAX }));
        }
        Self {
            ends,
            setbacks: Mutex::default(),
        }
    }

    #[inline]
    pub fn allows(&self, rule: RuleId, record: u32) -> bool {
        record < self.ends[rule.0 as usize].load(Ordering::Relaxed)
    }

    pub fn is_skipped(&self, rule: RuleId) -> bool {
        !self.allows(rule, 0)
    }

    pub fn note(&self, rule: RuleId, record: u32, limit: Limit) {
        let mut all = self.setbacks.lock().unwrap_or_else(PoisonError::into_inner);
        let setbacks = all.entry(rule).or_default();
        let position = setbacks.partition_point(|earlier| earlier.record <= record);
        setbacks.insert(position, Setback { record, limit });

        let mut cost = 0;
        for setback in setbacks {
            cost += setback.limit.cost();
            if cost >= PATIENCE {
                self.ends[rule.0 as usize].fetch_min(setback.record + 1, Ordering::Relaxed);
                return;
            }
        }
    }

    /// Says whether the entry lies before the end of its rule. The last one that does is told so.
    pub fn admit(&self, entry: &mut Entry) -> bool {
        let (Some(rule), Some(record)) = (entry.rule, entry.record) else {
            return true;
        };
        let is_last = !self.allows(rule, record + 1);
        if is_last && entry.finding.kind == FindingKind::Unevaluated {
            let fact = "having met a limit so often, it was not run on any later instance";
            entry.finding.add_fact(fact);
        }
        self.allows(rule, record)
    }
}
