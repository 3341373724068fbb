//! Runs `expressc doc` in a folder of its own, and reads the result.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

pub const WORKSHOP: &str = include_str!("workshop.exp");

pub struct Site(TempDir);

impl Site {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn of(schema: &str) -> Self {
        let site = Self::empty();
        site.succeed(schema);
        site
    }

    pub fn named(name: &str) -> Self {
        let site = Self::empty();
        assert_eq!(site.run(&[name, "-o", "the sité"]).status.code(), Some(0));
        site
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command
            .current_dir(&self.0)
            .env_remove("EXPRESSC_PATH")
            .arg("doc")
            .args(arguments)
            .output()
            .unwrap()
    }

    pub fn document(&self, schema: &str) -> Output {
        std::fs::write(self.0.path().join("a.exp"), schema).unwrap();
        self.run(&["a.exp", "-o", "the sité"])
    }

    pub fn succeed(&self, schema: &str) {
        let output = self.document(schema);
        assert_eq!(
            output.status.code(),
            Some(0),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }

    pub fn beside(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.beside("the sité").join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self) -> BTreeMap<String, String> {
        let entries = walkdir::WalkDir::new(self.path(""))
            .into_iter()
            .map(Result::unwrap);
        let paths = entries
            .filter(|entry| entry.file_type().is_file())
            .map(walkdir::DirEntry::into_path);
        let names = paths.map(|path| {
            path.strip_prefix(self.path(""))
                .unwrap()
                .to_str()
                .unwrap()
                .replace('\\', "/")
        });
        names.map(|name| (name.clone(), self.read(&name))).collect()
    }

    pub fn section(&self, page: &str, id: &str) -> String {
        let page = self.read(page);
        let section = between(&page, &format!("<section id=\"{id}\">"), "</section>")
            .next()
            .expect(id);
        section.split_once("</h2>").unwrap().1.to_owned()
    }
}

pub fn between<'t>(text: &'t str, start: &str, end: &str) -> impl Iterator<Item = &'t str> {
    text.split(start)
        .skip(1)
        .map(move |rest| rest.split(end).next().unwrap())
}

/// The words of some HTML, as a person reads them.
pub fn text(html: &str) -> String {
    let is_inline =
        |tag: &str| ["a", "b", "i", "span", "wbr"].contains(&tag.trim_start_matches('/'));
    let piece = |piece: &str| match piece.split_once('>') {
        Some((tag, text)) if is_inline(tag.split(' ').next().unwrap()) => text.to_owned(),
        Some((_, text)) => format!(" {text}"),
        None => piece.to_owned(),
    };
    let text = html
        .split('<')
        .map(piece)
        .collect::<String>()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    text.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&")
}
