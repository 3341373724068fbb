//! Material properties, mathematical descriptions and projects: ISO 10303 Parts 45, 51, 1061 and 1099.
//!
//! It writes, reads and validates STEP files (ISO 10303-21) in the standards' own model. You need not know EXPRESS.
//!
//! ```
//! use iso10303::material::{self, Designation, Measure, Product, Property, Uncertainty};
//! use iso10303::mim::Model;
//! use iso10303::unit::Unit;
//!
//! let mut model = Model::new();
//! let sheet = Product::new("part-45", "aluminium alloy sheet").add_to(&mut model)?;
//! Designation::new("3105-H12").add_to(&mut model, [sheet])?;
//! let hardness = Measure::new(96.0, Unit::named("HV")).with_uncertainty(Uncertainty::Standard(4.0));
//! Property::new("hardness", hardness)
//!     .condition("temperature", Measure::new(23.0, "°C".parse()?))
//!     .add_to(&mut model, sheet)?;
//! assert!(model.validate().is_valid());
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("sheet.stp");
//! model.write(&path)?;
//! let rows = material::properties(&Model::read(&path)?);
//! assert_eq!(rows[0].to_string(), "aluminium alloy sheet: hardness = 96 ± 4 HV at temperature = 23 °C");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look
//!
//! | module | what it is for |
//! |---|---|
//! | [`datasheet`] | all that a file says of materials as one table: from spreadsheets, into CAD files, and as a report |
//! | [`material`] | Part 45: designations, compositions, layers, and properties with uncertainty and conditions |
//! | [`maths`] | Part 51: spaces, scales, and properties that vary over sensors, points or states |
//! | [`project`] | Part 1061: projects with their dates, organizations and relationships |
//! | [`symmetry`] | Part 1099: physical quantities and their tensor symmetry |
//! | [`mapping`] | Parts 1061 and 1099, from [`arm`] to [`mim`] and back |
//! | [`unit`](mod@unit) | units of measure: their symbols, and conversion |
//! | [`identifier`] | the object identifiers of the four parts |
//! | [`mim`] | a struct for each entity of Parts 45 and 51 and of the interpreted models of Parts 1061 and 1099 |
//! | [`arm`] | the same for the application reference models of Parts 1061 and 1099 |
//!
//! [`mim`] and [`arm`] are generated from the standards' schemas, with all their rules. Each has a
//! [`Model`](runtime::Model), which holds the instances of one file. The other modules are helpers that work on those
//! models, so they mix freely with the structs. A helper that refuses its input returns an [`Error`] that names the
//! field, and leaves the model as it was.
//!
//! # Files of other schemas
//!
//! [`mim::Model`] also reads the files of application protocols such as AP214, AP242 and AP210. It keeps the entities
//! that it does not know and writes them back, and [`material::properties`] and its siblings pick out the rest.
//!
//! The short entity names of each part's Annex A are always read.
//! [`WriteOptions::short_names`](runtime::WriteOptions::short_names) writes them.
//!
//! # Features
//!
//! - `serde` (default): the rows that the helpers read, and a validation [`Report`], implement
//!   `serde::Serialize`.
//! - `explain`: validation says why a rule failed, with the values that decided it, instead of quoting the rule.
//! - `tables`: [`datasheet`] reads CSV files and workbooks, and writes CSV.

#![warn(missing_docs)]

mod check;
pub mod datasheet;
mod downcast;
mod error;
#[rustfmt::skip]
mod generated;
pub mod identifier;
pub mod mapping;
pub mod material;
pub mod maths;
pub mod project;
mod record;
mod reuse;
pub mod symmetry;
pub mod unit;

pub use error::Error;
pub use expressc_runtime as runtime;
pub use expressc_runtime::{Derivable, Ref, Report, Select};
pub use generated::{arm, mim};
