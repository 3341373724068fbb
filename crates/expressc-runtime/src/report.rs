//! The result of validating a model.

use std::fmt;

use crate::finding::{Finding, FindingKind, Severity};

/// An open schema may know little of a file, and a warning for each of the rest would bury the errors.
const UNKNOWN_ENTITIES_SHOWN: usize = 3;

/// Everything that validation found, in the order of the file.
///
/// It displays as one line for each finding, but only counts the warnings of unknown entities after the first few. With
/// the `serde` feature it serialises to the JSON of `expressc validate`, less `file`.
///
/// ```
/// use expressc_runtime::FindingKind;
/// # use iso10303::mim::{Model, SiPrefix, SiUnit, SiUnitName, TimeUnit};
///
/// let mut model = Model::new();
/// let millimetre = model.add(SiUnit { prefix: Some(SiPrefix::Milli), name: SiUnitName::Metre });
/// model.add_part(millimetre, TimeUnit { dimensions: expressc_runtime::Derivable::Derived })?;
///
/// let report = model.validate();
/// assert!(!report.is_valid());
/// for finding in &report {
///     assert_eq!((finding.kind, finding.instance), (FindingKind::Where, Some(1)));
///     assert_eq!(finding.rule.as_deref(), Some("time_unit.wr1"));
/// }
/// # Ok::<(), expressc_runtime::Error>(())
/// ```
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
        Self {
            schema: schema.to_ascii_lowercase(),
            instances,
            findings,
        }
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
        self.findings
            .iter()
            .filter(|finding| finding.severity == Severity::Error)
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

    pub(crate) fn findings_mut(&mut self) -> &mut [Finding] {
        &mut self.findings
    }

    pub(crate) fn retain(&mut self, is_wanted: impl Fn(&Finding) -> bool) {
        self.findings.retain(is_wanted);
    }

    pub(crate) fn extend(&mut self, findings: Vec<Finding>) {
        self.findings.extend(findings);
    }

    /// Adds the violation of a rule that EXPRESS does not state, such as an informal proposition.
    ///
    /// It is an error of the kind `Where` if it has an instance, and `Global` if not.
    pub fn add_violation(&mut self, rule: &str, instance: Option<u64>, message: impl Into<String>) {
        let kind = if instance.is_some() {
            FindingKind::Where
        } else {
            FindingKind::Global
        };
        let finding = Finding::new(Severity::Error, kind, message);
        self.findings.push(Finding {
            instance,
            rule: Some(rule.to_owned()),
            ..finding
        });
    }
}

/// By line. Of the findings that have none, those of global rules come last.
fn file_order(finding: &Finding) -> (u32, bool) {
    let is_global = finding.instance.is_none() && finding.rule.is_some();
    (finding.line.unwrap_or(u32::MAX), is_global)
}

fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut unknown_entities = 0;
        for finding in &self.findings {
            if finding.severity == Severity::Warning && finding.kind == FindingKind::Entity {
                unknown_entities += 1;
                if unknown_entities > UNKNOWN_ENTITIES_SHOWN {
                    continue;
                }
            }
            writeln!(f, "{finding}")?;
        }
        if unknown_entities > UNKNOWN_ENTITIES_SHOWN {
            let hidden = unknown_entities - UNKNOWN_ENTITIES_SHOWN;
            writeln!(f, "warning[entity]: {hidden} more about unknown entities")?;
        }

        let errors = self.errors().count();
        let warnings = self.findings.len() - errors;
        write!(
            f,
            "{} and {} in {} of {}",
            counted(errors, "error"),
            counted(warnings, "warning"),
            counted(self.instances, "instance"),
            self.schema
        )
    }
}

impl IntoIterator for Report {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.findings.into_iter()
    }
}

impl<'r> IntoIterator for &'r Report {
    type Item = &'r Finding;
    type IntoIter = std::slice::Iter<'r, Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.findings.iter()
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
            let mut finding = serializer.serialize_struct("Finding", 7)?;
            finding.serialize_field("severity", self.severity.as_str())?;
            finding.serialize_field("kind", self.kind.as_str())?;
            finding.serialize_field("instance", &self.instance)?;
            finding.serialize_field("rule", &self.rule)?;
            finding.serialize_field("attribute", &self.attribute)?;
            finding.serialize_field("line", &self.line)?;
            finding.serialize_field("message", &self.message)?;
            finding.end()
        }
    }
}
