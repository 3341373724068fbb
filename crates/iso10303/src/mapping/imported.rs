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

/// Each unit after the one that it is converted from, unless they form a cycle.
pub(super) fn bases_first<U>(
    units: impl Iterator<Item = Ref<U>>,
    base_of: impl Fn(Ref<U>) -> Option<Ref<U>>,
) -> Vec<Ref<U>> {
    let (mut ordered, mut seen) = (Vec::new(), HashSet::new());
    for unit in units {
        let start = ordered.len();
        ordered.extend(
            std::iter::successors(Some(unit), |&unit| base_of(unit))
                .take_while(|&unit| seen.insert(unit)),
        );
        ordered[start..].reverse();
    }
    ordered
}
