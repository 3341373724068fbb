//! What came of checking one file.

use std::sync::Arc;

use expressc_eval::Rule;
use expressc_resolve::ir::Library;
use expressc_runtime::__private::internal::{Environment, Store};

use super::schemas::{Reason, Schema};
use super::skips::Skipped;
use super::timings::Times;
use super::triage::Rated;
use crate::outcome::Outcome;

pub struct Verdict {
    /// The file's path, as the user gave it.
    pub name: String,
    pub status: Status,
    /// In the order of the file.
    pub findings: Vec<Rated>,
    /// `--baseline` was given, but has no file of this name.
    pub is_missing_from_baseline: bool,
    pub times: Times,
}

pub enum Status {
    Checked(Checked),
    /// It is no exchange file, so it needs no schema.
    Foreign(Box<Store>),
    /// It could not be read, or its schema could not be had.
    Unchecked {
        store: Box<Store>,
        cause: String,
    },
}

pub struct Checked {
    /// At least one.
    pub schemas: Vec<Arc<Schema>>,
    pub reason: Reason,
    /// The file under each of them.
    pub environments: Vec<Environment>,
    pub skipped: Skipped,
}

impl Checked {
    /// Which edition was used and why, for people. `None` for a schema that has no published editions.
    pub fn edition_note(&self) -> Option<String> {
        if !self.reason.concerns_edition {
            return None;
        }
        let schema = &self.schemas[0];
        let used = match (schema.edition, &schema.file) {
            (Some(edition), _) => edition.title.clone(),
            (None, Some(file)) => file.display().to_string(),
            (None, None) => format!("the bundled {}", schema.name),
        };
        Some(format!("The schema is {used}. {}", self.reason.text))
    }
}

impl Verdict {
    pub fn checked(&self) -> Option<&Checked> {
        match &self.status {
            Status::Checked(checked) => Some(checked),
            _ => None,
        }
    }

    pub fn store(&self) -> &Store {
        match &self.status {
            Status::Checked(checked) => checked.environments[0].store(),
            Status::Foreign(store) | Status::Unchecked { store, .. } => store,
        }
    }

    /// The rule that a finding names, with the library that holds its text.
    pub fn rule(&self, name: &str) -> Option<(&Rule, &Library)> {
        let mut schemas = self.checked()?.schemas.iter();
        schemas.find_map(|schema| Some((schema.rules().get(name)?, schema.validator.library())))
    }

    /// Why the file could not be checked.
    pub fn cause(&self) -> Option<&str> {
        match &self.status {
            Status::Unchecked { cause, .. } => Some(cause),
            _ => None,
        }
    }

    pub fn outcome(&self) -> Outcome {
        if self.cause().is_some() {
            return Outcome::Incomplete;
        }
        let outcomes = self.findings.iter().map(Rated::outcome);
        outcomes.max().unwrap_or(Outcome::Sound)
    }
}
