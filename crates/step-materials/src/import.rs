//! `step-materials import`: from a table to a STEP file.

use std::path::PathBuf;

use clap::Args;

use crate::files::{self, TableOptions};
use crate::outcome::{Failure, Outcome, counted, say};

const AFTER_HELP: &str = "\
The table is CSV or a workbook, with one value in each row and at most 500,000 rows. Its columns, in any order:
  product, batch, material       what the row is about
  constituent or property        what is stated, such as C or yield strength
  value, minimum, maximum, unit  the figures, and uncertainty for a standard uncertainty
Any other column is a condition, with its unit in brackets: temperature [°C].

Example:
  product,batch,material,property,value,minimum,unit,temperature [°C]
  plate,heat 48213,S355J2,yield strength,392,345,MPa,23";

/// Make a STEP file (ISO 10303-45) from a table of compositions and properties
#[derive(Debug, Args)]
#[command(after_help = AFTER_HELP)]
pub struct Import {
    /// A CSV file, or a workbook of Excel or LibreOffice
    table: PathBuf,

    /// The STEP file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    options: TableOptions,
}

impl Import {
    pub fn run(self) -> Result<Outcome, Failure> {
        files::check_is_not_input(&self.output, &self.table)?;
        let datasheet = self.options.read(&self.table)?;
        let model = datasheet
            .to_model()
            .map_err(|error| Failure::at(&self.table, error))?;
        model
            .write(&self.output)
            .map_err(|error| match error.io_error() {
                Some(cause) => Failure::at(&self.output, cause),
                None => Failure::at(&self.output, error),
            })?;

        let entries = datasheet.entries();
        let mut summary = format!(
            "wrote {} to {}",
            counted(entries.len(), "row"),
            self.output.display()
        );
        match entries
            .iter()
            .filter(|entry| entry.is_within_limits() == Some(false))
            .count()
        {
            0 => {}
            1 => summary.push_str("; 1 value is outside its limits"),
            count => summary.push_str(&format!("; {count} values are outside their limits")),
        }
        say(&summary);
        Ok(Outcome::Sound)
    }
}
