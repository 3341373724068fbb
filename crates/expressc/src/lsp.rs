//! `expressc lsp`: the language server, on standard input and output.

use std::io::{self, BufReader, IsTerminal};

use clap::Args;
use expressc_lsp::{Ending, Options, serve};

use crate::check::Lints;
use crate::options::Includes;
use crate::outcome::{Failure, Outcome};

const EXAMPLES: &str = "\
Examples, for an editor's settings:
  expressc lsp
  expressc lsp --lint -I ../modules";

/// Serve an editor, by the Language Server Protocol
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Lsp {
    #[command(flatten)]
    includes: Includes,

    #[command(flatten)]
    lints: Lints,

    /// Some editors add this to the command of every server.
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,
}

impl Lsp {
    pub fn run(self) -> Result<Outcome, Failure> {
        let includes = self.includes.folders();
        for folder in &includes {
            folder
                .read_dir()
                .map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
        }
        if io::stdin().is_terminal() {
            eprintln!(
                "This command is for an editor to start, and now waits for one. Press Ctrl-C to leave it."
            );
        }
        let options = Options {
            includes,
            lint: self.lints.lint,
            allowed: self.lints.allow,
        };
        let ending = serve(BufReader::new(io::stdin()), io::stdout(), options);
        match ending.map_err(|error| format!("the connection to the editor broke: {error}"))? {
            Ending::Orderly => Ok(Outcome::Sound),
            // The protocol asks for the exit code 1.
            Ending::Abrupt => Ok(Outcome::Faulty),
        }
    }
}
