//! One task's state, and the findings that come of running a rule.

use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Timing;
use super::limits::Limits;
use crate::dictionary::{Dictionary, RuleId};
use crate::express::{Context, Environment, Value};
use crate::finding::{Finding, FindingKind, Severity};
use crate::population::Population;

/// The step limit grows with the model, since a rule of one instance may honestly visit all the others.
pub(super) const STEPS_PER_INSTANCE: u64 = 100;

pub(super) struct Checker<'p> {
    pub cx: Context<'p>,
    pub limits: &'p Limits,
    pub outcome: Outcome,
    timed: bool,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub entries: Vec<Entry>,
    times: FxHashMap<RuleId, (u64, Duration)>,
}

/// A finding with what the merging of tasks needs to know.
pub(super) struct Entry {
    pub record: Option<u32>,
    pub rule: Option<RuleId>,
    pub finding: Finding,
}

impl<'p> Checker<'p> {
    pub fn new(environment: &'p Environment, limits: &'p Limits, timed: bool) -> Self {
        Self {
            cx: Context::new(environment),
            limits,
            outcome: Outcome::default(),
            timed,
        }
    }

    pub fn report(&mut self, record: Option<u32>, rule: Option<RuleId>, finding: Finding) {
        self.outcome.entries.push(Entry {
            record,
            rule,
            finding,
        });
    }

    /// Runs one evaluation for a rule. One that fails is reported, and gives nothing.
    #[inline]
    pub fn evaluate(
        &mut self,
        rule: RuleId,
        record: Option<u32>,
        steps_per_instance: u64,
        run: impl FnOnce(&Context<'p>) -> Value,
    ) -> Option<Value> {
        if !self.limits.allows(rule, record.unwrap_or(0)) {
            return None;
        }
        let start = self.timed.then(Instant::now);
        let result = self.cx.evaluate(steps_per_instance, || run(&self.cx));
        if let Some(start) = start {
            let (runs, time) = self.outcome.times.entry(rule).or_default();
            (*runs, *time) = (*runs + 1, *time + start.elapsed());
        }
        let failure = match result {
            Ok(value) => return Some(value),
            Err(failure) => failure,
        };
        if let (Some(limit), Some(record)) = (failure.limit, record) {
            self.limits.note(rule, record, limit);
        }
        let message = format!("the rule could not be evaluated: {}", failure.cause);
        self.report(
            record,
            Some(rule),
            Finding::new(Severity::Error, FindingKind::Unevaluated, message),
        );
        None
    }

    /// Whether a rule's body is FALSE for `this`.
    #[inline]
    pub fn violates(
        &mut self,
        rule: RuleId,
        record: Option<u32>,
        steps_per_instance: u64,
        this: Value,
    ) -> bool {
        let body = self.cx.dictionary[rule].body;
        let verdict = |cx: &Context<'_>| {
            cx.scoped(|| cx.deeper(Value::UNKNOWN, || cx.logical(cx.code.run(cx, body, this))))
        };
        self.evaluate(rule, record, steps_per_instance, verdict)
            .is_some_and(Value::is_false)
    }

    /// The finding for the rule that has just been violated, with why.
    pub fn violation(
        &self,
        kind: FindingKind,
        rule: RuleId,
        steps_per_instance: u64,
        this: Value,
    ) -> Finding {
        let (cx, rule) = (&self.cx, &self.cx.dictionary[rule]);
        let (in_doubt, mut why) = (cx.in_doubt.get(), None);
        _ = cx.evaluate(steps_per_instance, || {
            why = cx.scoped(|| cx.code.explain(cx, rule.body, this)).pop();
            Value::UNSET
        });
        cx.in_doubt.set(in_doubt);
        self.doubtful(kind, why.unwrap_or_else(|| rule.text.clone()))
    }

    /// An open schema expects unknown instances, so a verdict that they may have swayed is a warning.
    pub fn doubtful(&self, kind: FindingKind, mut message: String) -> Finding {
        let in_doubt = self.cx.in_doubt.get();
        if in_doubt {
            message.push_str(" (this may come of an instance that the schema does not know)");
        }
        Finding::new(
            if in_doubt && self.cx.dictionary.open {
                Severity::Warning
            } else {
                Severity::Error
            },
            kind,
            message,
        )
    }
}

impl Outcome {
    pub fn merged(outcomes: Vec<Self>) -> Self {
        let mut all = Self::default();
        for outcome in outcomes {
            all.entries.extend(outcome.entries);
            for (rule, (runs, time)) in outcome.times {
                let total = all.times.entry(rule).or_default();
                *total = (total.0 + runs, total.1 + time);
            }
        }
        all
    }

    pub fn timings(&mut self, dictionary: &Dictionary) -> Vec<Timing> {
        let timing = |(rule, (runs, time)): (RuleId, _)| Timing {
            rule: dictionary[rule].name.clone(),
            runs,
            time,
        };
        let mut timings: Vec<_> = self.times.drain().map(timing).collect();
        timings.sort_by(|a, b| b.time.cmp(&a.time).then_with(|| a.rule.cmp(&b.rule)));
        timings
    }

    /// In the order of the records, and then those of global rules.
    pub fn into_findings(
        mut self,
        population: &Population,
        limits: &Limits,
        names_all: bool,
    ) -> Vec<Finding> {
        self.entries.retain_mut(|entry| limits.admit(entry));
        let mut entries = super::global::gather(self.entries, population, names_all);
        entries.sort_by_key(|entry| {
            (
                entry.record.unwrap_or(u32::MAX),
                entry.finding.kind,
                entry.rule,
            )
        });
        // A type's rule may fail for many values of one instance.
        entries.dedup_by(|a, b| {
            a.rule.is_some()
                && (a.record, a.rule, a.finding.kind) == (b.record, b.rule, b.finding.kind)
        });
        let store = population.store();
        let complete = |Entry {
                            record,
                            rule,
                            finding,
                        }| Finding {
            instance: record.map(|record| store.name(record)),
            line: record.and_then(|record| store.line(record)),
            rule: rule
                .map(|rule| population.dictionary()[rule].name.clone())
                .or(finding.rule),
            ..finding
        };
        entries.into_iter().map(complete).collect()
    }
}
