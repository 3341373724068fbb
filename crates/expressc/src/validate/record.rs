//! Finds the record that a finding is about.

use expressc_runtime::__private::internal::Store;
use expressc_runtime::Finding;

/// For a global rule, it is the first that the rule blames.
pub fn record_of(store: &Store, finding: &Finding) -> Option<u32> {
    let Some(name) = finding.instance else {
        return store.find(*finding.culprits().first()?);
    };
    // Two records may have one name, and then the line decides.
    let first = store.find(name)?;
    if store.line(first) == finding.line {
        return Some(first);
    }
    let start = first_record_from_line(store, finding.line);
    let mut on_line = (start..store.len()).take_while(|&record| store.line(record) == finding.line);
    let on_line = on_line.find(|&record| store.name(record) == name);
    Some(on_line.unwrap_or(first))
}

/// A binary search, since records are in the order of their lines.
fn first_record_from_line(store: &Store, line: Option<u32>) -> u32 {
    let mut low = 0;
    let mut high = store.len();
    while low < high {
        let middle = low + (high - low) / 2;
        if store.line(middle) < line {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}
