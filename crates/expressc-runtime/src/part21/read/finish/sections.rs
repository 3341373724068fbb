//! Takes the names and schemas of the DATA sections, and checks the sections against the implementation level.
//!
//! | level | allows (ISO 10303-21:2016, 8.2.2) |
//! |---|---|
//! | `2;1`, `2;2` | one DATA section, without parameters |
//! | `3;1`, `3;2` | several, each with a name and a schema |
//! | `4;1` | also ANCHOR and SIGNATURE sections |
//! | `4;2` | also a REFERENCE section |
//! | `4;3` | also constants and the names of values |

use std::collections::HashSet;

use crate::part21::read::outline::Outline;
use crate::part21::read::site::Site;
use crate::part21::store::{Cell, SectionStart, Store};

pub const LEVELS: [&str; 7] = ["2;1", "2;2", "3;1", "3;2", "4;1", "4;2", "4;3"];

const EXAMPLE: &str = "`DATA('name',('SCHEMA'));`";

pub fn interpret(store: &mut Store, outline: &Outline) {
    for (site, keyword) in &outline.edition_3_sections {
        let level = match *keyword {
            "REFERENCE" => "4;2",
            _ => "4;1",
        };
        require_level(store, *site, &format!("the {keyword} section"), level);
    }
    interpret_data_sections(store, outline);

    let mut openings = outline.data_sections.iter();
    if let Some((site, _)) = openings.find(|(_, opening)| opening.parameters.is_some()) {
        require_level(store, *site, "a DATA section with parameters", "3;1");
    }
}

fn interpret_data_sections(store: &mut Store, outline: &Outline) {
    let schemas = store.header().schemas.iter();
    let declared: HashSet<String> = schemas.map(|entry| bare_name(entry)).collect();
    let mut names = HashSet::new();
    let has_several = outline.data_sections.len() > 1;
    for (site, opening) in &outline.data_sections {
        let mut section = SectionStart {
            first_record: opening.first_record,
            ..SectionStart::default()
        };
        let fault = match opening.parameters {
            Some(list) => take_parameters(store, list, &mut section, &declared, &mut names),
            None if has_several => Some(format!(
                "each of several DATA sections needs a name and a schema, as in {EXAMPLE}"
            )),
            None => None,
        };
        if let Some(message) = fault {
            store.findings.push(site.departure(store, message));
        }
        store.layout.sections.push(section);
    }
}

/// Reports `feature` if the file declares a level below `needed`. An unknown level has been reported already.
pub fn require_level(store: &mut Store, site: Site, feature: &str, needed: &str) {
    let declared = store.header().implementation_level.as_str();
    // Each level allows all that those before it in the alphabet do.
    if !LEVELS.contains(&declared) || declared >= needed {
        return;
    }
    let message = format!(
        "{feature} needs the implementation level '{needed}', but the file declares '{declared}'"
    );
    store.findings.push(site.departure(store, message));
}

/// Fills in the section's name and schema, and returns what is wrong with them (11.1).
fn take_parameters(
    store: &Store,
    parameters: Cell,
    section: &mut SectionStart,
    declared_schemas: &HashSet<String>,
    earlier_names: &mut HashSet<String>,
) -> Option<String> {
    let Some((name, schema)) = name_and_schema(store, parameters) else {
        return Some(format!(
            "a DATA section takes a name and a list of one schema, as in {EXAMPLE}"
        ));
    };
    section.name = Some(name.to_owned());
    section.schema = Some(schema.to_owned());
    if !earlier_names.insert(name.to_owned()) {
        return Some(format!("an earlier DATA section is named '{name}' too"));
    }
    if !declared_schemas.contains(&bare_name(schema)) {
        return Some(format!(
            "the DATA section's schema '{schema}' is not in FILE_SCHEMA"
        ));
    }
    None
}

fn name_and_schema(store: &Store, parameters: Cell) -> Option<(&str, &str)> {
    let &[name, schemas] = store.as_list(parameters)? else {
        return None;
    };
    let &[schema] = store.as_list(schemas)? else {
        return None;
    };
    Some((store.as_string(name)?, store.as_string(schema)?))
}

/// `shop { 1 0 10303 }` becomes `SHOP`.
fn bare_name(schema: &str) -> String {
    let name = schema.split_once('{').map_or(schema, |(name, _)| name);
    name.trim().to_ascii_uppercase()
}
