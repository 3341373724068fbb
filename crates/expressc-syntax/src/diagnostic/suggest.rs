//! Finds the name that a misspelt one was meant to be.

/// Names longer than this are not compared, since the distance takes quadratic time.
const LONGEST: usize = 128;

/// The candidate nearest to `name`, if any is near. Letter case is ignored, and a tie goes to the alphabet.
pub fn closest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    if name.len() > LONGEST {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let allowed_edits = (name.len() / 3).min(3);
    let letters = letter_counts(&name);
    let mut near = Vec::new();
    for candidate in candidates {
        // An edit changes the length by at most one and the counts by at most two, which rules out most cheaply.
        if candidate.len().abs_diff(name.len()) > allowed_edits
            || difference(letter_counts(candidate), letters) > 2 * allowed_edits
        {
            continue;
        }
        let edits = strsim::osa_distance(&name, &candidate.to_ascii_lowercase());
        if (1..=allowed_edits).contains(&edits) {
            near.push((edits, candidate));
        }
    }
    let (_, nearest) = near.into_iter().min()?;
    Some(nearest)
}

/// How often each letter occurs. The low five bits of a letter are the same in both cases.
type LetterCounts = [u8; 32];

fn letter_counts(name: &str) -> LetterCounts {
    let mut counts = [0; 32];
    for byte in name.bytes() {
        counts[usize::from(byte % 32)] += 1;
    }
    counts
}

fn difference(first: LetterCounts, second: LetterCounts) -> usize {
    let pairs = first.into_iter().zip(second);
    pairs.map(|(a, b)| usize::from(a.abs_diff(b))).sum()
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
