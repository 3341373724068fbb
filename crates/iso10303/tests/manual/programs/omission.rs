use iso10303::mapping::Mapper;
use iso10303::project::Project;
use iso10303::{arm, mim};

fn main() -> Result<(), iso10303::Error> {
    let mut plan = arm::Model::new();
    Project::new("P-3", "Nobody's project").add_to(&mut plan)?;

    let mut file = mim::Model::new();
    let outcome = Mapper::new().to_mim(&plan, &mut file)?;
    println!("{outcome}");
    Ok(())
}
