use iso10303::material::{Constituent, Designation, Measure, Product, Property, Uncertainty};
use iso10303::mim::Model;

fn main() -> Result<(), iso10303::Error> {
    let mut model = Model::new();
    let sheet = Product::new("part-45", "sheet").add_to(&mut model)?;
    Designation::new("3105-H12").add_to(&mut model, [sheet])?;
    Constituent::new("manganese")
        .minimum(0.3, "%".parse()?)
        .maximum(0.8, "%".parse()?)
        .add_to(&mut model, sheet)?;

    let uncertainty = Uncertainty::expanded(2.5, 2.0);
    let strength = Measure::new(150.0, "MPa".parse()?).with_uncertainty(uncertainty);
    Property::new("tensile strength", strength)
        .condition("temperature", Measure::new(23.0, "°C".parse()?))
        .add_to(&mut model, sheet)?;

    println!("valid: {}", model.validate().is_valid());
    model.write("sheet.stp")?;
    Ok(())
}
