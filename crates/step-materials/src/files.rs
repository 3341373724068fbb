//! Reads the tables and the STEP files that the subcommands are given, and writes their results.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use clap::{Args, ValueEnum};
use iso10303::datasheet::{Datasheet, DecimalMark};
use iso10303::mim::Model;
use iso10303::runtime::Severity;
use iso10303::unit::Unit;

use crate::outcome::{Failure, Outcome, counted, say, warn};

const DAMAGE_SHOWN: usize = 5;

#[derive(Debug, Args)]
pub struct TableOptions {
    /// The table's decimal mark, where its numbers leave open whether 1,250 is 1.25 or 1250
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Mark {
    Point,
    Comma,
}

impl TableOptions {
    pub fn read(&self, path: &Path) -> Result<Datasheet, Failure> {
        let mark = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        let error = match Datasheet::read_table(path, mark) {
            Ok(datasheet) => {
                for warning in datasheet.warnings() {
                    warn(path, warning);
                }
                return Ok(datasheet);
            }
            Err(error) if error.faults().is_empty() => return Err(Failure::at(path, error)),
            Err(error) => error,
        };
        for fault in error.faults() {
            say(&format!("{}: {fault}", path.display()));
        }
        let mut summary = format!(
            "the table has {}, so nothing is written",
            counted(error.faults().len(), "fault")
        );
        if error
            .faults()
            .iter()
            .any(|fault| fault.problem.ends_with("the decimal mark"))
        {
            summary
                .push_str("\nhelp: `--decimal point` or `--decimal comma` states the decimal mark");
        }
        Err(Failure::faulty(path, summary))
    }
}

#[derive(Debug, Args)]
pub struct Units {
    /// Convert each value that has this unit's dimension; may be given several times
    #[arg(long = "unit", value_name = "UNIT", value_parser = Unit::from_data_sheet)]
    units: Vec<Unit>,
}

/// The datasheet of a STEP file, as far as that could be read.
pub struct Reading {
    pub datasheet: Datasheet,
    /// It is `Faulty` if the file is damaged, so that values may be missing.
    pub outcome: Outcome,
}

pub fn read_step(path: &Path, units: &Units) -> Result<Reading, Failure> {
    let model = Model::read(path).map_err(|error| match error.io_error() {
        Some(cause) => Failure::at(path, cause),
        None => Failure::at(path, error),
    })?;
    let findings = model.read_findings().iter();
    let damage: Vec<_> = findings
        .filter(|finding| finding.severity == Severity::Error)
        .collect();
    if let Some(first) = damage.first()
        && model.is_empty()
    {
        return Err(Failure::faulty(path, &first.message));
    }
    for finding in damage.iter().take(DAMAGE_SHOWN) {
        let line = finding
            .line
            .map(|line| format!("line {line}: "))
            .unwrap_or_default();
        warn(
            path,
            format!(
                "the file is damaged, so values may be missing: {line}{}",
                finding.message
            ),
        );
    }
    let mut datasheet = Datasheet::of(&model);
    for warning in datasheet.warnings() {
        warn(path, warning);
    }
    for unit in &units.units {
        datasheet.convert(unit);
    }
    let outcome = if damage.is_empty() {
        Outcome::Sound
    } else {
        Outcome::Faulty
    };
    Ok(Reading { datasheet, outcome })
}

/// Refuses an output that would take the place of an input of another kind.
pub fn check_is_not_input(output: &Path, input: &Path) -> Result<(), Failure> {
    match (output.canonicalize(), input.canonicalize()) {
        (Ok(left), Ok(right)) if left == right => {
            Err(Failure::at(output, "the output would overwrite this input"))
        }
        _ => Ok(()),
    }
}

/// Replaces a file whole or not at all, so that a full disk does not cost the user a model.
pub fn write(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    replace(path, contents).map_err(|error| Failure::at(path, error))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() && !path.starts_with("/dev") => metadata,
        // A new file has nothing to lose, and a device or a pipe cannot be replaced.
        _ => return fs::write(path, contents),
    };
    let destination = path.canonicalize()?;
    // Renaming would get round the file's own write protection.
    fs::OpenOptions::new().write(true).open(&destination)?;
    let mut draft = tempfile::NamedTempFile::new_in(destination.parent().unwrap_or(&destination))?;
    draft.write_all(contents)?;
    draft.as_file().set_permissions(existing.permissions())?;
    draft.as_file().sync_data()?;
    draft.persist(&destination)?;
    Ok(())
}
