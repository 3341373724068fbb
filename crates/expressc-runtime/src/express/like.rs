//! LIKE (12.2.5).
//!
//! The matcher follows every way to match at once. For each symbol of the pattern in turn, it notes
//! the positions in the text that the pattern so far can end at:
//!
//! ```text
//! 'abab' LIKE 'a*b'     at first {0}, after `a` {1}, after `*` {1, 2, 3, 4}, after `b` {2, 4}
//! ```
//!
//! The text matches if its end is among the last positions. Nothing is tried twice, so no pattern
//! takes longer than the product of the two lengths.

use std::str::Chars;

use super::context::Context;
use super::value::{Kind, Value};

impl Context<'_> {
    pub fn like(&self, text: Value, pattern: Value) -> Value {
        if !text.is(Kind::String) || !pattern.is(Kind::String) {
            return self.unusable("LIKE", &[text, pattern], Value::UNKNOWN);
        }
        let work = self
            .byte_length(text)
            .saturating_mul(self.byte_length(pattern));
        if !self.spend(work / 32) {
            return self.stopped();
        }
        self.with_text(text, |text| {
            self.with_text(pattern, |pattern| Value::boolean(matches(text, pattern)))
        })
    }
}

#[derive(Clone, Copy)]
enum Symbol {
    /// `*`
    AnyCharacters,
    /// `&`
    Remainder,
    /// `$`: the characters up to and with the next space, or up to the end.
    Word,
    /// One character of a class. After `!`, one that is not of it.
    Character { class: Class, is_negated: bool },
}

#[derive(Clone, Copy)]
enum Class {
    Letter,
    UpperCase,
    Any,
    Digit,
    Only(char),
}

impl Class {
    fn contains(self, character: char) -> bool {
        match self {
            Self::Letter => character.is_alphabetic(),
            Self::UpperCase => character.is_uppercase(),
            Self::Any => true,
            Self::Digit => character.is_ascii_digit(),
            Self::Only(only) => character == only,
        }
    }
}

/// At the end of a pattern, `!` and `\` stand for themselves.
fn next_symbol(pattern: &mut Chars<'_>) -> Option<Symbol> {
    let mut first = pattern.next()?;
    let mut is_negated = false;
    if first == '!'
        && let Some(negated) = pattern.next()
    {
        first = negated;
        is_negated = true;
    }
    let class = match first {
        '*' if !is_negated => return Some(Symbol::AnyCharacters),
        '&' if !is_negated => return Some(Symbol::Remainder),
        '$' if !is_negated => return Some(Symbol::Word),
        '@' => Class::Letter,
        '^' => Class::UpperCase,
        '?' => Class::Any,
        '#' => Class::Digit,
        '\\' => Class::Only(pattern.next().unwrap_or(first)),
        _ => Class::Only(first),
    };
    Some(Symbol::Character { class, is_negated })
}

fn matches(text: &str, pattern: &str) -> bool {
    let end = text.chars().count();
    let mut reached = vec![false; end + 1];
    reached[0] = true;
    let mut pattern = pattern.chars();
    while let Some(symbol) = next_symbol(&mut pattern) {
        reached = advance(&reached, text, symbol);
    }
    reached[end]
}

/// The positions that the symbol leads to from those that were reached before it.
fn advance(before: &[bool], text: &str, symbol: Symbol) -> Vec<bool> {
    let end = before.len() - 1;
    let mut after = vec![false; before.len()];
    match symbol {
        Symbol::AnyCharacters => {
            if let Some(first) = before.iter().position(|&is_reached| is_reached) {
                after[first..].fill(true);
            }
        }
        Symbol::Remainder => after[end] = before.contains(&true),
        Symbol::Word => {
            let mut is_in_word = false;
            for (position, character) in text.chars().enumerate() {
                is_in_word |= before[position];
                if is_in_word && character == ' ' {
                    after[position + 1] = true;
                    is_in_word = false;
                }
            }
            after[end] |= is_in_word || before[end];
        }
        Symbol::Character { class, is_negated } => {
            for (position, character) in text.chars().enumerate() {
                after[position + 1] = before[position] && class.contains(character) != is_negated;
            }
        }
    }
    after
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn the_examples_of_the_standard() {
        for pattern in [r"\\AAAA", r"\\A?AA", r"\\!\\AAA", r"\\&"] {
            assert!(matches(r"\AAAA", pattern), "{pattern}");
        }
        for pattern in [r"\AAAA", r"\$"] {
            assert!(!matches(r"\AAAA", pattern), "{pattern}");
        }
        assert!(matches("The quick red fox", "$$$$"));
        assert!(!matches("The quick red fox", "$$$"));
        assert!(matches("Page 407", "$*"));
    }

    #[test]
    fn many_stars_do_not_backtrack() {
        assert!(!matches(
            &"a".repeat(2000),
            &format!("{}b", "*a".repeat(200))
        ));
    }
}
