//! Models from and as text.

use iso10303::runtime::{Model, Schema, Untyped, WriteOptions};

/// The model with these records as its data section.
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
    match value {
        Untyped::Instance(id) => {
            let mut parts = Vec::new();
            for part in model.record(*id) {
                let parameters = spell_list(model, &part.parameters);
                parts.push(format!("{}{parameters}", part.keyword));
            }
            parts.join(" ")
        }
        Untyped::List(values) => spell_list(model, values),
        other => format!("{other:?}"),
    }
}

fn spell_list<S: Schema>(model: &Model<S>, values: &[Untyped]) -> String {
    let values: Vec<_> = values.iter().map(|value| spell(model, value)).collect();
    format!("({})", values.join(","))
}

#[track_caller]
pub fn assert_valid<S: Schema>(model: &Model<S>) {
    let report = model.validate();
    assert!(report.findings().is_empty(), "{report}\n{}", written(model));
}
