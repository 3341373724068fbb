//! The aluminium sheet of ISO 10303-45, Annex E: `cargo run --example aluminium_sheet [FILE]`.

use iso10303::material::{self, Constituent, Designation, Measure, Product, Property, Uncertainty};
use iso10303::mim::{Model, PropertyDefinitionRepresentation};
use iso10303::unit::Unit;

fn main() -> Result<(), iso10303::Error> {
    let mut model = Model::new();
    let sheet = Product::new("part-45", "aluminium alloy sheet").add_to(&mut model)?;
    let silicon = Constituent::new("silicon")
        .class("alloyed")
        .maximum(0.6, "%".parse()?)
        .add_to(&mut model, sheet)?;
    Designation::new("3105-H12")
        .characterized_by(silicon)
        .add_to(&mut model, [sheet])?;

    let value = Measure::new(96.0, Unit::named("HV")).with_uncertainty(Uncertainty::Standard(4.0));
    let hardness = Property::new("hardness", value)
        .condition("temperature", Measure::new(23.0, "°C".parse()?))
        .condition("atmosphere", Measure::text("room air"))
        .add_to(&mut model, sheet)?;
    println!("{}", model.validate());

    let path = std::env::args()
        .nth(1)
        .unwrap_or("aluminium_sheet.stp".into());
    model.write(&path)?;
    println!("wrote {path}, which holds:");
    let read = Model::read(&path)?;
    for row in material::designations(&read) {
        println!("  {row}");
    }
    for row in material::constituents(&read) {
        println!("  {row}");
    }
    for row in material::properties(&read) {
        println!("  {row}");
    }

    // The standard's own entities are plain structs. This one states the hardness again, without its conditions.
    let stated = model.get(hardness)?;
    model.add(PropertyDefinitionRepresentation {
        definition: stated.definition,
        used_representation: stated.used_representation,
    });
    println!("\nwith a hardness that has no conditions:");
    println!("{}", model.validate());
    Ok(())
}
