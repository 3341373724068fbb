//! Departures from the standard whose meaning is clear, counted so that each sort is reported once.

use std::collections::BTreeMap;

use super::site::Site;
use crate::finding::{Finding, FindingKind, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Oddity {
    ByteOrderMark,
    Utf16,
    RawText {
        encoding: &'static str,
        is_guessed: bool,
    },
    Undecodable {
        encoding: &'static str,
    },
    Backslash,
    ControlCharacter,
    NameZero,
    LowerCase,
    LooseReal,
    SplitToken,
}

#[derive(Debug, Default)]
pub struct Oddities(BTreeMap<Oddity, Occurrences>);

#[derive(Debug)]
struct Occurrences {
    first: Site,
    count: u64,
}

impl Oddities {
    pub fn note(&mut self, oddity: Oddity, site: Site) {
        self.add(oddity, site, 1);
    }

    fn add(&mut self, oddity: Oddity, site: Site, count: u64) {
        let occurrences = self.0.entry(oddity).or_insert(Occurrences {
            first: site,
            count: 0,
        });
        if site.line < occurrences.first.line {
            occurrences.first = site;
        }
        occurrences.count += count;
    }

    /// Takes in those of a block that starts after `lines` line ends.
    pub fn merge(&mut self, block: Self, lines: u64) {
        for (oddity, Occurrences { first, count }) in block.0 {
            self.add(oddity, first.after(lines), count);
        }
    }

    /// Edition 3 allows UTF-8 in strings.
    pub fn allow_utf_8(&mut self) {
        self.0.retain(|oddity, _| {
            !matches!(
                oddity,
                Oddity::RawText {
                    encoding: "UTF-8",
                    ..
                }
            )
        });
    }

    pub fn findings(self, tolerated: Severity) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (oddity, Occurrences { first, count }) in self.0 {
            let mut message = oddity.message();
            if count > 1 {
                message += &format!(" (the first of {count})");
            }
            findings.push(match oddity {
                // The standard allows a line break anywhere, but one inside a token may hide a lost comma.
                Oddity::SplitToken => first.suspicion(message),
                _ => first.finding(tolerated, FindingKind::Syntax, message),
            });
        }
        findings
    }
}

impl Oddity {
    fn message(self) -> String {
        const RAW_TEXT: &str = "a string holds raw bytes instead of escapes";
        const REMEDY: &str = "`--encoding` or `ReadOptions::encoding` chooses another";
        match self {
            Self::ByteOrderMark => "the file starts with a byte-order mark".into(),
            Self::Utf16 => "the file is in UTF-16".into(),
            Self::RawText {
                encoding,
                is_guessed: false,
            } => format!("{RAW_TEXT}; read as {encoding}"),
            Self::RawText {
                encoding,
                is_guessed: true,
            } => {
                format!("{RAW_TEXT}; read as {encoding}, which is a guess: {REMEDY}")
            }
            Self::Undecodable { encoding } => {
                format!(
                    "a string holds raw bytes that are not {encoding}; read as windows-1252: {REMEDY}"
                )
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
