//! One line of the table, put together word by word.

use std::fmt::{self, Display, Write};

#[must_use]
pub(super) struct Line(String);

impl Line {
    pub fn new(first_word: &str) -> Self {
        Self(first_word.to_owned())
    }

    /// A line that describes the last type. The indentation is only for readers.
    pub fn detail(first_word: &str) -> Self {
        Self(format!(" {first_word}"))
    }

    pub fn word(mut self, word: impl Display) -> Self {
        write!(self.0, " {word}").expect("a string takes any text");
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

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
