//! The last lines of a report: what was found, and whether the file conforms.

use clap::builder::styling::Style;
use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{Finding, FindingKind, Severity};

use super::group::Group;
use super::{BAD, DOUBTFUL, GOOD, Page};
use crate::outcome::Outcome;
use crate::terminal::counted;
use crate::validate::verdict::{Checked, Status};

/// With more groups than this, the summary lists them.
const FEW_GROUPS: usize = 3;
/// That of `error[unevaluated]`.
const LABEL_WIDTH: usize = 18;

/// The last line for several files.
pub fn tally(outcomes: &[Outcome]) -> String {
    let count = |wanted: Outcome| outcomes.iter().filter(|&&one| one == wanted).count();
    format!(
        "\n{} files: {} without errors, {} with errors, {} not fully checked\n",
        outcomes.len(),
        count(Outcome::Sound),
        count(Outcome::Faulty),
        count(Outcome::Incomplete),
    )
}

#[derive(Default)]
struct Counts {
    errors: usize,
    warnings: usize,
    unevaluated: usize,
}

impl Counts {
    fn of(findings: &[Finding]) -> Self {
        let mut counts = Self::default();
        for finding in findings {
            if finding.kind == FindingKind::Unevaluated {
                counts.unevaluated += 1;
            } else if finding.severity == Severity::Error {
                counts.errors += 1;
            } else {
                counts.warnings += 1;
            }
        }
        counts
    }
}

impl Page<'_> {
    pub(super) fn summary(&mut self, groups: &[Group<'_>]) {
        if groups.len() > FEW_GROUPS {
            for group in groups {
                self.list_group(group);
            }
        }
        if let Some(note) = self.verdict.checked().and_then(Checked::edition_note) {
            self.line(&Printable(&note).to_string());
        }
        let counts = Counts::of(self.verdict.findings());
        let (style, conclusion) = self.conclusion(&counts);
        let file = Printable(&self.verdict.name);
        let mut line = format!("{file} {}", self.paint(style, &conclusion));

        let figures = self.figures(&counts);
        if !figures.is_empty() {
            line += &format!(": {}", figures.join(", "));
        }
        self.line(&line);
    }

    fn list_group(&mut self, group: &Group<'_>) {
        let count = group.findings.len();
        let label = self.label(group.cause, LABEL_WIDTH);
        let topic = self.topic(group.cause);
        self.line(format!("{count:>7}  {label} {topic}").trim_end());
    }

    fn conclusion(&self, counts: &Counts) -> (Style, String) {
        let checked = match &self.verdict.status {
            Status::Checked(checked) => checked,
            Status::Foreign(_) => return (BAD, "is no exchange file".to_owned()),
            Status::Unchecked { .. } => return (BAD, "was not checked".to_owned()),
        };
        let names: Vec<&str> = checked
            .schemas
            .iter()
            .map(|one| one.name.as_str())
            .collect();
        let schemas = names.join(" and ");
        if counts.errors > 0 {
            (BAD, format!("does not conform to {schemas}"))
        } else if counts.unevaluated > 0 {
            (
                DOUBTFUL,
                format!("could not be fully checked against {schemas}"),
            )
        } else if checked.skipped_rules > 0 {
            (GOOD, format!("passes what was checked of {schemas}"))
        } else {
            (GOOD, format!("conforms to {schemas}"))
        }
    }

    /// Those that are not zero.
    fn figures(&self, counts: &Counts) -> Vec<String> {
        let mut figures = Vec::new();
        let mut add = |count: usize, noun: &str, ending: &str| {
            if count > 0 {
                figures.push(counted(count, noun) + ending);
            }
        };
        add(self.verdict.store().record_count(), "instance", "");
        add(counts.errors, "error", "");
        add(counts.warnings, "warning", "");
        add(counts.unevaluated, "check", " unevaluated");
        if let Some(checked) = self.verdict.checked() {
            add(checked.skipped_rules, "rule", " skipped");
        }
        figures
    }
}
