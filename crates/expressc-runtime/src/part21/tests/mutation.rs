//! Damaged files: no panic, the same result in blocks of any size, and nothing lost by writing.
//!
//! `PROPTEST_CASES` makes the run longer.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::part21::render_record;

const SECTIONS: &str = r#"ANCHOR;
<a>=#1{t:1};
<v>=(1,2);
ENDSEC;
REFERENCE;
#9=<b#c>;
@1=<#v>;
ENDSEC;
DATA('d',('S'));
#1=A('it''s \X2\00E4\X0\ \S\'',(1.5E3,-2),.T.,$,*,#2);
/* a; comment */
#2=(B("17F")C(T((#9,@1))));
#3=&SCOPE
#4=!D('');
ENDSCOPE /#4/ E(#4);
ENDSEC;
DATA('e',('S'));
#5=F('a;b',#77);#6=G();
ENDSEC;
"#;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "'", "''", ";", "\n", "\r", " ", "(", ")", ",", "/*", "*/", "/", "\\", "\\S\\", "\\X2\\", "\\X0\\", "#", "#1=", "=", ".",
    "E", "\"", "<", ">", "\0", "ä", "ENDSEC;", "DATA;", "HEADER;", "&SCOPE", "ENDSCOPE", "SIGNATURE", "REFERENCE;",
    "END-ISO-10303-21;", "99999999999999999999",
];

#[derive(Clone, Debug)]
enum Damage {
    Insert(&'static str),
    Overwrite(u8),
    Delete(usize),
    Repeat(usize),
    Truncate,
}

fn any_damage() -> impl Strategy<Value = Damage> {
    prop_oneof![
        10 => select(PIECES).prop_map(Damage::Insert),
        3 => any::<u8>().prop_map(Damage::Overwrite),
        5 => (1..12usize).prop_map(Damage::Delete),
        2 => (1..60usize).prop_map(Damage::Repeat),
        1 => Just(Damage::Truncate),
    ]
}

/// Shows as text when a case fails.
struct Damaged(Vec<u8>);

impl std::fmt::Debug for Damaged {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.0.escape_ascii())
    }
}

fn damaged(damages: Vec<(Index, Damage)>) -> Damaged {
    let mut bytes = [
        file_of_level("4;3", SECTIONS),
        b"SIGNATURE\nAQ==\nENDSEC;\n".to_vec(),
    ]
    .concat();
    for (index, damage) in damages {
        let at = index.index(bytes.len() + 1);
        let (before, after) = bytes.split_at(at);
        let skip = |length: usize| after.get(length..).unwrap_or_default();
        bytes = match damage {
            Damage::Insert(piece) => [before, piece.as_bytes(), after].concat(),
            Damage::Overwrite(byte) => [before, &[byte], skip(1)].concat(),
            Damage::Delete(length) => [before, skip(length)].concat(),
            Damage::Repeat(length) => [before, &after[..length.min(after.len())], after].concat(),
            Damage::Truncate => before.to_vec(),
        };
    }
    Damaged(bytes)
}

#[test]
fn the_undamaged_file_is_sound() {
    let store = read(&damaged(Vec::new()).0);
    assert_eq!((store.record_count(), findings(&store)), (6, vec![]));
}

/// Each of these once broke the property below.
#[test]
fn finds() {
    for (records, count) in [
        ("#1=&SCOPE #2=A();ENDSEC;\nENDSCOPE B(#2);", 1),
        ("#1=A('a);\n/* ' */b');\n#2=B();", 2),
        ("/*;\n#1=A();\n#2=B('", 2),
    ] {
        assert_eq!(read(&file(records)).record_count(), count, "{records}");
    }
    let open_header = file_with(
        "FILE_NAME('a",
        "DATA;\n#1=A('b');\nENDSEC;\nREFERENCE;\n#2');\nENDSEC;\n",
    );
    assert_eq!(read(&open_header).record_count(), 1);
    let halves =
        "REFERENCE;\n#2=<a\nENDSEC;\nREFERENCE;\nb>;\nENDSEC;\nDATA;\n#1=A(#2);\nENDSEC;\n";
    assert_eq!(contents(&read(&file_with(HEADER, halves))), ["#1 A(#2?)"]);
}

/// Written back, the comment would end elsewhere, and one `#1` would take the place of the other.
#[test]
fn a_record_is_not_exchanged_for_another_of_its_name() {
    let bytes = include_bytes!("../../../tests/exchanged-record.stp");
    let store = read_bytes(bytes, &ReadOptions::default()).unwrap();
    assert!(refusal(&store).contains("text that could not be parsed"));
}

/// The old FILE_NAME would stay as a comment, whose end would close the first one too.
#[test]
fn a_change_to_the_header_is_not_swallowed_by_a_comment() {
    let bytes = file_with("/* open;\nFILE_NAME(?);", "");
    for keeps_text in [false, true] {
        let options = ReadOptions::default().keep_text(keeps_text);
        let mut store = read_bytes(&bytes, &options).unwrap();
        store.header_mut().name = "new".to_owned();
        assert!(refusal(&store).contains("text that could not be parsed"));
    }
}

#[derive(Clone, Debug)]
enum Edit {
    /// Moves each parameter of a record one place on.
    Rotate(Index),
    Remove(Index),
    Add,
    RenameFile,
}

fn any_edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        any::<Index>().prop_map(Edit::Rotate),
        any::<Index>().prop_map(Edit::Remove),
        Just(Edit::Add),
        Just(Edit::RenameFile),
    ]
}

fn apply(edit: &Edit, store: &mut Store) {
    let count = store.len() as usize;
    match edit {
        Edit::Add => {
            push(store, "NEW", &[Cell::UNSET]);
        }
        Edit::RenameFile => store.header_mut().name = "new".to_owned(),
        _ if count == 0 => {}
        Edit::Remove(index) => store.remove(index.index(count) as u32),
        Edit::Rotate(index) => {
            let record = index.index(count) as u32;
            let mut cells = store.cells_as_written(record).to_vec();
            if !cells.is_empty() {
                cells.rotate_right(1);
                store.replace(record, store.form(record).clone(), &cells);
            }
        }
    }
}

/// Each record that has values, as a message would show it.
fn parsed_records(store: &Store) -> Vec<String> {
    let parsed = (0..store.len()).filter(|&index| !store.form(index).parts().is_empty());
    parsed.map(|index| render_record(store, index)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damaged_files_are_read(file in vec((any::<Index>(), any_damage()), 1..6).prop_map(damaged)) {
        let store = read_bytes(&file.0, &ReadOptions::default()).unwrap();
        if store.origin.loss.is_none() {
            read(&file.0);
        }
        for index in 0..store.len() {
            prop_assert!(!render_record(&store, index).contains(char::is_control));
        }
    }

    #[test]
    fn edits_of_kept_text_are_read_back_or_refused(
        file in vec((any::<Index>(), any_damage()), 0..4).prop_map(damaged),
        edits in vec(any_edit(), 1..5),
        block_size in 3..200usize,
    ) {
        let options = ReadOptions::default().encoding("utf-8");
        let mut store = read_with(&options.clone().keep_text(true), block_size, &file.0);
        for edit in &edits {
            apply(edit, &mut store);
        }
        let mut saved = Vec::new();
        if let Err(error) = write_to(&store, &mut saved, &|_| None) {
            prop_assert_eq!(error.kind(), ErrorKind::DataLoss);
            prop_assert!(saved.is_empty() && !store.findings().is_empty());
            return Ok(());
        }
        let read_again = read_bytes(&saved, &options).unwrap();
        prop_assert_eq!(parsed_records(&read_again), parsed_records(&store));
        prop_assert_eq!(&read_again.header().name, &store.header().name);
    }
}
