//! Mutated and truncated schemas never panic or hang.
//!
//! The seed is fixed. For a longer run, set `PROPTEST_CASES` and `PROPTEST_RNG_SEED`.

use std::sync::LazyLock;

use expressc_syntax::lexemes;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::{load_bytes, schema_files};

static SAMPLES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let files = ["tests/ok", "tests/err", "../expressc-syntax/tests/ok"]
        .into_iter()
        .flat_map(schema_files);
    files
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
});

/// The tokens of each sample.
static TOKENS: LazyLock<Vec<Vec<&str>>> = LazyLock::new(|| {
    SAMPLES
        .iter()
        .map(|sample| lexemes(sample).map(|lexeme| lexeme.text).collect())
        .collect()
});

fn config() -> ProptestConfig {
    let default = ProptestConfig::default();
    let rng_seed = if default.rng_seed == RngSeed::Random {
        RngSeed::Fixed(10303)
    } else {
        default.rng_seed
    };
    ProptestConfig {
        rng_seed,
        failure_persistence: None,
        ..default
    }
}

/// A strict and a lenient run find the same, every finding has a place, and no fault goes unreported.
fn check(bytes: &[u8]) {
    let [strict, lenient] = [false, true].map(|lenient| load_bytes(bytes, lenient));
    let text = String::from_utf8_lossy(bytes);
    assert_eq!(
        strict.diagnostics.len(),
        lenient.diagnostics.len(),
        "{text}"
    );
    assert!(
        strict
            .diagnostics
            .iter()
            .all(|found| strict.library.sources.file(found.span).is_some()),
        "{text}"
    );
    assert_eq!(
        strict.render(true).is_empty(),
        strict.diagnostics.is_empty()
    );
    if strict.diagnostics.is_empty() {
        assert!(
            !strict.library.schemas.is_empty()
                && !format!("{:?}", strict.library.algorithms).contains("Fault("),
            "{text}"
        );
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn edited_tokens(sample: Index, edits in prop::collection::vec((0..5, any::<[Index; 3]>()), 1..6)) {
        let mut tokens = sample.get(&TOKENS).clone();
        for (edit, [place, other_sample, other]) in edits {
            let (at, foreign) = (place.index(tokens.len()), *other.get(other_sample.get(&TOKENS).as_slice()));
            match edit {
                0 if tokens.len() > 1 => _ = tokens.remove(at),
                1 => tokens.insert(at, foreign),
                2 => tokens[at] = foreign,
                3 => tokens[at] = *other.get(&tokens),
                _ => tokens[at..].rotate_left(1),
            }
        }
        check(tokens.join("\n").as_bytes());
    }

    #[test]
    fn exchanged_names(sample: Index, edits in prop::collection::vec(any::<[Index; 2]>(), 1..12)) {
        let mut tokens = sample.get(&TOKENS).clone();
        let is_name = |token: &str| token.starts_with(|c: char| c.is_ascii_lowercase());
        let names: Vec<_> = (0..tokens.len()).filter(|&at| is_name(tokens[at])).collect();
        for [to, from] in edits.into_iter().filter(|_| !names.is_empty()) {
            tokens[*to.get(&names)] = tokens[*from.get(&names)];
        }
        check(tokens.join("\n").as_bytes());
    }

    #[test]
    fn edited_bytes(sample: Index, edits in prop::collection::vec(any::<(Index, u8)>(), 1..8)) {
        let mut bytes = sample.get(&SAMPLES).clone().into_bytes();
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        check(&bytes);
    }

    #[test]
    fn truncated(sample: Index, length: Index) {
        let bytes = sample.get(&SAMPLES).as_bytes();
        check(&bytes[..length.index(bytes.len())]);
    }
}

#[test]
fn no_truncation_passes_for_a_whole_schema() {
    let text = std::fs::read_to_string("tests/ok/algorithms.exp").unwrap();
    for lexeme in lexemes(&text) {
        assert!(
            load_bytes(&text[..lexeme.offset], true).has_errors(),
            "{}",
            &text[..lexeme.offset]
        );
    }
}
