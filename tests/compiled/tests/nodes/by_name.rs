//! What goes by the names of attributes: `Node::attribute`, and serialising.

use expressc_compiled_tests::plant::{Brand, Item, Line};
use expressc_compiled_tests::{frozen_v1, shop};
use expressc_runtime::{Error, ErrorKind, Untyped};

use crate::{file, message, node, read, shown};

#[test]
fn every_kind_of_attribute_of_the_instance_has_a_name() -> Result<(), Error> {
    let model = read("#1=PIPE('p',2.); #2=LINE((#1),$); #3=GAUGE(#1,METRES(1.),$);");
    let pipe = node::<Item>(&model, 1);
    let mut values = Vec::new();
    for name in ["NAME", "size", "bore", "shout", "lines", "gauge"] {
        values.extend(pipe.attribute(name)?);
    }
    assert_eq!(shown(values), "p 2 2 p! (#2) #3");

    let lines = pipe.attribute("lines")?.unwrap().as_aggregate().unwrap();
    assert_eq!(shown(lines.of::<Line>()), "#2");
    assert!(node::<Line>(&model, 2).attribute("first")?.is_none());

    let any = model.node(model.find(3).unwrap());
    assert_eq!(
        any.attribute("shown")?.unwrap().to_untyped(),
        Untyped::Typed("METRES".into(), Box::new(Untyped::Real(1.0)))
    );
    Ok(())
}

#[test]
fn a_faulty_value_is_given_as_it_is() -> Result<(), Error> {
    let model = read("#1=ITEM(5,*);");
    let item = node::<Item>(&model, 1);
    assert_eq!(item.attribute("name")?.unwrap().as_i64(), Some(5));
    assert_eq!(shown(item.attribute("size")?), "*");
    Ok(())
}

#[test]
fn a_wrong_name_gets_the_right_ones() {
    let model = read("#1=LINE((),$); #2=ROBOT('r');");
    let error = node::<Line>(&model, 1).attribute("item").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnknownAttribute);
    assert_eq!(
        error.to_string(),
        "#1: line has no attribute `item`; it has first, items, large, length_read, same"
    );
    assert_eq!(
        message(model.node(model.find(2).unwrap()).attribute("name")),
        "#2: ROBOT has no attribute `name` that the schema knows"
    );
}

#[test]
fn the_entity_tells_two_attributes_of_one_name_apart() -> Result<(), Error> {
    let model = read("#1=BRANDED('valve',$,'Acme');");
    let any = model.node(model.find(1).unwrap());
    assert_eq!(
        message(any.attribute("name")),
        "#1: branded has several attributes `name`; ask for item.name or brand.name"
    );
    assert_eq!(shown(any.attribute("brand.name")?), "Acme");
    assert_eq!(shown(node::<Brand>(&model, 1).attribute("name")?), "Acme");
    assert_eq!(shown(node::<Item>(&model, 1).attribute("name")?), "valve");
    Ok(())
}

#[test]
fn a_node_serialises_what_its_record_holds() -> Result<(), Error> {
    let model = read("#1=LINE((#2,#9),$); #2=ITEM('a','tall');");
    let items = node::<Line>(&model, 1).items()?;
    let json = |position| serde_json::to_string(&items.get(position)).map_err(|e| e.to_string());
    assert_eq!(
        json(0).unwrap(),
        r#"{"instance":2,"entities":["item"],"attributes":{"name":"a","size":"tall"}}"#
    );
    assert_eq!(
        json(1).unwrap_err(),
        "cannot serialise #9: the model has no record of it"
    );
    Ok(())
}

#[test]
fn a_node_of_any_entity_is_no_entity_of_another_schema() {
    let model = read("#1=ITEM('a',$); #2=LINE((#1),$); #3=PLATE('',());");
    for id in model.instances() {
        let any = model.node(id);
        assert!(!any.is_a::<shop::Part>() && !any.is_a::<shop::Order>());
        assert_eq!(any.used_in::<shop::Order>().count(), 0);
    }
}

#[test]
fn released_code_has_nodes_that_read_by_name() -> Result<(), Error> {
    let model = frozen_v1::s::Model::from_bytes(file("#1=POINT('p',(1.,2.));"))?;
    let any = model.node(model.find(1).unwrap());
    assert_eq!(shown(any.attribute("at")?), "(1, 2)");
    Ok(())
}
