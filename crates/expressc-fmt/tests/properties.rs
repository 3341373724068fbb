//! What holds for any schema, with any white space and remarks between any two tokens.

use expressc_fmt::format;
use expressc_syntax::{Kind, lexemes};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const SAMPLES: &[&str] = &[
    include_str!("layouts/algorithms.exp"),
    include_str!("layouts/declarations.exp"),
];

const SPACES: &[&str] = &[" ", "\n", "\t", "\n\n\n", "  \n  "];

const REMARKS: &[&str] = &[
    "(**)",
    "(* größe *)",
    "(* one (* in *) another *)",
    "(* two\n   lines *)",
    "(*\"tag\" -- it's ; *)",
    "(* a remark that is so long that it takes most of a line, and pushes the next token past its end *)",
    "--\n",
    "-- (* tail  \n",
];

const OPERANDS: &[&str] = &[
    "x",
    "-1",
    "1.",
    "?",
    "'it''s'",
    "'two\nlines'",
    "'A_LONG_NAME_OF_A_SCHEMA.A_LONG_NAME_OF_AN_ENTITY'",
    "SELF\\a_supertype_with_a_long_name.an_attribute_with_a_long_name[1].next",
];

const OPERATORS: &[&str] = &[
    "+", "-", "*", "**", "AND", "OR", "||", "=", "<", ":<>:", "IN",
];

fn expression() -> impl Strategy<Value = String> {
    let operand = select(OPERANDS).prop_map(str::to_owned);
    operand.prop_recursive(6, 60, 3, |inner| {
        let pair = (inner.clone(), inner.clone());
        let list = vec(inner.clone(), 0..4).prop_map(|items| items.join(", "));
        prop_oneof![
            (pair.clone(), select(OPERATORS)).prop_map(|((a, b), op)| format!("({a} {op} {b})")),
            pair.clone()
                .prop_map(|(a, b)| format!("QUERY(v <* {a} | {b})")),
            pair.clone()
                .prop_map(|(a, b)| format!("{{0 < {a} <= {b}}}")),
            pair.prop_map(|(a, b)| format!("row[{a} : {b}]")),
            inner.prop_map(|a| format!("NOT ({a})")),
            list.clone()
                .prop_map(|list| format!("some_function({list})")),
            list.prop_map(|list| format!("[{list}]")),
        ]
    })
}

fn schema() -> impl Strategy<Value = String> {
    let generated = (expression(), expression()).prop_map(|(a, b)| {
        format!(
            "SCHEMA s; RULE r FOR (e); IF {a} THEN x := {b}; END_IF; WHERE w : {a}; {b}; END_RULE; END_SCHEMA;"
        )
    });
    prop_oneof![select(SAMPLES).prop_map(str::to_owned), generated]
}

/// White space, and in one case of four some remarks.
fn gap() -> impl Strategy<Value = String> {
    let piece = prop_oneof![select(SPACES), select(REMARKS)];
    prop_oneof![
        3 => select(SPACES).prop_map(str::to_owned),
        1 => vec(piece, 1..5).prop_map(|pieces| format!(" {}", pieces.concat())),
    ]
}

/// Puts the gaps in turn before each token, and after the last.
fn with_gaps(text: &str, gaps: &[impl AsRef<str>]) -> String {
    let tokens = lexemes(text).map(|lexeme| lexeme.text).chain([""]);
    let pairs = gaps.iter().cycle().zip(tokens);
    pairs
        .flat_map(|(gap, token)| [gap.as_ref(), token])
        .collect()
}

fn tokens_and_remarks(text: &str) -> Vec<(Kind, &str)> {
    let all = lexemes(text);
    all.map(|lexeme| (lexeme.kind, lexeme.text.trim_end()))
        .collect()
}

proptest! {
    #[test]
    fn nothing_is_lost_or_moved(schema in schema(), gaps in vec(gap(), 1..60)) {
        let text = with_gaps(&schema, &gaps);
        let formatted = format(&text).unwrap();
        prop_assert_eq!(tokens_and_remarks(&formatted), tokens_and_remarks(&text));
    }

    #[test]
    fn a_second_run_changes_nothing(schema in schema(), gaps in vec(gap(), 1..60)) {
        let formatted = format(&with_gaps(&schema, &gaps)).unwrap();
        prop_assert_eq!(format(&formatted).unwrap(), formatted);
    }

    #[test]
    fn white_space_does_not_matter(schema in schema(), spaces in vec(select(SPACES), 1..60)) {
        prop_assert_eq!(format(&with_gaps(&schema, &spaces)).unwrap(), format(&schema).unwrap());
    }
}
