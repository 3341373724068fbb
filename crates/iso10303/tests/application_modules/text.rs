//! Models from and as text.

use iso10303::runtime::{Model, Schema, Untyped, WriteOptions};

pub fn model<S: Schema>(data: &str) -> Model<S> {
    let empty = written(&Model::<S>::new());
    Model::from_bytes(empty.replacen("DATA;", &format!("DATA;\n{data}"), 1)).unwrap()
}

pub fn written<S: Schema>(model: &Model<S>) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, &WriteOptions::new()).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Each instance with those that it refers to spelt out, so that names and order do not count. It takes no cycles.
pub fn content<S: Schema>(model: &Model<S>) -> Vec<String> {
    let mut instances: Vec<_> = model
        .instances()
        .map(|id| spell(model, &Untyped::Instance(id)))
        .collect();
    instances.sort();
    instances
}

fn spell<S: Schema>(model: &Model<S>, value: &Untyped) -> String {
    let list = |values: &[Untyped]| {
        values
            .iter()
            .map(|value| spell(model, value))
            .collect::<Vec<_>>()
            .join(",")
    };
    match value {
        Untyped::Instance(id) => {
            let parts = model
                .record(*id)
                .into_iter()
                .map(|part| format!("{}({})", part.keyword, list(&part.parameters)));
            parts.collect::<Vec<_>>().join(" ")
        }
        Untyped::List(values) => format!("({})", list(values)),
        other => format!("{other:?}"),
    }
}

#[track_caller]
pub fn assert_valid<S: Schema>(model: &Model<S>) {
    let report = model.validate();
    assert!(report.findings().is_empty(), "{report}\n{}", written(model));
}
