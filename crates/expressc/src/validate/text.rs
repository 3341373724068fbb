//! A verdict as a report for a person.

use std::fmt::{self, Write};

use clap::builder::styling::{AnsiColor, Style};
use expressc_eval::{FACT_SEPARATOR, Rule};
use expressc_runtime::__private::internal::{Printable, render_record};
use expressc_runtime::{Finding, FindingKind, Severity};

use super::group::{Group, grouped};
use super::subject::{blamed, record_of};
use super::verdict::{Checked, Verdict};
use crate::outcome::Outcome;
use crate::terminal::counted;

const FINDINGS_SHOWN: usize = 3;
/// Of a group whose findings may each have another cause.
const MIXED_FINDINGS_SHOWN: usize = 10;
const RULE_LINES_SHOWN: usize = 12;
/// With more groups than this, the summary lists them.
const FEW_GROUPS: usize = 3;

const BOLD: Style = Style::new().bold();
const MARGIN: Style = AnsiColor::Blue.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();

pub fn report(verdict: &Verdict, all: bool, colour: bool) -> String {
    let (mut page, groups) = (
        Page {
            text: String::new(),
            verdict,
            all,
            colour,
        },
        grouped(verdict.findings()),
    );
    _ = groups
        .iter()
        .try_for_each(|group| page.group(group))
        .and_then(|()| page.summary(&groups));
    page.text
}

/// The last line for several files.
pub fn tally(outcomes: &[Outcome]) -> String {
    let count = |wanted| {
        outcomes
            .iter()
            .filter(|&&outcome| outcome == wanted)
            .count()
    };
    let [sound, faulty, incomplete] =
        [Outcome::Sound, Outcome::Faulty, Outcome::Incomplete].map(count);
    format!(
        "\n{} files: {sound} without errors, {faulty} with errors, {incomplete} not fully checked\n",
        outcomes.len()
    )
}

struct Page<'v> {
    text: String,
    verdict: &'v Verdict,
    all: bool,
    colour: bool,
}

impl Page<'_> {
    fn paint(&self, style: Style, text: impl fmt::Display) -> String {
        if self.colour {
            format!("{style}{text}{style:#}")
        } else {
            text.to_string()
        }
    }

    fn label(&self, group: &Group<'_>, width: usize) -> String {
        let style = if group.severity == Severity::Error {
            BAD
        } else {
            DOUBTFUL
        };
        self.paint(
            style,
            format_args!("{:width$}", format!("{}[{}]", group.severity, group.kind)),
        )
    }

    /// A rule's name as its schema spells it.
    fn topic(&self, group: &Group<'_>) -> String {
        let Checked::Against { schema, .. } = &self.verdict.checked else {
            return Printable(group.topic).to_string();
        };
        Printable(
            schema
                .rules()
                .get(group.topic)
                .map_or(group.topic, |rule| &rule.name),
        )
        .to_string()
    }

    fn group(&mut self, group: &Group<'_>) -> fmt::Result {
        let count = group.findings.len();
        let (title, times) = (
            self.paint(BOLD, title(group.kind, self.topic(group))),
            (count > 1).then(|| format!(" ({count} times)")),
        );
        writeln!(
            self.text,
            "{}: {title}{}",
            self.label(group, 0),
            times.unwrap_or_default()
        )?;
        self.rule(group.topic)?;
        let few = if group.topic.is_empty() {
            MIXED_FINDINGS_SHOWN
        } else {
            FINDINGS_SHOWN
        };
        let shown = if self.all { count } else { few.min(count) };
        group.findings[..shown]
            .iter()
            .try_for_each(|finding| self.finding(finding, group.detail(finding)))?;
        if shown < count {
            writeln!(
                self.text,
                "  … and {} more; --all shows them",
                count - shown
            )?;
        }
        writeln!(self.text)
    }

    /// Its place and its text, if `name` is a rule's.
    fn rule(&mut self, name: &str) -> fmt::Result {
        let Checked::Against { schema, .. } = &self.verdict.checked else {
            return Ok(());
        };
        let Some(&Rule { span, .. }) = schema.rules().get(name) else {
            return Ok(());
        };
        let sources = &schema.validator.library().sources;
        let (place, bar) = (sources.location(span), self.paint(MARGIN, "|"));
        writeln!(
            self.text,
            "  {} {}:{}",
            self.paint(MARGIN, "-->"),
            Printable(place.file),
            place.line
        )?;
        let text = sources.text(span).replace('\t', "  ");
        let lines: Vec<_> = text
            .split(['\n', '\r'])
            .map(str::trim_end)
            .filter(|line| !line.is_empty())
            .collect();
        let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let common = lines
            .iter()
            .skip(1)
            .map(|line| indent(line))
            .min()
            .unwrap_or(0);
        let shown = if self.all {
            lines.len()
        } else {
            RULE_LINES_SHOWN
        };
        for (position, line) in lines.iter().take(shown).enumerate() {
            let (gap, line) = if position == 0 {
                ("", *line)
            } else {
                ("  ", &line[common..])
            };
            writeln!(self.text, "   {bar} {gap}{}", Printable(line))?;
        }
        if shown < lines.len() {
            writeln!(
                self.text,
                "   {bar}   … {}",
                counted(lines.len() - shown, "more line")
            )?;
        }
        Ok(())
    }

    fn finding(&mut self, finding: &Finding, detail: &str) -> fmt::Result {
        let (store, file) = (self.verdict.store(), Printable(&self.verdict.name));
        let blamed = blamed(finding);
        let (record, detail) = match &blamed {
            Some(blamed) => (store.find(blamed.first), blamed.why),
            None => (record_of(store, finding), detail),
        };
        let line = finding
            .line
            .or(record.and_then(|record| store.line(record)));
        let place = self.paint(
            MARGIN,
            line.map_or(format!("{file}:"), |line| format!("{file}:{line}:")),
        );
        match record {
            Some(record) => writeln!(self.text, "  {place} {}", render_record(store, record))?,
            None if finding.rule.is_none() => {
                return writeln!(self.text, "  {place} {}", Printable(detail));
            }
            None => writeln!(self.text, "  {place} the file as a whole")?,
        }
        let facts = detail.split(FACT_SEPARATOR).filter(|fact| !fact.is_empty());
        for (position, fact) in facts.enumerate() {
            let lead = if position == 0 {
                self.paint(BOLD, "why:")
            } else {
                "    ".to_owned()
            };
            writeln!(self.text, "      {lead} {}", Printable(fact))?;
        }
        if let Some(others) = blamed.and_then(|blamed| blamed.others) {
            writeln!(self.text, "  … and likewise {others}")?;
        }
        Ok(())
    }

    fn summary(&mut self, groups: &[Group<'_>]) -> fmt::Result {
        if groups.len() > FEW_GROUPS {
            for group in groups {
                let topic = self.topic(group);
                let line = format!(
                    "{:>7}  {} {topic}",
                    group.findings.len(),
                    self.label(group, 18)
                );
                writeln!(self.text, "{}", line.trim_end())?;
            }
        }
        let count = |wanted: &dyn Fn(&Group<'_>) -> bool| -> usize {
            groups
                .iter()
                .filter(|group| wanted(group))
                .map(|group| group.findings.len())
                .sum()
        };
        let unevaluated = count(&|group| group.kind == FindingKind::Unevaluated);
        let errors = count(&|group| {
            group.severity == Severity::Error && group.kind != FindingKind::Unevaluated
        });
        let warnings = self.verdict.findings().len() - errors - unevaluated;
        let (style, verdict, skipped) = match &self.verdict.checked {
            Checked::Not { cause: Some(_), .. } => (BAD, "was not checked".to_owned(), 0),
            Checked::Not { .. } => (BAD, "is no exchange file".to_owned(), 0),
            Checked::Against {
                report, skipped, ..
            } => match (errors, unevaluated, *skipped, report.schema()) {
                (1.., _, skipped, schema) => {
                    (BAD, format!("does not conform to {schema}"), skipped)
                }
                (0, 1.., skipped, schema) => (
                    DOUBTFUL,
                    format!("could not be fully checked against {schema}"),
                    skipped,
                ),
                (0, 0, 0, schema) => (GOOD, format!("conforms to {schema}"), 0),
                (0, 0, skipped, schema) => (
                    GOOD,
                    format!("passes what was checked of {schema}"),
                    skipped,
                ),
            },
        };
        let parts = [
            (self.verdict.store().record_count(), "instance", ""),
            (errors, "error", ""),
            (warnings, "warning", ""),
            (unevaluated, "check", " unevaluated"),
            (skipped, "rule", " skipped"),
        ];
        let parts = parts
            .iter()
            .filter(|(count, ..)| *count > 0)
            .map(|(count, noun, end)| counted(*count, noun) + end);
        let parts = parts.collect::<Vec<_>>().join(", ");
        let (verdict, colon) = (
            self.paint(style, verdict),
            if parts.is_empty() { "" } else { ": " },
        );
        writeln!(
            self.text,
            "{} {verdict}{colon}{parts}",
            Printable(&self.verdict.name)
        )
    }
}

fn title(kind: FindingKind, topic: String) -> String {
    match kind {
        FindingKind::Syntax => "the file departs from ISO 10303-21".to_owned(),
        FindingKind::Header => "the header is not as it should be".to_owned(),
        FindingKind::Where | FindingKind::Unique | FindingKind::Global => {
            format!("{topic} is violated")
        }
        FindingKind::Inverse => format!("{topic} is outside its bounds"),
        FindingKind::Unevaluated => format!("{topic} could not be evaluated"),
        _ => topic,
    }
}
