//! The command line of expressc. Each subcommand has its own module.

mod allocator;
mod catalogue;
mod check;
mod completions;
mod diff;
mod doc;
mod flatten;
mod fmt;
mod generate;
mod lsp;
mod options;
mod outcome;
mod schema;
mod show;
mod terminal;
mod validate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

const EXAMPLES: &str = "\
Examples:
  expressc validate part.stp --fetch
  expressc show house.ifc --fetch
  expressc check mill.exp
  expressc generate mill.exp --crate mill
  expressc doc mill.exp -o site
  expressc diff old.exp new.exp";

/// A compiler for EXPRESS (ISO 10303-11) and a validator for STEP and IFC files
#[derive(Debug, Parser)]
#[command(version, after_help = format!("{EXAMPLES}\n\n{}", outcome::HELP))]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Check(check::Check),
    Generate(generate::Generate),
    Validate(validate::Validate),
    Show(show::Show),
    Schema(schema::Schema),
    Doc(doc::Doc),
    Diff(diff::Diff),
    Fmt(fmt::Fmt),
    Flatten(flatten::Flatten),
    Lsp(lsp::Lsp),
    Completions(completions::Completions),
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    outcome::exit_code(expressc_load::with_large_stack(|| match command {
        Command::Check(check) => check.run(),
        Command::Completions(completions) => completions.run(Cli::command()),
        Command::Diff(diff) => diff.run(),
        Command::Doc(doc) => doc.run(),
        Command::Flatten(flatten) => flatten.run(),
        Command::Fmt(fmt) => fmt.run(),
        Command::Generate(generate) => generate.run(),
        Command::Lsp(lsp) => lsp.run(),
        Command::Schema(schema) => schema.run(),
        Command::Show(show) => show.run(),
        Command::Validate(validate) => validate.run(),
    }))
}
