//! Reading packed files, and writing them back. The command's tests have archives that other programs made.

use std::fs;
use std::io::Write;

use flate2::write::{DeflateEncoder, GzEncoder};
use flate2::{Compression, Crc};

use super::*;
use crate::part21::{read_path, write_path};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// It gives sizes and offsets in zip64 fields, which the runtime's own writer never does.
fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = Vec::new();
    let mut directory = Vec::new();
    for (name, content) in members {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(content).unwrap();
        let deflated = encoder.finish().unwrap();
        let mut checksum = Crc::new();
        checksum.update(content);

        directory.extend(b"PK\x01\x02\x2D\0\x2D\0\0\0\x08\0\0\0\0\0");
        directory.extend(checksum.sum().to_le_bytes());
        directory.extend([0xFF; 8]);
        directory.extend([name.len() as u8, 0, 28, 0]);
        directory.extend([0; 10]);
        directory.extend([0xFF; 4]);
        directory.extend(name.as_bytes());
        directory.extend([1, 0, 24, 0]);
        for value in [content.len(), deflated.len(), archive.len()] {
            directory.extend((value as u64).to_le_bytes());
        }
        archive.extend(b"PK\x03\x04");
        archive.extend([0; 26]);
        archive.extend(deflated);
    }
    let mut end = b"PK\x05\x06\0\0\0\0\0\0\0\0".to_vec();
    end.extend((directory.len() as u32).to_le_bytes());
    end.extend((archive.len() as u32).to_le_bytes());
    [archive, directory, end, vec![0, 0]].concat()
}

fn unpacked(bytes: &[u8]) -> Store {
    read_bytes(bytes, &ReadOptions::default()).unwrap()
}

#[test]
fn a_packed_file_is_read_and_written_back_packed() {
    let text = file("#1=A();");
    let (head, tail) = text.split_at(50);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.stp");
    for bytes in [
        gzip(&text),
        [gzip(head), gzip(tail), vec![0; 100_000]].concat(),
        zip(&[("a", &text), ("__MACOSX/._a", b"x")]),
        zip(&[("a.stpZ", &gzip(&text))]),
        gzip(&zip(&[("a.ifc", &text)])),
    ] {
        fs::write(&path, &bytes).unwrap();
        let mut store = read_path(&path, &ReadOptions::default()).unwrap();
        assert_eq!(store.findings(), []);
        assert_eq!(written(&store), text);

        push(&mut store, "B", &[]);
        write_path(&store, &path, &|_| None).unwrap();
        let saved = fs::read(&path).unwrap();
        assert_eq!(saved[..2], bytes[..2]);
        assert_eq!(written(&unpacked(&saved)), file("#1=A();\n#2=B();"));
    }
}

#[test]
fn a_new_path_is_packed_if_its_name_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let store = unpacked(&gzip(&file("#1=A();")));
    for (name, start) in [("a.stpZ", &b"\x1F\x8B"[..]), ("a.stp", b"ISO")] {
        let path = folder.path().join(name);
        write_path(&store, &path, &|_| None).unwrap();
        assert!(fs::read(&path).unwrap().starts_with(start), "{name}");
    }
}

#[test]
fn the_other_members_of_an_archive_are_not_overwritten() {
    let text = file("#1=A();");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ifczip");
    for bytes in [
        zip(&[("brick.png", b"x"), ("a.ifc", &text)]),
        zip(&[("b.p21", b"x"), ("ISO-10303.p21", &text)]),
    ] {
        fs::write(&path, &bytes).unwrap();
        let store = read_path(&path, &ReadOptions::default()).unwrap();
        assert_eq!(contents(&store), ["#1 A()"]);
        let error = write_path(&store, &path, &|_| None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DataLoss);
        assert_eq!(fs::read(&path).unwrap(), bytes);
        write_path(&store, &folder.path().join("a.ifc"), &|_| None).unwrap();
    }
}

#[test]
fn what_is_not_unpacked_whole_is_a_finding_and_is_not_written() {
    let text = file("#1=A();");
    let packed = gzip(&text);
    let archive = zip(&[("a.stp", &text)]);
    let mut wrong_checksum = archive.clone();
    let entry = memchr::memmem::rfind(&archive, b"PK\x01\x02").unwrap();
    wrong_checksum[entry + 16] ^= 1;
    for (bytes, records, message) in [
        (
            packed[..packed.len() - 4].to_vec(),
            1,
            "gzip data is damaged or cut short",
        ),
        (packed[..5].to_vec(), 0, "gzip data is damaged or cut short"),
        (
            [&packed[..], b"#2=B();"].concat(),
            1,
            "further bytes follow the gzip data",
        ),
        (
            archive[..40].to_vec(),
            0,
            "zip archive is damaged or cut short",
        ),
        (wrong_checksum, 1, "the checksum is wrong"),
        (
            zip(&[("a.stp", &text), ("a.stp", &text)]),
            0,
            "holds 2 exchange files",
        ),
        (
            zip(&[("a.txt", b"x"), ("b.txt", b"x")]),
            0,
            "holds no exchange file",
        ),
        (gzip(b"<?xml?>"), 0, "XML"),
        (
            gzip(&gzip(&gzip(&gzip(&packed)))),
            0,
            "packed more than 4 times",
        ),
    ] {
        let store = unpacked(&bytes);
        assert_eq!(store.record_count(), records, "{message}");
        assert!(
            findings(&store)[0].contains(message),
            "{:?}",
            findings(&store)
        );
        assert!(refusal(&store).contains(message));
    }
}

#[test]
fn unpacking_has_a_limit() {
    let large = file(" ".repeat(1_100_000));
    for bytes in [gzip(&large), zip(&[("a.stpZ", &gzip(&large))])] {
        let read_within =
            |megabytes| read_bytes(&bytes, &ReadOptions::new().max_unpacked_mb(megabytes));
        assert_eq!(read_within(1).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(read_within(2).unwrap().findings(), []);
    }
}
