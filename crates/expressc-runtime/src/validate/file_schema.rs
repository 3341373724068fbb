//! Whether the header names the schema that the file is checked against.

use crate::finding::{Finding, FindingKind, Severity};
use crate::population::Population;

/// The name in an entry of `FILE_SCHEMA`, without the object identifier and stray punctuation.
#[must_use]
pub fn schema_name(entry: &str) -> Option<&str> {
    let before_identifier = entry.split('{').next()?;
    before_identifier
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .find(|word| !word.is_empty())
}

impl Population {
    pub(super) fn file_schema_finding(&self) -> Option<Finding> {
        let root = &self.dictionary().root;
        let names: Vec<_> = self
            .store()
            .header()
            .schemas
            .iter()
            .filter_map(|entry| schema_name(entry))
            .collect();
        (!names.is_empty() && !names.iter().any(|name| name.eq_ignore_ascii_case(root))).then(
            || {
                let message = format!(
                    "FILE_SCHEMA names {}, but the file is checked against {root}",
                    names.join(", ")
                );
                Finding::new(Severity::Warning, FindingKind::Header, message)
            },
        )
    }
}
