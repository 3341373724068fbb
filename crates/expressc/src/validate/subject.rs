//! Finds the record that a finding is about.

use expressc_runtime::__private::internal::Store;
use expressc_runtime::Finding;

/// The instances that the finding of a global rule names. It has only its message for that.
pub struct Blamed<'f> {
    pub first: u64,
    /// As in `#2, #3 and 5 more`.
    pub others: Option<&'f str>,
    /// Of the first.
    pub why: &'f str,
}

pub fn blamed(finding: &Finding) -> Option<Blamed<'_>> {
    let (lead, why) = finding
        .message
        .strip_prefix("at #")
        .filter(|_| finding.instance.is_none())?
        .split_once(": ")?;
    let names = lead.split_once(". At ").map_or(lead, |(names, _)| names);
    let (first, others) = names
        .split_once(", ")
        .map_or((names, None), |(first, others)| (first, Some(others)));
    Some(Blamed {
        first: first.parse().ok()?,
        others,
        why,
    })
}

/// Two records may have one name, so the line decides.
pub fn record_of(store: &Store, finding: &Finding) -> Option<u32> {
    let (name, first) = finding
        .instance
        .and_then(|name| Some((name, store.find(name)?)))?;
    let (mut low, mut high) = (first, store.len());
    while low < high {
        let middle = low + (high - low) / 2;
        if store.line(middle) < finding.line {
            low = middle + 1
        } else {
            high = middle
        }
    }
    let mut on_line = (low..store.len()).take_while(|&record| store.line(record) == finding.line);
    on_line
        .find(|&record| store.name(record) == name)
        .or(Some(first))
}
