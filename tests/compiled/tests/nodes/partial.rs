//! Code that was generated with `only` and `open`.

use expressc_compiled_tests::building::{Model, Opening, Wall};
use expressc_runtime::Error;

use crate::{file, shown};

#[test]
fn a_subtype_without_a_struct_is_read_as_its_supertype() -> Result<(), Error> {
    let model = Model::from_bytes(file(
        "#1=CURTAIN_WALL(9.,'glass',3,#2,1); #2=LOCAL_PLACEMENT(GRADE(.LOW.),4,$); #3=WINDOW(#1,2);
         #4=PARAPET('low',*,*,6);",
    ))?;
    let walls: Vec<_> = model.nodes::<Wall>().collect();
    assert_eq!(walls[0].name()?, "glass");
    assert_eq!(walls[0].height()?, 3.0);
    assert_eq!(shown(walls[0].openings()?), "#3");
    assert_eq!(shown(walls[0].attribute("layers")?), "1");

    let place = walls[0].place()?.unwrap();
    assert_eq!(place.level()?, 4);
    assert_eq!(shown(place.attribute("accuracy")?), ".LOW.");

    assert_eq!(walls[1].height()?, 2.0);
    assert_eq!(walls[1].place()?.unwrap().level()?, 9);
    Ok(())
}

#[test]
fn unknown_instances_are_passed_over_and_known_parts_are_read() -> Result<(), Error> {
    let model = Model::from_bytes(file(
        "#1=ROOF('r'); #2=OPENING(#1); #3=(ELEMENT('e') PAINTED(1) WALL(2,$));",
    ))?;
    let within = model.nodes::<Opening>().next().unwrap().within()?;
    assert!(!within.is_a::<Wall>());
    assert_eq!(shown(within.as_node()), "#1");
    assert_eq!(model.nodes::<Wall>().next().unwrap().height()?, 2.0);
    Ok(())
}
