use iso10303::material::{self, Measure, Product, Property};
use iso10303::mim::Model;

fn main() -> Result<(), iso10303::Error> {
    let mut model = Model::new();
    let bar = Product::new("B-1", "bar").add_to(&mut model)?;
    for (degrees, modulus) in [(20.0, 210.0), (220.0, 190.0)] {
        Property::new("modulus", Measure::new(modulus, "GPa".parse()?))
            .condition("temperature", Measure::new(degrees, "°C".parse()?))
            .add_to(&mut model, bar)?;
    }

    let rows = material::properties(&model);
    for degrees in [158.0, 600.0] {
        let temperature = Measure::new(degrees, "°F".parse()?);
        match material::interpolate(&rows, "temperature", &temperature) {
            Ok(modulus) => println!("{modulus}, or {}", modulus.convert(&"MPa".parse()?)?),
            Err(error) => println!("{error}"),
        }
    }
    Ok(())
}
