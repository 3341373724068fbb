//! Derived and inverse attributes, and `used_in`.

use expressc_compiled_tests::plant::{Gauge, Item, Line, Metres, Plate, Reading, Spare};
use expressc_runtime::{Error, ErrorKind};

use crate::{message, node, read, shown};

#[test]
fn a_derived_attribute_gives_a_view_or_none() -> Result<(), Error> {
    let model = read("#1=ITEM('a',2.); #2=ITEM('b',$); #3=LINE((#1,#2),$); #4=LINE((),$);");
    assert_eq!(node::<Item>(&model, 1).shout()?, Some("a!"));
    assert_eq!(node::<Item>(&model, 1).twice()?, Some(4.0));
    assert_eq!(node::<Item>(&model, 2).twice()?, None);

    let line = node::<Line>(&model, 3);
    assert_eq!(shown(line.large()?.unwrap()), "#1");
    assert_eq!(shown(line.same()?.unwrap()), "#1 #2");
    let length = line.length_read()?.unwrap();
    assert_eq!(length.type_name(), Some("metres"));
    assert_eq!(length.to_enum()?, Reading::Metres(Metres(3.0)));

    let empty = node::<Line>(&model, 4);
    assert!(empty.large()?.unwrap().is_empty());
    assert!(empty.same()?.unwrap().is_empty());
    Ok(())
}

#[test]
fn an_attribute_that_a_subtype_derives_gives_either_value() -> Result<(), Error> {
    let model = read("#1=ITEM('a',$); #2=SPARE(*,$);");
    assert_eq!(node::<Item>(&model, 1).name()?, "a");
    assert_eq!(node::<Item>(&model, 2).name()?, "spare part");
    assert_eq!(node::<Spare>(&model, 2).name()?, "spare part");
    Ok(())
}

#[test]
fn a_constructed_entity_is_a_node_too() -> Result<(), Error> {
    let model = read("#1=ITEM('a',2.);");
    let item = node::<Item>(&model, 1);
    let tag = item.tag()?.unwrap();
    assert_eq!(tag.text()?, "a?");
    assert_eq!(Vec::from_iter(tag.sizes()?), [Some(2.0), Some(1.0)]);
    assert_eq!(tag.attribute("text")?.unwrap().as_str(), Some("a?"));
    assert_eq!(tag.to_string(), "plate('a?', [2.0, 1.0])");
    assert_eq!(Some(tag), item.tag()?);
    assert!(tag.is_a::<Plate>());
    assert_eq!(tag.used_in::<Item>().count(), 0);
    assert_eq!(model.get(tag.to_ref())?.text, "a?");
    Ok(())
}

#[test]
fn a_derivation_that_fails_says_why() {
    let model = read("#1=ITEM('a',0.);");
    let error = node::<Item>(&model, 1).share().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unevaluated);
    let text = error.to_string();
    assert!(text.starts_with("#1: item.share: "), "{text}");
}

#[test]
fn only_a_bag_repeats_an_instance() -> Result<(), Error> {
    let model = read(
        "#1=ITEM('a',$); #2=LINE((#1,#1),#1); #3=LINE((),#1); #4=GAUGE(#1,#1,$); #5=LINE((#1),$);",
    );
    let item = node::<Item>(&model, 1);
    assert_eq!(shown(item.lines()?), "#2 #5");
    assert_eq!(shown(item.lines()?.iter().rev()), "#5 #2");
    assert_eq!(item.lines()?.len(), 2);
    assert_eq!(shown(item.lines()?.get(1)), "#5");
    assert_eq!(shown(item.visits()?), "#2 #2 #5");
    assert_eq!(shown(item.used_in::<Line>()), "#2 #3 #5");
    assert_eq!(shown(item.used_in::<Line>().rev()), "#5 #3 #2");
    assert_eq!(shown(item.used_in::<Gauge>()), "#4");
    Ok(())
}

#[test]
fn a_single_inverse_fails_if_there_are_several() -> Result<(), Error> {
    let model = read(
        "#1=ITEM('a',$); #2=ITEM('b',$); #3=ITEM('c',$);
         #4=GAUGE(#2,#1,$); #5=GAUGE(#3,#1,$); #6=GAUGE(#3,#1,$);",
    );
    assert_eq!(node::<Item>(&model, 1).gauge()?, None);
    assert_eq!(shown(node::<Item>(&model, 2).gauge()?), "#4");
    assert_eq!(
        message(node::<Item>(&model, 3).gauge()),
        "#3: item.gauge is [#5 (gauge), #6 (gauge)], which is no gauge"
    );
    Ok(())
}
