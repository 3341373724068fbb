use iso10303::material::{self, Measure, Product, Property};
use iso10303::mim::Model;
use iso10303::symmetry::{Quantity, Symmetry};

fn main() -> Result<(), iso10303::Error> {
    let mut model = Model::new();
    let board = Product::new("B-1", "board").add_to(&mut model)?;
    let quantity = Quantity::new("Q-2", "conductivity of oak", "thermal conductivity")
        .symmetry(Symmetry::OrthotropicTensor2In3d);
    let conductivity = Measure::new([0.35, 0.17, 0.15], "W/(m K)".parse()?);
    Property::new("conductivity", conductivity)
        .condition("temperature", Measure::new(20.0, "°C".parse()?))
        .quantity(quantity)
        .add_to(&mut model, board)?;

    for row in material::properties(&model) {
        if let Some(symmetry) = row.quantity.and_then(|quantity| quantity.symmetry) {
            println!("{} is {}", row.measure, symmetry.name());
        }
    }
    Ok(())
}
