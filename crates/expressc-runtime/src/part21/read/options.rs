//! What a caller can choose about reading.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::error::{Error, ErrorKind};
use crate::finding::Severity;

/// How to read an exchange file. [`Model::read_from`](crate::Model::read_from) has an example.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    strict: bool,
    encoding: Option<String>,
}

impl ReadOptions {
    /// Tolerant, with the encoding detected.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes errors of the departures from ISO 10303-21 that are otherwise warnings. It changes no value that is read.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Names the encoding of the bytes outside ASCII, which is otherwise detected.
    ///
    /// The labels are those of the WHATWG Encoding Standard, such as `utf-8`, `windows-1251`, `shift_jis` and `gbk`.
    /// Reading fails with [`ErrorKind::Encoding`] on an unknown one.
    #[must_use]
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.encoding = Some(label.into());
        self
    }

    pub(super) fn tolerated(&self) -> Severity {
        if self.strict {
            Severity::Error
        } else {
            Severity::Warning
        }
    }

    pub(super) fn chosen_encoding(&self) -> Result<Option<&'static Encoding>, Error> {
        let Some(label) = &self.encoding else {
            return Ok(None);
        };
        let problem = match Encoding::for_label(label.as_bytes()) {
            Some(known) if known.is_ascii_compatible() || [UTF_16LE, UTF_16BE].contains(&known) => {
                return Ok(Some(known));
            }
            Some(_) => "an exchange file cannot have the encoding",
            None => "unknown encoding",
        };
        let message =
            format!("{problem} `{label}`; try utf-8, windows-1252, windows-1251, shift_jis or gbk");
        Err(Error::new(ErrorKind::Encoding, message))
    }
}
