//! Reading never panics or hangs, and writing either loses nothing or is refused.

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

    let mut output = Vec::new();
    if let Err(error) = write_to(&store, &mut output, &|_| None) {
        assert_eq!(error.kind(), ErrorKind::DataLoss);
        assert!(output.is_empty() && !store.findings().is_empty());
        return;
    }
    let read_again = read_bytes(&output, &options).unwrap();
    assert_eq!(parsed_records(&read_again), parsed_records(&store));
    if is_plain_text(input) {
        assert_text_survives(input, &output);
    }
});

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

/// Neither packed nor UTF-16.
fn is_plain_text(input: &[u8]) -> bool {
    let starts: [&[u8]; 4] = [b"\x1F\x8B", b"PK", b"\xFF\xFE", b"\xFE\xFF"];
    let has_early_zero = input.iter().take(2).any(|&byte| byte == 0);
    !has_early_zero && !starts.iter().any(|start| input.starts_with(start))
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
