//! What came of checking one file.

use std::fmt::Write;
use std::sync::Arc;
use std::time::Duration;

use expressc_runtime::__private::internal::{Environment, Printable, Store, Timing};
use expressc_runtime::{Finding, FindingKind, Report, Severity};

use super::schemas::Schema;
use crate::outcome::Outcome;

const RULES_TIMED: usize = 15;

pub struct Verdict {
    pub name: String,
    pub checked: Checked,
    pub times: Times,
    /// Whether its archive holds further files.
    pub has_sequel: bool,
}

pub enum Checked {
    /// `skipped` counts the rules that the user turned off.
    Against {
        schema: Arc<Schema>,
        population: Box<Environment>,
        report: Report,
        skipped: usize,
    },
    /// What is no exchange file needs no schema, so that has no `cause`.
    Not {
        store: Box<Store>,
        cause: Option<String>,
    },
}

#[derive(Default)]
pub struct Times {
    pub read: Duration,
    /// Beyond the time of reading, during which a given schema compiles.
    pub schema: Duration,
    pub check: Duration,
    pub rules: Vec<Timing>,
}

/// Whether reading found nothing of an exchange file.
pub fn is_foreign(store: &Store) -> bool {
    let is_broken = |finding: &Finding| {
        (finding.kind, finding.severity) == (FindingKind::Syntax, Severity::Error)
    };
    store.record_count() == 0
        && store.header().schemas.is_empty()
        && store.findings().iter().any(is_broken)
}

impl Verdict {
    pub fn store(&self) -> &Store {
        match &self.checked {
            Checked::Against { population, .. } => population.store(),
            Checked::Not { store, .. } => store,
        }
    }

    pub fn findings(&self) -> &[Finding] {
        match &self.checked {
            Checked::Against { report, .. } => report.findings(),
            Checked::Not { store, .. } => store.findings(),
        }
    }

    /// Why the file could not be checked.
    pub fn cause(&self) -> Option<&str> {
        if let Checked::Not { cause, .. } = &self.checked {
            cause.as_deref()
        } else {
            None
        }
    }

    pub fn outcome(&self) -> Outcome {
        let of = |finding: &Finding| match (finding.kind, finding.severity) {
            (FindingKind::Unevaluated, _) => Outcome::Incomplete,
            (_, Severity::Error) => Outcome::Faulty,
            _ => Outcome::Sound,
        };
        let worst = self
            .findings()
            .iter()
            .map(of)
            .max()
            .unwrap_or(Outcome::Sound);
        if self.cause().is_some() {
            Outcome::Incomplete
        } else {
            worst
        }
    }
}

impl Times {
    pub fn table(&self, name: &str, all: bool) -> String {
        let ms = |time: Duration| time.as_secs_f64() * 1000.0;
        let mut table = format!("timings of {}:\n", Printable(name));
        for (time, stage) in [
            (self.read, "reading"),
            (self.schema, "waiting for the schema"),
            (self.check, "checking"),
        ] {
            _ = writeln!(table, "{:>10.1} ms  {stage}", ms(time));
        }
        if !self.rules.is_empty() {
            table.push_str("the slowest rules, summed over all threads:\n");
        }
        for Timing { rule, runs, time } in
            self.rules
                .iter()
                .take(if all { usize::MAX } else { RULES_TIMED })
        {
            _ = writeln!(table, "{:>10.1} ms  {runs:>9} ×  {rule}", ms(*time));
        }
        table
    }
}
