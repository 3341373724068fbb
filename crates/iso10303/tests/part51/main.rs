//! The helpers of Part 51.

mod bad_input;
mod examples;
mod values;

use iso10303::Ref;
use iso10303::material::Product;
use iso10303::maths::{Context, Scale, Space};
use iso10303::mim::{MathsSpaceContext, Model, ProductDefinition};
use iso10303::runtime::WriteOptions;

struct Rig {
    model: Model,
    rig: Ref<ProductDefinition>,
    sensors: Ref<MathsSpaceContext>,
    celsius: Ref<MathsSpaceContext>,
}

fn rig() -> Rig {
    let mut model = Model::new();
    let rig = Product::new("my_test_rig", "rig")
        .add_to(&mut model)
        .unwrap();
    let sensors = Context::new("sensors", Space::integers(1..=200))
        .add_to(&mut model, rig)
        .unwrap();
    let celsius = Scale::celsius().add_to(&mut model).unwrap();
    Rig {
        model,
        rig,
        sensors,
        celsius,
    }
}

fn written(model: &Model, short_names: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    model
        .write_to(&mut bytes, &WriteOptions::new().short_names(short_names))
        .unwrap();
    bytes
}

/// The model after a trip through a file with short names, which must have no findings.
#[track_caller]
fn reread(model: &Model) -> Model {
    let model = Model::from_bytes(written(model, true)).unwrap();
    let report = model.validate();
    assert!(report.findings().is_empty(), "{report}");
    model
}

fn context_named(model: &Model, name: &str) -> Ref<MathsSpaceContext> {
    model
        .all::<MathsSpaceContext>()
        .find(|&id| model.get(id).unwrap().name == name)
        .unwrap()
}
