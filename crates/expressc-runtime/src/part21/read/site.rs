//! A place in the file, and the findings that can be made there.

use crate::finding::{Finding, FindingKind, Severity};
use crate::part21::store::Store;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Site {
    /// The number of line ends before it: in its block while that is parsed, and in the file afterwards.
    pub line: u64,
    pub instance: Option<u64>,
}

impl Site {
    pub fn on_line(line: impl Into<u64>) -> Self {
        Self {
            line: line.into(),
            instance: None,
        }
    }

    /// The site in the file, if its block starts after `lines` line ends.
    pub fn after(self, lines: u64) -> Self {
        Self {
            line: self.line + lines,
            ..self
        }
    }

    /// A fault that keeps something from being read.
    pub fn error(self, message: impl Into<String>) -> Finding {
        self.finding(Severity::Error, FindingKind::Syntax, message)
    }

    /// A departure from the standard that leaves the meaning clear. It is an error only if reading is strict.
    pub fn departure(self, store: &Store, message: impl Into<String>) -> Finding {
        self.finding(store.origin.tolerated(), FindingKind::Syntax, message)
    }

    /// Something that the standard allows, but that may be a mistake. It is a warning even if reading is strict.
    pub fn suspicion(self, message: impl Into<String>) -> Finding {
        let mut finding = self.finding(Severity::Warning, FindingKind::Syntax, message);
        finding.stays_a_warning = true;
        finding
    }

    pub fn finding(
        self,
        severity: Severity,
        kind: FindingKind,
        message: impl Into<String>,
    ) -> Finding {
        let mut finding = Finding::new(severity, kind, message);
        finding.line = u32::try_from(self.line + 1).ok();
        finding.instance = self.instance;
        finding
    }
}
