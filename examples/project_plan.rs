//! Plans the development of an alloy as three projects (Part 1061), and writes them as a STEP file.
//!
//! `cargo run --example project_plan [FILE]`

use std::error::Error;
use std::path::PathBuf;

use iso10303::mapping::Mapper;
use iso10303::project::{self, Date, Project, relation_type, role};
use iso10303::{arm, mim};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .map_or("project_plan.stp".into(), PathBuf::from);

    let mut plan = arm::Model::new();
    let mill = plan.add(arm::Organization {
        id: Some("RM".into()),
        name: "Rolling mill".into(),
    });
    let lab = plan.add(arm::Organization {
        id: Some("TL".into()),
        name: "Test laboratory".into(),
    });
    let due = Date::new(2027, 5, 14)?.add_to(&mut plan);
    let delivery = plan.add(arm::Event {
        id: "E-1".into(),
        name: "Trial sheets delivered".into(),
        description: None,
        actual_start_date: None,
        planned_start_date: Some(due),
    });

    let alloy = Project::new("P-100", "Sheet alloy for car bodies")
        .organization(mill)
        .organization(lab)
        .planned_start(Date::new(2027, 3, 1)?)
        .planned_end(Date::new(2027, 11, 30)?)
        .add_to(&mut plan)?;
    let rolling = Project::new("P-110", "Rolling trials")
        .description("Three gauges from one cast")
        .organization(mill)
        .actual_start(Date::new(2027, 3, 2)?.with_time(6, 30, 0.0, 60)?)
        .planned_end_event(delivery)
        .add_to(&mut plan)?;
    let testing = Project::new("P-120", "Mechanical tests")
        .organization(lab)
        .planned_start_event(delivery)
        .add_to(&mut plan)?;
    project::relate(&mut plan, alloy, relation_type::DECOMPOSITION, rolling)?;
    project::relate(&mut plan, alloy, relation_type::DECOMPOSITION, testing)?;
    project::relate(&mut plan, rolling, relation_type::SEQUENCE, testing)?;

    let tensile_test = plan.add(arm::ActivityMethod {
        name: "Tensile test".into(),
        description: None,
        consequence: Some("The specimen is destroyed".into()),
        purpose: "Measure strength".into(),
    });
    project::assign(&mut plan, testing, role::WORK_PROGRAM, [tensile_test])?;

    // Part 1061 does not map what a project covers, so the file gets its own instance of that.
    let mut file = mim::Model::new();
    let same_test = file.add(mim::ActionMethod {
        name: "Tensile test".into(),
        description: None,
        consequence: "The specimen is destroyed".into(),
        purpose: "Measure strength".into(),
    });
    let outcome = Mapper::new()
        .item(tensile_test, same_test)
        .to_mim(&plan, &mut file)?;
    let report = file.validate();
    println!("{outcome}\n{report}");
    if !outcome.is_complete() || !report.is_valid() {
        return Err("the plan was not written".into());
    }
    file.write(&path)?;
    println!("wrote {}", path.display());
    Ok(())
}
