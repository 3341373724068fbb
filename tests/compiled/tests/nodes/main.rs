//! Nodes, as a program uses them.

mod any_file;
mod by_name;
mod computed;
mod faults;
mod manual;
mod names;
mod partial;
mod values;

use std::fmt::Display;

use expressc_compiled_tests::plant::{Model, Schema};
use expressc_runtime::{Entity, Error, Node};

/// Of edition 3, which lets a parameter name a constant.
fn file(data: &str) -> String {
    let header =
        "FILE_DESCRIPTION((''),'4;3');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('PLANT'));";
    format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;")
}

fn read(data: &str) -> Model {
    Model::from_bytes(file(data)).unwrap()
}

fn node<T: Entity<Schema = Schema>>(model: &Model, name: u64) -> Node<'_, T> {
    model.node(model.find(name).unwrap()).cast().unwrap()
}

/// As in `#1 #2`.
fn shown(views: impl IntoIterator<Item: Display>) -> String {
    let texts: Vec<String> = views.into_iter().map(|view| view.to_string()).collect();
    texts.join(" ")
}

fn message<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().to_string()
}
