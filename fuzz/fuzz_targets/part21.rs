//! Reading never panics or hangs, and writing either loses nothing or is refused. Kept text keeps its bytes.

#![no_main]

use expressc_runtime::__private::internal::{Store, read_bytes, render_record, write_to};
use expressc_runtime::{ErrorKind, ReadOptions};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: &[u8]| {
    let options = ReadOptions::new().max_unpacked_mb(1);
    let store = match read_bytes(input, &options) {
        Ok(store) => store,
        Err(error) => return assert_eq!(error.kind(), ErrorKind::Limit),
    };
    let as_written = read_bytes(input, &options.clone().keep_spelling(true)).unwrap();
    for record in records(&as_written) {
        assert!(!record.contains(char::is_control));
    }

    check_kept_text(input, &options);

    let Some(output) = written(&store) else {
        return;
    };
    let read_again = read_bytes(&output, &options).unwrap();
    assert_eq!(parsed_records(&read_again), parsed_records(&store));
    if is_plain_text(input) {
        assert_text_survives(input, &output);
    }
});

/// `None` if writing is refused, which takes a finding as its reason.
fn written(store: &Store) -> Option<Vec<u8>> {
    let mut output = Vec::new();
    let Err(error) = write_to(store, &mut output, &|_| None) else {
        return Some(output);
    };
    assert_eq!(error.kind(), ErrorKind::DataLoss);
    assert!(output.is_empty() && !store.findings().is_empty());
    None
}

fn check_kept_text(input: &[u8], options: &ReadOptions) {
    // A guessed encoding may change when a string is edited away.
    let options = options.clone().encoding("utf-8");
    let mut store = read_bytes(input, &options.clone().keep_text(true)).unwrap();
    let Some(unedited) = written(&store) else {
        let is_lossy = store.is_foreign() || !is_plain_text(input);
        return assert!(is_lossy, "an unedited file is refused");
    };
    if !is_packed(input) {
        assert!(unedited == input, "an unedited file has other bytes");
    }

    edit(&mut store, input.len());
    if let Some(edited) = written(&store) {
        let read_again = read_bytes(&edited, &options).unwrap();
        assert_eq!(parsed_records(&read_again), parsed_records(&store));
        assert_eq!(read_again.header().name, store.header().name);
    }
}

/// The bits of `choice` say which edits are made, and to which record.
fn edit(store: &mut Store, choice: usize) {
    let is_chosen = |bit: u32| choice & (1 << bit) != 0;
    if is_chosen(0) {
        store.header_mut().name = "renamed".to_owned();
    }
    if store.len() == 0 {
        return;
    }
    let index = (choice >> 4) as u32 % store.len();
    let form = store.forms()[store.form_of(index).0 as usize].clone();
    let mut cells = store.cells(index).to_vec();
    if !cells.is_empty() {
        cells[0] = store.string("edited");
        if is_chosen(1) {
            store.replace(index, form.clone(), &cells);
        }
        if is_chosen(2) {
            store.push(form, &cells);
        }
    }
    if is_chosen(3) {
        store.remove((index + 1) % store.len());
    }
}

fn records(store: &Store) -> impl Iterator<Item = String> {
    (0..store.len()).map(|index| render_record(store, index))
}

/// Unparsed records are left to `assert_text_survives`, since they may gain the stray text next to them.
fn parsed_records(store: &Store) -> Vec<String> {
    let mut parsed = Vec::new();
    for (index, record) in (0..).zip(records(store)) {
        let form = &store.forms()[store.form_of(index).0 as usize];
        if !form.parts().is_empty() {
            parsed.push(record);
        }
    }
    parsed
}

fn is_packed(input: &[u8]) -> bool {
    input.starts_with(b"\x1F\x8B") || input.starts_with(b"PK")
}

/// Neither packed nor UTF-16.
fn is_plain_text(input: &[u8]) -> bool {
    let has_utf16_mark = input.starts_with(b"\xFF\xFE") || input.starts_with(b"\xFE\xFF");
    let has_early_zero = input.iter().take(2).any(|&byte| byte == 0);
    !is_packed(input) && !has_utf16_mark && !has_early_zero
}

/// Compares the bytes themselves, and so does not rely on the reader's view of either file.
fn assert_text_survives(input: &[u8], output: &[u8]) {
    let input = String::from_utf8_lossy(input).to_ascii_uppercase();
    let output = String::from_utf8_lossy(output).to_ascii_uppercase();

    for after_hash in input.split('#').skip(1) {
        if let Some((digits, _)) = after_hash.split_once('=')
            && let Ok(name) = digits.parse::<u32>()
            && !digits.starts_with('+')
        {
            assert!(output.contains(&name.to_string()), "#{name} is lost");
        }
    }

    // Comments are dropped, and escapes and raw bytes are spelt anew.
    if input.contains("/*")
        || input.contains("/\n")
        || input.contains("/\r")
        || input.contains('\\')
        || !input.is_ascii()
    {
        return;
    }
    // The letters up to F may belong to numbers, which are spelt anew too.
    for word in input.split(|letter| !matches!(letter, 'G'..='Z')) {
        assert!(output.contains(word), "`{word}` is lost");
    }
}
