//! What would have fitted at the place of an error.

use crate::Kind;

/// What a message names in place of the many tokens that can start it.
#[derive(Clone, Copy)]
pub(super) enum Construct {
    Expression,
    Type,
    Statement,
    Declaration,
}

const CONSTRUCTS: [(Construct, &str); 4] = [
    (Construct::Expression, "an expression"),
    (Construct::Type, "a type"),
    (Construct::Statement, "a statement"),
    (Construct::Declaration, "a declaration"),
];

const WORDS: usize = (Kind::ALL.len() + CONSTRUCTS.len()).div_ceil(64);

/// A set with a bit for each kind of token, and then for each construct.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Expected([u64; WORDS]);

impl From<Kind> for Expected {
    fn from(kind: Kind) -> Self {
        Expected::only(kind as usize)
    }
}

impl From<Construct> for Expected {
    fn from(construct: Construct) -> Self {
        Expected::only(Kind::ALL.len() + construct as usize)
    }
}

impl Expected {
    fn only(bit: usize) -> Self {
        let mut words = [0; WORDS];
        words[bit / 64] = 1 << (bit % 64);
        Expected(words)
    }

    pub fn or(self, other: impl Into<Expected>) -> Self {
        let other = other.into();
        Expected(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn has(self, member: impl Into<Expected>) -> bool {
        self.or(member) == self
    }

    pub fn is_empty(self) -> bool {
        self == Expected::default()
    }

    /// As in "a type, OPTIONAL or `;`".
    pub fn description(self) -> String {
        let mut choices = Vec::new();
        for (construct, description) in CONSTRUCTS {
            if self.has(construct) {
                choices.push(description.to_owned());
            }
        }
        for &kind in Kind::ALL {
            if self.has(kind) {
                choices.push(kind.description());
            }
        }
        let last = choices.pop().unwrap_or_default();
        if choices.is_empty() {
            return last;
        }
        format!("{} or {last}", choices.join(", "))
    }
}
