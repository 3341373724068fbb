//! Finds the records that the user asks for.

use std::collections::HashSet;

use expressc_runtime::__private::internal::Store;
use expressc_syntax::closest;

use super::file::File;
use crate::outcome::Failure;

/// Reads an argument such as `26` or `#26`.
pub fn instance_name(argument: &str) -> Result<u64, String> {
    let digits = argument.strip_prefix('#').unwrap_or(argument);
    digits.parse().map_err(|_| {
        "an instance is named as 26 or '#26'; `show` takes one file, and an entity's name goes after --entity"
            .to_owned()
    })
}

/// In the order given, each once. The names that no record has are added to `missing`.
pub fn named(file: &File, names: &[u64], missing: &mut Vec<String>) -> Vec<u32> {
    let mut records = Vec::new();
    let mut seen = HashSet::new();
    for &name in names {
        if !seen.insert(name) {
            continue;
        }
        match file.store().find(name) {
            Some(record) => records.push(record),
            None => missing.push(format!("#{name}")),
        }
    }
    records
}

/// In the order of the file, each once. Fails on a name that neither the schema nor the file has.
pub fn of_entities(file: &File, names: &[String]) -> Result<Vec<u32>, Failure> {
    let mut records = Vec::new();
    for name in names {
        let keyword = name.trim().to_ascii_uppercase();
        if entity_keywords(file).any(|known| known == keyword) {
            let instances = file.instances_of(&keyword);
            records.extend(instances.iter().map(|instance| instance.record()));
            continue;
        }
        let unknown_to_schema = with_keyword(file.store(), &keyword);
        if unknown_to_schema.is_empty() {
            return Err(no_such_entity(file, name).into());
        }
        records.extend(unknown_to_schema);
    }
    records.sort_unstable();
    records.dedup();
    Ok(records)
}

fn entity_keywords(file: &File) -> impl Iterator<Item = &str> {
    let environments = file.environments.iter();
    environments.flat_map(|environment| environment.entity_keywords())
}

fn with_keyword(store: &Store, keyword: &str) -> Vec<u32> {
    let mut form_has_keyword = Vec::new();
    for form in store.forms() {
        let mut parts = form.parts().iter();
        form_has_keyword.push(parts.any(|part| store.symbol_text(part.keyword) == keyword));
    }
    (0..store.len())
        .filter(|&record| form_has_keyword[store.form_of(record).0 as usize])
        .collect()
}

fn no_such_entity(file: &File, name: &str) -> String {
    let schema = &file.selection.schemas[0].name;
    let mut message = format!("{schema} has no entity `{name}`");
    if let Some(closest) = closest(name, entity_keywords(file)) {
        message += &format!("; did you mean `{}`?", closest.to_ascii_lowercase());
    }
    message
}
