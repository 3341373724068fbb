//! `step-materials assign`: puts a material into a CAD system's file.

use std::fs;
use std::path::PathBuf;

use clap::Args;
use iso10303::datasheet::Assignment;
use iso10303::material::Measure;
use iso10303::unit::Unit;

use crate::files::{self, TableOptions};
use crate::outcome::{Failure, Outcome, say, warn};

/// Give a product of a CAD system's STEP file a material, as CAD systems read it
#[derive(Debug, Args)]
pub struct Assign {
    /// The CAD system's file, in AP214, AP242 or the second edition of AP203
    file: PathBuf,

    /// The product's code or name, or its instance, as in '#7'
    #[arg(long, value_name = "ID|NAME")]
    product: String,

    /// The name of the material
    #[arg(long, value_name = "NAME")]
    material: String,

    /// Its density, as in '7.85 g/cm3'
    #[arg(long, value_name = "'VALUE UNIT'", value_parser = density, allow_hyphen_values = true)]
    density: Option<Measure>,

    /// Also add the properties and the composition in this table, which is as for `import`
    #[arg(long, value_name = "TABLE")]
    from: Option<PathBuf>,

    #[command(flatten)]
    table_options: TableOptions,

    /// Take out the lines of the material that the CAD system itself wrote
    #[arg(long)]
    replace: bool,

    /// Write the material even if the file's schema has no entities for it
    #[arg(long)]
    force: bool,

    /// The file to write, which may be the same
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

fn density(text: &str) -> Result<Measure, String> {
    let text = text.trim();
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.,eE".contains(c));
    let digits = &text[..text.len() - unit.len()];
    if let Some((whole, fraction)) = digits.split_once(',')
        && fraction.len() == 3
        && whole != "0"
    {
        return Err(format!(
            "it could be {whole}.{fraction} or {whole}{fraction}; write one of these"
        ));
    }
    match digits.replace(',', ".").parse::<f64>() {
        Ok(number) if !unit.is_empty() => {
            let unit = Unit::from_data_sheet(unit.trim()).map_err(|error| error.to_string())?;
            Ok(Measure::new(number, unit))
        }
        _ => Err("give a number and a unit, as in '7.85 g/cm3'".to_owned()),
    }
}

impl Assign {
    pub fn run(self) -> Result<Outcome, Failure> {
        let mut assignment = Assignment::new(&self.product, &self.material)
            .replace(self.replace)
            .force(self.force);
        if let Some(density) = &self.density {
            assignment = assignment.density(density.clone());
        }
        if let Some(table) = &self.from {
            files::check_is_not_input(&self.output, table)?;
            assignment = assignment.properties(self.table_options.read(table)?);
        }
        let file = fs::read(&self.file).map_err(|error| Failure::at(&self.file, error))?;
        let assigned = assignment
            .apply(&file)
            .map_err(|error| self.failure(&error, &file))?;
        for warning in &assigned.warnings {
            warn(&self.file, warning);
        }
        files::write(&self.output, &assigned.file)?;
        say(&format!(
            "wrote {}, where {} is of {}",
            self.output.display(),
            self.product,
            self.material
        ));
        Ok(Outcome::Sound)
    }

    fn failure(&self, error: &iso10303::Error, file: &[u8]) -> Failure {
        let help = match error.field() {
            Some("file") => return Failure::faulty(&self.file, error),
            Some("schema") => {
                "\nhelp: `--force` writes it all the same, and Open CASCADE reads that".to_owned()
            }
            Some("product") => match Assignment::products(file).unwrap_or_default() {
                products if products.is_empty() => "\nThe file has no products at all.".to_owned(),
                products => format!("\nIts products are:\n  {}", products.join("\n  ")),
            },
            _ => String::new(),
        };
        Failure::at(&self.file, format!("{error}{help}"))
    }
}
