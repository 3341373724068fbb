use iso10303::maths::{self, Conversion, Scale, Space};
use iso10303::mim::Model;
use iso10303::unit::Unit;

fn main() -> Result<(), iso10303::Error> {
    let mut model = Model::new();
    let celsius = Scale::celsius().add_to(&mut model)?;
    let space = Space::reals_above(-459.67);
    let scale = Scale::new("Fahrenheit", "temperature", Unit::named("°F"), space);
    let fahrenheit = scale.add_to(&mut model)?;
    Conversion::linear(1.8, 32.0).add_to(&mut model, celsius, fahrenheit)?;

    let boiling = maths::convert(&model, 212.0, fahrenheit, celsius)?;
    println!("212 °F is {boiling:.1} °C");
    Ok(())
}
