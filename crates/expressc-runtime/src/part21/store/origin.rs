//! What a store remembers of the input that it was read from.

use super::{Kept, Spellings};
use crate::finding::Severity;
use crate::part21::charset::Charset;

/// A store that was made by a program has the default.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// Whether tolerated departures from the standard were reported as errors.
    pub is_strict: bool,
    /// Whether the input is something other than an exchange file.
    pub is_foreign: bool,
    /// Whether the store keeps text that could not be parsed.
    pub has_unparsed_text: bool,
    /// Why the store lacks some of the input, if it does. It must then not be written.
    pub loss: Option<String>,
    pub unpacking_fault: Option<String>,
    /// How the input was packed, from the outside in.
    #[cfg(feature = "archives")]
    pub packing: Vec<Packing>,
    pub charset: Charset,
    /// How many of the store's forms come from the input. Later ones come from edits.
    pub form_count: usize,
    /// In the order of the file.
    pub spellings: Vec<Spellings>,
    /// It is there if the reader was asked to keep the text.
    pub kept: Option<Kept>,
}

#[cfg(feature = "archives")]
#[derive(Clone, Debug)]
pub enum Packing {
    Gzip,
    Zip {
        member: String,
        has_other_members: bool,
    },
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
