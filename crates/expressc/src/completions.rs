//! `expressc completions`: prints a script for a shell.

use clap::{Args, Command};
use clap_complete::Shell;

use crate::outcome::{Failure, Outcome};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  expressc completions bash > ~/.local/share/bash-completion/completions/expressc
  expressc completions fish > ~/.config/fish/completions/expressc.fish";

/// Print a script that lets a shell complete commands and options
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell that will run the script
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Result<Outcome, Failure> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut command,
            env!("CARGO_BIN_NAME"),
            &mut script,
        );
        terminal::print(&String::from_utf8_lossy(&script))?;
        Ok(Outcome::Sound)
    }
}
