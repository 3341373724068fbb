//! What a store remembers of the input that it was read from.

use crate::finding::Severity;

/// A store that was made by a program has the default.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// Whether tolerated departures from the standard were reported as errors.
    pub is_strict: bool,
    /// Whether the input is something other than an exchange file.
    pub is_foreign: bool,
    /// How many of the store's forms come from the input. Later ones come from edits.
    pub form_count: usize,
}

impl Origin {
    /// The severity of a departure from the standard that leaves the meaning clear.
    pub fn tolerated(&self) -> Severity {
        if self.is_strict {
            Severity::Error
        } else {
            Severity::Warning
        }
    }
}
