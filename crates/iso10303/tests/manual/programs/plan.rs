use iso10303::mapping::Mapper;
use iso10303::project::{self, Date, Project, relation_type};
use iso10303::{arm, mim};

fn main() -> Result<(), iso10303::Error> {
    let mut plan = arm::Model::new();
    let lab = plan.add(arm::Organization {
        id: None,
        name: "Test laboratory".into(),
    });
    let trials = Project::new("P-1", "Rolling trials")
        .organization(lab)
        .planned_start(Date::new(2027, 3, 1)?)
        .add_to(&mut plan)?;
    let tests = Project::new("P-2", "Tensile tests")
        .organization(lab)
        .add_to(&mut plan)?;
    project::relate(&mut plan, trials, relation_type::SEQUENCE, tests)?;

    let mut file = mim::Model::new();
    let outcome = Mapper::new().to_mim(&plan, &mut file)?;
    println!("{outcome}");
    file.write("plan.stp")?;
    Ok(())
}
