//! Runs the conditions of the list, which tell a rule's false alarms from its true breaches.
//!
//! An entry `about: glyph` with `condition: it.height > 0.0` becomes one more rule at the end of its edition's text:
//!
//! ```text
//! RULE expressc_condition_7 FOR (glyph);
//! WHERE met : SIZEOF(QUERY(it <* glyph | NVL(it.height > 0.0, FALSE) <> TRUE)) = 0;
//! END_RULE;
//! ```
//!
//! So it is compiled with the schema, can call the schema's functions, and needs no second copy of the file. A rule of
//! that form is run on one instance at a time. Validation skips it, and it is asked only about the findings.

use std::path::Path;

use expressc_load::{LoadError, Texts};
use expressc_runtime::__private::internal::Environment;
use expressc_runtime::Finding;
use expressc_syntax::Decoded;

use super::list::{self, Entry};
use crate::catalogue::Edition;
use crate::validate::record::record_of;

const PREFIX: &str = "expressc_condition_";

/// Gives the loader the text of an edition with its conditions.
pub struct WithConditions {
    declarations: String,
}

impl WithConditions {
    /// `None` if the edition has no condition.
    pub fn of(edition: &Edition) -> Option<Self> {
        let mut declarations = String::new();
        for entry in list::entries() {
            if let Some(condition) = &entry.condition
                && entry.is_for_edition(&edition.id)
            {
                declarations += &rule_text(entry, condition);
            }
        }
        if declarations.is_empty() {
            return None;
        }
        // A condition may call a function of an entry for other editions.
        for entry in list::entries() {
            if function_name(entry).is_some_and(|name| declarations.contains(name)) {
                declarations += &entry.using;
                declarations.push('\n');
            }
        }
        let declarations = declarations.replace("'*.", &format!("'{}.", edition.schema));
        Some(Self { declarations })
    }
}

impl Texts for WithConditions {
    /// The schema's own lines keep their numbers.
    fn read(&self, path: &Path) -> Result<Decoded, LoadError> {
        let mut decoded = expressc_load::read_schema_file(path)?;
        let mut windows = decoded.text.as_bytes().windows("END_SCHEMA".len());
        if let Some(end) = windows.rposition(|word| word.eq_ignore_ascii_case(b"END_SCHEMA")) {
            decoded.text.insert_str(end, &self.declarations);
        }
        Ok(decoded)
    }

    /// An edition is a long form, and imports nothing.
    fn declaring(&self, _schema: &str) -> Vec<&Path> {
        Vec::new()
    }

    fn schema_names(&self) -> Vec<&str> {
        Vec::new()
    }
}

fn rule_text(entry: &Entry, condition: &str) -> String {
    let Entry { number, about, .. } = entry;
    format!(
        "RULE {PREFIX}{number} FOR ({about});\n\
         WHERE met : SIZEOF(QUERY(it <* {about} | NVL({condition}, FALSE) <> TRUE)) = 0;\n\
         END_RULE;\n"
    )
}

/// The word after `FUNCTION`.
fn function_name(entry: &Entry) -> Option<&str> {
    entry.using.split_whitespace().nth(1)
}

/// Whether a rule is one of ours, and not the schema's.
pub fn is_condition(rule: &str) -> bool {
    rule.starts_with(PREFIX)
}

/// For each finding, whether it meets the entry's condition. One that cannot be evaluated is not met.
pub fn are_met(entry: &Entry, findings: &[&Finding], environment: &Environment) -> Vec<bool> {
    if entry.condition.is_none() {
        return vec![true; findings.len()];
    }
    let condition = format!("{PREFIX}{}.met", entry.number);
    let store = environment.store();

    // All at once, so that they share what functions have remembered.
    let of_instances = findings.iter().filter(|finding| finding.instance.is_some());
    let records: Vec<u32> = of_instances
        .filter_map(|finding| record_of(store, finding))
        .collect();
    let mut sound = environment.ask(&condition, &records).passed;
    sound.sort_unstable();

    let is_met = |finding: &&Finding| match (finding.instance, &finding.rule) {
        (None, Some(rule)) => is_met_by_file(&condition, rule, environment),
        _ => record_of(store, finding).is_some_and(|record| sound.binary_search(&record).is_ok()),
    };
    findings.iter().map(is_met).collect()
}

/// A global rule has one finding for the whole file, and one true breach in it must show.
fn is_met_by_file(condition: &str, rule: &str, environment: &Environment) -> bool {
    let all: Vec<u32> = (0..environment.store().len()).collect();
    let blamed = environment.ask(rule, &all).failed;
    if !blamed.is_empty() {
        return environment.ask(condition, &blamed).passed == blamed;
    }
    let answers = environment.ask(condition, &all);
    answers.failed.is_empty() && !answers.passed.is_empty()
}
