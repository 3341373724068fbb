//! A helper that refuses its input names the field, and leaves the model as it was.

use iso10303::material::{
    Constituent, Designation, Layer, Measure, Product, Property, Region, Uncertainty,
};
use iso10303::maths::Value;
use iso10303::mim::{Model, ProductDefinition};
use iso10303::runtime::WriteOptions;
use iso10303::unit::Unit;
use iso10303::{Error, Ref};

use crate::{add_product, measure, sheet, written};

type Id = Ref<ProductDefinition>;

/// `add` is given a product, another product, and one that has been removed.
#[track_caller]
fn refused<T: std::fmt::Debug>(
    message: &str,
    add: impl FnOnce(&mut Model, [Id; 3]) -> Result<T, Error>,
) {
    let (mut model, sheet) = sheet();
    let ply = add_product(&mut model, "ply");
    let gone = add_product(&mut model, "gone");
    model.remove(gone).unwrap();
    let before = written(&model, &WriteOptions::new());
    let error = add(&mut model, [sheet, ply, gone]).unwrap_err();
    assert!(error.to_string().starts_with(message), "{error}");
    assert_eq!(error.field(), message.split(':').next());
    assert_eq!(written(&model, &WriteOptions::new()), before);
}

#[test]
fn measures() {
    let good = || measure(1.0, "mm");
    for (bad, message) in [
        (measure(f64::NAN, "mm"), "value: NaN is not a finite number"),
        (
            Measure::new([1.0, f64::INFINITY], Unit::ONE),
            "value: inf is not",
        ),
        (
            Measure::new(Value::Other("#1 X".into()), Unit::ONE),
            "value: #1 X is no value",
        ),
        (
            good().with_uncertainty(Uncertainty::Standard(-4.0)),
            "uncertainty: -4 is negative",
        ),
        (
            good().with_uncertainty(Uncertainty::Standard(f64::NAN)),
            "uncertainty: NaN",
        ),
        (
            good().with_uncertainty(Uncertainty::expanded(-1.0, 2.0)),
            "uncertainty: -1 is negative",
        ),
        (
            good().with_uncertainty(Uncertainty::expanded(1.0, 0.0)),
            "uncertainty.coverage_factor: 0 is not greater",
        ),
        (good().with_precision(0), "precision: "),
        (good().with_qualifier(" "), "qualifier: it is empty"),
        (Measure::new(1.0, Unit::named("")), "unit.name: it is empty"),
        (
            Measure::new(1.0, Unit::converted("x", 0.0, Unit::ONE)),
            "unit.multiple: ",
        ),
        (
            Measure::new(1.0, Unit::named("x").pow(f64::NAN)),
            "unit.exponent: ",
        ),
    ] {
        let property = Property::new("p", good()).condition("c", good());
        let value = property.clone().value(bad.clone());
        let condition = property.condition("d", bad.clone());
        refused(&format!("values[1].{message}"), |model, [sheet, ..]| {
            value.add_to(model, sheet)
        });
        refused(&format!("conditions[1].{message}"), |model, [sheet, ..]| {
            condition.add_to(model, sheet)
        });
        let constituent = Constituent::new("x").amount(good()).amount(bad);
        refused(&format!("amounts[1].{message}"), |model, [sheet, ..]| {
            constituent.add_to(model, sheet)
        });
    }
}

#[test]
fn properties() {
    let named = |name| Property::new(name, measure(1.0, "mm"));
    let full = |name, condition| named(name).condition(condition, Measure::text("air"));
    refused(
        "conditions: the standard needs at least one",
        |model, [sheet, ..]| named("p").add_to(model, sheet),
    );
    refused("name: it is empty", |model, [sheet, ..]| {
        full("", "c").add_to(model, sheet)
    });
    refused("conditions[0].name: it is empty", |model, [sheet, ..]| {
        full("p", "").add_to(model, sheet)
    });
    refused("subject: it is not in this model", |model, [.., gone]| {
        full("p", "c").add_to(model, gone)
    });
}

#[test]
fn products_regions_and_designations() {
    refused("id: it is empty", |model, _| {
        Product::new("", "sheet").add_to(model)
    });
    refused("product: ", |model, [.., gone]| {
        Region::new("edge").add_to(model, gone)
    });
    refused("name: it is empty", |model, [sheet, ..]| {
        Designation::new("").add_to(model, [sheet])
    });
    refused("subjects: a designation needs at least one", |model, _| {
        Designation::new("x").add_to(model, [] as [Id; 0])
    });
    refused("subjects: it is not in", |model, all| {
        Designation::new("x").add_to(model, all)
    });
}

#[test]
fn constituents_and_layers() {
    let silicon = || Constituent::new("silicon");
    refused(
        "amounts: the standard needs at least one",
        |model, [sheet, ..]| silicon().add_to(model, sheet),
    );
    refused("amounts[0].value: -1 is negative", |model, [sheet, ..]| {
        silicon().maximum(-1.0, Unit::ONE).add_to(model, sheet)
    });
    refused(
        "amounts: 2 (minimum) is greater than 1 (maximum)",
        |model, [sheet, ..]| {
            silicon()
                .maximum(1.0, Unit::ONE)
                .minimum(2.0, Unit::ONE)
                .add_to(model, sheet)
        },
    );
    refused(
        "constituent: a product cannot be made of itself",
        |model, [sheet, ..]| {
            Constituent::product(sheet)
                .maximum(1.0, Unit::ONE)
                .add_to(model, sheet)
        },
    );
    let layer = |material, thickness, unit| Layer::new(material, measure(thickness, unit));
    refused(
        "thickness: 1 s is not a length",
        |model, [sheet, ply, _]| layer(ply, 1.0, "s").add_to(model, sheet),
    );
    refused("thickness.value: 0 is not", |model, [sheet, ply, _]| {
        layer(ply, 0.0, "in").add_to(model, sheet)
    });
    refused("material: ", |model, [sheet, _, gone]| {
        layer(gone, 1.0, "mm").add_to(model, sheet)
    });
    refused("orientation: ", |model, [sheet, ply, _]| {
        layer(ply, 1.0, "mm")
            .orientation(f64::NAN)
            .add_to(model, sheet)
    });
}
