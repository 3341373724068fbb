//! One line of the table, put together word by word.

use std::fmt::{Display, Write};

/// Few lines are longer.
const USUAL_LENGTH: usize = 96;

#[must_use]
pub(super) struct Line(String);

impl Line {
    pub fn new(first_word: &str) -> Self {
        Self::indented("", first_word)
    }

    /// A line that describes the last type. The indentation is only for readers.
    pub fn detail(first_word: &str) -> Self {
        Self::indented(" ", first_word)
    }

    fn indented(indentation: &str, first_word: &str) -> Self {
        let mut text = String::with_capacity(USUAL_LENGTH);
        text.extend([indentation, first_word]);
        Self(text)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn word(mut self, word: impl Display) -> Self {
        self.0.push(' ');
        write!(self.0, "{word}").expect("a string takes any text");
        self
    }

    pub fn words(self, words: impl IntoIterator<Item = impl Display>) -> Self {
        words.into_iter().fold(self, Self::word)
    }

    pub fn flag(self, word: &str, is_set: bool) -> Self {
        if is_set { self.word(word) } else { self }
    }

    /// Free text, which ends the line.
    pub fn message(self, text: &str) -> Self {
        self.word(":").word(text)
    }
}
