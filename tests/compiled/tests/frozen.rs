//! Checked-in code of the first release keeps compiling and running. Nothing here or in `frozen/` may be changed.

use expressc_compiled_tests::frozen_v1::{s, shop};
use expressc_runtime::__private::v1::{Attr, Context, Ty, Value};
use expressc_runtime::{Derivable, FindingKind, WriteOptions};

#[test]
fn its_rules_run() {
    let report = s::Model::from_bytes(include_bytes!("../frozen/v1.stp"))
        .unwrap()
        .validate();
    assert!(
        report
            .findings()
            .iter()
            .all(|finding| finding.kind == FindingKind::Where)
    );
    assert_eq!(report.findings().len(), 67);
}

#[test]
fn its_types_are_written_and_read() {
    let mut model = shop::Model::new();
    let part = shop::Part {
        name: Derivable::Given("nut".into()),
        weight: Some(2.0),
        stock: shop::Finish::Raw.into(),
    };
    let id = model.add(part.clone());
    model.add(shop::Order {
        items: vec![id.into()],
    });
    let mut file = Vec::new();
    model.write_to(&mut file, &WriteOptions::new()).unwrap();

    let read = shop::Model::from_bytes(file).unwrap();
    let id = read.all::<shop::Part>().next().unwrap();
    assert_eq!(
        (read.get(id).unwrap(), shop::Part::half(&read, id).unwrap()),
        (part, Some(0.5))
    );
    assert!(read.validate().is_valid());
}

/// The calls that other schemas' code makes. It is enough that this compiles.
#[expect(dead_code)]
fn other_calls(cx: &Context<'_>, v: Value, ty: Ty, attribute: Attr) -> Vec<Value> {
    let unary = [
        cx.acos(v),
        cx.asin(v),
        cx.exp(v),
        cx.log(v),
        cx.log2(v),
        cx.log10(v),
        cx.sin(v),
        cx.tan(v),
        cx.identity(v),
        cx.negate(v),
        cx.compared(v),
        cx.share(v),
        cx.fail(""),
        cx.instances(ty),
    ];
    let binary = [
        cx.atan(v, v),
        cx.format(v, v),
        cx.greater_equal(v, v),
        cx.used_in(v, v),
        cx.same(v, v),
        cx.visited(v, v),
    ];
    let others = [
        cx.attribute_like(v, attribute, Some(ty)),
        cx.bounded(v, v, v),
        cx.range(v, v, v),
        cx.with_range(v, v, v, v),
        cx.with_group(v, v, ty),
        cx.compared_users(v, v, attribute),
        cx.parameter(v, ty),
        cx.candidates(ty, &|v| v),
        cx.join_same(0, ty, v, &|v| v),
        cx.join_equal(0, ty, v, &|v| v),
        cx.join_member(0, ty, v, &|v| v),
        cx.call_guarded(0, &[v], 0, &mut || v),
        cx.call_witnessed(0, &[v], &mut || v),
        cx.once(0, &|| v),
        cx.query(v, &|v| v),
        if cx.proceeds() { v } else { Value::EMPTY },
    ];
    [&unary[..], &binary, &others].concat()
}
