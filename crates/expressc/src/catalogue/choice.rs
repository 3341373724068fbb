//! Works out which edition a file was written to.
//!
//! `FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }'))` has a name that three editions share, and an object
//! identifier that picks the third. Many files leave the identifier out. Then the year in the file's
//! `application_protocol_definition` is the best evidence, and without that the newest edition is the best guess.

use expressc_runtime::__private::internal::schema_name;

use super::edition::{Edition, editions};

#[derive(Clone, Debug)]
pub struct Choice {
    pub edition: &'static Edition,
    /// Why, as a sentence.
    pub reason: String,
    /// The other editions that answer to the file's name for its schema, the nearest first.
    pub alternatives: Vec<&'static Edition>,
}

/// Chooses for one entry of FILE_SCHEMA. `year` is called only if the entry leaves the choice open.
pub fn choose(entry: &str, year: impl FnOnce() -> Option<i64>) -> Option<Choice> {
    let name = schema_name(entry)?;
    let candidates: Vec<_> = editions()
        .iter()
        .filter(|edition| edition.answers_to(name))
        .collect();
    if candidates.is_empty() {
        return None;
    }

    let (edition, reason) = pick(&candidates, entry, name, year);
    Some(Choice {
        edition,
        reason,
        alternatives: alternatives(edition),
    })
}

fn pick(
    candidates: &[&'static Edition],
    entry: &str,
    name: &str,
    year: impl FnOnce() -> Option<i64>,
) -> (&'static Edition, String) {
    let identified = part_and_version(entry);
    if let Some((part, number)) = identified
        && let Some(edition) = with_version(candidates, part, number)
    {
        let reason = format!("FILE_SCHEMA names version {number} of ISO 10303-{part}.");
        return (edition, reason);
    }
    if let [only] = candidates {
        return (only, format!("FILE_SCHEMA names {name}."));
    }

    let gap = match identified {
        Some((_, number)) => {
            format!("No edition in the catalogue has FILE_SCHEMA's version {number}")
        }
        None => "FILE_SCHEMA names no version".to_owned(),
    };
    if let Some(year) = year()
        && let Some(edition) = nearest_to(candidates, year)
    {
        let reason = format!(
            "{gap}, and this one is nearest to the year {year} in the file's application_protocol_definition."
        );
        return (edition, reason);
    }
    let newest = candidates[candidates.len() - 1];
    (
        newest,
        format!("{gap} and the file gives no year, so the newest is used."),
    )
}

fn with_version(
    candidates: &[&'static Edition],
    part: i64,
    number: i64,
) -> Option<&'static Edition> {
    for &edition in candidates {
        for version in &edition.versions {
            if version.part == part && version.number.is_none_or(|own| own == number) {
                return Some(edition);
            }
        }
    }
    None
}

/// Of two that are equally near, the earlier: a file cannot have been written to an edition that came after it.
fn nearest_to(candidates: &[&'static Edition], year: i64) -> Option<&'static Edition> {
    let dated = candidates
        .iter()
        .filter_map(|&edition| Some((edition.year?.abs_diff(year), edition)));
    let (_, nearest) = dated.min_by_key(|&(distance, _)| distance)?;
    Some(nearest)
}

/// Later editions come first, since an edition mostly adds to the one before it.
fn alternatives(chosen: &'static Edition) -> Vec<&'static Edition> {
    let family: Vec<_> = editions()
        .iter()
        .filter(|edition| edition.schema == chosen.schema)
        .collect();
    let position = family.iter().position(|&edition| edition == chosen);
    let (earlier, from_chosen) = family.split_at(position.unwrap_or_default());
    let later = from_chosen.iter().skip(1);
    later.chain(earlier.iter().rev()).copied().collect()
}

/// Finds 214 and 3 in `{ 1 0 10303 214 3 1 1 }`, and in `{iso standard 10303 part(214) version(3)}`.
fn part_and_version(entry: &str) -> Option<(i64, i64)> {
    let (_, identifier) = entry.split_once('{')?;
    let mut numbers = identifier
        .split(|c: char| !c.is_ascii_digit() && c != '-')
        .filter_map(|word| word.parse::<i64>().ok());
    numbers.find(|&number| number == 10303)?;
    let part = numbers.next()?;
    let version = numbers.next()?;
    Some((part, version))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(entry: &str, year: Option<i64>) -> Option<&'static str> {
        Some(&choose(entry, || year)?.edition.id)
    }

    #[test]
    fn the_object_identifier_outranks_the_year() {
        for entry in [
            "AUTOMOTIVE_DESIGN { 1 0 10303 214 2 1 1 }",
            "automotive_design{1 0 10303 214 2 1 1}",
            "AUTOMOTIVE_DESIGN {iso standard 10303 part(214) version(2) object(1)}",
        ] {
            assert_eq!(chosen(entry, Some(2010)), Some("ap214-ed2"), "{entry}");
        }
    }

    #[test]
    fn versions_are_not_always_editions() {
        let entry = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF. { 1 0 10303 442 3 1 4 }";
        assert_eq!(chosen(entry, None), Some("ap242-ed2"));
    }

    #[test]
    fn the_year_decides_where_the_identifier_does_not() {
        assert_eq!(chosen("AUTOMOTIVE_DESIGN", Some(1998)), Some("ap214-ed1"));
        assert_eq!(chosen("AUTOMOTIVE_DESIGN", Some(2002)), Some("ap214-ed1"));
        assert_eq!(chosen("AUTOMOTIVE_DESIGN", Some(2009)), Some("ap214-ed3"));
        assert_eq!(
            chosen("AUTOMOTIVE_DESIGN", Some(i64::MIN)),
            Some("ap214-ed1")
        );
        let draft = "AUTOMOTIVE_DESIGN { 1 2 10303 214 0 1 1 1 }";
        assert_eq!(chosen(draft, Some(2003)), Some("ap214-ed2"));
    }

    #[test]
    fn without_evidence_the_newest_is_used() {
        assert_eq!(chosen("AUTOMOTIVE_DESIGN", None), Some("ap214-ed3"));
    }

    #[test]
    fn another_name_can_mean_one_edition() {
        assert_eq!(
            chosen("AUTOMOTIVE_DESIGN_CC2", Some(2010)),
            Some("ap214-ed1")
        );
        assert_eq!(chosen("IFC4X3", None), Some("ifc4x3-add2"));
    }

    #[test]
    fn a_similar_name_is_not_taken() {
        assert_eq!(chosen("IFC2X2_FINAL", None), None);
        assert_eq!(chosen("", None), None);
    }

    #[test]
    fn a_later_edition_is_the_first_alternative() {
        let choice = choose("AUTOMOTIVE_DESIGN { 1 0 10303 214 2 1 1 }", || None).unwrap();
        let ids: Vec<_> = choice
            .alternatives
            .iter()
            .map(|edition| &edition.id)
            .collect();
        assert_eq!(ids, ["ap214-ed3", "ap214-ed1"]);
    }
}
