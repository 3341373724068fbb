//! `step-materials report`: a page for people.

use std::path::PathBuf;

use clap::Args;
use iso10303::datasheet;

use crate::files::{self, Units};
use crate::outcome::{Failure, Outcome, say};

/// Write a page with the values of STEP files against their limits, and with plots
#[derive(Debug, Args)]
pub struct Report {
    /// STEP files, from `import` or from a CAD system
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The page to write. It needs no other file and no network
    #[arg(short, long, value_name = "PAGE.html")]
    output: PathBuf,

    #[command(flatten)]
    units: Units,
}

impl Report {
    pub fn run(self) -> Result<Outcome, Failure> {
        let mut report = datasheet::Report::new();
        for path in &self.files {
            files::check_is_not_input(&self.output, path)?;
            let reading = files::read_step(path, &self.units)?;
            // A page that says all values are within their limits must have seen them all.
            if reading.outcome != Outcome::Sound {
                return Err(Failure::faulty(
                    path,
                    "the file is damaged, so no report is written",
                ));
            }
            let name = path.file_name().unwrap_or(path.as_os_str());
            report = report.section(name.to_string_lossy(), reading.datasheet);
        }
        files::write(&self.output, report.to_string().as_bytes())?;
        say(&format!("wrote {}", self.output.display()));
        Ok(Outcome::Sound)
    }
}
