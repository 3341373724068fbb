//! `--baseline`: excuses the findings that an earlier run had too.
//!
//! An exporter numbers its instances anew each time, so findings cannot be matched one by one. They are counted
//! instead. If `face.wr2` had three findings and now has two or three, those are excused. If it has four, nobody can
//! tell which is new, and all four stay errors.

use std::collections::HashMap;
use std::path::Path;

use expressc_runtime::Severity;
use serde_json::Value;

use super::triage::{Excuse, Rated};
use crate::outcome::Failure;

/// A baseline may come from another operating system.
const SEPARATORS: [char; 2] = ['/', '\\'];

pub struct Baseline {
    /// By the names of the files, without their folders.
    files: HashMap<String, Vec<EarlierFile>>,
}

struct EarlierFile {
    /// As the earlier run was given it.
    path: String,
    tallies: HashMap<Topic, Tally>,
}

/// What findings are counted by.
#[derive(PartialEq, Eq, Hash)]
enum Topic {
    Rule(String),
    Other {
        kind: String,
        attribute: Option<String>,
    },
}

impl Topic {
    fn new(kind: &str, rule: Option<&str>, attribute: Option<&str>) -> Self {
        match rule {
            Some(rule) => Self::Rule(rule.to_owned()),
            None => Self::Other {
                kind: kind.to_owned(),
                attribute: attribute.map(str::to_owned),
            },
        }
    }

    fn of(rated: &Rated) -> Self {
        let finding = &rated.finding;
        Self::new(
            finding.kind.as_str(),
            finding.rule.as_deref(),
            finding.attribute.as_deref(),
        )
    }
}

#[derive(Default)]
struct Tally {
    all: usize,
    /// The errors that are not known. A new one must not hide behind a warning or a known finding that has gone.
    grave: usize,
}

impl Tally {
    fn add(&mut self, is_grave: bool) {
        self.all += 1;
        self.grave += usize::from(is_grave);
    }

    fn is_within(&self, earlier: &Self) -> bool {
        self.all <= earlier.all && self.grave <= earlier.grave
    }
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let shown = path.display();
        let unreadable = |error| format!("cannot read the baseline {shown}: {error}");
        // Windows PowerShell writes UTF-16 where output is redirected.
        let text = expressc_syntax::decode(std::fs::read(path).map_err(unreadable)?).text;

        let refusal = |cause: &dyn std::fmt::Display| {
            format!(
                "the baseline {shown} is not what `expressc validate --format json` prints: {cause}"
            )
        };
        let mut files: HashMap<String, Vec<EarlierFile>> = HashMap::new();
        let reports = serde_json::Deserializer::from_str(&text).into_iter::<Value>();
        for (position, report) in reports.enumerate() {
            let report = report.map_err(|error| refusal(&error))?;
            let file = EarlierFile::from_json(&report)
                .map_err(|lack| refusal(&format!("its report {} {lack}", position + 1)))?;
            let name = without_folder(&file.path).to_owned();
            files.entry(name).or_default().push(file);
        }
        if files.is_empty() {
            return Err(refusal(&"it is empty").into());
        }
        Ok(Self { files })
    }

    /// Says whether the baseline has the file.
    pub fn excuse(&self, path: &str, findings: &mut [Rated]) -> bool {
        let Some(earlier) = self.find(path) else {
            return false;
        };
        let mut tallies: HashMap<Topic, Tally> = HashMap::new();
        for rated in findings.iter() {
            let is_grave = rated.finding.severity == Severity::Error && rated.known.is_none();
            tallies.entry(Topic::of(rated)).or_default().add(is_grave);
        }
        for rated in findings {
            let topic = Topic::of(rated);
            if let Some(then) = earlier.tallies.get(&topic)
                && tallies[&topic].is_within(then)
            {
                rated.excuse(Excuse::Baseline);
            }
        }
        true
    }

    /// Of several files with one name, the one whose path ends most like this one.
    fn find(&self, path: &str) -> Option<&EarlierFile> {
        let namesakes = self.files.get(without_folder(path))?;
        namesakes.iter().max_by_key(|earlier| {
            std::iter::zip(earlier.path.rsplit(SEPARATORS), path.rsplit(SEPARATORS))
                .take_while(|(then, now)| then == now)
                .count()
        })
    }
}

impl EarlierFile {
    fn from_json(report: &Value) -> Result<Self, &'static str> {
        let path = report["file"].as_str().ok_or("has no `file`")?;
        let findings = report["findings"].as_array().ok_or("has no `findings`")?;
        let mut tallies: HashMap<Topic, Tally> = HashMap::new();
        for finding in findings {
            let kind = finding["kind"].as_str();
            let kind = kind.ok_or("has a finding without a `kind`")?;
            let rule = finding["rule"].as_str();
            let topic = Topic::new(kind, rule, finding["attribute"].as_str());

            let was_error = finding["severity"] != "warning" || finding["excused"].is_string();
            let is_grave = was_error && finding["known"].is_null();
            tallies.entry(topic).or_default().add(is_grave);
        }
        let path = path.to_owned();
        Ok(Self { path, tallies })
    }
}

fn without_folder(path: &str) -> &str {
    path.rsplit(SEPARATORS).next().unwrap_or(path)
}
