//! Checks a population against its schema.
//!
//! The work is cut into the same tasks at any thread count, and each has a context of its own. So what a rule
//! remembers, and with that whether it meets a limit, never depends on scheduling.

mod ask;
mod attribute;
mod bounds;
mod checker;
mod explain;
mod global;
mod instance;
mod inverse;
mod limits;
mod outcome;
mod project_cycles;
mod schemas;
mod type_rules;
mod unique;

use std::cmp::Reverse;
use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use rustc_hash::FxHashSet;

use checker::{Checker, Run};
pub use explain::Interpreted;
use outcome::Outcome;
use schemas::Governance;
pub use schemas::schema_name;

use crate::dictionary::{GlobalScope, RuleId, Ty, UniqueRule};
use crate::express::Environment;
use crate::finding::Finding;
use crate::report::Report;
use crate::stack;

/// A task starts with an empty memory of results, so large ones do less in all. But a small file needs several too.
const RECORDS_PER_TASK: RangeInclusive<u32> = 1024..=16_384;
const TASKS_WANTED: u32 = 8;

/// Which rules to run, and what to tell of the run.
#[derive(Default)]
pub struct Options<'a> {
    /// Given a rule's name, says whether to leave it out.
    pub skips: Option<&'a (dyn Fn(&str) -> bool + Sync)>,
    /// Each other name that FILE_SCHEMA may use for a schema, with the name that the schema declares.
    pub other_names: &'a [(&'a str, &'a str)],
    /// Whether to check the informal propositions that the runtime knows. Generated code asks for its own instead.
    pub informal_propositions: bool,
    /// Whether to treat the file as if it had been read strictly.
    pub strict: bool,
    /// Whether to measure the time that each rule takes.
    pub timed: bool,
    /// Whether a global rule names every instance at fault, rather than the first few.
    pub names_all: bool,
    /// Given the number of tasks that are done, and that of all tasks.
    pub progress: Option<&'a (dyn Fn(usize, usize) + Sync)>,
}

impl Options<'_> {
    fn is_skipped(&self, rule: &str) -> bool {
        self.skips.is_some_and(|skips| skips(rule))
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("timed", &self.timed)
            .finish_non_exhaustive()
    }
}

/// The time that one rule took on all threads.
#[derive(Clone, Debug)]
pub struct Timing {
    pub rule: String,
    pub runs: u64,
    pub time: Duration,
}

enum Task<'d> {
    /// Builds the index of each instance's users.
    Index,
    Records(Range<u32>),
    /// One WHERE rule of a global rule, with its position there.
    Global(RuleId, i64),
    Unique(Ty, &'d UniqueRule),
    Instances(Range<u32>),
}

impl Environment {
    /// Every finding, and with `timed` the rules from the costliest down.
    pub fn validate(&self, options: &Options<'_>) -> (Report, Vec<Timing>) {
        Self::validate_together(std::slice::from_ref(self), options)
    }

    /// [`validate`](Self::validate), for a file that names several schemas. Each environment is that file under one of
    /// them, and the report is named after the first.
    ///
    /// # Panics
    /// If there is no environment.
    pub fn validate_together(
        environments: &[Self],
        options: &Options<'_>,
    ) -> (Report, Vec<Timing>) {
        let first = &environments[0];
        let governance = Governance::new(environments, options.other_names);
        let mut findings = first.read_findings(options.strict);
        let mut timings = Vec::new();
        // What is no exchange file has no population for a global rule to find fault with.
        if !first.store().is_foreign() {
            findings.extend(governance.findings());
            for (position, environment) in environments.iter().enumerate() {
                let governed = governance.records_of(position);
                let mut run = Run::new(environment, governed.as_deref(), options);
                run.missing_schemas = governance.missing_schemas();

                let outcome = run.perform_tasks();
                timings.extend(outcome.timings(environment.dictionary()));
                let mut own = outcome.into_findings(&run);
                if options.informal_propositions {
                    own.extend(environment.project_cycles(options));
                }
                if position > 0 {
                    drop_repetitions(&mut own, &findings);
                }
                findings.extend(own);
            }
        }
        timings.sort_by_cached_key(|timing| (Reverse(timing.time), timing.rule.clone()));
        let instances = first.store().record_count();
        let report = Report::new(&first.dictionary().root, instances, findings);
        (report, timings)
    }

    /// The findings of one instance: all but those of global rules.
    pub(crate) fn validate_record(&self, record: u32) -> Report {
        let options = Options::default();
        let run = Run::new(self, None, &options);
        let outcome = stack::with_room(|| {
            let mut checker = Checker::new(&run);
            checker.check_record(record);
            checker.check_instance(record);
            checker.check_unique_rules_of(record);
            checker.outcome
        });
        let mut findings = self.store().findings().to_vec();
        findings.extend(outcome.into_findings(&run));
        findings.retain(|finding| finding.instance == Some(self.store().name(record)));
        Report::new(&self.dictionary().root, 1, findings)
    }

    /// What reading found, except in records that have been removed since.
    fn read_findings(&self, strict: bool) -> Vec<Finding> {
        let store = self.store();
        let is_removed = |name: u64| {
            let record = store.names.find(name);
            record.is_some_and(|record| store.is_removed(record))
        };
        let mut findings = if strict {
            store.strict_findings()
        } else {
            store.findings().to_vec()
        };
        findings.retain(|finding| !finding.instance.is_some_and(is_removed));

        let dictionary = self.dictionary();
        findings.extend(store.part_order_finding(strict, &|keyword| {
            let entity = dictionary.entity_with_keyword(keyword)?;
            Some(dictionary.keyword(entity))
        }));
        findings
    }
}

/// Two schemas may share an entity or a rule, and one fault gives one error.
fn drop_repetitions(findings: &mut Vec<Finding>, earlier: &[Finding]) {
    let earlier: FxHashSet<_> = earlier.iter().map(identity).collect();
    findings.retain(|finding| !earlier.contains(&identity(finding)));
}

fn identity(finding: &Finding) -> impl Eq + std::hash::Hash + use<> {
    (
        finding.severity,
        finding.kind,
        finding.instance,
        finding.rule.clone(),
        finding.attribute.clone(),
    )
}

impl<'p> Run<'p> {
    fn perform_tasks(&self) -> Outcome {
        let tasks = self.tasks();
        let finished = AtomicUsize::new(0);
        let outcomes = in_parallel(&tasks, |task| {
            let outcome = self.perform(task);
            if let Some(progress) = self.options.progress {
                progress(finished.fetch_add(1, Ordering::Relaxed) + 1, tasks.len());
            }
            outcome
        });
        Outcome::merged(outcomes)
    }

    /// In the order in which they start. Nearly all rules need the index, so the checks that do not need it run beside
    /// it. Then come the rules that cannot be split, so that they do not end the run alone.
    fn tasks(&self) -> Vec<Task<'p>> {
        let dictionary = self.environment.dictionary();
        let mut tasks = vec![Task::Index];
        tasks.extend(self.shares().map(Task::Records));
        for global in &dictionary.globals {
            if let GlobalScope::Model(position) = global.scope {
                tasks.push(Task::Global(global.rule, position));
            }
        }
        for (ty, entity) in dictionary.entities() {
            for rule in &entity.unique_rules {
                tasks.push(Task::Unique(ty, rule));
            }
        }
        tasks.extend(self.shares().map(Task::Instances));
        tasks
    }

    fn shares(&self) -> impl Iterator<Item = Range<u32>> {
        let records = self.environment.store().len();
        let size = records.div_ceil(TASKS_WANTED);
        let size = size.clamp(*RECORDS_PER_TASK.start(), *RECORDS_PER_TASK.end());
        let starts = (0..records).step_by(size as usize);
        starts.map(move |start| start..records.min(start.saturating_add(size)))
    }

    fn perform(&self, task: &Task<'_>) -> Outcome {
        let mut checker = Checker::new(self);
        match task {
            Task::Index => self
                .environment
                .prepare_uses(|rule| !self.limits.is_skipped(rule)),
            Task::Records(records) => checker.check_each(records.clone(), Checker::check_record),
            Task::Global(rule, position) => checker.check_global(*rule, *position),
            Task::Unique(entity, rule) => checker.check_unique(*entity, rule),
            Task::Instances(records) => {
                checker.check_each(records.clone(), Checker::check_instance)
            }
        }
        checker.outcome
    }
}

#[cfg(feature = "parallel")]
fn in_parallel(tasks: &[Task<'_>], perform: impl Fn(&Task<'_>) -> Outcome + Sync) -> Vec<Outcome> {
    use rayon::prelude::*;
    // The bridge hands the tasks out in their order, but gives their outcomes in any.
    let started = tasks.iter().enumerate().par_bridge();
    let mut outcomes: Vec<_> = started
        .map(|(position, task)| (position, perform(task)))
        .collect();
    outcomes.sort_unstable_by_key(|(position, _)| *position);
    outcomes.into_iter().map(|(_, outcome)| outcome).collect()
}

#[cfg(not(feature = "parallel"))]
fn in_parallel(tasks: &[Task<'_>], perform: impl Fn(&Task<'_>) -> Outcome + Sync) -> Vec<Outcome> {
    stack::with_room(|| tasks.iter().map(&perform).collect())
}
