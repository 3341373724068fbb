//! Sorts findings into groups that have one cause, in the order of their importance.

use std::cmp::Reverse;
use std::collections::HashMap;

use expressc_runtime::{Finding, FindingKind, Severity};

use super::known::Known;
use super::triage::{Excuse, Rated};

/// What the findings of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cause<'f> {
    pub severity: Severity,
    pub kind: FindingKind,
    /// The rule, or else the subject. Findings of syntax and header have neither.
    pub topic: Option<&'f str>,
    pub known: Option<Known>,
    pub excuse: Option<Excuse>,
    /// What is wrong with the model, in one plain sentence.
    pub meaning: Option<&'static str>,
}

pub struct Group<'f> {
    pub cause: Cause<'f>,
    /// At least one, in the order of the file.
    pub findings: Vec<&'f Finding>,
}

/// The known findings come last. Otherwise errors come first, from the kinds that cause others to those that follow,
/// and within a kind the largest group leads.
pub fn grouped(findings: &[Rated]) -> Vec<Group<'_>> {
    let mut groups = Vec::new();
    let mut positions = HashMap::new();
    for rated in findings {
        let cause = cause_of(rated);
        let position = *positions.entry(cause).or_insert(groups.len());
        if position == groups.len() {
            let findings = Vec::new();
            groups.push(Group { cause, findings });
        }
        groups[position].findings.push(&rated.finding);
    }
    groups.sort_by_key(|Group { cause, findings }| {
        let class = cause.known.map(|known| known.class);
        (class, cause.severity, cause.kind, Reverse(findings.len()))
    });
    groups
}

fn cause_of(rated: &Rated) -> Cause<'_> {
    let finding = &rated.finding;
    Cause {
        severity: finding.severity,
        kind: finding.kind,
        topic: finding.rule.as_deref().or(finding.subject()),
        known: rated.known,
        excuse: rated.excuse,
        meaning: rated.meaning,
    }
}
