//! Files that are not ours are safe in the output folder.

use std::fs;

use crate::site::Site;

const BEFORE: &str =
    "SCHEMA a; ENTITY kept; END_ENTITY; ENTITY dropped; END_ENTITY; ENTITY replaced; END_ENTITY;
END_SCHEMA; SCHEMA b; END_SCHEMA; SCHEMA c; END_SCHEMA;";
const AFTER: &str = "SCHEMA a; ENTITY kept; END_ENTITY; END_SCHEMA;";

#[test]
fn only_our_own_stale_files_are_removed() {
    let site = Site::of(BEFORE);
    let copy = site.path("a/entity.copy.html");
    fs::copy(site.path("a/entity.dropped.html"), &copy).unwrap();
    let theirs = ["notes.txt", "a/entity.replaced.html", "c/notes.txt"];
    for name in theirs {
        fs::write(site.path(name), "mine").unwrap();
    }

    site.succeed(AFTER);

    for name in theirs {
        assert_eq!(site.read(name), "mine");
    }
    assert!(copy.exists());
    assert!(site.path("a/entity.kept.html").exists());
    for name in ["a/entity.dropped.html", "b", "c/index.html"] {
        assert!(!site.path(name).exists(), "{name}");
    }
}

#[test]
fn a_file_in_the_way_stops_the_run_before_anything_is_written() {
    for name in ["index.html", "a", ".expressc-doc"] {
        let site = Site::empty();
        fs::create_dir(site.path("")).unwrap();
        fs::write(site.path(name), "mine").unwrap();
        let output = site.document(AFTER);
        assert_eq!(output.status.code(), Some(2));
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(&format!("{name}` is in the way"))
        );
        assert_eq!(
            Vec::from_iter(site.files()),
            [(name.to_owned(), "mine".to_owned())]
        );
    }
}

#[test]
fn the_list_of_files_cannot_reach_outside() {
    let site = Site::of(AFTER);
    let outside = site.beside("outside.html");
    fs::copy(site.path("index.html"), &outside).unwrap();
    let list = format!(
        "{}../outside.html\n{}\n",
        site.read(".expressc-doc"),
        outside.display()
    );
    fs::write(site.path(".expressc-doc"), list).unwrap();
    site.succeed(AFTER);
    assert!(outside.exists());
}

#[cfg(unix)]
#[test]
fn links_are_not_followed() {
    let site = Site::of(BEFORE);
    fs::rename(site.path("b"), site.beside("moved")).unwrap();
    std::os::unix::fs::symlink(site.beside("moved"), site.path("b")).unwrap();
    assert_eq!(site.document(BEFORE).status.code(), Some(2));
    site.succeed(AFTER);
    assert!(site.beside("moved/index.html").exists());
}
