//! Checks the header entities against the header schema, and takes their fields.

use super::sections::LEVELS;
use crate::finding::FindingKind;
use crate::part21::header::{AsRead, EntityText, Header, Required};
use crate::part21::read::parse::{HeaderEntity, starts_with_word};
use crate::part21::read::site::Site;
use crate::part21::store::{Cell, Store};
use crate::part21::write::{header_entity_text, render_cell};

/// Beyond this many faults, the rest are only counted.
const MAX_FINDINGS: usize = 20;

pub fn interpret(store: &mut Store, entities: &[(Site, HeaderEntity)]) {
    let start = entities.first().map(|(site, _)| *site).unwrap_or_default();
    let mut reader = HeaderReader {
        store,
        header: Header::default(),
        texts: Vec::new(),
        seen: Vec::new(),
        faults: Vec::new(),
        site: start,
        keyword: "",
    };
    for (site, entity) in entities {
        reader.site = *site;
        reader.read_entity(entity);
    }
    let HeaderReader {
        mut header,
        texts,
        seen,
        faults: entity_faults,
        ..
    } = reader;

    let mut faults = Vec::new();
    for required in Required::ALL {
        if !seen.contains(&required) {
            faults.push((start, format!("{} is missing", required.keyword())));
        }
    }
    faults.extend(entity_faults);
    report(store, faults);

    header.as_read = Some(Box::new(AsRead {
        fields: header.clone(),
        entities: texts,
    }));
    *store.header_mut() = header;
}

fn report(store: &mut Store, mut faults: Vec<(Site, String)>) {
    if faults.len() > MAX_FINDINGS + 1 {
        let rest = faults.split_off(MAX_FINDINGS);
        let (site, _) = rest[0];
        faults.push((site, format!("the header has {} more faults", rest.len())));
    }
    let severity = store.origin.tolerated();
    for (site, message) in faults {
        store
            .findings
            .push(site.finding(severity, FindingKind::Header, message));
    }
}

/// How many parameters the standard's further header entities have.
fn optional_entity_parameters(keyword: &str) -> Option<usize> {
    match keyword {
        "FILE_POPULATION" => Some(3),
        "SECTION_LANGUAGE" | "SECTION_CONTEXT" => Some(2),
        "SCHEMA_POPULATION" => Some(1),
        _ => None,
    }
}

struct HeaderReader<'a> {
    store: &'a Store,
    header: Header,
    texts: Vec<EntityText>,
    /// The required entities so far, in the order of the file.
    seen: Vec<Required>,
    faults: Vec<(Site, String)>,
    /// That of the current entity.
    site: Site,
    /// That of the current entity.
    keyword: &'a str,
}

impl HeaderReader<'_> {
    fn read_entity(&mut self, entity: &HeaderEntity) {
        let store = self.store;
        let mut parameters = None;
        let text = match *entity {
            HeaderEntity::Parsed {
                keyword,
                parameters: list,
            } => {
                let cells = store.as_list(list).unwrap_or_default();
                parameters = Some(cells);
                self.keyword = store.symbol_text(keyword);
                header_entity_text(store, keyword, cells)
            }
            HeaderEntity::Unparsed(ref text) => text.clone(),
        };
        let required = self.read_parameters(&text, parameters);
        self.texts.push(EntityText {
            text,
            required,
            is_parsed: parameters.is_some(),
        });
    }

    /// Returns the required entity that `text` stands for. `parameters` is `None` if it could not be parsed.
    fn read_parameters(&mut self, text: &[u8], parameters: Option<&[Cell]>) -> Option<Required> {
        let is_named = |required: &Required| starts_with_word(text, required.keyword());
        let Some(entity) = Required::ALL.into_iter().find(is_named) else {
            if let Some(parameters) = parameters {
                self.check_further(parameters);
            }
            return None;
        };
        if self.seen.contains(&entity) {
            let keyword = entity.keyword();
            self.fault(format!("{keyword} is given twice; the first counts"));
            return None;
        }
        if let Some(parameters) = parameters {
            self.read_required(entity, parameters);
        }
        self.check_order(entity);
        Some(entity)
    }

    fn check_order(&mut self, entity: Required) {
        let follows_a_later_one = self.seen.last().is_some_and(|&before| before > entity);
        let follows_a_further_one = self.texts.len() > self.seen.len();
        if follows_a_later_one || follows_a_further_one {
            self.fault(
                "a header starts with FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, in that order"
                    .to_owned(),
            );
        }
        self.seen.push(entity);
    }

    fn read_required(&mut self, entity: Required, parameters: &[Cell]) {
        self.check_count(parameters, self.header.fields(entity).len());
        let at = |position: usize| parameters.get(position).copied();
        match entity {
            Required::Description => {
                self.header.description = self.list("description", at(0));
                self.header.implementation_level = self.text("implementation_level", at(1));
                self.check_level(at(1));
            }
            Required::Name => {
                self.header.name = self.text("name", at(0));
                self.header.time_stamp = self.text("time_stamp", at(1));
                self.header.author = self.list("author", at(2));
                self.header.organization = self.list("organization", at(3));
                self.header.preprocessor_version = self.text("preprocessor_version", at(4));
                self.header.originating_system = self.text("originating_system", at(5));
                self.header.authorization = self.text("authorization", at(6));
            }
            Required::Schema => {
                self.header.schemas = self.list("schema_identifiers", at(0));
                self.check_schemas_differ();
            }
        }
    }

    fn check_level(&mut self, cell: Option<Cell>) {
        let Some(cell) = cell else { return };
        let Some(level) = self.store.as_string(cell) else {
            return;
        };
        if !LEVELS.contains(&level) {
            let wanted = format!("one of '{}'", LEVELS.join("', '"));
            self.mismatch("implementation_level", &wanted, cell);
        }
    }

    fn check_schemas_differ(&mut self) {
        let mut sorted = self.header.schemas.clone();
        sorted.sort_unstable();
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            self.fault(format!("FILE_SCHEMA names '{}' twice", pair[0]));
        }
    }

    fn check_further(&mut self, parameters: &[Cell]) {
        let keyword = self.keyword;
        if let Some(count) = optional_entity_parameters(keyword) {
            self.check_count(parameters, count);
        } else if !keyword.starts_with('!') {
            self.fault(format!(
                "{keyword} is no header entity; a user-defined one starts with `!`"
            ));
        }
    }

    fn check_count(&mut self, parameters: &[Cell], wanted: usize) {
        let given = parameters.len();
        if given == wanted {
            return;
        }
        let noun = if wanted == 1 {
            "parameter"
        } else {
            "parameters"
        };
        self.fault(format!(
            "{} takes {wanted} {noun}, but has {given}",
            self.keyword
        ));
    }

    /// A missing parameter has been reported with the count.
    fn text(&mut self, field: &str, cell: Option<Cell>) -> String {
        let Some(cell) = cell else {
            return String::new();
        };
        let Some(text) = self.store.as_string(cell) else {
            self.mismatch(field, "a string", cell);
            return String::new();
        };
        text.to_owned()
    }

    /// Takes the strings that are legible, and a lone string as a list of one.
    fn list(&mut self, field: &str, cell: Option<Cell>) -> Vec<String> {
        let Some(cell) = cell else { return Vec::new() };
        let list = self.store.as_list(cell);
        let elements = list.unwrap_or(std::slice::from_ref(&cell));
        let strings = elements
            .iter()
            .filter_map(|&element| self.store.as_string(element));
        let texts: Vec<String> = strings.map(str::to_owned).collect();
        if list.is_none() || texts.is_empty() || texts.len() < elements.len() {
            self.mismatch(field, "a list of one or more strings", cell);
        }
        texts
    }

    fn mismatch(&mut self, field: &str, wanted: &str, found: Cell) {
        let found = render_cell(self.store, found);
        self.fault(format!(
            "{}.{field} must be {wanted}, but is {found}",
            self.keyword
        ));
    }

    fn fault(&mut self, message: String) {
        self.faults.push((self.site, message));
    }
}
