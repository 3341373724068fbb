use iso10303::mapping::Mapper;
use iso10303::symmetry::{Quantity, Symmetry};
use iso10303::{arm, mim};

fn main() -> Result<(), iso10303::Error> {
    let mut quantities = arm::Model::new();
    Quantity::new("Q-1", "stiffness of mild steel", "elasticity")
        .symmetry(Symmetry::IsotropicTensor4In3d)
        .add_to(&mut quantities)?;

    let mut file = mim::Model::new();
    let outcome = Mapper::new().to_mim(&quantities, &mut file)?;
    println!("{outcome}");
    file.write("quantities.stp")?;

    let file = mim::Model::read("quantities.stp")?;
    for id in file.all::<mim::SymmetryForPhysicalQuantity>() {
        let link = file.get(id)?;
        let quantity = file.get(link.related_property)?.group_name;
        if let Some(symmetry) = Symmetry::from_mim(&file, link.relating_property)? {
            let count = symmetry.independent_values();
            println!("{quantity}: {symmetry}, with {count} independent values");
        }
    }
    Ok(())
}
