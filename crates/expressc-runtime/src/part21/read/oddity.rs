//! Departures from the standard whose meaning is clear, counted so that each sort is reported once.

use std::collections::BTreeMap;

use crate::finding::{Finding, FindingKind, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Oddity {
    ByteOrderMark,
    Utf16,
    RawText(&'static str),
    Undecodable(&'static str),
    Backslash,
    ControlCharacter,
    NameZero,
    LowerCase,
    LooseReal,
    SplitToken,
}

/// A place in the file. Its line counts the line ends before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Site {
    pub line: u64,
    pub instance: Option<u64>,
}

impl Site {
    pub fn after(self, lines: u64) -> Self {
        Self {
            line: self.line + lines,
            ..self
        }
    }

    pub fn finding(
        self,
        severity: Severity,
        kind: FindingKind,
        message: impl Into<String>,
    ) -> Finding {
        let line = u32::try_from(self.line + 1).ok();
        Finding {
            line,
            instance: self.instance,
            ..Finding::new(severity, kind, message)
        }
    }
}

/// The first site of each sort of oddity, and how often it occurs.
#[derive(Debug, Default)]
pub struct Oddities(BTreeMap<Oddity, (Site, u64)>);

impl Oddities {
    pub fn note(&mut self, oddity: Oddity, site: Site) {
        self.add(oddity, site, 1);
    }

    fn add(&mut self, oddity: Oddity, site: Site, count: u64) {
        let (first, total) = self.0.entry(oddity).or_insert((site, 0));
        if site.line < first.line {
            *first = site;
        }
        *total += count;
    }

    /// Takes in those of a block that starts after `lines` line ends.
    pub fn merge(&mut self, block: Self, lines: u64) {
        for (oddity, (site, count)) in block.0 {
            self.add(oddity, site.after(lines), count);
        }
    }

    pub fn forget(&mut self, oddity: Oddity) {
        self.0.remove(&oddity);
    }

    pub fn findings(self, tolerated: Severity) -> impl Iterator<Item = Finding> {
        self.0.into_iter().map(move |(oddity, (site, count))| {
            // The standard allows a line break anywhere, but one inside a token may hide a lost comma.
            let severity = if oddity == Oddity::SplitToken {
                Severity::Warning
            } else {
                tolerated
            };
            let more = if count > 1 {
                format!(" (the first of {count})")
            } else {
                String::new()
            };
            site.finding(severity, FindingKind::Syntax, oddity.message() + &more)
        })
    }
}

impl Oddity {
    fn message(self) -> String {
        match self {
            Self::ByteOrderMark => "the file starts with a byte-order mark".into(),
            Self::Utf16 => "the file is in UTF-16".into(),
            Self::RawText(encoding) => {
                format!("a string holds raw bytes instead of escapes; read as {encoding}")
            }
            Self::Undecodable(encoding) => {
                format!("a string holds raw bytes that are not {encoding}; read as windows-1252")
            }
            Self::Backslash => "a string holds a lone backslash or a malformed escape".into(),
            Self::ControlCharacter => "a string holds a raw control character".into(),
            Self::NameZero => "#0 is no instance name: they start at #1".into(),
            Self::LowerCase => {
                "a keyword, enumeration item, exponent or binary is in lower case".into()
            }
            Self::LooseReal => "a real lacks its decimal point, or the digit before it".into(),
            Self::SplitToken => "a line break splits a token; read as if it were not there".into(),
        }
    }
}
