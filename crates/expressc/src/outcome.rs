//! How a subcommand ends, and the exit code for that.

use std::io::Write;
use std::process::ExitCode;

use expressc_load::Loaded;
use expressc_syntax::printable;

pub const HELP: &str =
    "Exit codes: 0 nothing is wrong, 1 the input has faults, 2 the job could not be done.";

/// From the best to the worst, so that `max` combines the parts of a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// Warnings are allowed.
    Sound = 0,
    Faulty = 1,
    /// Part of the job could not be done, whatever else was found.
    Incomplete = 2,
}

impl Outcome {
    pub fn of_schemas(loaded: &Loaded) -> Outcome {
        match (loaded.exceeds_limit(), loaded.has_errors()) {
            (true, _) => Outcome::Incomplete,
            (false, true) => Outcome::Faulty,
            (false, false) => Outcome::Sound,
        }
    }
}

/// Why the job could not be done at all.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

pub fn exit_code(result: Result<Outcome, Failure>) -> ExitCode {
    let outcome = result.unwrap_or_else(|failure| {
        complain(&failure.to_string());
        Outcome::Incomplete
    });
    ExitCode::from(outcome as u8)
}

/// Says on stderr why the job, or a part of it, could not be done.
pub fn complain(message: &str) {
    let lines: Vec<_> = message.lines().map(printable).collect();
    // With stderr closed there is no one left to tell.
    let _ = writeln!(std::io::stderr(), "error: {}", lines.join("\n"));
}
