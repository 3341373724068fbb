//! Editing a model that was read from a file, as a program does it.

mod detach;
mod import;
mod sequences;
mod update;
mod validate_with;

use expressc_compiled_tests::links::*;
use expressc_runtime::{Entity, ReadOptions, Ref, WriteOptions};

fn file_with(level: &str, sections: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'{level}');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('LINKS'));\nENDSEC;\n{sections}\nEND-ISO-10303-21;\n"
    )
}

fn file(records: &str) -> String {
    file_with("2;1", &format!("DATA;\n{records}\nENDSEC;"))
}

fn read_file(text: &str) -> Model {
    Model::read_from(text.as_bytes(), &ReadOptions::new().keep_text(true)).unwrap()
}

fn read(records: &str) -> Model {
    read_file(&file(records))
}

fn saved(model: &Model) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, &WriteOptions::new()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn records(model: &Model) -> Vec<String> {
    let text = saved(model);
    let lines = text.lines().filter(|line| line.starts_with('#'));
    lines.map(str::to_owned).collect()
}

fn find<T: Entity<Schema = Schema>>(model: &Model, name: u64) -> Ref<T> {
    model.downcast(model.find(name).unwrap()).unwrap()
}

fn item(name: &str) -> Item {
    Item {
        name: expressc_runtime::Derivable::Given(name.into()),
        next: None,
        others: Vec::new(),
    }
}

fn rename(model: &mut Model, id: Ref<Item>, name: &str) {
    model.update(id, |own| own.name = item(name).name).unwrap();
}
