//! `step-materials list`: the values in STEP files, as lines, CSV or JSON.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use iso10303::datasheet::{Datasheet, Entry};
use iso10303::runtime::__private::internal::Printable;
use serde::Serialize;

use crate::files::{self, Units};
use crate::outcome::{Failure, Outcome, say, warn};

/// List the materials, compositions and properties in STEP files
#[derive(Debug, Args)]
pub struct List {
    /// STEP files, from `import` or from a CAD system
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    units: Units,

    /// How to print the values
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum Format {
    /// A line for each value, rounded to six digits
    #[default]
    Text,
    /// The table that `import` reads, unrounded
    Csv,
    /// An array with an object for each value, unrounded
    Json,
}

struct Listed<'p> {
    path: &'p Path,
    datasheet: Datasheet,
}

#[derive(Serialize)]
struct JsonEntry<'e> {
    file: String,
    #[serde(flatten)]
    entry: &'e Entry,
    within_limits: Option<bool>,
}

impl List {
    pub fn run(self) -> Result<Outcome, Failure> {
        let mut outcome = Outcome::Sound;
        let mut listed = Vec::new();
        for path in &self.files {
            match files::read_step(path, &self.units) {
                Ok(reading) => {
                    outcome = outcome.max(reading.outcome);
                    listed.push(Listed {
                        path,
                        datasheet: reading.datasheet,
                    });
                }
                Err(failure) => outcome = outcome.max(failure.report()),
            }
        }
        if listed.is_empty() {
            return Ok(outcome);
        }
        match self.print(listed) {
            // A closed pipe means that the reader has seen enough.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::at(Path::new("standard output"), error))
            }
            _ => Ok(outcome),
        }
    }

    fn print(&self, listed: Vec<Listed<'_>>) -> io::Result<()> {
        let mut out = BufWriter::new(io::stdout().lock());
        match self.format {
            Format::Text => print_text(&mut out, &listed, self.files.len())?,
            Format::Csv => print_csv(&mut out, listed)?,
            Format::Json => print_json(&mut out, &listed)?,
        }
        out.flush()
    }
}

fn print_text(out: &mut impl Write, listed: &[Listed<'_>], file_count: usize) -> io::Result<()> {
    for Listed { path, datasheet } in listed {
        if datasheet.entries().is_empty() {
            out.flush()?;
            say(&format!(
                "{} has no materials and no properties",
                path.display()
            ));
        } else if file_count > 1 {
            writeln!(out, "== {}", Printable(&path.to_string_lossy()))?;
        }
        for entry in datasheet.entries() {
            writeln!(out, "{entry}")?;
        }
    }
    Ok(())
}

fn print_csv(out: &mut impl Write, listed: Vec<Listed<'_>>) -> io::Result<()> {
    let mut all = Datasheet::default();
    for Listed { path, datasheet } in listed {
        // The table has no column for these.
        for entry in datasheet
            .entries()
            .iter()
            .filter(|entry| entry.warning.is_some())
        {
            warn(path, entry);
        }
        all.append(datasheet);
    }
    // Without a byte-order mark, Excel shows `°C` as `Â°C`.
    out.write_all("\u{feff}".as_bytes())?;
    all.write_csv(out)
}

fn print_json(out: &mut impl Write, listed: &[Listed<'_>]) -> io::Result<()> {
    let mut entries = Vec::new();
    for Listed { path, datasheet } in listed {
        entries.extend(datasheet.entries().iter().map(|entry| JsonEntry {
            file: path.display().to_string(),
            entry,
            within_limits: entry.is_within_limits(),
        }));
    }
    serde_json::to_writer_pretty(&mut *out, &entries)?;
    writeln!(out)
}
