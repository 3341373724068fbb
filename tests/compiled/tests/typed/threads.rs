//! Models, references and errors are `Send` and `Sync`.

use expressc_compiled_tests::shop::*;

use crate::{part, read};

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
