//! What Annex E describes gives a valid file, and reads back the same.

use iso10303::material::{
    self, Constituent, Designation, Layer, Measure, Product, Property, Region, Uncertainty,
};
use iso10303::maths::FiniteFunction;
use iso10303::mim::{self, Model};
use iso10303::runtime::WriteOptions;
use iso10303::unit::Unit;

use crate::{add_product, measure, reread, sheet, shown, written};

fn in_air(name: &str, value: Measure) -> Property {
    Property::new(name, value).condition("atmosphere", Measure::text("room air"))
}

fn measures() -> Vec<Measure> {
    let curve = FiniteFunction::new([(0.0, 0.0), (0.002, 138.0)]).unwrap();
    let plain = [
        measure(96.0, "MPa"),
        Measure::text("grey"),
        Measure::new([1.0, 2.5], "GPa".parse().unwrap()),
        Measure::new(curve, "MPa".parse().unwrap()),
        Measure::new(true, Unit::ONE),
    ];
    let qualified = plain.clone().map(|measure| {
        measure
            .with_qualifier("measured")
            .with_qualifier("arithmetic mean")
            .with_precision(2)
            .with_uncertainty(Uncertainty::Standard(2.0))
            .with_uncertainty(Uncertainty::expanded(2.0, 3.0))
            .with_uncertainty(Uncertainty::Qualitative("low".into()))
    });
    [plain, qualified].concat()
}

#[test]
fn every_kind_of_measure_survives_as_value_condition_and_amount() {
    for measure in measures() {
        let (mut model, sheet) = sheet();
        let property = Property::new("p", measure.clone()).condition("c", measure.clone());
        property.add_to(&mut model, sheet).unwrap();
        let constituent = Constituent::new("x").amount(measure.clone());
        constituent.add_to(&mut model, sheet).unwrap();

        assert_holds_three_times(&reread(&model), &measure);
        let with_short_names = written(&model, &WriteOptions::new().short_names(true));
        assert_holds_three_times(&Model::from_bytes(with_short_names).unwrap(), &measure);
    }
}

/// The measure is the model's only value, its condition, and the amount of its constituent.
fn assert_holds_three_times(model: &Model, measure: &Measure) {
    let [row] = &material::properties(model)[..] else {
        panic!("one row for {measure}")
    };
    assert_eq!(&row.measure, measure);
    assert_eq!(&row.conditions[0].measure, measure);
    let constituents = material::constituents(model);
    assert_eq!(constituents[0].amounts, std::slice::from_ref(measure));

    let rows = material::qualified_measures(model);
    let qualified: Vec<_> = rows.iter().map(|row| &row.measure).collect();
    let is_qualified = measure.precision.is_some();
    let count = if is_qualified { 3 } else { 0 };
    assert_eq!(qualified, vec![measure; count]);
}

#[test]
fn a_file_holds_the_standard_uncertainty_and_the_coverage_factor() {
    let (mut model, sheet) = sheet();
    let gap = measure(2.0, "mm").with_uncertainty(Uncertainty::expanded(0.1, 3.0));
    in_air("gap", gap).add_to(&mut model, sheet).unwrap();
    let file = written(&model, &WriteOptions::new());
    assert!(file.contains("EXPANDED_UNCERTAINTY('gap','',0.1,3.)"));
    assert_eq!(
        material::properties(&model)[0].measure.to_string(),
        "2 ± 0.3 mm (k = 3)"
    );
}

#[test]
fn one_property_takes_values_under_several_conditions() {
    let (mut model, sheet) = sheet();
    for (strength, degrees) in [(150.0, 23.0), (110.0, 200.0)] {
        let minimum = measure(strength, "MPa").with_qualifier("minimum");
        let maximum = measure(strength + 30.0, "MPa").with_qualifier("maximum");
        Property::new("strength", minimum)
            .value(maximum)
            .condition("temperature", measure(degrees, "°C"))
            .add_to(&mut model, sheet)
            .unwrap();
    }
    assert_eq!(model.all::<mim::MaterialProperty>().len(), 1);
    assert_eq!(
        shown(&material::properties(&reread(&model))),
        [
            "sheet: strength = 150 MPa (minimum) at temperature = 23 °C",
            "sheet: strength = 180 MPa (maximum) at temperature = 23 °C",
            "sheet: strength = 110 MPa (minimum) at temperature = 200 °C",
            "sheet: strength = 140 MPa (maximum) at temperature = 200 °C",
        ]
    );
}

#[test]
fn a_property_may_have_the_name_of_a_condition() {
    let (mut model, sheet) = sheet();
    let named = |name, condition| {
        Property::new(name, measure(1.0, "K")).condition(condition, measure(2.0, "K"))
    };
    for property in [named("a", "b"), named("b", "a"), named("c", "c")] {
        property.add_to(&mut model, sheet).unwrap();
    }
    assert_eq!(material::properties(&reread(&model)).len(), 3);
}

#[test]
fn regions_have_their_own_properties_and_designations() {
    let (mut model, sheet) = sheet();
    let edge = Region::new("edge").add_to(&mut model, sheet).unwrap();
    let bend = Region::new("bend")
        .description("pressed")
        .add_to(&mut model, sheet)
        .unwrap();
    in_air("hardness", Measure::new(96, Unit::named("HV")))
        .add_to(&mut model, sheet)
        .unwrap();
    let hardness = in_air("hardness", Measure::new(120, Unit::named("HV")))
        .add_to(&mut model, edge)
        .unwrap();
    Designation::new("3105-H18")
        .characterized_by(hardness)
        .add_to(&mut model, [edge, bend, edge])
        .unwrap();
    let model = reread(&model);
    assert_eq!(
        shown(&material::properties(&model)),
        [
            "sheet: hardness = 96 HV at atmosphere = room air",
            "sheet / edge: hardness = 120 HV at atmosphere = room air"
        ]
    );
    assert_eq!(
        shown(&material::designations(&model)),
        ["3105-H18: sheet / edge, sheet / bend"]
    );
    let characterizations = model.all::<mim::MaterialDesignationCharacterization>();
    assert_eq!(characterizations.len(), 1);
}

#[test]
fn compositions_share_their_substances() {
    let (mut model, sheet) = sheet();
    let bar = Product::new("b", "bar")
        .version("lot 7")
        .description("drawn")
        .add_to(&mut model)
        .unwrap();
    let percent = || Unit::named("weight percent");
    let silicon = Constituent::new("silicon")
        .class("alloyed")
        .method("spectrometry");
    silicon
        .clone()
        .maximum(0.6, percent())
        .add_to(&mut model, sheet)
        .unwrap();
    silicon
        .minimum(0.4, percent())
        .maximum(0.8, percent())
        .add_to(&mut model, bar)
        .unwrap();
    Constituent::product(sheet)
        .basis("volume")
        .amount(measure(5.0, "%"))
        .add_to(&mut model, bar)
        .unwrap();
    assert_eq!(model.all::<mim::Product>().len(), 3);
    let rows = material::constituents(&reread(&model));
    assert_eq!(
        shown(&rows),
        [
            "sheet: silicon = 0.6 weight percent (maximum) by weight",
            "bar: silicon = 0.4 weight percent (minimum), 0.8 weight percent (maximum) by weight",
            "bar: sheet = 5 % by volume",
        ]
    );
    assert_eq!(rows[0].class.as_deref(), Some("alloyed"));
    assert_eq!(rows[0].method.as_deref(), Some("spectrometry"));
}

#[test]
fn layers_keep_their_order_in_each_product() {
    let (mut model, sheet) = sheet();
    let plate = add_product(&mut model, "plate");
    let panel = add_product(&mut model, "panel");
    let layer = |material, thickness| Layer::new(material, measure(thickness, "mm"));
    layer(sheet, 1.0)
        .orientation(0.0)
        .add_to(&mut model, plate)
        .unwrap();
    layer(plate, 3.0).add_to(&mut model, panel).unwrap();
    let top = layer(sheet, 2.0)
        .orientation(-45.0)
        .add_to(&mut model, plate)
        .unwrap();
    in_air("voids", measure(1.0, "%"))
        .add_to(&mut model, top)
        .unwrap();
    let model = reread(&model);
    assert_eq!(
        shown(&material::layers(&model)),
        [
            "plate: layer 1 = sheet, 1 mm at 0 °",
            "plate: layer 2 = sheet, 2 mm at -45 °",
            "panel: layer 1 = plate, 3 mm"
        ]
    );
    assert_eq!(
        material::properties(&model)[2].to_string(),
        "plate / layer 2: voids = 1 % at atmosphere = room air"
    );
}

#[test]
fn text_stays_text() {
    let (mut model, sheet) = sheet();
    let name = "it's \\X2\\ 硬度\u{1b}[2J";
    let value = Measure::new(1.0, Unit::named(name)).with_qualifier(name);
    in_air(name, value).add_to(&mut model, sheet).unwrap();
    let row = material::properties(&reread(&model)).remove(0);
    assert_eq!(row.property, name);
    assert_eq!(row.to_string().matches("硬度\\u{1b}[2J").count(), 3);
}

#[cfg(feature = "serde")]
#[test]
fn rows_serialise() {
    let (mut model, sheet) = sheet();
    let strength = measure(150.0, "N/mm^2")
        .with_uncertainty(Uncertainty::expanded(2.5, 2.0))
        .with_qualifier("measured");
    let id = in_air("strength", strength)
        .add_to(&mut model, sheet)
        .unwrap();
    let expected = serde_json::json!([{
        "instance": model.name(id), "product": "sheet", "product_id": "part-45", "region": null,
        "property": "strength", "description": null, "item": null, "value": 150.0, "unit": "N/mm^2",
        "uncertainties": [{"expanded": {"standard": 2.5, "coverage_factor": 2.0}}],
        "qualifiers": ["measured"], "precision": null,
        "conditions": [{
            "name": "atmosphere", "value": "room air", "unit": null,
            "uncertainties": [], "qualifiers": [], "precision": null,
        }],
    }]);
    assert_eq!(
        serde_json::to_value(material::properties(&model)).unwrap(),
        expected
    );
}
