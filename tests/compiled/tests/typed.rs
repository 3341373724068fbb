//! The typed interface, as a program uses it.

use expressc_compiled_tests::{awkward_names, open_shop, shop::*};
use expressc_runtime::{
    Binary, Derivable, ErrorKind, Logical, Ref, Select, Severity, Untyped, WriteOptions,
};

fn file(data: &str) -> String {
    let header =
        "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('SHOP'));";
    format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;")
}

fn read(data: &str) -> Model {
    Model::from_bytes(file(data)).unwrap()
}

fn records<S: expressc_runtime::Schema>(
    model: &expressc_runtime::Model<S>,
    options: &WriteOptions,
) -> Vec<String> {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, options).unwrap();
    String::from_utf8(bytes)
        .unwrap()
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(str::to_owned)
        .collect()
}

fn written(model: &Model) -> Vec<String> {
    records(model, &WriteOptions::new())
}

fn part(name: &str) -> Part {
    Part {
        name: Derivable::Given(name.into()),
        weight: None,
        stock: Mass(1.5).into(),
    }
}

fn bolt() -> Bolt {
    Bolt {
        name: Derivable::Given("M6".into()),
        grams: 10,
        stock: 3.into(),
        thread: Binary::from_bytes(&[0xA5]),
    }
}

fn find<T: expressc_runtime::Entity<Schema = Schema>>(model: &Model, name: u64) -> Ref<T> {
    model.downcast(model.find(name).unwrap()).unwrap()
}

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
    let (id, other) = (model.add(bolt()), model.add(part("nut")));
    let items: Vec<Goods> = vec![
        id.into(),
        other.into(),
        Sizes(vec![Mass(1.0)]).into(),
        NetMass::from(2.0).into(),
        Finish::Raw.into(),
    ];
    assert_eq!(items[..2], [Goods::Bolt(id), Goods::Part(other)]);
    assert_eq!(
        (items[0].instance(), items[2].instance()),
        (Some(id.erase()), None)
    );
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
    assert_eq!(
        (
            model.all::<Part>().len(),
            model.all::<Coated>().len(),
            model.all::<Nameless>().len()
        ),
        (1, 1, 0)
    );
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
fn accessors_derive_and_invert() {
    let model = read("#1=NAMELESS(*,0.,MASS(1.));#2=PART('nut',$,MASS(1.));#3=ORDER((#1,#1));");
    let (nameless, nut) = (find::<Nameless>(&model, 1), find::<Part>(&model, 2));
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
fn a_constructed_entity_becomes_an_instance_only_when_referred_to() {
    let mut model = read("#1=PART('nut',$,MASS(1.));#2=ORDER((#1));");
    let sample = Order::sample(&model, find::<Order>(&model, 2))
        .unwrap()
        .unwrap();
    let parcel = model.get(sample).unwrap();
    assert_eq!(
        (model.get(parcel.slip).unwrap().text.as_str(), parcel.count),
        ("sample", 1)
    );
    assert_eq!((model.name(sample), model.len()), (None, 2));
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
    let (nut, washer) = (model.add(part("nut")), model.add(part("washer")));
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
    assert_eq!(
        (Vec::from_iter(model.all::<Part>()), model.len()),
        (vec![washer], 2)
    );

    model.add(Order {
        items: vec![nut.into()],
    });
    assert_eq!(model.validate().errors().count(), 1);
}

#[test]
fn a_faulty_instance_says_why_and_is_written_back() {
    let data = [
        "#1=PART(7,$,MASS(1.));",
        "#2=PART('a');",
        "#3=ORDER((#9));",
        "#4=ORDER(());",
    ];
    let model = read(&data.join("\n"));
    let why = |name| {
        model
            .get(find::<Part>(&model, name))
            .unwrap_err()
            .to_string()
    };
    assert!(
        why(1).starts_with("#1: part.name: expected label, found 7"),
        "{}",
        why(1)
    );
    assert_eq!(
        why(2),
        "#2: PART takes 3 values (name, weight, stock), but has 1"
    );
    assert_eq!(
        model.get(find::<Order>(&model, 3)).unwrap_err().kind(),
        ErrorKind::Faulty
    );
    assert_eq!(model.get(find::<Order>(&model, 4)).unwrap().items, []);
    assert_eq!(written(&model), data);
}

#[test]
fn one_instance_is_checked_alone() {
    let model =
        read("#1=PART('a',$,MASS(1.));#2=PART('a',$,NET_MASS(0.));#3=ORDER((#1,#1,#1,#1));");
    let rules = |name| {
        Vec::from_iter(
            model
                .validate_instance(model.find(name).unwrap())
                .unwrap()
                .into_iter()
                .filter_map(|f| f.rule),
        )
    };
    assert_eq!(
        [rules(1), rules(2), rules(3)],
        [
            vec![],
            vec!["net_mass.positive", "part.by_name"],
            vec!["order.small"]
        ]
    );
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
    assert_eq!(
        (error.kind(), error.instance()),
        (ErrorKind::NotFinite, Some(1))
    );
    assert!(!model.validate().is_valid());
}

#[test]
fn an_open_schema_picks_out_what_it_knows() {
    let data = [
        "#1=BOLT('M6',10.,PIECES(3),\"0A5\");",
        "#2=(EXTRA()PART('a',$,LITRES(2.)));",
        "#3=ORDER((#1,#2));",
    ];
    let mut model = open_shop::Model::from_bytes(file(&data.join("\n"))).unwrap();
    let (known, order) = (
        model.all::<open_shop::Part>().next().unwrap(),
        model.all::<open_shop::Order>().next().unwrap(),
    );
    let litres = Untyped::Typed("LITRES".into(), Box::new(Untyped::Real(2.0)));
    assert_eq!(
        model.get(known).unwrap().stock,
        open_shop::Quantity::Other(litres)
    );
    let items = [
        open_shop::Goods::Other(Untyped::Instance(model.find(1).unwrap())),
        known.into(),
    ];
    assert_eq!(model.get(order).unwrap().items, items);
    assert_eq!(model.record(model.find(1).unwrap())[0].keyword, "BOLT");
    assert_eq!(
        Vec::from_iter(model.instances().map(|id| model.is_known(id))),
        [false, false, true]
    );
    let parts = model
        .record(known)
        .into_iter()
        .map(|part| (part.keyword, part.is_known, part.parameters.len()));
    assert_eq!(
        Vec::from_iter(parts),
        [("EXTRA", false, 0), ("PART", true, 3)]
    );
    assert_eq!(
        Vec::from_iter(model.validate().into_iter().map(|finding| finding.severity)),
        [Severity::Warning; 2]
    );

    model.replace(known, model.get(known).unwrap()).unwrap();
    model.replace(order, model.get(order).unwrap()).unwrap();
    assert_eq!(records(&model, &WriteOptions::new()), data);
}

#[test]
fn unknown_entities_do_not_bury_the_errors_of_a_report() {
    let model =
        open_shop::Model::from_bytes(file("#1=A();#2=B();#3=C();#4=D();#5=E();\n#6=ORDER();"))
            .unwrap();
    let report = model.validate();
    let text = report.to_string();
    let lines = Vec::from_iter(text.lines());
    assert_eq!((report.findings().len(), lines.len()), (6, 6), "{text}");
    assert!(lines[3].starts_with("error[attribute] #6"), "{text}");
    assert_eq!(lines[4], "warning[entity]: 2 more about unknown entities");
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

#[test]
fn a_model_can_be_shared_between_threads() {
    let model = read("#1=PART('a',$,MASS(1.));");
    let clone = model.clone();
    let counts = std::thread::scope(|scope| {
        [
            scope.spawn(|| model.len()),
            scope.spawn(move || clone.len()),
        ]
        .map(|t| t.join().unwrap())
    });
    assert_eq!(counts, [1, 1]);
}

#[test]
fn models_references_and_errors_cross_threads() {
    let mut model = Model::new();
    let nut = model.add(part("nut"));
    let shared = std::thread::scope(|scope| scope.spawn(|| model.get(nut)).join().unwrap());
    assert_eq!(shared.unwrap(), part("nut"));

    let moved = std::thread::spawn(move || model.remove(nut).and_then(|()| model.get(nut)))
        .join()
        .unwrap();
    let error: Box<dyn std::error::Error + Send + Sync> = moved.unwrap_err().into();
    assert_eq!(error.to_string(), "#1: it has been removed");
}
