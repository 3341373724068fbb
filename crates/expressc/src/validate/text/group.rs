//! Sorts findings into groups that have one cause.

use std::cmp::Reverse;
use std::collections::HashMap;

use expressc_runtime::{Finding, FindingKind, Severity};

/// What the findings of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cause<'f> {
    pub severity: Severity,
    pub kind: FindingKind,
    /// The rule, or else the subject. Findings of syntax and header have neither.
    pub topic: Option<&'f str>,
}

pub struct Group<'f> {
    pub cause: Cause<'f>,
    pub findings: Vec<&'f Finding>,
}

/// Errors first, from the kinds that cause others to those that follow; within a kind, the largest first.
pub fn grouped(findings: &[Finding]) -> Vec<Group<'_>> {
    let mut groups = Vec::new();
    let mut positions = HashMap::new();
    for finding in findings {
        let cause = Cause {
            severity: finding.severity,
            kind: finding.kind,
            topic: finding.rule.as_deref().or(finding.subject()),
        };
        let position = *positions.entry(cause).or_insert(groups.len());
        if position == groups.len() {
            let findings = Vec::new();
            groups.push(Group { cause, findings });
        }
        groups[position].findings.push(finding);
    }
    groups.sort_by_key(|Group { cause, findings }| {
        (cause.severity, cause.kind, Reverse(findings.len()))
    });
    groups
}
