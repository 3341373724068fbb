//! How much each finding matters: what is known of its rule, and whether the user has excused it.

use expressc_runtime::{Finding, FindingKind, Severity};

use super::known::Known;
use crate::outcome::Outcome;

pub struct Rated {
    /// Its severity is the one to report: an excused error has become a warning.
    pub finding: Finding,
    pub known: Option<Known>,
    /// What is wrong with the model, in one plain sentence. A known finding has its reason instead.
    pub meaning: Option<&'static str>,
    pub excuse: Option<Excuse>,
}

/// Why an error has become a warning.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Excuse {
    /// `--ignore-known`
    Known,
    /// `--baseline`
    Baseline,
}

impl Excuse {
    /// Its name in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Known => "known",
            Self::Baseline => "baseline",
        }
    }
}

impl Rated {
    pub fn new(finding: Finding) -> Self {
        Self {
            finding,
            known: None,
            meaning: None,
            excuse: None,
        }
    }

    /// Makes a warning of an error.
    pub fn excuse(&mut self, excuse: Excuse) {
        if self.finding.severity == Severity::Error {
            self.finding.severity = Severity::Warning;
            self.excuse = Some(excuse);
        }
    }

    pub fn outcome(&self) -> Outcome {
        if self.excuse.is_some() {
            Outcome::Sound
        } else if self.finding.kind == FindingKind::Unevaluated {
            Outcome::Incomplete
        } else if self.finding.severity == Severity::Error {
            Outcome::Faulty
        } else {
            Outcome::Sound
        }
    }
}

pub fn excuse_known(findings: &mut [Rated]) {
    for rated in findings {
        if rated.known.is_some() {
            rated.excuse(Excuse::Known);
        }
    }
}
