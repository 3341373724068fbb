//! Finds the name that a misspelt one was meant to be.

/// Names longer than this are not compared, since the distance takes quadratic time.
const LONGEST: usize = 128;

/// The candidate nearest to `name`, if any is near. Letter case is ignored, and a tie goes to the alphabet.
pub fn closest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    if name.len() > LONGEST {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let allowed = (name.len() / 3).min(3);
    let letters = letter_counts(&name);
    let is_plausible = |candidate: &&str| {
        let differences = || {
            letter_counts(candidate)
                .into_iter()
                .zip(letters)
                .map(|(a, b)| usize::from(a.abs_diff(b)))
        };
        candidate.len().abs_diff(name.len()) <= allowed
            && differences().sum::<usize>() <= 2 * allowed
    };
    let distance = |candidate: &str| strsim::osa_distance(&name, &candidate.to_ascii_lowercase());
    let ranked = candidates
        .into_iter()
        .filter(is_plausible)
        .map(|candidate| (distance(candidate), candidate));
    ranked
        .filter(|(distance, _)| (1..=allowed).contains(distance))
        .min()
        .map(|(_, candidate)| candidate)
}

/// One edit changes these by at most two, which rules out most candidates cheaply.
fn letter_counts(name: &str) -> [u8; 32] {
    let mut counts = [0; 32];
    name.bytes()
        .for_each(|byte| counts[usize::from(byte & 31)] += 1);
    counts
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_only_what_is_near() {
        assert_eq!(
            closest("valueQualifier", ["value", "value_qualifier"]),
            Some("value_qualifier")
        );
        assert_eq!(closest("HINDEX", ["hibound", "hiindex"]), Some("hiindex"));
        assert_eq!(closest("x", ["y"]), None);
        assert_eq!(closest("point", ["curve", "POINT"]), None);
    }
}
