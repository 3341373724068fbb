//! Adding, replacing and removing records.

use super::*;
use crate::part21::store::MAX_NESTING;

#[test]
fn a_fresh_name_captures_no_reference() {
    let mut store = read(&file_with(
        HEADER,
        "ANCHOR;<a>=#6;ENDSEC;DATA;#1=A(#3);#2=B(#4,,);#5 ,;ENDSEC;",
    ));
    store.dangling(7);
    let index = push(&mut store, "c", &[]);
    assert_eq!(
        (store.name(index), store.find(8), store.line(index)),
        (8, Some(index), None)
    );
}

#[test]
fn names_start_over_after_the_highest() {
    let mut store = read(&file(format!("#{}=A(#2);#1=B();", u64::MAX)));
    let index = push(&mut store, "C", &[]);
    assert_eq!(store.name(index), 3);
}

#[test]
fn replacing_and_removing() {
    let mut store = read(&file("#1=A(1,2);#2=B(?);#3=C(#4);#4=D();"));
    let shorter = simple(&mut store, "E", 1);
    let longer = simple(&mut store, "F", 2);
    let text = store.string("x");
    store.replace(0, shorter, &[text]);
    store.replace(1, longer, &[Cell::reference(0), Cell::real(1.0)]);
    store.remove(3);
    store.remove(3);
    assert_eq!(
        (store.len(), store.record_count(), store.find(4)),
        (4, 3, None)
    );
    push(&mut store, "G", &[]);
    assert_eq!(
        written(&store),
        file("#1=E('x');\n#2=F(#1,1.);\n#3=C(#4);\n#5=G();")
    );
}

#[test]
fn a_record_added_to_a_truncated_file_survives() {
    let bytes = file("#1=A('open");
    let mut store = read(&bytes[..bytes.len() - 27]);
    let text = store.string(");");
    push(&mut store, "B", &[text]);
    assert_eq!(
        contents(&read(&written(&store))),
        [r"#1 unparsed #1=A(\'open", r#"#2 B(");")"#]
    );
}

#[test]
fn edits_spill_into_further_segments() {
    let mut store = Store::default();
    let texts = ["a", "b", "c"].map(|letter| letter.repeat(3 << 20));
    let cells = texts.each_ref().map(|text| store.string(text));
    assert!(store.segments.len() > 1);
    for (cell, text) in cells.into_iter().zip(&texts) {
        assert!(matches!(store.view(cell), Parameter::String(id) if store.text(id) == text));
    }
}

#[test]
fn what_could_not_be_read_back_is_refused() {
    let refusal = |make: &dyn Fn(&mut Store) -> Cell| {
        let mut store = read(&file("#6=A();"));
        let cell = make(&mut store);
        push(&mut store, "B", &[cell]);
        write_to(&store, &mut Vec::new(), &|_| None).unwrap_err()
    };
    let nan = refusal(&|store| store.new_list(&[Cell::real(f64::NAN)]));
    assert_eq!(
        (nan.kind(), nan.instance()),
        (ErrorKind::NotFinite, Some(7))
    );
    assert_eq!(
        format!("{nan:?}"),
        "#7: an exchange file cannot hold the real NaN"
    );
    assert_eq!(
        refusal(&|_| Cell::real(f64::NEG_INFINITY)).kind(),
        ErrorKind::NotFinite
    );
    let deep =
        refusal(&|store| (0..=MAX_NESTING).fold(Cell::UNSET, |inner, _| store.new_list(&[inner])));
    assert_eq!((deep.kind(), deep.instance()), (ErrorKind::Limit, Some(7)));
}
