//! The test rig of ISO 10303-51, whose sensors 1 to 200 map to temperatures: `cargo run --example test_rig [FILE]`.

use iso10303::material::{Product, Region};
use iso10303::maths::{
    self, Context, Conversion, Distribution, FiniteFunction, Scale, Space, Value,
};
use iso10303::mim::Model;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let rig = Product::new("my_test_rig", "test rig").add_to(&mut model)?;
    let at_p = Region::new("temperature sensor at P").add_to(&mut model, rig)?;
    let sensors = Context::new("sensor numbers", Space::integers(1..=200))
        .member(27, at_p)
        .add_to(&mut model, rig)?;

    let celsius = Scale::celsius().add_to(&mut model)?;
    let kelvin = Scale::kelvin().add_to(&mut model)?;
    Conversion::linear(1.0, 273.15).add_to(&mut model, celsius, kelvin)?;

    // The standard gives 45.3 °C for sensor 27. The other readings are made up.
    let pairs = (1..=200).map(|sensor| (sensor, f64::from(426 + sensor) / 10.0));
    let readings = FiniteFunction::new(pairs)?;
    Distribution::new("temperature in state S", sensors, celsius, readings)
        .add_to(&mut model, rig)?;
    println!("{}", model.validate());

    let path = std::env::args().nth(1).unwrap_or("test_rig.stp".into());
    model.write(&path)?;
    println!("wrote {path}, which holds:");
    for row in maths::distributions(&Model::read(&path)?) {
        let row = row?;
        println!(
            "  {}: {}, from {} to the {} scale",
            row.subject, row.property, row.domain, row.range
        );
        let reading = row
            .get(27)
            .and_then(Value::as_f64)
            .ok_or("sensor 27 has no reading")?;
        let in_kelvins = maths::convert(&model, reading, celsius, kelvin)?;
        println!("  sensor 27 reads {reading} °C, or {in_kelvins:.2} K");
    }
    Ok(())
}
