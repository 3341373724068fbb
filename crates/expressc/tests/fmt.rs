//! The contract of `expressc fmt`.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

const UNTIDY: &str = "schema s; end_schema;";
const TIDY: &str = "SCHEMA s;\n\nEND_SCHEMA;\n";
const FAULTY: &str = "schema s; entity; end_schema;";

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn command(folder: impl AsRef<Path>, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command.current_dir(folder).arg("fmt").args(arguments);
    command
}

fn fmt(folder: impl AsRef<Path>, arguments: &[&str]) -> Output {
    command(folder, arguments).output().unwrap()
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_faulty_file_is_left_alone_and_does_not_stop_the_others() {
    let folder = folder(&[("a.exp", FAULTY), ("sub/b.exp", UNTIDY), ("c.txt", UNTIDY)]);
    let output = fmt(&folder, &["."]);
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("a.exp:1:17"));
    assert_eq!(read(&folder, "a.exp"), FAULTY);
    assert_eq!(read(&folder, "sub/b.exp"), TIDY);
    assert_eq!(read(&folder, "c.txt"), UNTIDY);
}

#[test]
fn check_names_what_would_change_and_writes_nothing() {
    let folder = folder(&[("a.exp", UNTIDY), ("b.exp", TIDY)]);
    let output = fmt(&folder, &["a.exp", "b.exp", "--check"]);
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(output.stdout, b"a.exp is not formatted\n");
    assert_eq!(read(&folder, "a.exp"), UNTIDY);
    assert!(fmt(&folder, &["b.exp", "--check"]).status.success());
}

#[test]
fn a_stream_gets_the_result_or_nothing() {
    for (text, code, result) in [(UNTIDY, 0, TIDY), (FAULTY, 1, "")] {
        let folder = folder(&[("a.exp", text)]);
        let input = File::open(folder.path().join("a.exp")).unwrap();
        let output = command(&folder, &["-"]).stdin(input).output().unwrap();
        assert_eq!(output.status.code(), Some(code));
        assert_eq!(output.stdout, result.as_bytes());
    }
}

#[test]
fn what_cannot_be_done_has_exit_code_2() {
    let deep = format!(
        "SCHEMA s; TYPE t = {} REAL; END_TYPE; END_SCHEMA;",
        "SET OF ".repeat(999)
    );
    let folder = folder(&[("deep.exp", &deep), ("locked.exp", UNTIDY)]);
    let locked = folder.path().join("locked.exp");
    let mut permissions = fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions).unwrap();

    for name in ["deep.exp", "locked.exp", "missing.exp", "sub"] {
        let output = fmt(&folder, &[name]);
        assert_eq!(output.status.code(), Some(2), "{name}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(name));
    }
    assert_eq!(read(&folder, "locked.exp"), UNTIDY);
}

#[cfg(unix)]
#[test]
fn the_file_is_replaced_in_one_step_and_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = folder(&[("sub/a.exp", UNTIDY)]);
    let file = folder.path().join("sub/a.exp");
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, folder.path().join("link.exp")).unwrap();
    let opened_before = File::open(&file).unwrap();

    assert!(fmt(&folder, &["link.exp"]).status.success());
    assert_eq!(read(&folder, "sub/a.exp"), TIDY);
    assert_eq!(std::io::read_to_string(opened_before).unwrap(), UNTIDY);
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(folder.path().join("link.exp").is_symlink());
    assert_eq!(fs::read_dir(folder.path().join("sub")).unwrap().count(), 1);
}

#[test]
fn the_bundled_schemas_are_formatted() {
    let output = fmt(env!("CARGO_MANIFEST_DIR"), &["--check", "../../schemas"]);
    let unformatted = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success(),
        "{unformatted}run `expressc fmt schemas`, and then `cargo regenerate`"
    );
}
