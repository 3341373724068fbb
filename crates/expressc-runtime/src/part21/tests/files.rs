//! Paths, streams and threads.

use std::fs;
use std::io::{self, Read};

use super::*;
use crate::part21::{read_from, read_path, write_path};

/// Several batches of blocks, and of the writer's jobs.
fn large_file() -> Vec<u8> {
    let record = |name| {
        format!(
            "#{name}=E{}('a;\n#1={name}',#{},.V{}.);",
            name % 97,
            name * 7 % 80_000,
            name % 13
        )
    };
    file((1..80_000).map(record).collect::<Vec<_>>().join("\n"))
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.stp");
    let mut store = read(&file("#1=A();"));
    write_path(&store, &path, &|_| None).unwrap();
    push(&mut store, "B", &[Cell::real(f64::NAN)]);
    assert_eq!(
        write_path(&store, &path, &|_| None).unwrap_err().kind(),
        ErrorKind::NotFinite
    );
    assert_eq!(
        contents(&read_path(&path, &ReadOptions::default()).unwrap()),
        ["#1 A()"]
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn writing_follows_links_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link");
    let real = folder.path().join("real");
    symlink("real", &link).unwrap();
    write_path(&Store::default(), &link, &|_| None).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    write_path(&read(&file("#1=A();")), &link, &|_| None).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&real).unwrap(), file("#1=A();"));
    assert_eq!(
        fs::metadata(&real).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_descriptor_is_written_in_place() {
    use std::os::fd::AsRawFd;
    let mut open = tempfile::tempfile().unwrap();
    write_path(
        &read(&file("#1=A();")),
        format!("/dev/fd/{}", open.as_raw_fd()).as_ref(),
        &|_| None,
    )
    .unwrap();
    let mut bytes = Vec::new();
    open.read_to_end(&mut bytes).unwrap();
    assert_eq!(bytes, file("#1=A();"));
}

#[test]
fn io_errors_name_the_path() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("missing/a.stp");
    let errors = [
        read_path(&path, &ReadOptions::default()).err(),
        write_path(&Store::default(), &path, &|_| None).err(),
    ];
    for error in errors.map(Option::unwrap) {
        assert_eq!(
            (error.kind(), error.io_error().unwrap().kind()),
            (ErrorKind::Io, io::ErrorKind::NotFound)
        );
        assert!(error.to_string().contains("a.stp"), "{error}");
    }
}

#[test]
fn a_stream_that_fails_midway_is_an_error() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("broken"))
        }
    }
    let bytes = large_file();
    let error = read_from(bytes[..1 << 20].chain(Broken), &ReadOptions::default()).unwrap_err();
    assert_eq!(error.to_string(), "cannot read the input: broken");
    let store = read_bytes(&bytes, &ReadOptions::default()).unwrap();
    assert_eq!(
        write_to(&store, &mut &mut [0; 200_000][..], &|_| None)
            .unwrap_err()
            .kind(),
        ErrorKind::Io
    );
}

#[cfg(feature = "parallel")]
#[test]
fn the_number_of_threads_changes_nothing() {
    let bytes = large_file();
    let with_threads = |count| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build()
            .unwrap()
            .install(|| {
                let store = read_in_blocks_of(20_000, &bytes);
                let cells: Vec<Cell> = (0..store.len())
                    .flat_map(|index| store.cells(index))
                    .copied()
                    .collect();
                (store.len(), cells, store.forms().to_vec(), written(&store))
            })
    };
    let alone = with_threads(1);
    assert_eq!(alone.0, 79_999);
    assert!(alone == with_threads(2) && alone == with_threads(5));
}
