//! Which schema governs which records, by the header's FILE_SCHEMA and by each DATA section (ISO 10303-21, 11.1).
//!
//! ```text
//! FILE_SCHEMA(('SHOP','BANK'));
//! DATA('a',('SHOP')); #1=PART(…); ENDSEC;
//! DATA('b',('BANK')); #2=ACCOUNT(…); ENDSEC;
//! ```
//!
//! The file is checked once for each schema. That of `SHOP` checks `#1`, and its UNIQUE and global rules range over `#1`
//! alone. CAD systems also name two schemas for one section that names none. There each schema governs the records
//! whose entities it has, and the first takes those that none has.

use crate::express::Environment;
use crate::finding::{Finding, FindingKind, Severity};
use crate::store::Store;

/// The name in an entry of `FILE_SCHEMA`, without the object identifier and stray punctuation.
#[must_use]
pub fn schema_name(entry: &str) -> Option<&str> {
    let before_identifier = entry.split('{').next()?;
    before_identifier
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .find(|word| !word.is_empty())
}

pub(super) struct Governance<'p> {
    store: &'p Store,
    /// The same file under each schema that is at hand.
    environments: &'p [Environment],
    /// See [`Options::other_names`](super::Options::other_names).
    other_names: &'p [(&'p str, &'p str)],
    /// The names in FILE_SCHEMA.
    named: Vec<&'p str>,
    /// Those of them that are not at hand. If none is, the user has chosen another schema, which stands in for all.
    missing: Vec<&'p str>,
}

/// Who governs the records of a DATA section.
enum Governor<'p> {
    /// The schema of the environment at this position.
    One(usize),
    /// The section names no schema.
    Any,
    Missing(&'p str),
}

impl<'p> Governance<'p> {
    pub fn new(environments: &'p [Environment], other_names: &'p [(&'p str, &'p str)]) -> Self {
        let store = environments[0].store();
        let entries = store.header().schemas.iter();
        let named: Vec<&str> = entries.filter_map(|entry| schema_name(entry)).collect();
        let mut missing = named.clone();
        missing.retain(|name| position_of(environments, other_names, name).is_none());
        if missing.len() == named.len() {
            missing.clear();
        }
        Self {
            store,
            environments,
            other_names,
            named,
            missing,
        }
    }

    pub fn missing_schemas(&self) -> &[&'p str] {
        &self.missing
    }

    fn governor(&self, section_schema: Option<&str>) -> Governor<'p> {
        let Some(name) = section_schema.and_then(schema_name) else {
            return Governor::Any;
        };
        if let Some(position) = position_of(self.environments, self.other_names, name) {
            return Governor::One(position);
        }
        let mut missing = self.missing.iter();
        match missing.find(|missing| missing.eq_ignore_ascii_case(name)) {
            Some(missing) => Governor::Missing(missing),
            None => Governor::Any,
        }
    }

    /// Whether the schema at `position` governs each record, or `None` if it governs all.
    pub fn records_of(&self, position: usize) -> Option<Vec<bool>> {
        if self.environments.len() == 1 && self.missing.is_empty() {
            return None;
        }
        let mut governed = vec![true; self.store.len() as usize];
        for section in self.store.data_sections() {
            let governor = self.governor(section.schema);
            for record in section.records {
                governed[record as usize] = match governor {
                    Governor::One(own) => own == position,
                    Governor::Any => self.takes(position, record),
                    Governor::Missing(_) => false,
                };
            }
        }
        governed.contains(&false).then_some(governed)
    }

    /// For a record in a section that names no schema.
    fn takes(&self, position: usize, record: u32) -> bool {
        let knows = |environment: &Environment| !environment.layout(record).has_unknown_parts;
        knows(&self.environments[position])
            || (position == 0 && !self.environments.iter().any(knows))
    }

    /// Says where the schemas at hand are not those that the file names.
    pub fn findings(&self) -> Vec<Finding> {
        let mut findings = Vec::from_iter(self.header_finding());
        for section in self.store.data_sections() {
            if let Governor::Missing(schema) = self.governor(section.schema)
                && !section.records.is_empty()
            {
                let name = section.name.unwrap_or_default();
                findings.push(self.unchecked_section(name, section.records.start, schema));
            }
        }
        findings
    }

    fn header_finding(&self) -> Option<Finding> {
        let is_at_hand =
            |name: &&str| position_of(self.environments, self.other_names, name).is_some();
        let message = if self.named.iter().all(is_at_hand) {
            return None;
        } else if self.missing.is_empty() {
            format!(
                "FILE_SCHEMA names {}, but the file is checked against {}",
                self.named.join(", "),
                self.environments[0].dictionary().root
            )
        } else {
            format!(
                "FILE_SCHEMA also names {}, which is not at hand, so the file is not checked against that",
                self.missing.join(", ")
            )
        };
        let finding = Finding::new(Severity::Warning, FindingKind::Header, message);
        Some(finding)
    }

    fn unchecked_section(&self, name: &str, first_record: u32, schema: &str) -> Finding {
        let fact = format!("its instances belong to {schema}, which is not at hand");
        // An open schema expects a file to hold more than it knows.
        let mut finding = if self.environments[0].dictionary().open {
            Finding::new(Severity::Warning, FindingKind::Entity, fact)
        } else {
            Finding::new(Severity::Error, FindingKind::Unevaluated, fact)
        };
        finding.line = self.store.line(first_record);
        finding.about(format!("the DATA section '{name}'"))
    }
}

fn position_of(
    environments: &[Environment],
    other_names: &[(&str, &str)],
    name: &str,
) -> Option<usize> {
    let position = |schema: &str| {
        let mut roots = environments.iter().map(|one| &one.dictionary().root);
        roots.position(|root| root.eq_ignore_ascii_case(schema))
    };
    position(name).or_else(|| {
        let mut pairs = other_names.iter();
        let (_, declared) = pairs.find(|(other, _)| other.eq_ignore_ascii_case(name))?;
        position(declared)
    })
}
