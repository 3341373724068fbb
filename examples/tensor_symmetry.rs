//! Records the symmetries of some tensor quantities (Part 1099), writes them as a STEP file and reads them back.
//!
//! `cargo run --example tensor_symmetry [FILE]`

use std::error::Error;
use std::path::PathBuf;

use iso10303::mapping::Mapper;
use iso10303::symmetry::{Quantity, Symmetry};
use iso10303::{arm, mim};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .map_or("tensor_symmetry.stp".into(), PathBuf::from);

    let mut quantities = arm::Model::new();
    Quantity::new("Q-1", "stiffness of mild steel", "elasticity")
        .symmetry(Symmetry::IsotropicTensor4In3d)
        .add_to(&mut quantities)?;
    Quantity::new("Q-2", "stiffness of a carbon-fibre ply", "elasticity")
        .symmetry(Symmetry::TransverseIsotropicTensor4In3d)
        .add_to(&mut quantities)?;
    Quantity::new("Q-3", "expansion of spruce", "thermal expansion")
        .symmetry("PS005".parse()?)
        .add_to(&mut quantities)?;

    let mut file = mim::Model::new();
    let outcome = Mapper::new().to_mim(&quantities, &mut file)?;
    let report = file.validate();
    println!("{outcome}\n{report}");
    if !outcome.is_complete() || !report.is_valid() {
        return Err("the quantities were not written".into());
    }
    file.write(&path)?;
    println!("wrote {}", path.display());

    let file = mim::Model::read(&path)?;
    for link in file.all::<mim::SymmetryForPhysicalQuantity>() {
        let link = file.get(link)?;
        if let Some(symmetry) = Symmetry::from_mim(&file, link.relating_property)? {
            let quantity = file.get(link.related_property)?.group_name;
            let name = symmetry.name();
            let values = symmetry.independent_values();
            println!("{quantity}: {symmetry} {name}, {values} independent values");
        }
    }
    Ok(())
}
