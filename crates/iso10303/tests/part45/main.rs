//! The helpers of Part 45, and units.

mod bad_input;
mod conversion;
mod exporters;
mod foreign;
mod interpolation;
mod quantities;
mod round_trip;
mod units;

use iso10303::Ref;
use iso10303::material::{Measure, Product};
use iso10303::mim::{Model, ProductDefinition};
use iso10303::runtime::WriteOptions;

fn sheet() -> (Model, Ref<ProductDefinition>) {
    let mut model = Model::new();
    let sheet = Product::new("part-45", "sheet").add_to(&mut model).unwrap();
    (model, sheet)
}

fn add_product(model: &mut Model, name: &str) -> Ref<ProductDefinition> {
    Product::new(name, name).add_to(model).unwrap()
}

fn measure(number: f64, unit: &str) -> Measure {
    Measure::new(number, unit.parse().unwrap())
}

fn written(model: &Model, options: &WriteOptions) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, options).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The model after a trip through a file, which must have no findings.
#[track_caller]
fn reread(model: &Model) -> Model {
    let model = Model::from_bytes(written(model, &WriteOptions::new())).unwrap();
    let report = model.validate();
    assert!(report.findings().is_empty(), "{report}");
    model
}

fn shown(rows: &[impl ToString]) -> Vec<String> {
    rows.iter().map(ToString::to_string).collect()
}
