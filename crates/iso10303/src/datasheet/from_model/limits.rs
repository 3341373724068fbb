//! Joins a value and its limits into one entry.
//!
//! A file gives `538 MPa`, `470 MPa (minimum)` and `0.63 GPa (maximum)` as three items. They become the one entry
//! `538 MPa, min 470, max 630`. A limit whose unit fits no value gets an entry of its own, so that none is lost.

use super::entries::with_value;
use crate::datasheet::Entry;
use crate::material::Measure;
use crate::unit::Unit;

/// What files call the two limits, as a qualifier or as the name of an item.
const MINIMUM_WORDS: [&str; 5] = [
    "minimum",
    "min",
    "lower limit",
    "lower bound",
    "minimum value",
];
const MAXIMUM_WORDS: [&str; 5] = [
    "maximum",
    "max",
    "upper limit",
    "upper bound",
    "maximum value",
];

#[derive(Clone, Copy)]
pub(super) enum Limit {
    Minimum,
    Maximum,
}

impl Limit {
    pub fn named(word: &str) -> Option<Self> {
        let is_word = |known: &&str| known.eq_ignore_ascii_case(word);
        if MINIMUM_WORDS.iter().any(is_word) {
            return Some(Self::Minimum);
        }
        if MAXIMUM_WORDS.iter().any(is_word) {
            return Some(Self::Maximum);
        }
        None
    }

    fn slot(self, entry: &mut Entry) -> &mut Option<f64> {
        match self {
            Self::Minimum => &mut entry.minimum,
            Self::Maximum => &mut entry.maximum,
        }
    }
}

/// The values and the limits that a file gives together. Each limit joins all the values that it fits.
#[derive(Default)]
pub(super) struct Group {
    pub values: Vec<Entry>,
    /// Each as an entry whose value is the limit.
    limits: Vec<(Limit, Entry)>,
}

impl Group {
    pub fn add(&mut self, blank: Entry, measure: &Measure, item: Option<&str>) {
        let mut entry = with_value(blank, measure);
        let mut words = measure.qualifiers.iter().map(String::as_str).chain(item);
        match words.find_map(Limit::named) {
            // A limit has no place for an uncertainty, or for words.
            Some(limit) if entry.number().is_some() && entry.uncertainty.is_none() => {
                entry
                    .qualifiers
                    .retain(|qualifier| Limit::named(qualifier).is_none());
                self.limits.push((limit, entry));
            }
            _ => self.values.push(entry),
        }
    }

    pub fn entries(self) -> Vec<Entry> {
        let mut entries = self.values;
        for (limit, mut given) in self.limits {
            let mut has_joined = false;
            for entry in &mut entries {
                has_joined |= join(entry, limit, &given);
            }
            if !has_joined {
                *limit.slot(&mut given) = given.number();
                given.value = None;
                entries.push(given);
            }
        }
        entries
    }
}

/// Gives an entry a limit if it fits, and says whether it did.
fn join(entry: &mut Entry, limit: Limit, given: &Entry) -> bool {
    let is_of_same_property = entry
        .name()
        .zip(given.name())
        .is_some_and(|(own, other)| own.starts_with(other));
    if !is_of_same_property || limit.slot(entry).is_some() {
        return false;
    }
    let Some(number) = given.number() else {
        return false;
    };
    let one = Unit::ONE;
    let from = given.unit.as_ref().unwrap_or(&one);
    let to = entry.unit.as_ref().unwrap_or(&one);
    let Ok(number) = from.convert(number, to) else {
        return false;
    };
    *limit.slot(entry) = Some(number);
    for qualifier in &given.qualifiers {
        if !entry.qualifiers.contains(qualifier) {
            entry.qualifiers.push(qualifier.clone());
        }
    }
    true
}
