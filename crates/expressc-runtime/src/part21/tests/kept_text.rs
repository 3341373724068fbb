//! Saving a file whose text is kept: an edit changes its own bytes, and no others.
//!
//! That an unedited file keeps all its bytes is checked by `read`, for every file of every test.

use super::*;

/// The file after `edit`, which must be the same in blocks of any size, and must read as the edited store.
#[track_caller]
fn edited_bytes(bytes: &[u8], edit: impl Fn(&mut Store)) -> Vec<u8> {
    let mut results = Vec::new();
    for block_size in [1 << 16, 3, 17, 40] {
        let mut store = read_keeping_text(block_size, bytes);
        edit(&mut store);
        let saved = written(&store);
        let read_again = read_bytes(&saved, &ReadOptions::default()).unwrap();
        assert_eq!(contents(&read_again), contents(&store));
        assert_eq!(read_again.header().name, store.header().name);
        results.push(saved);
    }
    results.dedup();
    assert_eq!(results.len(), 1, "it depends on the size of the blocks");
    results.remove(0)
}

#[track_caller]
fn edited(text: &str, edit: impl Fn(&mut Store)) -> String {
    String::from_utf8(edited_bytes(text.as_bytes(), edit)).unwrap()
}

#[track_caller]
fn assert_edit(records: &str, edit: impl Fn(&mut Store), expected: &str) {
    let saved = edited_bytes(&file(records), edit);
    assert_eq!(
        String::from_utf8_lossy(&saved),
        String::from_utf8_lossy(&file(expected))
    );
}

/// Makes a string of one parameter of the record with that name.
fn set(store: &mut Store, name: u64, position: usize, text: &str) {
    let index = store.find(name).unwrap();
    let mut cells = store.cells(index).to_vec();
    cells[position] = store.string(text);
    store.replace(index, store.form(index).clone(), &cells);
}

fn remove(store: &mut Store, names: &[u64]) {
    for &name in names {
        store.remove(store.find(name).unwrap());
    }
}

fn add(store: &mut Store) {
    push(store, "NEW", &[]);
}

fn rename(store: &mut Store) {
    store.header_mut().name = "new".to_owned();
}

#[test]
fn only_the_changed_parameter_is_spelt_anew() {
    assert_edit(
        "#01 = a ( 1.0E0 , /* name */ 'old'\n  ,( #2 ) ) ; /* end */\n#2=(B('x') A('old', 2));",
        |store| {
            set(store, 1, 1, "né");
            set(store, 2, 1, "new");
        },
        "#01 = a ( 1.0E0 , /* name */ 'n\\X2\\00E9\\X0\\'\n  ,( #2 ) ) ; /* end */\n#2=(B('x') A('new', 2));",
    );
}

#[test]
fn an_edit_that_is_taken_back_leaves_no_trace() {
    let records = r"#1=A('\X\E9');";
    let edit = |store: &mut Store| {
        set(store, 1, 0, "other");
        set(store, 1, 0, "é");
        add(store);
        remove(store, &[2]);
    };
    assert_edit(records, edit, records);
}

#[test]
fn a_record_of_another_form_is_spelt_anew_in_its_place() {
    let edit = |store: &mut Store| {
        let form = simple(store, "C", 1);
        store.replace(0, form, &[Cell::real(1.0)]);
    };
    assert_edit("  #1 = A(\n); #2 = B();", edit, "  #1=C(1.); #2 = B();");
}

#[test]
fn a_record_with_a_split_token_is_spelt_anew() {
    assert_edit(
        "#1=A('a',1.\n5);\n#2=B(2.\n5);",
        |store| set(store, 1, 0, "b"),
        "#1=A('b',1.5);\n#2=B(2.\n5);",
    );
}

#[test]
fn a_comment_that_may_hide_a_record_outlives_the_record_around_it() {
    let records = "#1=A('a' /* #7=B(); */);\n#2=A(/* #8=B(); */);";
    let edit = |store: &mut Store| {
        set(store, 1, 0, "b");
        remove(store, &[2]);
    };
    assert_edit(records, edit, "/* #7=B(); */#1=A('b');\n/* #8=B(); */");
}

#[test]
fn a_removed_record_takes_its_lines_along_unless_it_shares_them() {
    let records = "#1=A();\n  #2=B(\n1); \n#3=C(); #4=D();\n#5=E(); /* note */\n#6=F(?);\n#7=G();";
    for (names, expected) in [
        (
            &[1, 2][..],
            "#3=C(); #4=D();\n#5=E(); /* note */\n#6=F(?);\n#7=G();",
        ),
        (&[1, 2, 3, 6], " #4=D();\n#5=E(); /* note */\n#7=G();"),
        (&[2, 3, 4, 5, 7], "#1=A();\n /* note */\n#6=F(?);"),
    ] {
        assert_edit(records, |store| remove(store, names), expected);
    }
}

#[test]
fn new_records_follow_the_line_ends_of_the_file() {
    for line_end in ["\n", "\r\n", "\r"] {
        let with_line_ends = |records| {
            let text = String::from_utf8(file(records)).unwrap();
            text.replace('\n', line_end)
        };
        let saved = edited(&with_line_ends("#1=A();\n#2=B();"), |store| {
            remove(store, &[2]);
            add(store);
            add(store);
        });
        assert_eq!(saved, with_line_ends("#1=A();\n#3=NEW();\n#4=NEW();"));
    }
}

#[test]
fn new_records_join_the_last_section_wherever_it_ends() {
    for (text, expected) in [
        (
            "DATA;#1=A();ENDSEC;DATA;#2=A();ENDSEC;",
            "DATA;#1=A();ENDSEC;DATA;#2=A();\n#3=NEW();\nENDSEC;",
        ),
        ("DATA;\n  ENDSEC;", "DATA;\n#1=NEW();\n  ENDSEC;"),
        ("DATA;\n#1=A('cut", "DATA;\n#1=A('cut\n#2=NEW();\n"),
        (
            "DATA;\nEND-ISO-10303-21;",
            "DATA;\n#1=NEW();\nEND-ISO-10303-21;",
        ),
        (
            "HEADER;\r\nENDSEC;\r\nEND-ISO-10303-21;\0",
            "HEADER;\r\nENDSEC;\r\nDATA;\r\n#1=NEW();\r\nENDSEC;\r\nEND-ISO-10303-21;\0",
        ),
    ] {
        assert_eq!(edited(text, add), expected);
    }
}

#[test]
fn the_owner_of_a_scope_is_changed_and_removed() {
    let records = "#1 = &SCOPE\n#2 = A();\nENDSCOPE / #2 / B('old');";
    assert_edit(
        records,
        |store| set(store, 1, 0, "new"),
        "#1 = &SCOPE\n#2 = A();\nENDSCOPE /#2/ B('new');",
    );
    assert_edit(records, |store| remove(store, &[1]), "#2 = A();");
}

#[test]
fn only_the_changed_field_of_the_header_is_spelt_anew() {
    let text = "HEADER;\nFILE_NAME(\n/* name */ 'old',\n/* time */ $,(),(),'','','');\nENDSEC;";
    assert_eq!(edited(text, rename), text.replace("old", "new"));

    let by_assignment = |store: &mut Store| {
        *store.header_mut() = crate::header::Header::default();
        rename(store);
    };
    assert_eq!(edited(text, by_assignment), text.replace("old", "new"));
}

#[test]
fn a_faulty_or_missing_header_entity_is_made_anew() {
    let new = "FILE_NAME('new','',(''),(''),'','','');";
    for (text, expected) in [
        ("HEADER;\nFILE_NAME('a');\n", format!("HEADER;\n{new}\n")),
        (
            "HEADER;\nFILE_NAME(?);\n",
            format!("HEADER;\n{new} /* FILE_NAME(?); */\n"),
        ),
        (
            "HEADER;\nFILE_SCHEMA(('S'));\n",
            format!("HEADER;\n{new}\nFILE_SCHEMA(('S'));\n"),
        ),
        ("HEADER;\nENDSEC;\n", format!("HEADER;\n{new}\nENDSEC;\n")),
        (
            "ISO-10303-21;\nDATA;\n",
            format!("ISO-10303-21;\nHEADER;\n{new}\nENDSEC;\nDATA;\n"),
        ),
    ] {
        assert_eq!(edited(text, rename), expected);
    }
}

#[test]
fn raw_bytes_and_a_byte_order_mark_stay() {
    let with = |name: &[u8]| {
        let records = [b"#1=A('Gr\xF6\xDFe der T\xFCr','", name, b"');"].concat();
        [b"\xEF\xBB\xBF".to_vec(), file(records)].concat()
    };
    let saved = edited_bytes(&with(b"old"), |store| set(store, 1, 1, "new"));
    assert_eq!(saved, with(b"new"));
}

#[test]
fn utf_16_stays_as_it_was() {
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        for mark in ["", "\u{FEFF}"] {
            let encoded = |records: &str| -> Vec<u8> {
                let text = mark.to_owned() + str::from_utf8(&file(records)).unwrap();
                text.encode_utf16().flat_map(to_bytes).collect()
            };
            let saved = edited_bytes(&encoded("#1=A('ä😀');"), add);
            assert_eq!(saved, encoded("#1=A('ä😀');\n#2=NEW();"));
        }
    }
}

#[test]
fn an_empty_file_becomes_an_exchange_file_once_it_has_a_record() {
    assert_eq!(edited(" \n", |_| {}), " \n");
    assert!(edited(" \n", add).starts_with("ISO-10303-21;\nHEADER;"));
}

#[test]
fn an_edit_that_would_hide_records_is_refused() {
    let mut store = read_keeping_text(1 << 16, &file("/* open\n#1=A();\n#2=B('x');"));
    set(&mut store, 2, 0, "*/");
    assert!(refusal(&store).contains("text that could not be parsed"));
}

/// The record ends the header, so the first FILE_NAME is stray text until that record is gone.
#[test]
fn an_edit_that_would_change_how_the_header_is_read_is_refused() {
    let text = b"HEADER;\n#1=A();\nFILE_NAME('stray');\nHEADER;\nFILE_NAME('own');";
    let mut store = read_keeping_text(1 << 16, text);
    assert_eq!(store.header().name, "own");
    remove(&mut store, &[1]);
    assert!(refusal(&store).contains("text that could not be parsed"));
}

#[test]
fn a_real_that_is_not_finite_is_refused_before_anything_is_written() {
    let mut store = read_keeping_text(1 << 16, &file("#6=A(1.);"));
    store.replace(0, store.form(0).clone(), &[Cell::real(f64::NAN)]);
    let mut bytes = Vec::new();
    let error = write_to(&store, &mut bytes, &|_| None).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFinite);
    assert_eq!(error.instance(), Some(6));
    assert!(bytes.is_empty());
}
