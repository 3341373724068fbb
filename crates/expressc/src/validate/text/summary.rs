//! The last lines of a report: what was found, and whether the file conforms.

use expressc_runtime::__private::internal::Printable;

use super::{BAD, DOUBTFUL, GOOD, Page};
use crate::outcome::Outcome;
use crate::validate::group::Group;
use crate::validate::wording;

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

impl Page<'_> {
    pub(super) fn summary(&mut self, groups: &[Group<'_>]) {
        if groups.len() > FEW_GROUPS {
            for group in groups {
                self.list_group(group);
            }
        }
        for note in wording::notes(self.verdict) {
            self.line(&Printable(&note).to_string());
        }
        self.conclusion();
        if let Some(note) = wording::known_note(self.verdict) {
            self.line(&note);
        }
    }

    fn list_group(&mut self, group: &Group<'_>) {
        let count = group.findings.len();
        let label = self.label(group.cause, LABEL_WIDTH);
        let topic = Printable(wording::topic(self.verdict, group.cause));
        let mut line = format!("{count:>7}  {label} {topic}");
        if let Some(tag) = wording::tag(group.cause) {
            line += &format!(" [{tag}]");
        }
        self.line(line.trim_end());
    }

    fn conclusion(&mut self) {
        let (outcome, conclusion) = wording::conclusion(self.verdict);
        let style = match outcome {
            Outcome::Sound => GOOD,
            Outcome::Faulty => BAD,
            Outcome::Incomplete => DOUBTFUL,
        };
        let file = Printable(&self.verdict.name);
        let mut line = format!("{file} {}", self.paint(style, &conclusion));

        let figures = wording::figures(self.verdict);
        if !figures.is_empty() {
            line += &format!(": {}", figures.join(", "));
        }
        self.line(&line);
    }
}
