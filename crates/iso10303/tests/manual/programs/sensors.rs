use iso10303::material::Product;
use iso10303::maths::{self, Context, Distribution, FiniteFunction, Scale, Space};
use iso10303::mim::Model;

fn main() -> Result<(), iso10303::Error> {
    let mut model = Model::new();
    let rig = Product::new("my_test_rig", "test rig").add_to(&mut model)?;
    let numbers = Space::integers(1..=200);
    let sensors = Context::new("sensor numbers", numbers).add_to(&mut model, rig)?;
    let celsius = Scale::celsius().add_to(&mut model)?;
    let readings = FiniteFunction::new([(27, 45.3), (28, 46.1)])?;
    Distribution::new("temperature", sensors, celsius, readings).add_to(&mut model, rig)?;
    model.write("rig.stp")?;

    for row in maths::distributions(&Model::read("rig.stp")?) {
        let row = row?;
        println!("{}: {} = {}", row.subject, row.property, row.function);
        println!("sensor 27: {:?}", row.get(27));
        println!("sensor 29: {:?}", row.get(29));
    }
    Ok(())
}
