//! The informal propositions that bear on a file. They are stated only in words, so a verdict says nothing of them.

use std::collections::HashSet;

use expressc_resolve::ir::Item;
use expressc_runtime::__private::internal::Environment;

use super::schemas::Schema;
use super::verdict::Verdict;

/// Each as `declaration.label`, in the order of the schemas.
pub fn unchecked(verdict: &Verdict) -> Vec<String> {
    let Some(checked) = verdict.checked() else {
        return Vec::new();
    };
    let pairs = checked.schemas.iter().zip(&checked.environments);
    pairs
        .flat_map(|(schema, environment)| of_schema(schema, environment))
        .collect()
}

fn of_schema(schema: &Schema, environment: &Environment) -> Vec<String> {
    let mut names = Vec::new();
    let mut keywords: Option<HashSet<&str>> = None;
    for &item in schema.validator.items() {
        let head = schema.validator.library().head(item);
        let Some(remark) = head
            .remark
            .as_ref()
            .filter(|remark| !remark.propositions.is_empty())
        else {
            continue;
        };
        // An entity that files know by another name may have instances, for all that can be told here.
        let keyword = head.name.to_ascii_uppercase();
        let keywords = keywords.get_or_insert_with(|| environment.entity_keywords().collect());
        let is_absent = matches!(item, Item::Entity(_))
            && keywords.contains(keyword.as_str())
            && environment.instances_of(&keyword).next().is_none();
        if !is_absent {
            names.extend(
                remark
                    .propositions
                    .iter()
                    .map(|each| format!("{}.{}", head.name, each.label)),
            );
        }
    }
    // expressc has code of its own for a few.
    names.retain(|name| !schema.rules().contains_key(&name.to_ascii_lowercase()));
    names
}
