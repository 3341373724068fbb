//! The result of validating a model.

use std::fmt;

use crate::finding::{Finding, Severity};

/// Everything that validation found, in the order of the file.
///
/// It displays as one line for each finding. With the `serde` feature it serialises to the JSON of
/// `expressc validate`, less `file`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Report {
    schema: String,
    instances: usize,
    findings: Vec<Finding>,
}

impl Report {
    pub(crate) fn new(schema: &str, instances: usize, mut findings: Vec<Finding>) -> Self {
        findings.sort_by_key(file_order);
        Self { schema: schema.to_ascii_lowercase(), instances, findings }
    }

    /// Whether there is no error. Warnings are allowed; a rule that could not be evaluated is an error.
    #[must_use]
    pub fn is_valid(&self) -> bool {
        self.errors().next().is_none()
    }

    /// The errors and the warnings.
    #[must_use]
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings that are errors.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Error)
    }

    /// The name of the schema, in lower case.
    #[must_use]
    pub fn schema(&self) -> &str {
        &self.schema
    }

    /// The number of instances that were checked.
    #[must_use]
    pub fn instances(&self) -> usize {
        self.instances
    }

    /// Gives the findings from `first` on the lines of their instances, and their places among the others.
    pub(crate) fn locate(&mut self, first: usize, line_of: impl Fn(u64) -> Option<u32>) {
        for finding in self.findings.iter_mut().skip(first) {
            finding.line = finding.instance.and_then(&line_of);
        }
        self.findings.sort_by_key(file_order);
    }

    /// Adds the violation of a rule that EXPRESS does not state, such as an informal proposition.
    pub fn add_violation(&mut self, rule: &str, instance: Option<u64>, message: impl Into<String>) {
        let kind = if instance.is_some() { crate::FindingKind::Where } else { crate::FindingKind::Global };
        let finding = Finding::new(Severity::Error, kind, message);
        self.findings.push(Finding { instance, rule: Some(rule.to_owned()), ..finding });
    }
}

/// Global rules come last.
fn file_order(finding: &Finding) -> (u32, bool) {
    (finding.line.unwrap_or(u32::MAX), finding.instance.is_none() && finding.rule.is_some())
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))?;
        let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let errors = self.errors().count();
        let (warnings, instances) =
            (counted(self.findings.len() - errors, "warning"), counted(self.instances, "instance"));
        write!(f, "{} and {warnings} in {instances} of {}", counted(errors, "error"), self.schema)
    }
}

impl IntoIterator for Report {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.findings.into_iter()
    }
}

#[cfg(feature = "serde")]
mod json {
    use serde::ser::{Serialize, SerializeStruct, Serializer};

    use super::{Finding, Report};

    impl Serialize for Report {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut report = serializer.serialize_struct("Report", 3)?;
            report.serialize_field("schema", &self.schema)?;
            report.serialize_field("instances", &self.instances)?;
            report.serialize_field("findings", &self.findings)?;
            report.end()
        }
    }

    impl Serialize for Finding {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut finding = serializer.serialize_struct("Finding", 6)?;
            finding.serialize_field("severity", self.severity.as_str())?;
            finding.serialize_field("kind", self.kind.as_str())?;
            finding.serialize_field("instance", &self.instance)?;
            finding.serialize_field("rule", &self.rule)?;
            finding.serialize_field("line", &self.line)?;
            finding.serialize_field("message", &self.message)?;
            finding.end()
        }
    }
}
