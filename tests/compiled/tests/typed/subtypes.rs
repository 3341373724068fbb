//! With `only`, the instances of subtypes that have no struct are found and read as their supertypes.

use std::collections::BTreeSet;

use expressc_compiled_tests::building::*;
use expressc_runtime::{Entity, ErrorKind, Ref, Untyped, WriteOptions};

use crate::{file, records};

const SITE: [&str; 13] = [
    "#1=WALL('plain',1.,$);",
    "#2=STANDARD_WALL('standard',2.,#10,3);",
    "#3=CURTAIN_WALL(9.5,'curtain',3.,#11,1);",
    "#4=(ELEMENT('complex')FIRE_WALL(90)STANDARD_WALL(2)WALL(4.,#12));",
    "#5=PARAPET('parapet',*,*,24);",
    "#6=SLAB('slab',0.2);",
    "#7=WINDOW(#3,2);",
    "#8=OPENING(#6);",
    "#9=WINDOW(#2,1);",
    "#10=LOCAL_PLACEMENT(GRADE(.HIGH.),1,#6);",
    "#11=ROOF_PLACEMENT(*);",
    "#12=(GRID_PLACEMENT(5)LOCAL_PLACEMENT($)PLACEMENT(2)SURVEYED(GRADE(.LOW.)));",
    "#13=STRANGER();",
];

fn read(data: &[&str]) -> Model {
    let text = file(&data.join("\n")).replace("SHOP", "BUILDING");
    Model::from_bytes(text).unwrap()
}

fn find<T: Entity<Schema = Schema>>(model: &Model, name: u64) -> Ref<T> {
    model.downcast(model.find(name).unwrap()).unwrap()
}

fn names<T>(model: &Model, ids: impl IntoIterator<Item = Ref<T>>) -> Vec<u64> {
    ids.into_iter().map(|id| model.name(id).unwrap()).collect()
}

#[test]
fn they_are_found() {
    let model = read(&SITE);
    assert_eq!(names(&model, model.all::<Wall>()), [1, 2, 3, 4, 5]);
    assert_eq!(names(&model, model.all::<Element>()), [1, 2, 3, 4, 5, 6]);
    assert_eq!(names(&model, model.all::<Placement>()), [10, 11, 12]);
    assert_eq!(model.downcast::<Wall>(model.find(6).unwrap()), None);
}

#[test]
fn their_values_are_read_wherever_they_stand_and_even_if_derived() {
    let model = read(&SITE);
    let mut lines = Vec::new();
    for id in model.all::<Wall>() {
        let wall = model.get(id).unwrap();
        let level: Option<i64> = wall.place.map(|place| model.get(place).unwrap().level);
        lines.push(format!("{} {} {level:?}", wall.name, wall.height));
    }
    let expected = [
        "plain 1 None",
        "standard 2 Some(1)",
        "curtain 3 Some(99)",
        "complex 4 Some(2)",
        "parapet 0.5 Some(9)",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_derivation_that_fails_is_named() {
    let model = read(&["#1=PARAPET('parapet',*,*,0);"]);
    let error = model.get(find::<Wall>(&model, 1)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unevaluated);
    assert_eq!(error.to_string(), "#1: wall.height: division by zero");
}

#[test]
fn a_select_takes_the_member_that_has_a_struct() {
    let model = read(&SITE);
    let within = |name| model.get(find::<Opening>(&model, name)).unwrap().within;
    let curtain_wall = find::<Wall>(&model, 3);
    assert_eq!(within(7), Host::Wall(curtain_wall));
    assert_eq!(model.select(curtain_wall), Some(Host::Wall(curtain_wall)));
    assert_eq!(
        within(8),
        Host::Other(Untyped::Instance(model.find(6).unwrap()))
    );
}

#[test]
fn they_are_among_inverses_and_referrers() {
    let model = read(&SITE);
    let wall = find::<Wall>(&model, 3);
    assert_eq!(names(&model, Wall::openings(&model, wall).unwrap()), [7]);
    assert_eq!(names(&model, model.all_referring_to::<Opening>(wall)), [7]);
    let slab = model.find(6).unwrap();
    assert_eq!(names(&model, model.referrers(slab)), [8, 10]);
    assert_eq!(
        names(&model, model.all_referring_to::<Placement>(slab)),
        [10]
    );
}

#[test]
fn editing_keeps_their_own_values() {
    let mut model = read(&SITE);
    for id in model.all::<Wall>() {
        let mut wall = model.get(id).unwrap();
        wall.name += "!";
        model.replace(id, wall).unwrap();
    }
    for id in model.all::<Placement>() {
        model.replace(id, Placement { level: 7 }).unwrap();
    }
    let mut expected = SITE;
    expected[0] = "#1=WALL('plain!',1.,$);";
    expected[1] = "#2=STANDARD_WALL('standard!',2.,#10,3);";
    expected[2] = "#3=CURTAIN_WALL(9.5,'curtain!',3.,#11,1);";
    expected[3] = "#4=(ELEMENT('complex!')FIRE_WALL(90)STANDARD_WALL(2)WALL(4.,#12));";
    expected[4] = "#5=PARAPET('parapet!',*,*,24);";
    expected[9] = "#10=LOCAL_PLACEMENT(GRADE(.HIGH.),7,#6);";
    expected[11] = "#12=(GRID_PLACEMENT(5)LOCAL_PLACEMENT($)PLACEMENT(7)SURVEYED(GRADE(.LOW.)));";
    assert_eq!(records(&model, &WriteOptions::new()), expected);
}

#[test]
fn their_short_names_are_read() {
    let model = read(&["#1=STNWLL('a',2.,#2,3);", "#2=LCLPLC(GRADE(.HIGH.),1,$);"]);
    assert_eq!(model.all::<Wall>().len(), 1);
    assert_eq!(model.all::<Placement>().len(), 1);
}

#[test]
fn only_those_whose_rules_are_left_out_get_a_warning() {
    let model = read(&SITE);
    let report = model.validate();
    assert!(report.is_valid(), "{report}");
    let warned: BTreeSet<_> = report
        .findings()
        .iter()
        .filter_map(|finding| finding.instance)
        .collect();
    assert_eq!(Vec::from_iter(warned), [6, 10, 12, 13]);
    let unknown = model.instances().filter(|&id| !model.is_known(id));
    assert_eq!(names(&model, unknown), [6, 10, 12, 13]);
    assert!(!model.record(model.find(6).unwrap())[0].is_known);
}

#[test]
fn the_subtypes_of_a_chosen_entity_are_validated_in_full() {
    let report = read(&["#1=STANDARD_WALL('a',0.,$,0);"]).validate();
    let rules: BTreeSet<_> = report
        .errors()
        .filter_map(|error| error.rule.as_deref())
        .collect();
    assert_eq!(
        Vec::from_iter(rules),
        ["standard_wall.layered", "wall.stands"]
    );
}
