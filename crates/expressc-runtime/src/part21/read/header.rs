//! Checks the header entities against the header schema, and takes their fields.

use super::oddity::Site;
use super::statement::starts_with_word;
use crate::finding::{FindingKind, Severity};
use crate::part21::header::{AsRead, Header, Required};
use crate::part21::store::{Cell, Parameter, Store, Symbol};
use crate::part21::write::{header_entity_text, render_cell};

#[derive(Debug)]
pub enum Entity {
    /// Its keyword, and the list of its parameters.
    Parsed(Symbol, Cell),
    Unparsed(Vec<u8>),
}

/// The standard's further header entities, with their parameter counts.
const OPTIONAL: [(&str, usize); 4] = [
    ("FILE_POPULATION", 3),
    ("SECTION_LANGUAGE", 2),
    ("SECTION_CONTEXT", 2),
    ("SCHEMA_POPULATION", 1),
];

/// Beyond this many faults, the rest are only counted.
const MAX_FINDINGS: usize = 20;

pub fn interpret(store: &mut Store, entities: Vec<(Site, Entity)>, severity: Severity) {
    let start = entities.first().map(|(site, _)| *site).unwrap_or_default();
    let mut check = Check {
        store,
        site: start,
        keyword: "",
        faults: Vec::new(),
    };
    let (mut header, mut texts, mut seen) = (Header::default(), Vec::new(), Vec::new());
    for (site, entity) in entities {
        let text = match &entity {
            Entity::Parsed(keyword, list) => header_entity_text(store, *keyword, *list),
            Entity::Unparsed(text) => text.clone(),
        };
        check.site = site;
        let mut required = Required::ALL
            .into_iter()
            .find(|required| starts_with_word(&text, required.keyword()));
        if let Some(repeated) = required.take_if(|required| seen.contains(required)) {
            check.fault(format!(
                "{} is given twice; the first counts",
                repeated.keyword()
            ));
        } else if let Entity::Parsed(keyword, list) = entity {
            check.keyword = store.symbol_text(keyword);
            let parameters = if let Parameter::List(list) = store.view(list) {
                store.list(list)
            } else {
                &[]
            };
            match required {
                Some(required) => check.required(required, parameters, &mut header),
                None => check.further(parameters),
            }
        }
        if let Some(required) = required {
            if seen.last().is_some_and(|&before| before > required) || texts.len() > seen.len() {
                check.fault(
                    "a header starts with FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, in that order".to_owned(),
                );
            }
            seen.push(required);
        }
        texts.push((required, text));
    }
    let missing = Required::ALL
        .into_iter()
        .filter(|required| !seen.contains(required));
    let mut faults: Vec<_> = missing
        .map(|required| (start, format!("{} is missing", required.keyword())))
        .collect();
    faults.append(&mut check.faults);
    if faults.len() > MAX_FINDINGS + 1 {
        faults[MAX_FINDINGS].1 =
            format!("the header has {} more faults", faults.len() - MAX_FINDINGS);
        faults.truncate(MAX_FINDINGS + 1);
    }
    store.findings.extend(
        faults
            .into_iter()
            .map(|(site, message)| site.finding(severity, FindingKind::Header, message)),
    );
    header.as_read = Some(Box::new(AsRead {
        fields: header.clone(),
        entities: texts,
    }));
    *store.header_mut() = header;
}

struct Check<'a> {
    store: &'a Store,
    site: Site,
    keyword: &'a str,
    faults: Vec<(Site, String)>,
}

impl Check<'_> {
    fn required(&mut self, entity: Required, parameters: &[Cell], header: &mut Header) {
        self.count(parameters, header.fields(entity).len());
        let at = |position: usize| parameters.get(position).copied();
        match entity {
            Required::Description => {
                header.description = self.list("description", at(0));
                header.implementation_level = self.text("implementation_level", at(1));
            }
            Required::Name => {
                header.name = self.text("name", at(0));
                header.time_stamp = self.text("time_stamp", at(1));
                header.author = self.list("author", at(2));
                header.organization = self.list("organization", at(3));
                header.preprocessor_version = self.text("preprocessor_version", at(4));
                header.originating_system = self.text("originating_system", at(5));
                header.authorization = self.text("authorization", at(6));
            }
            Required::Schema => {
                header.schemas = self.list("schema_identifiers", at(0));
                let mut sorted: Vec<_> = header.schemas.iter().collect();
                sorted.sort_unstable();
                if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
                    self.fault(format!("FILE_SCHEMA names '{}' twice", pair[0]));
                }
            }
        }
    }

    fn further(&mut self, parameters: &[Cell]) {
        if let Some((_, count)) = OPTIONAL
            .into_iter()
            .find(|(keyword, _)| *keyword == self.keyword)
        {
            self.count(parameters, count);
        } else if !self.keyword.starts_with('!') {
            self.fault(format!(
                "{} is no header entity; a user-defined one starts with `!`",
                self.keyword
            ));
        }
    }

    fn count(&mut self, parameters: &[Cell], wanted: usize) {
        if parameters.len() != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            self.fault(format!(
                "{} takes {wanted} parameter{plural}, but has {}",
                self.keyword,
                parameters.len()
            ));
        }
    }

    fn text(&mut self, field: &str, cell: Option<Cell>) -> String {
        let Some(cell) = cell else {
            return String::new();
        };
        self.string(cell).unwrap_or_else(|| {
            self.mismatch(field, "a string", cell);
            String::new()
        })
    }

    fn list(&mut self, field: &str, cell: Option<Cell>) -> Vec<String> {
        let Some(cell) = cell else { return Vec::new() };
        let (elements, is_list) = match self.store.view(cell) {
            Parameter::List(list) => (self.store.list(list), true),
            _ => (std::slice::from_ref(&cell), false),
        };
        let texts: Vec<String> = elements
            .iter()
            .filter_map(|&element| self.string(element))
            .collect();
        if !is_list || texts.is_empty() || texts.len() < elements.len() {
            self.mismatch(field, "a list of one or more strings", cell);
        }
        texts
    }

    fn string(&self, cell: Cell) -> Option<String> {
        match self.store.view(cell) {
            Parameter::String(text) => Some(self.store.text(text).to_owned()),
            _ => None,
        }
    }

    fn mismatch(&mut self, field: &str, wanted: &str, found: Cell) {
        self.fault(format!(
            "{}.{field} must be {wanted}, but is {}",
            self.keyword,
            render_cell(self.store, found)
        ));
    }

    fn fault(&mut self, message: String) {
        self.faults.push((self.site, message));
    }
}
