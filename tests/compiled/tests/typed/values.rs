//! How the values of structs are encoded and read back.

use expressc_compiled_tests::{awkward_names, shop::*};
use expressc_runtime::{Binary, Derivable, ErrorKind, Select, WriteOptions};

use crate::{bolt, find, part, read, records, written};

#[test]
fn a_narrowed_attribute_keeps_the_encoding_of_its_supertype() {
    let mut model = Model::new();
    let id = model.add(bolt());
    assert_eq!(written(&model), ["#1=BOLT('M6',10.,PIECES(3),\"0A5\");"]);
    assert_eq!(model.get(id).unwrap(), bolt());
    assert_eq!(
        model.get(id.upcast::<Part>()).unwrap(),
        Part {
            weight: Some(10.0),
            stock: Pieces(3).into(),
            ..part("M6")
        }
    );
    assert!(model.validate().is_valid());
}

#[test]
fn a_select_takes_the_most_specific_member_and_the_keywords_of_renamed_selects() {
    let mut model = Model::new();
    let id = model.add(bolt());
    let other = model.add(part("nut"));
    let items: Vec<Goods> = vec![
        id.into(),
        other.into(),
        Sizes(vec![Mass(1.0)]).into(),
        NetMass::from(2.0).into(),
        Finish::Raw.into(),
    ];
    assert_eq!(items[..2], [Goods::Bolt(id), Goods::Part(other)]);
    assert_eq!(items[0].instance(), Some(id.erase()));
    assert_eq!(items[2].instance(), None);
    assert_eq!(model.select(id.upcast::<Part>()), Some(Goods::Bolt(id)));

    let order = model.add(Order {
        items: items.clone(),
    });
    let expected = "#3=ORDER((#1,#2,BOXED_QUANTITY(SIZES((1.))),BOXED_QUANTITY(NET_MASS(2.)),BOXED_QUANTITY(FINISH(.RAW.))));";
    assert_eq!(written(&model)[2], expected);
    assert_eq!(model.get(order).unwrap().items, items);
    assert_eq!(model.select::<Goods>(order), None);
}

#[test]
fn accessors_derive_and_invert() {
    let model = read("#1=NAMELESS(*,0.,MASS(1.));#2=PART('nut',$,MASS(1.));#3=ORDER((#1,#1));");
    let nameless = find::<Nameless>(&model, 1);
    let nut = find::<Part>(&model, 2);
    assert_eq!(
        model.get(nameless.upcast::<Part>()).unwrap().name,
        Derivable::Derived
    );
    assert_eq!(Part::name(&model, nameless).unwrap().unwrap(), "none");
    assert_eq!(Part::shout(&model, nut).unwrap().as_deref(), Some("nut!"));
    assert_eq!(Part::half(&model, nut).unwrap(), None);
    assert_eq!(
        Part::half(&model, nameless).unwrap_err().to_string(),
        "#1: part.half: division by zero"
    );
    assert_eq!(Part::orders(&model, nameless).unwrap(), [find(&model, 3)]);
}

#[test]
fn short_names_are_read_always_and_written_on_request() {
    let model = read("#1=ORDR(());#2=ORDER(());");
    assert_eq!(model.all::<Order>().len(), 2);
    assert_eq!(model.record(model.find(1).unwrap())[0].keyword, "ORDER");
    assert_eq!(written(&model), ["#1=ORDER(());", "#2=ORDER(());"]);
    assert_eq!(
        records(&model, &WriteOptions::new().short_names(true)),
        ["#1=ORDR(());", "#2=ORDR(());"]
    );
}

#[test]
fn a_number_that_is_not_finite_is_reported_and_not_written() {
    let mut model = Model::new();
    model.add(Part {
        weight: Some(f64::NAN),
        ..part("nut")
    });
    let error = model
        .write_to(Vec::new(), &WriteOptions::new())
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFinite);
    assert_eq!(error.instance(), Some(1));
    assert!(!model.validate().is_valid());
}

#[test]
fn a_binary_gives_bytes_only_if_its_bits_fill_them() {
    assert_eq!(
        Binary::from_bytes(&[0xA5, 1]).to_bytes(),
        Some(vec![0xA5, 1])
    );
    assert_eq!(Binary::from_iter([true, false, true]).to_bytes(), None);
}

#[test]
fn extra_derives_apply() {
    let json = serde_json::to_string(&bolt()).unwrap();
    assert_eq!(serde_json::from_str::<Bolt>(&json).unwrap(), bolt());
}

#[test]
fn one_name_in_two_schemas_is_two_entities() {
    let mut model = awkward_names::Model::new();
    let other = model.add(awkward_names::rules_::Twin {});
    let twin = model.add(awkward_names::s::Twin { g: other.erase() });
    assert_eq!(
        records(&model, &WriteOptions::new()),
        ["#1=OTHER_TWIN();", "#2=TWIN(#1);"]
    );
    assert_eq!(model.get(twin).unwrap().g, other.erase());
}
