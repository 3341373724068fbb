//! The command line of expressc. Each subcommand has its own module.

mod check;
mod diff;
mod doc;
mod generate;
mod options;
mod outcome;
mod terminal;
mod validate;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A compiler for EXPRESS (ISO 10303-11) and a validator for STEP and IFC files
#[derive(Debug, Parser)]
#[command(version, after_help = outcome::HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Check(check::Check),
    Diff(diff::Diff),
    Doc(doc::Doc),
    Generate(generate::Generate),
    Validate(validate::Validate),
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    outcome::exit_code(expressc_build::internal::with_large_stack(|| match command {
        Command::Check(check) => check.run(),
        Command::Diff(diff) => diff.run(),
        Command::Doc(doc) => doc.run(),
        Command::Generate(generate) => generate.run(),
        Command::Validate(validate) => validate.run(),
    }))
}
