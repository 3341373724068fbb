//! Faulty records, and those of another edition.

use expressc_compiled_tests::plant::{Counter, Gauge, Grid, Item, Line, Plate, Pump};
use expressc_runtime::{Error, ErrorKind};

use crate::{message, node, read, shown};

#[test]
fn a_faulty_value_fails_alone_and_is_named() -> Result<(), Error> {
    let model = read("#7=PUMP('dear',$,*,.BROKEN.,.U.,.T.,\"0\");");
    let pump = node::<Pump>(&model, 7);
    assert_eq!(
        [
            message(pump.price()),
            message(pump.name()),
            message(pump.size()),
            message(pump.wear()),
            message(pump.runs()),
        ],
        [
            "#7: priced.price is 'dear', which is no REAL",
            "#7: item.name is $, which is no label",
            "#7: item.size is *, which is no metres",
            "#7: pump.wear is .BROKEN., which is no condition",
            "#7: pump.runs is .U., which is no BOOLEAN",
        ]
    );
    let error = pump.price().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Faulty);
    assert_eq!(error.instance(), Some(7));
    assert_eq!(pump.leaks()?, true.into());
    Ok(())
}

#[test]
fn a_faulty_element_fails_the_aggregate_and_is_named() {
    let model = read("#1=GRID(((1.),(2.,'x')),$); #2=LINE((#9,$),$); #3=GRID(1.,$);");
    assert_eq!(
        message(node::<Grid>(&model, 1).rows()),
        "#1: grid.rows holds 'x', which is no metres"
    );
    assert_eq!(
        message(node::<Line>(&model, 2).items()),
        "#2: line.items holds $, which is no item"
    );
    assert_eq!(
        message(node::<Grid>(&model, 3).rows()),
        "#3: grid.rows is 1., which is no LIST OF LIST OF metres"
    );
}

#[test]
fn a_record_is_read_as_far_as_it_goes() -> Result<(), Error> {
    let model = read("#1=ITEM('a'); #2=ITEM(); #3=ITEM('c',1.,'more');");
    assert_eq!(node::<Item>(&model, 1).name()?, "a");
    assert_eq!(node::<Item>(&model, 1).size()?, None);
    assert_eq!(
        message(node::<Item>(&model, 2).name()),
        "#2: item.name is missing: the record ends before it"
    );
    assert_eq!(node::<Item>(&model, 3).size()?, Some(1.0));
    Ok(())
}

#[test]
fn a_wrong_reference_fails_at_its_own_first_method() -> Result<(), Error> {
    let model = read("#1=LINE((#2,#3,#4,#99),$); #2=ITEM('a',$); #3=PLATE('',()); #4=ROBOT('r');");
    let items = node::<Line>(&model, 1).items()?;
    assert_eq!(shown(items), "#2 #3 #4 #99");
    assert_eq!(shown(items.of::<Item>()), "#2");
    assert_eq!(shown(items.of::<Plate>()), "#3");

    let errors: Vec<_> = items.iter().filter_map(|item| item.name().err()).collect();
    assert_eq!(
        Vec::from_iter(errors.iter().map(Error::to_string)),
        [
            "#3: cannot read item.name: it is plate, not item",
            "#4: cannot read item.name: it is ROBOT, not item",
            "#99: cannot read item.name: the file has no such instance",
        ]
    );
    assert_eq!(errors[0].kind(), ErrorKind::WrongEntity);
    assert_eq!(errors[2].kind(), ErrorKind::Missing);

    let nothing = items.get(3).unwrap();
    assert!(nothing.lines().is_err());
    assert!(nothing.shout().is_err());
    assert_eq!(nothing.used_in::<Line>().count(), 0);
    assert!(model.get(nothing.to_ref()).is_err());
    Ok(())
}

#[test]
fn a_removed_instance_fails() -> Result<(), Error> {
    let mut model = read("#1=ITEM('a',$);");
    let id = node::<Item>(&model, 1).to_ref();
    model.remove(id)?;
    assert_eq!(
        message(model.node(id).name()),
        "#1: cannot read item.name: it has been removed"
    );
    assert!(!model.node(id).is_a::<Item>());
    assert_eq!(
        message(read("").node(id).name()),
        "cannot read item.name: the reference is to no instance of this model"
    );
    Ok(())
}

#[test]
fn a_number_of_the_other_kind_is_read_if_nothing_is_lost() -> Result<(), Error> {
    let model = read(
        "#1=ITEM('a',2); #2=COUNTER(#1,PIECES(3.),$); #3=COUNTER(#1,PIECES(3.5),$); #4=COUNTER(#1,METRES(3.),$);",
    );
    assert_eq!(node::<Item>(&model, 1).size()?, Some(2.0));
    assert_eq!(node::<Counter>(&model, 2).shown()?, 3);
    assert!(node::<Counter>(&model, 3).shown().is_err());
    assert_eq!(
        message(node::<Counter>(&model, 4).shown()),
        "#4: gauge.shown is METRES(3.), which is no pieces"
    );
    Ok(())
}

#[test]
fn a_select_holds_the_types_of_other_editions() -> Result<(), Error> {
    let model =
        read("#1=GAUGE(#9,FATHOMS(2.),'x'); #2=GAUGE(#9,4.5,METRES(1.)); #3=GAUGE(#9,#9,#1);");
    let unknown = node::<Gauge>(&model, 1).shown()?;
    assert_eq!(unknown.as_f64(), Some(2.0));
    assert_eq!(unknown.type_name(), Some("FATHOMS"));
    assert_eq!(
        message(unknown.to_enum()),
        "#1: gauge.shown holds FATHOMS(2.), which is no reading"
    );
    assert_eq!(node::<Gauge>(&model, 2).shown()?.as_f64(), Some(4.5));

    let gauge = node::<Gauge>(&model, 3);
    assert!(!gauge.shown()?.is_a::<Item>());
    assert!(gauge.mounted_on()?.unwrap().to_enum().is_err());
    Ok(())
}

#[test]
fn a_select_of_entities_holds_only_references() {
    let model = read("#1=GAUGE(#9,#9,'x'); #2=GAUGE(#9,#9,METRES(1.));");
    assert_eq!(
        message(node::<Gauge>(&model, 1).mounted_on()),
        "#1: gauge.mounted_on is 'x', which is no holder"
    );
    assert!(node::<Gauge>(&model, 2).mounted_on().is_err());
}
