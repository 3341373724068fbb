//! The helpers of Part 51.

mod bad_input;
mod examples;
mod values;

use iso10303::Ref;
use iso10303::material::Product;
use iso10303::maths::{Context, Scale, Space};
use iso10303::mim::{MathsSpaceContext, Model, ProductDefinition};
use iso10303::runtime::WriteOptions;

/// The standard's test rig, with the contexts of its sensors and of their readings.
struct Rig {
    model: Model,
    product: Ref<ProductDefinition>,
    sensors: Ref<MathsSpaceContext>,
    celsius: Ref<MathsSpaceContext>,
}

fn rig() -> Rig {
    let mut model = Model::new();
    let product = Product::new("my_test_rig", "rig")
        .add_to(&mut model)
        .unwrap();
    let sensors = Context::new("sensors", Space::integers(1..=200))
        .add_to(&mut model, product)
        .unwrap();
    let celsius = Scale::celsius().add_to(&mut model).unwrap();
    Rig {
        model,
        product,
        sensors,
        celsius,
    }
}

fn written(model: &Model, options: &WriteOptions) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, options).unwrap();
    bytes
}

/// The model after a trip through a file with short names, which must have no findings.
#[track_caller]
fn reread(model: &Model) -> Model {
    let file = written(model, &WriteOptions::new().short_names(true));
    let model = Model::from_bytes(file).unwrap();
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
