use iso10303::material::{self, Layer, Measure, Product};
use iso10303::mim::Model;

fn main() -> Result<(), iso10303::Error> {
    let mut model = Model::new();
    let plate = Product::new("P-1", "plate").add_to(&mut model)?;
    let ply = Product::new("UD-200", "carbon ply").add_to(&mut model)?;
    for degrees in [0.0, 45.0, 90.0] {
        Layer::new(ply, Measure::new(0.125, "mm".parse()?))
            .orientation(degrees)
            .add_to(&mut model, plate)?;
    }
    for row in material::layers(&model) {
        println!("{row}");
    }
    Ok(())
}
