//! The typed interface, as a program uses it.

mod editing;
mod faults;
mod subtypes;
mod threads;
mod values;

use expressc_compiled_tests::shop::*;
use expressc_runtime::{Binary, Derivable, Ref, WriteOptions};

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
