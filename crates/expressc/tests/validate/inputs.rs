//! Folders, pipes, archives and encodings.

use std::io::{Cursor, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{Answer, Desk, exchange_file};

fn faulty() -> String {
    exchange_file("SHOP", "#1=PART('a',-1.);")
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let members: Vec<_> = members
        .iter()
        .map(|(name, text)| (*name, text.as_bytes()))
        .collect();
    zip_of_bytes(&members)
}

fn zip_of_bytes(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn files(answer: &Answer) -> Vec<String> {
    answer
        .lines()
        .iter()
        .map(|line| line["file"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn packed_files_are_known_by_their_content() {
    let text = faulty();
    for bytes in [
        text.clone().into_bytes(),
        gzip(&text),
        [gzip(&text), vec![0; 512]].concat(),
        zip_of_bytes(&[("a.stpZ", &gzip(&text))]),
        zip(&[("readme.txt", "x"), ("a.IFC", &text)]),
        zip(&[("a", &text)]),
    ] {
        let desk = Desk::new().with("packed.stp", &bytes);
        assert_eq!(
            desk.run("packed.stp -I lib --format json").each("rule"),
            ["part.heavy"]
        );
        assert_eq!(
            desk.pipe(&bytes, "- -I lib --format json").each("rule"),
            ["part.heavy"]
        );
    }
}

#[test]
fn each_exchange_file_of_an_archive_is_checked() {
    let text = faulty();
    let desk = Desk::new().with(
        "all.zip",
        zip(&[
            ("a.stp", &text),
            ("__MACOSX/._a.stp", "x"),
            ("d/b.step", &text),
        ]),
    );
    assert_eq!(
        files(&desk.run("all.zip -I lib --format json")),
        ["all.zip/a.stp", "all.zip/d/b.step"]
    );
    desk.with("none.zip", zip(&[("a.txt", ""), ("b.txt", "")]))
        .run("none.zip")
        .assert_refused("no exchange file");
}

#[test]
fn two_members_of_one_name_are_both_checked() {
    let mut archive = zip(&[("a.stp", &faulty()), ("b.stp", &exchange_file("SHOP", ""))]);
    // The library that makes these archives refuses to repeat a name.
    for at in 0..archive.len() {
        if archive[at..].starts_with(b"b.stp") {
            archive[at] = b'a';
        }
    }
    let answer = Desk::new()
        .with("all.zip", archive)
        .run("all.zip -I lib --format json");
    assert_eq!(files(&answer), ["all.zip/a.stp", "all.zip/a.stp (2)"]);
    assert_eq!(answer.code, 1);
}

#[test]
fn a_record_is_shown_as_written() {
    let record = "#1 = Part('a', -5E-1);";
    let desk = Desk::new().with("a.stp", exchange_file("SHOP", record));
    assert!(desk.run("a.stp -I lib").stdout.contains(record));
}

#[test]
fn a_damaged_or_oversized_archive_is_refused() {
    let large = faulty() + &" ".repeat(1_100_000);
    for bytes in [gzip(&large), zip(&[("a.stp", &large)])] {
        let desk = Desk::new()
            .with("large", &bytes)
            .with("cut", &bytes[..bytes.len() / 2]);
        desk.run("large -I lib --max-unpacked 1")
            .assert_refused("more than 1 MB");
        assert_eq!(desk.run("large -I lib --max-unpacked 2").code, 1);
        desk.run("cut -I lib").assert_refused("cut: cannot read it");
    }
}

#[test]
fn a_folder_is_searched_in_order() {
    let desk = Desk::new()
        .with("d/z.STEP", faulty())
        .with("d/e/a.stpZ", gzip(&faulty()))
        .with("d/notes.txt", "");
    let expected = [
        Path::new("d").join("e").join("a.stpZ"),
        Path::new("d").join("z.STEP"),
    ];
    assert_eq!(
        files(&desk.run("d -I lib --format json")),
        expected.map(|path| path.display().to_string())
    );
    assert!(
        desk.run("d good.stp -I lib")
            .stdout
            .ends_with("3 files: 1 without errors, 2 with errors, 0 not fully checked\n")
    );
    desk.run("lib").assert_refused("no exchange file");
}

#[test]
fn another_format_is_named_without_a_schema() {
    let answer = Desk::new()
        .with("a.ifc", "<?xml version='1.0'?>")
        .run("a.ifc --format json");
    assert!(answer.each("kind") == ["syntax"] && answer.each("message")[0].contains("XML"));
}

#[test]
fn the_encoding_can_be_chosen() {
    let text = exchange_file("SHOP", "#1=PART('~',-1.);");
    let desk = Desk::new().with(
        "a.stp",
        text.bytes()
            .map(|byte| if byte == b'~' { 0xE6 } else { byte })
            .collect::<Vec<_>>(),
    );
    assert!(
        desk.run("a.stp -I lib --encoding windows-1251")
            .stdout
            .contains("PART('ж'")
    );
    assert!(
        desk.run("a.stp -I lib --encoding windows-1252")
            .stdout
            .contains("PART('æ'")
    );
}
