//! A verdict as a report for a person: the findings in groups, each under its rule, and then a summary.

mod finding;
mod rule;
mod summary;

use clap::builder::styling::{AnsiColor, Style};
use expressc_runtime::__private::internal::Printable;
use expressc_runtime::Severity;

use super::group::{self, Cause, Group};
use super::owner::Owners;
use super::verdict::Verdict;
use super::wording;
pub use rule::laid_out;
pub use summary::tally;

const FINDINGS_SHOWN: usize = 3;
/// Of a group whose findings may each have another cause.
const MIXED_FINDINGS_SHOWN: usize = 10;
const KNOWN_FINDINGS_SHOWN: usize = 1;
/// The most bytes on a line of plain words.
const PROSE_WIDTH: usize = 100;

const BOLD: Style = Style::new().bold();
const MARGIN: Style = AnsiColor::Blue.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();

#[derive(Clone, Copy)]
pub struct Options {
    /// `--all`
    pub shows_all: bool,
    pub has_colour: bool,
}

pub fn report(verdict: &Verdict, options: Options) -> String {
    let mut page = Page {
        text: String::new(),
        verdict,
        owners: Owners::new(verdict),
        options,
    };
    let groups = group::grouped(&verdict.findings);
    for group in &groups {
        page.group(group);
    }
    page.summary(&groups);
    page.text
}

/// A report under way. Text from the file or the schema goes through [`Printable`], so that it cannot steer a terminal.
struct Page<'v> {
    text: String,
    verdict: &'v Verdict,
    owners: Owners<'v>,
    options: Options,
}

impl Page<'_> {
    fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    fn paint(&self, style: Style, text: &str) -> String {
        if !self.options.has_colour {
            return text.to_owned();
        }
        format!("{style}{text}{style:#}")
    }

    /// How many of `count` things to show, if the report is to show only a `few`.
    fn shown(&self, count: usize, few: usize) -> usize {
        if self.options.shows_all {
            return count;
        }
        count.min(few)
    }

    fn group(&mut self, group: &Group<'_>) {
        let count = group.findings.len();
        self.heading(group);
        if let Some(words) = wording::plain_words(group.cause) {
            for line in wrapped(words) {
                self.line(&format!("  {line}"));
            }
        }
        let is_brief = group.cause.known.is_some() && !self.options.shows_all;
        if let Some(rule) = &group.findings[0].rule
            && !is_brief
        {
            self.rule(rule);
        }

        let few = match group.cause.topic {
            Some(_) if is_brief => KNOWN_FINDINGS_SHOWN,
            Some(_) => FINDINGS_SHOWN,
            None => MIXED_FINDINGS_SHOWN,
        };
        let shown = self.shown(count, few);
        for finding in &group.findings[..shown] {
            self.finding(finding);
        }
        if shown < count {
            self.line(&format!("  … and {} more; --all shows them", count - shown));
        }
        self.line("");
    }

    /// `error[where]`, padded to `width`.
    fn label(&self, cause: Cause<'_>, width: usize) -> String {
        let style = match cause.severity {
            Severity::Error => BAD,
            _ => DOUBTFUL,
        };
        let label = format!("{}[{}]", cause.severity, cause.kind);
        self.paint(style, &format!("{label:width$}"))
    }

    fn heading(&mut self, group: &Group<'_>) {
        let title = wording::title(self.verdict, group.cause);
        let title = self.paint(BOLD, &Printable(&title).to_string());
        let mut line = format!("{}: {title}", self.label(group.cause, 0));
        if group.findings.len() > 1 {
            line += &format!(" ({} times)", group.findings.len());
        }
        if let Some(tag) = wording::tag(group.cause) {
            line += &format!(" [{tag}]");
        }
        self.line(&line);
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= PROSE_WIDTH => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
