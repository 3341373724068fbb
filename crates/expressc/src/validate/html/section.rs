//! The findings of one file, by importance and in groups.
//!
//! A browser chokes on 500,000 findings, and so does its reader. So the page shows the first of each group and counts the
//! rest. The groups themselves are limited too, since every record may name another unknown entity.

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{FindingKind, Severity};
use maud::{Markup, html};

use super::finding::{self, prose};
use crate::terminal::counted;
use crate::validate::group::{Cause, Group, grouped};
use crate::validate::owner::Owners;
use crate::validate::text::laid_out;
use crate::validate::verdict::Verdict;
use crate::validate::wording;

const FINDINGS_OF_A_GROUP: usize = 50;
const FINDINGS_OF_A_PAGE: usize = 5000;
/// However many files there are, each may show so many.
const FINDINGS_OF_ANY_FILE: usize = 20;
/// Of each section.
const MOST_GROUPS: usize = 200;
/// So few groups of errors start open. More start closed, so that the reader sees them all at a glance.
const FEW_GROUPS: usize = 3;
/// So many findings of a group are seen when it is opened.
const FIRST_FINDINGS: usize = 3;
const OWNERS_NAMED: usize = 5;

/// How many findings each file may show.
pub struct Allowance {
    files_expected: usize,
    files_seen: usize,
    shows_all: bool,
}

impl Allowance {
    pub fn new(files_expected: usize, shows_all: bool) -> Self {
        Self {
            files_expected,
            files_seen: 0,
            shows_all,
        }
    }

    /// `None` if there is no limit.
    pub fn for_next_file(&mut self) -> Option<usize> {
        self.files_seen += 1;
        if self.shows_all {
            return None;
        }
        let share = FINDINGS_OF_A_PAGE / self.files_expected.max(self.files_seen);
        Some(share.max(FINDINGS_OF_ANY_FILE))
    }
}

/// The sections of a file's findings.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Importance {
    Error,
    Unevaluated,
    Warning,
    Known,
}

impl Importance {
    const ALL: [Self; 4] = [Self::Error, Self::Unevaluated, Self::Warning, Self::Known];

    fn of(cause: Cause<'_>) -> Self {
        if cause.known.is_some() {
            Self::Known
        } else if cause.severity != Severity::Error {
            Self::Warning
        } else if cause.kind == FindingKind::Unevaluated {
            Self::Unevaluated
        } else {
            Self::Error
        }
    }

    fn heading(self) -> &'static str {
        match self {
            Self::Error => "Errors",
            Self::Unevaluated => "Checks that could not be run",
            Self::Warning => "Warnings",
            Self::Known => "Known findings",
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Self::Error => "Start at the top: an earlier error may be the cause of later ones.",
            Self::Unevaluated => "The file may or may not meet these rules.",
            Self::Warning => "These do not count against the file.",
            Self::Known => {
                "Here the published rule is at fault, or the file omits a formality that has no bearing on its \
                 shape, structure, units or values."
            }
        }
    }

    /// A class of the style sheet.
    fn colour(self) -> &'static str {
        match self {
            Self::Error => "bad",
            Self::Unevaluated | Self::Warning => "doubtful",
            Self::Known => "quiet",
        }
    }
}

struct Sections<'v> {
    verdict: &'v Verdict,
    owners: Owners<'v>,
    most_groups: usize,
    most_findings_of_a_group: usize,
}

/// `allowance` is about how many findings may be shown, or `None` for all.
pub fn findings(verdict: &Verdict, allowance: Option<usize>) -> Markup {
    let groups = grouped(&verdict.findings);
    let mut sections = Sections {
        verdict,
        owners: Owners::new(verdict),
        most_groups: usize::MAX,
        most_findings_of_a_group: usize::MAX,
    };
    if let Some(allowance) = allowance {
        sections.most_groups = allowance.min(MOST_GROUPS);
        let share = allowance / groups.len().clamp(1, MOST_GROUPS);
        sections.most_findings_of_a_group = share.clamp(1, FINDINGS_OF_A_GROUP);
    }
    html! {
        @for importance in Importance::ALL {
            (sections.section(importance, &groups))
        }
    }
}

impl Sections<'_> {
    fn section(&self, importance: Importance, all: &[Group<'_>]) -> Markup {
        let groups: Vec<&Group<'_>> = all
            .iter()
            .filter(|group| Importance::of(group.cause) == importance)
            .collect();
        let (shown, hidden) = groups.split_at(groups.len().min(self.most_groups));
        let is_open = importance == Importance::Error && groups.len() <= FEW_GROUPS;
        html! {
            @if !groups.is_empty() {
                section class={ "importance " (importance.colour()) } {
                    h2 { (importance.heading()) " " span.total { (finding_count(&groups)) } }
                    p.advice { (importance.advice()) }
                    @for group in shown { (self.group(group, is_open)) }
                    @if !hidden.is_empty() {
                        p.omitted data-count=(finding_count(hidden)) {
                            "This page leaves out " (counted(hidden.len(), "more group")) ", with "
                            (counted(finding_count(hidden), "finding")) ". " code { "--all" } " includes them."
                        }
                    }
                }
            }
        }
    }

    fn group(&self, group: &Group<'_>, is_open: bool) -> Markup {
        let cause = group.cause;
        let count = group.findings.len();
        let shown = &group.findings[..count.min(self.most_findings_of_a_group)];
        let (first, further) = shown.split_at(shown.len().min(FIRST_FINDINGS));
        let hidden = count - shown.len();
        html! {
            details.group open[is_open] {
                summary {
                    span.count { (count) }
                    span.about {
                        span.title { (Printable(&wording::title(self.verdict, cause))) }
                        " " span.tag { (cause.severity) "[" (cause.kind) "]" }
                        @if let Some(tag) = wording::tag(cause) { " " span.tag { (tag) } }
                        @if let Some(words) = wording::plain_words(cause) {
                            " " span.meaning { (prose(words)) }
                        }
                    }
                }
                div.body {
                    (self.rule(group))
                    (self.affected(group))
                    @for one in first { (finding::render(self.verdict, one, self.owners.of(one))) }
                    @if !further.is_empty() {
                        details.further {
                            summary { "The next " (further.len()) }
                            @for one in further { (finding::render(self.verdict, one, self.owners.of(one))) }
                        }
                    }
                    @if hidden > 0 {
                        p.omitted data-count=(hidden) {
                            "This page leaves out " (hidden) " more of these. " code { "--all" } " includes them."
                        }
                    }
                }
            }
        }
    }

    /// Its text, if the schema has any for it. The folder of the schema's file is of no use to the page's reader.
    fn rule(&self, group: &Group<'_>) -> Markup {
        let name = group.findings[0].rule.as_deref();
        let Some((rule, library)) = name.and_then(|name| self.verdict.rule(name)) else {
            return html! {};
        };
        let Some(span) = rule.span else {
            return html! {};
        };
        let place = library.sources.location(span);
        let file = place.file.rsplit(['/', '\\']).next().unwrap_or_default();
        html! {
            figure.rule {
                figcaption { "The rule, from " (Printable(file)) ", line " (place.line) }
                pre tabindex="0" {
                    @for line in laid_out(library.sources.text(span)) { (Printable(&line)) "\n" }
                }
                @if let Some(remark) = &rule.remark {
                    p { (Printable(remark)) }
                }
            }
        }
    }

    /// The parts that have most of a group's findings, counting those that the page leaves out.
    fn affected(&self, group: &Group<'_>) -> Markup {
        let tallies = self.owners.tally(&group.findings);
        let (named, others) = tallies.split_at(tallies.len().min(OWNERS_NAMED));
        html! {
            @if group.findings.len() > FIRST_FINDINGS && !named.is_empty() {
                ul.affected aria-label="Where these findings are" {
                    @for (owner, count) in named {
                        li { b { (count) } " in " bdi { (Printable(&owner.to_string())) } }
                    }
                    @if !others.is_empty() {
                        li {
                            b { (others.iter().map(|(_, count)| count).sum::<usize>()) }
                            " in " (counted(others.len(), "other"))
                        }
                    }
                }
            }
        }
    }
}

fn finding_count(groups: &[&Group<'_>]) -> usize {
    groups.iter().map(|group| group.findings.len()).sum()
}
