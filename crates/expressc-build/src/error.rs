//! Why nothing was generated.

use std::path::Path;
use std::{fmt, io};

use expressc_syntax::printable;

use expressc_load::LoadError;

/// Why nothing was generated. For a faulty schema it displays the diagnostics, with their excerpts.
///
/// `Debug` shows the same, so `main` can simply return it.
pub struct Error {
    message: String,
    is_fault_of_schema: bool,
}

impl Error {
    pub(crate) fn faults(diagnostics: String, exceeds_limit: bool) -> Self {
        Self {
            message: format!("the schemas have errors\n\n{}", diagnostics.trim_end()),
            is_fault_of_schema: !exceeds_limit,
        }
    }

    pub(crate) fn usage(message: impl AsRef<str>) -> Self {
        let lines: Vec<_> = message.as_ref().lines().map(printable).collect();
        Self {
            message: lines.join("\n"),
            is_fault_of_schema: false,
        }
    }

    pub(crate) fn io(verb: &str, path: &Path, cause: &io::Error) -> Self {
        Self::usage(format!("cannot {verb} {}: {cause}", path.display()))
    }

    pub(crate) fn load(error: &LoadError) -> Self {
        Self::usage(error.to_string())
    }

    /// Whether a schema has faults, as opposed to a file, an option or a limit standing in the way.
    #[must_use]
    pub fn is_fault_of_schema(&self) -> bool {
        self.is_fault_of_schema
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
