//! Adding, replacing and removing instances.

use expressc_compiled_tests::shop::*;
use expressc_runtime::{ErrorKind, Logical};

use crate::{bolt, find, part, read, written};

#[test]
fn parts_make_a_complex_instance_in_alphabetical_order() {
    let mut model = Model::new();
    let id = model.add(bolt());
    let Part {
        name,
        weight,
        stock,
    } = model.get(id.upcast()).unwrap();
    let coated = Coated {
        name,
        weight,
        stock,
        look: Finish::Painted,
        dry: Logical::Unknown,
        layers: vec![None, Some(0.5)],
    };
    let as_coated = model.add_part(id, coated.clone()).unwrap();
    assert_eq!(
        written(&model),
        ["#1=(BOLT(\"0A5\")COATED(.PAINTED.,.U.,($,0.5))PART('M6',10.,PIECES(3)));"]
    );
    assert_eq!(model.get(as_coated).unwrap(), coated);
    assert_eq!(model.all::<Part>().len(), 1);
    assert_eq!(model.all::<Coated>().len(), 1);
    assert_eq!(model.all::<Nameless>().len(), 0);
}

#[test]
fn replacing_through_a_supertype_keeps_the_rest() {
    let mut model = read("#5=(BOLT(\"0A5\")EXTRA(1,'x')NAMELESS()PART(*,10.,PIECES(3)));");
    model
        .replace(
            find(&model, 5),
            Part {
                weight: Some(12.0),
                stock: Pieces(4).into(),
                ..part("ignored")
            },
        )
        .unwrap();
    assert_eq!(
        written(&model),
        ["#5=(BOLT(\"0A5\")EXTRA(1,'x')NAMELESS()PART(*,12.,PIECES(4)));"]
    );
}

#[test]
fn a_constructed_entity_becomes_an_instance_only_when_referred_to() {
    let mut model = read("#1=PART('nut',$,MASS(1.));#2=ORDER((#1));");
    let sample = Order::sample(&model, find::<Order>(&model, 2))
        .unwrap()
        .unwrap();
    let parcel = model.get(sample).unwrap();
    assert_eq!(model.get(parcel.slip).unwrap().text.as_str(), "sample");
    assert_eq!(parcel.count, 1);
    assert_eq!(model.name(sample), None);
    assert_eq!(model.len(), 2);
    assert!(model.is_known(sample));
    model.add(parcel);
    assert_eq!(
        written(&model)[2..],
        ["#3=NOTE('sample');", "#4=PARCEL(#3,1);"]
    );
}

#[test]
fn removal_is_refused_while_an_instance_is_referred_to() {
    let mut model = Model::new();
    let nut = model.add(part("nut"));
    let washer = model.add(part("washer"));
    let order = model.add(Order {
        items: vec![nut.into()],
    });
    assert_eq!(
        model.remove(nut).unwrap_err().to_string(),
        "#1: it cannot be removed while #3 (order) refers to it"
    );
    model
        .replace(
            order,
            Order {
                items: vec![washer.into()],
            },
        )
        .unwrap();
    assert_eq!(Vec::from_iter(model.referrers(washer)), [order.erase()]);
    assert_eq!(
        Vec::from_iter(model.all_referring_to::<Order>(washer)),
        [order]
    );
    assert_eq!(model.all_referring_to::<Part>(washer).len(), 0);
    model.remove(nut).unwrap();
    assert!(!model.is_known(nut) && model.record(nut).is_empty());
    assert_eq!(model.get(nut).unwrap_err().kind(), ErrorKind::Missing);
    assert_eq!(Vec::from_iter(model.all::<Part>()), vec![washer]);
    assert_eq!(model.len(), 2);

    model.add(Order {
        items: vec![nut.into()],
    });
    assert_eq!(model.validate().errors().count(), 1);
}
