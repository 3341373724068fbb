//! The command `step-materials`. All that it does is in `iso10303::datasheet`, which is the library to use.

mod assign;
mod files;
mod import;
mod list;
mod outcome;
mod report;

use std::ffi::OsString;

use clap::{Parser, Subcommand};

use crate::outcome::Outcome;

const AFTER_HELP: &str = "\
Examples:
  step-materials import certificate.xlsx -o certificate.stp
  step-materials list certificate.stp --unit ksi
  step-materials report certificate.stp -o certificate.html
  step-materials assign model.stp --product bracket --material S355 --density '7.85 g/cm3' -o new.stp

Exit codes: 0 nothing is wrong, 1 the input has faults, 2 the job could not be done.";

/// Material certificates and data sheets, from spreadsheets into STEP files and CAD models, and back
#[derive(Debug, Parser)]
#[command(name = "step-materials", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Import(import::Import),
    List(list::List),
    Assign(assign::Assign),
    Report(report::Report),
}

/// Runs the command, and gives its exit code. The first argument is the program's name.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli.command,
        Err(error) => {
            // With the terminal closed there is no one left to tell.
            let _ = error.print();
            return if error.use_stderr() {
                Outcome::Incomplete as u8
            } else {
                Outcome::Sound as u8
            };
        }
    };
    let result = match command {
        Command::Import(import) => import.run(),
        Command::List(list) => list.run(),
        Command::Assign(assign) => assign.run(),
        Command::Report(report) => report.run(),
    };
    result.unwrap_or_else(outcome::Failure::report) as u8
}
