//! Checks a population against its schema.
//!
//! The work is cut into the same tasks at any thread count, and each has a context of its own. So what a rule
//! remembers, and with that whether it meets a limit, never depends on scheduling.

mod attribute;
mod checker;
mod file_schema;
mod global;
mod instance;
mod limits;
mod type_rules;
mod unique;

use std::fmt;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

pub(crate) use attribute::Strictness;
use checker::{Checker, Outcome};
pub use file_schema::schema_name;
use limits::Limits;

use crate::dictionary::{Attr, Global, GlobalScope, RuleId, Ty, UniqueRule};
use crate::express::Environment;
use crate::report::Report;

const RECORDS_PER_TASK: u32 = 8192;

/// Which rules to run, and what to tell of the run.
#[derive(Default)]
pub struct Options<'a> {
    /// Given a rule's name.
    pub skips: Option<&'a (dyn Fn(&str) -> bool + Sync)>,
    pub timed: bool,
    /// Whether a global rule names every instance at fault, rather than the first few.
    pub names_all: bool,
    /// Given the tasks that are done, and all tasks.
    pub progress: Option<&'a (dyn Fn(usize, usize) + Sync)>,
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
    Global(Global, i64),
    Unique(Ty, RuleId, &'d [Attr]),
    Records(Range<u32>),
}

impl Environment {
    /// Every finding, and with `timed` the rules from the costliest down.
    pub fn validate(&self, options: &Options<'_>) -> (Report, Vec<Timing>) {
        let (limits, tasks, done) = (
            Limits::new(self.dictionary(), options),
            self.tasks(),
            AtomicUsize::new(0),
        );
        let run = |task: &Task<'_>| {
            let mut checker = Checker::new(self, &limits, options.timed);
            match *task {
                Task::Global(global, which) => checker.check_global(global.rule, which),
                Task::Unique(entity, rule, attributes) => {
                    checker.check_unique(entity, rule, attributes)
                }
                Task::Records(ref records) => checker.check_instances(records.clone()),
            }
            options.progress.inspect(|progress| {
                progress(done.fetch_add(1, Ordering::Relaxed) + 1, tasks.len())
            });
            checker.outcome
        };
        let mut outcome = Outcome::merged(in_parallel(&tasks, run));
        let timings = outcome.timings(self.dictionary());

        let mut findings = self.store().findings().to_vec();
        let record = |name| self.store().names.find(name);
        findings.retain(|finding| {
            !finding
                .instance
                .and_then(record)
                .is_some_and(|record| self.store().is_removed(record))
        });
        findings.extend(self.file_schema_finding());
        findings.extend(outcome.into_findings(self, &limits, options.names_all));
        (
            Report::new(
                &self.dictionary().root,
                self.store().record_count(),
                findings,
            ),
            timings,
        )
    }

    /// The findings of one instance: all but those of global rules.
    pub(crate) fn validate_record(&self, record: u32) -> Report {
        let limits = Limits::new(self.dictionary(), &Options::default());
        let mut checker = Checker::new(self, &limits, false);
        checker.check_instance(record);
        for &ty in &self.layout(record).shape.entities {
            for UniqueRule { rule, attributes } in self
                .dictionary()
                .entity(ty)
                .into_iter()
                .flat_map(|entity| &entity.unique_rules)
            {
                checker.check_unique(ty, *rule, attributes);
            }
        }
        let name = Some(self.store().name(record));
        let read = self.store().findings().iter().cloned();
        let findings = read
            .chain(checker.outcome.into_findings(self, &limits, false))
            .filter(|f| f.instance == name);
        Report::new(&self.dictionary().root, 1, findings.collect())
    }

    /// Those that cannot be split come first, so that they do not end the run alone.
    fn tasks(&self) -> Vec<Task<'_>> {
        let dictionary = self.dictionary();
        let globals = dictionary
            .globals
            .iter()
            .filter_map(|&global| match global.scope {
                GlobalScope::Model(which) => Some(Task::Global(global, which)),
                GlobalScope::Each(_) => None,
            });
        let uniques = dictionary.entities().flat_map(|(ty, entity)| {
            entity
                .unique_rules
                .iter()
                .map(move |UniqueRule { rule, attributes }| Task::Unique(ty, *rule, attributes))
        });
        let records = self.store().len();
        let starts = (0..records).step_by(RECORDS_PER_TASK as usize);
        let ranges = starts
            .map(|start| Task::Records(start..records.min(start.saturating_add(RECORDS_PER_TASK))));
        globals.chain(uniques).chain(ranges).collect()
    }
}

#[cfg(feature = "parallel")]
fn in_parallel<T: Sync, R: Send>(tasks: &[T], run: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    use rayon::prelude::*;
    tasks.par_iter().with_max_len(1).map(run).collect()
}

#[cfg(not(feature = "parallel"))]
fn in_parallel<T, R>(tasks: &[T], run: impl Fn(&T) -> R) -> Vec<R> {
    tasks.iter().map(run).collect()
}
