//! How a subcommand ends, and what it says on stderr.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use iso10303::runtime::__private::internal::Printable;

/// From the best to the worst, so that `max` combines the parts of a job. Each is its exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Sound = 0,
    Faulty = 1,
    Incomplete = 2,
}

/// Why a subcommand stopped.
#[derive(Debug)]
pub struct Failure {
    outcome: Outcome,
    message: String,
}

impl Failure {
    /// The input has faults.
    pub fn faulty(path: &Path, problem: impl Display) -> Self {
        Self {
            outcome: Outcome::Faulty,
            message: format!("{}: {problem}", path.display()),
        }
    }

    /// The job could not be done.
    pub fn at(path: &Path, problem: impl Display) -> Self {
        Self {
            outcome: Outcome::Incomplete,
            message: format!("{}: {problem}", path.display()),
        }
    }

    pub fn report(self) -> Outcome {
        say(&format!("error: {}", self.message));
        self.outcome
    }
}

pub fn warn(path: &Path, warning: impl Display) {
    let warning = warning.to_string();
    say(&format!(
        "warning: {}: {}",
        path.display(),
        Printable(&warning)
    ));
}

/// Writes to stderr, with the control characters of a file's text escaped.
pub fn say(message: &str) {
    let lines: Vec<_> = message
        .lines()
        .map(|line| Printable(line).to_string())
        .collect();
    // With stderr closed there is no one left to tell.
    let _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

/// `1 value`, or `2 values`.
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
