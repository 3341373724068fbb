//! What is known of the rules of the published schemas: which are faulty, which are paperwork, and what the others mean.
//!
//! All of it is data, in `data/known-rules.txt`. It labels findings, and never adds or removes one.

mod condition;
mod list;
#[cfg(test)]
mod manual;

use std::collections::HashMap;
use std::sync::Arc;

use expressc_runtime::__private::internal::{Environment, Store};
use expressc_runtime::{Finding, FindingKind};

use super::record::record_of;
use super::schemas::Schema;
use super::triage::Rated;
use crate::catalogue::Edition;
pub use condition::{WithConditions, is_condition};
use list::{Entry, Label};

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

/// Gives each finding what the list has for it. Each schema comes with the file under it.
pub fn label(findings: &mut [Rated], schemas: &[Arc<Schema>], environments: &[Environment]) {
    for (schema, environment) in std::iter::zip(schemas, environments) {
        if let Some(edition) = schema.edition {
            label_for(edition, findings, environment);
        }
    }
}

fn label_for(edition: &Edition, findings: &mut [Rated], environment: &Environment) {
    for ((name, kind), mut positions) in unlabelled(findings, environment.store()) {
        for entry in list::entries() {
            if !entry.is_for(&name, kind) || !entry.is_for_edition(&edition.id) {
                continue;
            }
            let candidates: Vec<&Finding> =
                positions.iter().map(|&at| &findings[at].finding).collect();
            let are_met = condition::are_met(entry, &candidates, environment);

            let mut left_over = Vec::new();
            for (position, is_met) in std::iter::zip(positions, are_met) {
                if is_met {
                    apply(entry, &mut findings[position]);
                } else {
                    left_over.push(position);
                }
            }
            positions = left_over;
        }
    }
}

/// The positions of the findings that have no entry yet, by what the list would call them.
fn unlabelled(findings: &[Rated], store: &Store) -> HashMap<(String, FindingKind), Vec<usize>> {
    let mut positions: HashMap<_, Vec<usize>> = HashMap::new();
    for (position, rated) in findings.iter().enumerate() {
        if rated.known.is_none()
            && rated.meaning.is_none()
            && let Some(name) = name_in_list(&rated.finding, store)
        {
            let key = (name.to_ascii_lowercase(), rated.finding.kind);
            positions.entry(key).or_default().push(position);
        }
    }
    positions
}

fn name_in_list<'f>(finding: &'f Finding, store: &'f Store) -> Option<&'f str> {
    match finding.kind {
        FindingKind::Attribute => finding.attribute.as_deref(),
        FindingKind::Entity => simple_keyword(store, record_of(store, finding)?),
        _ => finding.rule.as_deref(),
    }
}

fn simple_keyword(store: &Store, record: u32) -> Option<&str> {
    match store.forms()[store.form_of(record).0 as usize].parts() {
        [only] => Some(store.symbol_text(only.keyword)),
        _ => None,
    }
}

fn apply(entry: &'static Entry, rated: &mut Rated) {
    let text = entry.text.as_str();
    match entry.label {
        Label::Known(class) => {
            rated.known = Some(Known {
                class,
                reason: text,
            })
        }
        Label::Real | Label::Note => rated.meaning = Some(text),
    }
}
