//! Runs `expressc doc` in a folder of its own, and reads the result.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

pub const WORKSHOP: &str = include_str!("workshop.exp");

/// With a space and a letter outside ASCII, which no link may trip over.
const OUTPUT: &str = "the sité";

/// A working folder, with the site in [`OUTPUT`].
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
        site.write(&[name]);
        site
    }

    /// Runs the command with these inputs, and demands that it succeeds.
    pub fn write(&self, inputs: &[&str]) {
        let output = self.run(&[inputs, &["-o", OUTPUT]].concat());
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(0), "{stderr}");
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
        self.run(&["a.exp", "-o", OUTPUT])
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
        self.beside(OUTPUT).join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The content of each file, by its path from the top of the site.
    pub fn files(&self) -> BTreeMap<String, String> {
        let top = self.path("");
        let mut files = BTreeMap::new();
        for entry in walkdir::WalkDir::new(&top) {
            let entry = entry.unwrap();
            if entry.file_type().is_file() {
                let path = entry.path().strip_prefix(&top).unwrap();
                let name = path.to_str().unwrap().replace('\\', "/");
                let content = self.read(&name);
                files.insert(name, content);
            }
        }
        files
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
    const INLINE: [&str; 5] = ["a", "b", "i", "span", "wbr"];
    let mut text = String::new();
    for piece in html.split('<') {
        let Some((tag, content)) = piece.split_once('>') else {
            text += piece;
            continue;
        };
        let name = tag.trim_start_matches('/').split(' ').next().unwrap();
        if !INLINE.contains(&name) {
            text.push(' ');
        }
        text += content;
    }
    let words: Vec<_> = text.split_whitespace().collect();
    words
        .join(" ")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&")
}
