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
    let mut config = ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(10303);
    }
    config
}

/// A strict and a lenient run find the same, every finding has a place, and no fault goes unreported.
fn check(bytes: &[u8]) {
    let strict = load_bytes(bytes, false);
    let lenient = load_bytes(bytes, true);
    let text = String::from_utf8_lossy(bytes);
    assert_eq!(
        strict.diagnostics.len(),
        lenient.diagnostics.len(),
        "{text}"
    );
    for diagnostic in &strict.diagnostics {
        assert!(
            strict.library.sources.file(diagnostic.span).is_some(),
            "{text}"
        );
    }
    assert_eq!(
        strict.render(true).is_empty(),
        strict.diagnostics.is_empty()
    );
    if strict.diagnostics.is_empty() {
        let algorithms = format!("{:?}", strict.library.algorithms);
        assert!(!algorithms.contains("Fault("), "{text}");
        assert!(!strict.library.schemas.is_empty(), "{text}");
    }
}

/// One change to a list of tokens.
#[derive(Clone, Copy, Debug)]
enum Edit {
    Remove,
    InsertForeign,
    ReplaceByForeign,
    ReplaceByOwn,
    MoveToEnd,
}

const EDITS: &[Edit] = &[
    Edit::Remove,
    Edit::InsertForeign,
    Edit::ReplaceByForeign,
    Edit::ReplaceByOwn,
    Edit::MoveToEnd,
];

fn apply(edit: Edit, [place, other_sample, other_token]: [Index; 3], tokens: &mut Vec<&str>) {
    let position = place.index(tokens.len());
    let foreign_tokens = other_sample.get(&TOKENS);
    let foreign = *other_token.get(foreign_tokens);
    match edit {
        Edit::Remove if tokens.len() == 1 => {}
        Edit::Remove => {
            tokens.remove(position);
        }
        Edit::InsertForeign => tokens.insert(position, foreign),
        Edit::ReplaceByForeign => tokens[position] = foreign,
        Edit::ReplaceByOwn => tokens[position] = *other_token.get(tokens),
        Edit::MoveToEnd => tokens[position..].rotate_left(1),
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn edited_tokens(
        sample: Index,
        edits in prop::collection::vec((prop::sample::select(EDITS), any::<[Index; 3]>()), 1..6),
    ) {
        let mut tokens = sample.get(&TOKENS).clone();
        for (edit, choices) in edits {
            apply(edit, choices, &mut tokens);
        }
        check(tokens.join("\n").as_bytes());
    }

    #[test]
    fn exchanged_names(sample: Index, edits in prop::collection::vec(any::<[Index; 2]>(), 1..12)) {
        let mut tokens = sample.get(&TOKENS).clone();
        let is_name = |token: &str| token.starts_with(|c: char| c.is_ascii_lowercase());
        let names: Vec<_> = (0..tokens.len()).filter(|&at| is_name(tokens[at])).collect();
        prop_assume!(!names.is_empty());
        for [to, from] in edits {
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
