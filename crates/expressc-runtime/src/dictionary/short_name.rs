//! Recognises a short name whose table is missing.
//!
//! Each part of ISO 10303 lists a short name for each of its entities, such as `CRTPNT` for `CARTESIAN_POINT`. They
//! cannot be computed, but they follow a pattern: at most six characters, picked in order from the long name, with no
//! vowel but those that start a word. A digit may be added at the end to tell two apart.

use super::Dictionary;

const LENGTHS: std::ops::RangeInclusive<usize> = 2..=6;

impl Dictionary {
    /// Whether a keyword that the schema lacks could be the short name of an entity that has none so far.
    pub(crate) fn may_be_short_name(&self, keyword: &str) -> bool {
        if !LENGTHS.contains(&keyword.len()) {
            return false;
        }
        let stem = keyword.trim_end_matches(|c: char| c.is_ascii_digit());
        self.entities()
            .filter_map(|(ty, _)| self[ty].declaration.as_ref())
            .filter(|entity| entity.short_name.is_none() && entity.keyword.len() > keyword.len())
            .any(|entity| abbreviates(stem, &entity.keyword))
    }
}

fn abbreviates(short: &str, long: &str) -> bool {
    if short.chars().next() != long.chars().next() {
        return false;
    }
    let mut available = long.split('_').flat_map(without_inner_vowels);
    short
        .chars()
        .all(|wanted| available.any(|letter| letter == wanted))
}

fn without_inner_vowels(word: &str) -> impl Iterator<Item = char> {
    word.char_indices()
        .filter(|&(position, letter)| position == 0 || !"AEIOU".contains(letter))
        .map(|(_, letter)| letter)
}

#[cfg(test)]
mod tests {
    use super::abbreviates;

    #[test]
    fn published_short_names_follow_the_pattern() {
        assert!(abbreviates("CRTPNT", "CARTESIAN_POINT"));
        assert!(abbreviates("A2PL3D", "AXIS2_PLACEMENT_3D"));
        assert!(abbreviates("LMWU", "LENGTH_MEASURE_WITH_UNIT"));
    }

    #[test]
    fn ordinary_words_do_not() {
        assert!(!abbreviates("CART", "CARTESIAN_POINT"));
        assert!(!abbreviates("PNT", "CARTESIAN_POINT"));
    }
}
