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
}
