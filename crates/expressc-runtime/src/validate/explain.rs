//! Has the interpreter say why rules failed in generated code.
//!
//! Generated code finds that `#1` violates `part.positive`, and can only quote the rule. The interpreter then runs the
//! rules that failed on the instances that failed, and the facts of its findings take the place of the quotations.
//! It works on a copy of the model, under a dictionary of its own, so the two share no numbers, only the names of rules.
//! No verdict changes: a violation that the interpreter does not find keeps its words.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Options;
use super::checker::{Checker, Run};
use super::outcome::Entry;
use super::schemas::Governance;
use crate::dictionary::GlobalScope;
use crate::express::{Definition, Environment};
use crate::finding::{Finding, FindingKind};
use crate::report::Report;
use crate::stack;
use crate::store::Store;

/// A schema as the interpreter has it, if it is at hand.
pub type Interpreted = Option<&'static Arc<Definition>>;

/// A rule that is FALSE.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Violation {
    rule: String,
    /// The record that the facts are about. A rule about the whole model has none.
    record: Option<u32>,
}

impl Environment {
    /// Explains the violations in a report on this population. Without any, `interpreted` is not called.
    pub(crate) fn explain(
        &self,
        report: &mut Report,
        strict: bool,
        interpreted: fn() -> Interpreted,
    ) {
        if report.findings().iter().any(is_violation)
            && let Some(definition) = interpreted()
        {
            let copy = Self::new(Arc::clone(definition), self.store().clone());
            explain_with(&copy, report, strict);
        }
    }

    /// The same for a report on one instance. A program may ask for one on each, so the copy is kept.
    pub(crate) fn explain_one(&self, report: &mut Report, interpreted: fn() -> Interpreted) {
        if report.findings().iter().any(is_violation)
            && let Some(definition) = interpreted()
        {
            explain_with(self.kept_copy(definition), report, false);
        }
    }
}

fn is_violation(finding: &Finding) -> bool {
    matches!(finding.kind, FindingKind::Where | FindingKind::Global)
}

fn violation_in(finding: &Finding, store: &Store) -> Option<Violation> {
    if !is_violation(finding) {
        return None;
    }
    let record = match finding.instance.or(finding.culprits().first().copied()) {
        Some(name) => Some(store.find(name)?),
        None => None,
    };
    let rule = finding.rule.clone()?;
    Some(Violation { rule, record })
}

fn explain_with(copy: &Environment, report: &mut Report, strict: bool) {
    let store = copy.store();
    let findings = report.findings().iter();
    let violations: Vec<_> = findings
        .filter_map(|finding| violation_in(finding, store))
        .collect();

    // The rules of two schemas may have one name. Both back ends find those in the same order.
    let mut explained: FxHashMap<Violation, VecDeque<Finding>> = FxHashMap::default();
    for entry in run_again(copy, &violations, strict) {
        if let Some(rule) = entry.rule
            && is_violation(&entry.finding)
        {
            let violation = Violation {
                rule: copy.dictionary()[rule].name.clone(),
                record: entry.record,
            };
            let findings = explained.entry(violation).or_default();
            findings.push_back(entry.finding);
        }
    }

    for finding in report.findings_mut() {
        if let Some(violation) = violation_in(finding, store)
            && let Some(candidates) = explained.get_mut(&violation)
            && let Some(found_again) = candidates.pop_front()
            && found_again.attribute == finding.attribute
        {
            take_facts(finding, found_again.facts());
        }
    }
}

fn run_again(copy: &Environment, violations: &[Violation], strict: bool) -> Vec<Entry> {
    let rules: FxHashSet<&str> = violations.iter().map(|one| one.rule.as_str()).collect();
    let mut records: Vec<u32> = violations.iter().filter_map(|one| one.record).collect();
    records.sort_unstable();
    records.dedup();

    let options = Options {
        skips: Some(&|rule| !rules.contains(rule)),
        strict,
        ..Options::default()
    };
    let governed = Governance::new(std::slice::from_ref(copy), &[]).records_of(0);
    let run = Run::new(copy, governed.as_deref(), &options);
    stack::with_room(|| {
        let mut checker = Checker::new(&run);
        checker.check_each(0..records.len() as u32, |checker, position| {
            checker.check_instance(records[position as usize]);
        });
        for global in &copy.dictionary().globals {
            if let GlobalScope::Model(position) = global.scope {
                checker.check_global(global.rule, position);
            }
        }
        checker.outcome.entries
    })
}

/// The first fact of generated code quotes the rule. A further one tells of a doubt, which still holds.
fn take_facts(finding: &mut Finding, facts: &[String]) {
    finding.amend(|explanation| {
        let earlier = std::mem::replace(&mut explanation.facts, facts.to_vec());
        for fact in earlier.into_iter().skip(1) {
            if !facts.contains(&fact) {
                explanation.facts.push(fact);
            }
        }
    });
}
