//! Attributes and entities whose names a node or its view has a use for.

use expressc_compiled_tests::plant::{self, Branded, NodeView, Value};
use expressc_runtime::Error;

use crate::{node, read};

#[test]
fn an_attribute_gives_way_to_a_method_of_the_node() -> Result<(), Error> {
    let model = read("#1=NODE(1,2,3,4,5,$); #2=NODE_VIEW(#1); #3=VALUE_(PIECES(6));");
    let one = node::<NodeView>(&model, 2).of_node()?;
    let values = [
        one.cast_()?,
        one.attribute_()?,
        one.clone_()?,
        one.id()?,
        one.max()?,
    ];
    assert_eq!(values, [1, 2, 3, 4, 5]);
    assert!(one.cast::<plant::Node>().is_some());
    assert_eq!(node::<Value>(&model, 3).shown()?.as_i64(), Some(6));
    Ok(())
}

#[test]
fn attributes_of_one_name_take_their_entities_names() -> Result<(), Error> {
    let model = read("#1=BRANDED('valve',$,'Acme');");
    let branded = node::<Branded>(&model, 1);
    assert_eq!(branded.item_name()?, "valve");
    assert_eq!(branded.brand_name()?, "Acme");
    Ok(())
}
