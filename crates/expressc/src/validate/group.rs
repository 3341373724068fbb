//! Sorts findings into groups that have one cause.

use std::cmp::Reverse;
use std::collections::HashMap;

use expressc_runtime::{Finding, FindingKind, Severity};

pub struct Group<'f> {
    pub severity: Severity,
    pub kind: FindingKind,
    /// The rule, the attribute or the fault that the findings share. Those of syntax and header have none.
    pub topic: &'f str,
    pub findings: Vec<&'f Finding>,
}

impl Group<'_> {
    /// What a finding says beyond the topic.
    pub fn detail<'f>(&self, finding: &'f Finding) -> &'f str {
        let rest = finding
            .message
            .strip_prefix(self.topic)
            .filter(|_| finding.rule.is_none());
        rest.map_or(&finding.message, |rest| rest.trim_start_matches([':', ' ']))
    }
}

/// Errors first, from the kinds that cause others to those that follow; within a kind, the largest first.
pub fn grouped(findings: &[Finding]) -> Vec<Group<'_>> {
    let (mut groups, mut positions) = (Vec::new(), HashMap::new());
    for finding in findings {
        let (severity, kind, topic) = (finding.severity, finding.kind, topic(finding));
        let position = *positions.entry((severity, kind, topic)).or_insert_with(|| {
            groups.push(Group {
                severity,
                kind,
                topic,
                findings: Vec::new(),
            });
            groups.len() - 1
        });
        groups[position].findings.push(finding);
    }
    groups.sort_by_key(|group| (group.severity, group.kind, Reverse(group.findings.len())));
    groups
}

fn topic(finding: &Finding) -> &str {
    match (&finding.rule, finding.kind) {
        (Some(rule), _) => rule,
        (None, FindingKind::Syntax | FindingKind::Header) => "",
        (None, FindingKind::Entity) => &finding.message,
        // It starts with the attribute, or with the keyword if the number of values is wrong.
        (None, _) => finding.message.split([':', ' ']).next().unwrap_or_default(),
    }
}
