//! Uses a schema that imports Part 45 and extends Part 1061's `project_item`.

pub mod mill {
    expressc_runtime::include_schema!("rolling_mill");
}

use expressc_runtime::{Error, Ref};
use mill::*;

/// A model with one coil, which has these thicknesses after its passes through the mill.
fn plan(passes: Vec<f64>) -> (Model, Ref<Coil>) {
    let mut model = Model::new();
    let coil = model.add(Coil {
        name: "coil 7".into(),
        description: None,
        passes,
    });
    model.add(MaterialDesignation {
        name: "3105-H12".into(),
        definitions: vec![coil.into()],
    });

    let mill = model.add(Organization {
        id: None,
        name: "Rolling mill".into(),
        description: None,
    });
    let project = model.add(OrganizationalProject {
        name: "Roofing".into(),
        description: None,
        responsible_organizations: vec![mill],
    });
    let role = model.add(OrganizationalProjectRole {
        name: "delivery".into(),
        description: None,
    });
    model.add(AppliedOrganizationalProjectAssignment {
        assigned_organizational_project: project,
        role,
        items: vec![coil.into()],
    });
    (model, coil)
}

fn main() -> Result<(), Error> {
    for passes in [vec![4.0, 2.0, 1.0], vec![4.0, 2.0, 3.0]] {
        let (model, coil) = plan(passes);
        println!("reduction: {:?}", model.node(coil).reduction()?);
        println!("{}\n", model.validate());
    }
    Ok(())
}

#[test]
fn the_schemas_own_rule_and_derivation_run() {
    let (model, coil) = plan(vec![4.0, 2.0, 1.0]);
    assert_eq!(model.node(coil).reduction().unwrap(), Some(0.75));
    assert_eq!(model.validate().findings(), []);

    let (model, _) = plan(vec![4.0, 2.0, 3.0]);
    let report = model.validate();
    let broken_rules: Vec<_> = report.errors().map(|error| error.rule.as_deref()).collect();
    assert_eq!(broken_rules, [Some("coil.gets_thinner")]);
}
