//! Explicit attributes of sound records.

use std::collections::HashSet;

use expressc_compiled_tests::plant::{
    Counter, Gauge, Grid, Item, Line, Metres, Model, Pieces, Pipe, Plate, Priced, Pump, Reading,
    SmallPump, State,
};
use expressc_runtime::{Derivable, Error, Logical, Node, Ref};

use crate::{node, read, shown};

#[test]
fn each_simple_type_has_its_view_and_so_has_each_supertype() -> Result<(), Error> {
    let model = read("#1=SMALL_PUMP(9.5,'feed',$,.WORN.,.T.,.U.,\"0A\");");
    let pump = node::<SmallPump>(&model, 1);
    assert_eq!(pump.price()?, 9.5);
    assert_eq!(pump.name()?, "feed");
    assert_eq!(pump.size()?, None);
    assert_eq!(pump.wear()?, State::Worn);
    assert!(pump.runs()?);
    assert_eq!(pump.leaks()?, Logical::Unknown);
    assert_eq!(pump.code()?.to_string(), "1010");
    Ok(())
}

#[test]
fn a_view_outlives_the_node_that_gave_it() -> Result<(), Error> {
    let model = read("#1=ITEM('a',$); #2=PIPE('b',1.); #3=PLATE('c',($,$));");
    let names: Result<Vec<&str>, _> = model.nodes::<Item>().map(|item| item.name()).collect();
    assert_eq!(names?, ["a", "b"]);
    assert_eq!(shown(model.nodes::<Item>().rev()), "#2 #1");
    Ok(())
}

#[test]
fn a_redeclaration_gives_the_name_and_the_type() -> Result<(), Error> {
    let model = read("#1=PIPE('p',0.5); #2=COUNTER(#1,PIECES(3),$);");
    let pipe = node::<Pipe>(&model, 1);
    assert_eq!(pipe.bore()?, 0.5);
    assert_eq!(pipe.upcast::<Item>().size()?, Some(0.5));
    assert_eq!(node::<Counter>(&model, 2).shown()?, 3);
    let as_gauge = node::<Gauge>(&model, 2).shown()?;
    assert_eq!(as_gauge.to_enum()?, Reading::Pieces(Pieces(3)));
    Ok(())
}

#[test]
fn the_parts_of_a_complex_instance_are_cast_to_one_another() -> Result<(), Error> {
    let model = read("#1=(ITEM('p',2.) PIPE() PRICED(4.) PUMP(.NEW.,.F.,.F.,\"0\"));");
    let pipe = node::<Pipe>(&model, 1);
    assert!(pipe.is_a::<Pump>());
    assert!(!pipe.is_a::<SmallPump>());
    let priced = pipe.cast::<Priced>().unwrap();
    assert_eq!(priced.price()?, 4.0);
    assert_eq!(priced, pipe);
    Ok(())
}

#[test]
fn aggregates_nest_and_may_have_gaps() -> Result<(), Error> {
    let model =
        read("#1=GRID(((1.,2.),(),(3.)),(PIECES(1),TREE((PIECES(2))))); #2=PLATE('',($,4.));");
    let grid = node::<Grid>(&model, 1);
    let rows = grid.rows()?;
    assert_eq!(rows.len(), 3);
    assert_eq!(format!("{rows:?}"), "[[1.0, 2.0], [], [3.0]]");
    assert!(rows.get(1).unwrap().is_empty());
    assert!(rows.get(3).is_none());
    assert_eq!(shown(rows.iter().flatten().rev()), "3 2 1");
    assert_eq!(shown(grid.shape()?.unwrap()), "1 (2)");

    let sizes = node::<Plate>(&model, 2).sizes()?;
    assert_eq!(Vec::from_iter(sizes), [None, Some(4.0)]);
    Ok(())
}

#[test]
fn a_select_gives_what_it_holds() -> Result<(), Error> {
    let model = read(
        "#1=PIPE('p',1.); #2=GAUGE(#1,METRES(1.5),$); #3=GAUGE(#1,PIECES(2),$); #4=GAUGE(#1,LABEL('x'),$);
         #5=GAUGE(#1,FLAG(.T.),$); #6=GAUGE(#1,CREW((#1,#9)),$); #7=GAUGE(#1,#1,$); #8=GAUGE(#1,STATE(.NEW.),$);",
    );
    let value = |name| node::<Gauge>(&model, name).shown();
    assert_eq!(value(2)?.as_f64(), Some(1.5));
    assert_eq!(value(2)?.as_i64(), None);
    assert_eq!(value(2)?.type_name(), Some("metres"));
    assert_eq!(value(2)?.to_enum()?, Reading::Metres(Metres(1.5)));
    assert_eq!(value(3)?.as_f64(), Some(2.0));
    assert_eq!(value(3)?.as_i64(), Some(2));
    assert_eq!(value(4)?.as_str(), Some("x"));
    assert_eq!(value(4)?.as_f64(), None);
    assert_eq!(value(5)?.as_bool(), Some(true));
    assert_eq!(shown(value(6)?.as_aggregate().unwrap().of::<Item>()), "#1");
    assert!(!value(6)?.is_a::<Item>());
    assert_eq!(value(7)?.cast::<Pipe>().unwrap().bore()?, 1.0);
    assert_eq!(value(7)?.type_name(), None);
    assert_eq!(value(8)?.to_enum()?, Reading::State(State::New));

    let all: Result<Vec<_>, _> = (2..=8).map(value).collect();
    assert_eq!(shown(all?), "1.5 2 x .T. (#1, #9) #1 .NEW.");
    Ok(())
}

#[test]
fn a_constant_stands_for_its_value() -> Result<(), Error> {
    let model = read("#1=ITEM(@USUAL_NAME,@USUAL_SIZE); #2=GRID(((@USUAL_SIZE)),$);");
    assert_eq!(node::<Item>(&model, 1).name()?, "spare");
    assert_eq!(node::<Item>(&model, 1).size()?, Some(2.5));
    assert_eq!(format!("{:?}", node::<Grid>(&model, 2).rows()?), "[[2.5]]");
    Ok(())
}

#[test]
fn a_node_leads_to_an_edit_and_sees_it() -> Result<(), Error> {
    let mut model = Model::new();
    let first = model.add(Item {
        name: Derivable::Given("old".into()),
        size: None,
    });
    assert_eq!(model.node(first).shout()?, Some("old!"));
    assert!(model.node(first).lines()?.is_empty());

    let id: Ref<Item> = model.nodes::<Item>().next().unwrap().into();
    let mut item = model.get(id)?;
    item.name = Derivable::Given("new".into());
    model.replace(id, item)?;
    model.add(Line {
        items: vec![id],
        first: None,
    });
    assert_eq!(model.node(first).shout()?, Some("new!"));
    assert_eq!(shown(model.node(first).lines()?), "#2");
    Ok(())
}

#[test]
#[expect(
    clippy::mutable_key_type,
    reason = "the model's indexes are no part of a node's hash"
)]
fn nodes_are_keys_and_cross_threads() {
    fn shorten<'short, 'long: 'short>(node: Node<'long, Item>) -> Node<'short, Item> {
        node
    }
    let model = read("#1=ITEM('a',$); #2=ITEM('b',$); #3=LINE((#1,#2,#1),$);");
    let items = node::<Line>(&model, 3).items().unwrap();
    let distinct: HashSet<_> = items.iter().map(shorten).collect();
    assert_eq!(distinct.len(), 2);
    assert_ne!(node::<Item>(&model, 1), node::<Item>(&model.clone(), 1));

    std::thread::scope(|scope| {
        let shouts = items.iter().map(|item| scope.spawn(move || item.shout()));
        let shouts: Vec<_> = shouts.collect();
        let shouts = shouts.into_iter().map(|thread| thread.join().unwrap());
        assert_eq!(shown(shouts.flatten().flatten()), "a! b! a!");
    });
}
