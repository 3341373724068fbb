//! What is known of the rules of the published schemas: which are faulty, which are paperwork, and what the others mean.
//!
//! All of it is data, in `data/known-rules.txt`. It labels findings, and never adds or removes one.

mod list;

use std::sync::Arc;

use expressc_runtime::{Finding, FindingKind};

use super::schemas::Schema;
use super::triage::Rated;
use list::Entry;

/// Why a finding need not worry the file's owner.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Known {
    pub class: Class,
    /// Whole sentences.
    pub reason: &'static str,
}

/// In the order of their importance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    /// The file omits a formality that has no bearing on shape, structure, units or values.
    Paperwork,
    /// The published rule is wrong here.
    Faulty,
}

impl Class {
    /// Its name in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Paperwork => "paperwork",
            Self::Faulty => "faulty",
        }
    }
}

/// Gives each finding what the list has for it.
pub fn label(findings: &mut [Rated], schemas: &[Arc<Schema>]) {
    for rated in findings {
        let Some(entry) = entry_for(&rated.finding, schemas) else {
            continue;
        };
        match entry.class {
            Some(class) => {
                let reason = &entry.text;
                rated.known = Some(Known { class, reason });
            }
            None => rated.meaning = Some(&entry.text),
        }
    }
}

fn entry_for(finding: &Finding, schemas: &[Arc<Schema>]) -> Option<&'static Entry> {
    if finding.kind == FindingKind::Unevaluated {
        return None;
    }
    let rule = finding.rule.as_deref()?;
    let mut editions = schemas.iter().filter_map(|schema| schema.edition);
    editions.find_map(|edition| list::entries(&edition.id, rule).next())
}
