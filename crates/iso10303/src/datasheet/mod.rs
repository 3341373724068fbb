//! All that a file says of materials, as one table: the form in which an engineer thinks of it.
//!
//! A [`Datasheet`] has an [`Entry`] for each value, with its product, batch, material, limits and conditions. It comes
//! from a model, or with the feature `tables` from a spreadsheet. It goes into a new model, into a [`Report`] for
//! people, or with an [`Assignment`] into the file of a CAD system. The command `step-materials` is made of these.
//!
//! ```
//! use iso10303::datasheet::Datasheet;
//! use iso10303::material::{Constituent, Designation, Measure, Product};
//! use iso10303::mim::Model;
//!
//! let mut model = Model::new();
//! let plate = Product::new("P-20", "plate").version("heat 7").add_to(&mut model)?;
//! Designation::new("S355").add_to(&mut model, [plate])?;
//! Constituent::new("S")
//!     .amount(Measure::new(120.0, "ppm".parse()?))
//!     .maximum(0.025, "%".parse()?)
//!     .add_to(&mut model, plate)?;
//!
//! let mut sheet = Datasheet::of(&model);
//! sheet.convert(&"%".parse()?);
//! assert_eq!(sheet.entries()[0].to_string(), "plate, heat 7 (S355): S = 0.012 %, max 0.025");
//! # Ok::<(), iso10303::Error>(())
//! ```

mod assign;
mod entry;
mod from_model;
mod report;
#[cfg(feature = "tables")]
mod table;
mod to_model;

pub use assign::{Assigned, Assignment};
pub use entry::Entry;
pub use report::Report;
#[cfg(feature = "tables")]
pub use table::{DecimalMark, TableError, TableFault};

use crate::unit::Unit;

/// The materials, compositions and properties of a file or a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Datasheet {
    entries: Vec<Entry>,
    warnings: Vec<String>,
}

impl Datasheet {
    /// One entry for each value, in the order of the source.
    #[must_use]
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// What a reader should know beyond the entries, such as a part of the source that could not be read.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Adds the entries and the warnings of another datasheet after its own.
    pub fn append(&mut self, other: Self) {
        self.entries.extend(other.entries);
        self.warnings.extend(other.warnings);
    }

    /// Converts each value and each condition that has this unit's dimension. Limits and uncertainties convert with
    /// their value.
    ///
    /// A temperature is converted as a difference if its unit is one, such as `Δ°C`, or its name says so, as
    /// `temperature rise` does. A value with a [warning](Entry::warning) stays as it is, and so does a constituent if
    /// the unit is a share of something else, such as `vol%` for an amount by weight.
    pub fn convert(&mut self, unit: &Unit) {
        for entry in &mut self.entries {
            entry.convert(unit);
        }
    }
}
