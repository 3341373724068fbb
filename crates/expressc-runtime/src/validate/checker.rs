//! One task's state, and the findings that come of running a rule.

use std::time::Instant;

use rustc_hash::FxHashSet;

use super::Options;
use super::limits::Limits;
use super::outcome::{Entry, Outcome};
use crate::dictionary::RuleId;
use crate::express::{Context, Environment, Failure, Value, View};
use crate::finding::{Finding, FindingKind, Severity};
use crate::store::FormId;

/// The step limit grows with the model, since a rule of one instance may honestly visit all the others.
pub(super) const STEPS_PER_INSTANCE: u64 = 100;
/// A rule about the whole model may honestly do real work for every instance.
const GLOBAL_STEPS_PER_INSTANCE: u64 = 2000;

/// What all tasks share while a file is checked against one schema.
pub(super) struct Run<'p> {
    pub environment: &'p Environment,
    pub options: &'p Options<'p>,
    pub limits: Limits,
    pub view: View<'p>,
    /// The schemas that the file names too, but that are not at hand.
    pub missing_schemas: &'p [&'p str],
}

impl<'p> Run<'p> {
    /// `governed` says for each record whether it belongs to this schema, unless all do.
    pub fn new(
        environment: &'p Environment,
        governed: Option<&'p [bool]>,
        options: &'p Options<'p>,
    ) -> Self {
        Self {
            environment,
            options,
            limits: Limits::new(environment.dictionary(), options),
            view: View {
                governed,
                ..View::default()
            },
            missing_schemas: &[],
        }
    }
}

pub(super) struct Checker<'p> {
    pub run: &'p Run<'p>,
    pub cx: Context<'p>,
    pub outcome: Outcome,
    /// The rules that hold for all records of a form.
    pub settled_by_form: FxHashSet<(FormId, RuleId)>,
    /// For second opinions. It is made when the first is needed.
    wary: Option<Box<Context<'p>>>,
}

/// One WHERE rule, applied to one thing.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub rule: RuleId,
    /// The record that a finding is about. A rule about the whole model has none.
    pub record: Option<u32>,
    /// What the rule's body is given as SELF.
    pub this: Value,
}

impl<'p> Checker<'p> {
    pub fn new(run: &'p Run<'p>) -> Self {
        Self {
            run,
            cx: Context::with_view(run.environment, run.view),
            outcome: Outcome::default(),
            settled_by_form: FxHashSet::default(),
            wary: None,
        }
    }

    pub fn report(&mut self, record: Option<u32>, rule: Option<RuleId>, finding: Finding) {
        self.outcome.entries.push(Entry {
            record,
            rule,
            finding,
        });
    }

    /// Runs one evaluation for a rule, unless the rule is skipped. One that fails is reported, and gives nothing.
    #[inline]
    pub fn evaluate(
        &mut self,
        rule: RuleId,
        record: Option<u32>,
        work: impl FnOnce(&Context<'p>) -> Value,
    ) -> Option<Value> {
        if !self.run.limits.allows(rule, record.unwrap_or(0)) {
            return None;
        }
        let start = self.run.options.timed.then(Instant::now);
        let result = self.cx.evaluate(steps_for(record), || work(&self.cx));
        if let Some(start) = start {
            self.outcome.add_time(rule, start.elapsed());
        }
        result
            .map_err(|failure| self.report_failure(rule, record, &failure))
            .ok()
    }

    #[cold]
    fn report_failure(&mut self, rule: RuleId, record: Option<u32>, failure: &Failure) {
        if let Some(limit) = failure.limit
            && let Some(record) = record
        {
            self.run.limits.note(rule, record, limit);
        }
        let message = format!("the rule could not be evaluated: {}", failure.cause);
        let finding = Finding::new(Severity::Error, FindingKind::Unevaluated, message);
        self.report(record, Some(rule), finding);
    }

    /// Reports the rule as a finding of that kind if it is FALSE. Returns whether it is TRUE or UNKNOWN.
    #[inline]
    pub fn check_rule(&mut self, kind: FindingKind, test: Test) -> bool {
        let Some(verdict) = self.evaluate(test.rule, test.record, |cx| verdict(cx, test)) else {
            return false;
        };
        if verdict.is_false() {
            let finding = self.explained_violation(kind, test);
            self.report(test.record, Some(test.rule), finding);
        }
        !verdict.is_false()
    }

    /// The finding, if the rule is FALSE.
    #[inline]
    pub fn violation(&mut self, kind: FindingKind, test: Test) -> Option<Finding> {
        let verdict = self.evaluate(test.rule, test.record, |cx| verdict(cx, test))?;
        if !verdict.is_false() {
            return None;
        }
        Some(self.explained_violation(kind, test))
    }

    #[cold]
    fn explained_violation(&mut self, kind: FindingKind, test: Test) -> Finding {
        let in_doubt = self.cx.in_doubt.get() && !self.is_false_whatever_is_unknown(test);
        let mut finding = Finding::explained(Severity::Error, kind, self.facts(test));
        if in_doubt {
            self.cast_doubt(&mut finding);
        }
        finding
    }

    /// Why the rule is FALSE. Generated code cannot tell, so then the rule's own words stand in.
    fn facts(&self, test: Test) -> Vec<String> {
        let cx = &self.cx;
        let rule = &cx.dictionary[test.rule];
        let mut facts = Vec::new();
        // The verdict stands even if explaining it meets a limit.
        let _limit = cx.evaluate(steps_for(test.record), || {
            facts = cx.scoped(|| cx.code.explain(cx, rule.body, test.this));
            Value::UNSET
        });
        if facts.is_empty() {
            facts.push(rule.text.clone());
        }
        facts
    }

    /// Runs the rule again in a [wary](View::is_wary) context.
    fn is_false_whatever_is_unknown(&mut self, test: Test) -> bool {
        // SELF may lie in the memory of the first context.
        let Some(this) = self.cx.freeze(test.this, 0) else {
            return false;
        };
        let wary = self.wary.get_or_insert_with(|| {
            let view = View {
                is_wary: true,
                ..self.run.view
            };
            Box::new(Context::with_view(self.run.environment, view))
        });
        let result = wary.scoped(|| {
            wary.evaluate(steps_for(test.record), || {
                let this = wary.thaw(&this);
                verdict(wary, Test { this, ..test })
            })
        });
        result.is_ok_and(Value::is_false) && !wary.in_doubt.get()
    }

    /// Says that an unknown instance may be the cause. Where those are expected, that makes it a warning.
    pub fn cast_doubt(&self, finding: &mut Finding) {
        finding.add_fact("this may come of an instance that the schema does not know");
        if self.cx.expects_unknown() {
            finding.severity = Severity::Warning;
        }
    }
}

#[inline]
fn steps_for(record: Option<u32>) -> u64 {
    match record {
        Some(_) => STEPS_PER_INSTANCE,
        None => GLOBAL_STEPS_PER_INSTANCE,
    }
}

/// TRUE, FALSE, UNKNOWN or an error.
#[inline]
pub(super) fn verdict(cx: &Context<'_>, test: Test) -> Value {
    let body = cx.dictionary[test.rule].body;
    let run_body = || cx.logical(cx.code.run(cx, body, test.this));
    cx.scoped(|| cx.deeper(Value::UNKNOWN, run_body))
}
