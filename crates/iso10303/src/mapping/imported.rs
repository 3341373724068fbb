//! What both directions need from the mappings of the modules that Part 1061 imports.

use std::collections::HashSet;

use crate::{Ref, mim::SiPrefix};

/// The roles of an event's own dates (ISO/TS 10303-1064, 5.1). They differ from those of a project's.
pub(super) const EVENT_PLANNED_START: &str = "planned start date";
pub(super) const EVENT_ACTUAL_START: &str = "actual start date";

/// The SI units of time, by their names in the ARM.
pub(super) const SECONDS: [(&str, Option<SiPrefix>); 17] = [
    ("second", None),
    ("exasecond", Some(SiPrefix::Exa)),
    ("petasecond", Some(SiPrefix::Peta)),
    ("terasecond", Some(SiPrefix::Tera)),
    ("gigasecond", Some(SiPrefix::Giga)),
    ("megasecond", Some(SiPrefix::Mega)),
    ("kilosecond", Some(SiPrefix::Kilo)),
    ("hectosecond", Some(SiPrefix::Hecto)),
    ("decasecond", Some(SiPrefix::Deca)),
    ("decisecond", Some(SiPrefix::Deci)),
    ("centisecond", Some(SiPrefix::Centi)),
    ("millisecond", Some(SiPrefix::Milli)),
    ("microsecond", Some(SiPrefix::Micro)),
    ("nanosecond", Some(SiPrefix::Nano)),
    ("picosecond", Some(SiPrefix::Pico)),
    ("femtosecond", Some(SiPrefix::Femto)),
    ("attosecond", Some(SiPrefix::Atto)),
];

/// Orders units so that each comes after the one that it is converted from, unless they form a cycle.
///
/// From the hour, `base_of` leads to the minute and the second, and those three are added in reverse. A later chain
/// stops at a unit that has been added, so its bases come before it too.
pub(super) fn bases_first<U>(
    units: impl Iterator<Item = Ref<U>>,
    base_of: impl Fn(Ref<U>) -> Option<Ref<U>>,
) -> Vec<Ref<U>> {
    let mut ordered = Vec::new();
    let mut seen = HashSet::new();
    for unit in units {
        let chain_start = ordered.len();
        let mut next = Some(unit);
        while let Some(unit) = next
            && seen.insert(unit)
        {
            ordered.push(unit);
            next = base_of(unit);
        }
        ordered[chain_start..].reverse();
    }
    ordered
}
