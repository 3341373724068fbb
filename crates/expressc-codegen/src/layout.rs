//! Generated code as a tree of modules, which is written either as one file or as many.
//!
//! In many files, a module `generated` with a large schema `shop` becomes:
//!
//! ```text
//! generated.rs                Model, Schema, `pub mod shop;` and `mod rules;`
//! generated/shop.rs           `include!("shop/part_1.rs");` and so on
//! generated/shop/part_1.rs    as many types as fit
//! generated/rules.rs          the list of bodies, and an `include!` for each schema
//! generated/rules/shop.rs     the rules and functions of that schema
//! generated/rules/table.rs    the table
//! ```
//!
//! A module is cut with `include!` and not into further modules, so every path and every visibility is the same in
//! both forms.

use std::path::{Path, PathBuf};

use crate::names::Scope;

/// A file is cut when it would pass this. The margin to 5,000 is for what stands around the items.
const MAX_LINES: usize = 4_000;

/// The content of a module.
#[derive(Debug, Default)]
pub struct Code {
    /// What stays at the top of the module's own file, such as imports.
    pub(crate) preamble: String,
    pub(crate) parts: Vec<Part>,
}

#[derive(Debug)]
pub(crate) enum Part {
    /// Formatted items. A module can be cut between any two of the strings.
    Items(Vec<String>),
    /// Items that get a file of that name, however few they are.
    Section {
        name: String,
        items: Vec<String>,
    },
    Module(Module),
    /// The text of the constant `TABLE`.
    Table(String),
}

#[derive(Debug)]
pub(crate) struct Module {
    /// The docs, attributes and visibility that stand before `mod`.
    pub prefix: String,
    pub name: String,
    pub code: Code,
}

/// A file of generated code.
#[derive(Debug)]
pub struct File {
    pub path: PathBuf,
    pub text: String,
}

impl Code {
    /// Adds a module. `prefix` is what stands before `mod`: docs, attributes and visibility.
    pub fn add_module(&mut self, prefix: String, name: &str, code: Self) {
        let name = name.to_owned();
        self.parts.push(Part::Module(Module { prefix, name, code }));
    }

    /// All of it as the text of one file.
    pub fn to_text(&self) -> String {
        let mut text = self.preamble.clone();
        for part in &self.parts {
            match part {
                Part::Items(items) | Part::Section { items, .. } => append_all(&mut text, items),
                Part::Module(module) => append(&mut text, &module.inline()),
                Part::Table(table) => append(&mut text, &table_constant(&raw_string(table))),
            }
        }
        text
    }

    /// The file `MODULE.rs`, and those in the folder `MODULE` that it leads to.
    pub fn to_files(&self, module: &str) -> Vec<File> {
        let mut files = Vec::new();
        self.add_files(Path::new(""), module, &mut files);
        files
    }

    fn add_files(&self, parent: &Path, module: &str, files: &mut Vec<File>) {
        let mut folder = Folder {
            parent,
            name: module,
            stems: self.stems_of_modules(),
            files,
        };
        let mut text = self.preamble.clone();
        for part in &self.parts {
            match part {
                Part::Items(items) if cut(items).len() <= 1 => append_all(&mut text, items),
                Part::Items(items) => append(&mut text, &folder.include_items("part", items)),
                Part::Section { name, items } => {
                    append(&mut text, &folder.include_items(name, items))
                }
                Part::Module(module) => append(&mut text, &folder.declare(module)),
                Part::Table(table) => append(&mut text, &folder.include_table(table)),
            }
        }
        let path = parent.join(format!("{module}.rs"));
        files.push(File { path, text });
    }

    /// The file names that rustc dictates, and that included files must therefore avoid.
    fn stems_of_modules(&self) -> Scope {
        let mut stems = vec!["mod"];
        for part in &self.parts {
            if let Part::Module(module) = part {
                stems.push(file_stem(&module.name));
            }
        }
        Scope::with(&stems)
    }
}

impl Module {
    fn inline(&self) -> String {
        let content = self.code.to_text();
        let mut text = String::with_capacity(content.len() + content.len() / 4);
        text.extend([&self.prefix, "mod ", &self.name, " {\n"]);
        for line in content.trim_end().lines() {
            if !line.is_empty() {
                text.extend(["    ", line]);
            }
            text.push('\n');
        }
        text + "}\n"
    }
}

/// The folder beside a module's file. Its methods add files, and return the code that leads to them.
struct Folder<'f> {
    parent: &'f Path,
    name: &'f str,
    stems: Scope,
    files: &'f mut Vec<File>,
}

impl Folder<'_> {
    fn declare(&mut self, module: &Module) -> String {
        let stem = file_stem(&module.name);
        // rustc would take `mod.rs` for the file of the enclosing module.
        if stem == "mod" {
            return module.inline();
        }
        let path = self.parent.join(self.name);
        module.code.add_files(&path, stem, self.files);
        format!("{}mod {};\n", module.prefix, module.name)
    }

    fn include_items(&mut self, name: &str, items: &[String]) -> String {
        let mut texts = Vec::new();
        for run in cut(items) {
            let mut text = String::new();
            append_all(&mut text, run);
            texts.push(text);
        }
        self.include(name, texts).join(";\n") + ";\n"
    }

    fn include_table(&mut self, table: &str) -> String {
        let lines: Vec<_> = table.split_inclusive('\n').collect();
        let texts = lines
            .chunks(MAX_LINES)
            .map(|lines| raw_string(&lines.concat()) + "\n")
            .collect();
        match &self.include("table", texts)[..] {
            [whole] => table_constant(whole),
            pieces => table_constant(&format!("concat!(\n    {}\n)", pieces.join(",\n    "))),
        }
    }

    /// Gives an `include!` for each text. The files are numbered if there are several.
    fn include(&mut self, name: &str, texts: Vec<String>) -> Vec<String> {
        let is_cut = texts.len() > 1;
        let mut includes = Vec::new();
        for (number, text) in (1..).zip(texts) {
            let claimed = if is_cut {
                self.stems.snake(&format!("{name}_{number}"))
            } else {
                self.stems.snake(name)
            };
            let relative = format!("{}/{}.rs", self.name, file_stem(&claimed));
            includes.push(format!("include!({relative:?})"));
            let path = self.parent.join(relative);
            self.files.push(File { path, text });
        }
        includes
    }
}

fn file_stem(module: &str) -> &str {
    module.trim_start_matches("r#")
}

/// Adds items, after an empty line.
fn append(text: &mut String, items: &str) {
    if !text.is_empty() {
        text.push('\n');
    }
    text.push_str(items);
}

fn append_all(text: &mut String, items: &[String]) {
    for item in items {
        append(text, item);
    }
}

/// Runs of items that each fit in a file. An item that is too long by itself has a run of its own.
fn cut(items: &[String]) -> Vec<&[String]> {
    let mut runs = Vec::new();
    let mut start = 0;
    let mut lines_in_run = 0;
    for (position, item) in items.iter().enumerate() {
        let lines = item.lines().count() + 1;
        if position > start && lines_in_run + lines > MAX_LINES {
            runs.push(&items[start..position]);
            start = position;
            lines_in_run = 0;
        }
        lines_in_run += lines;
    }
    runs.push(&items[start..]);
    runs
}

fn table_constant(value: &str) -> String {
    format!("const TABLE: &str = {value};\n")
}

/// A literal for lines of the table. They are printable, and their reader ignores indentation and empty lines.
fn raw_string(lines: &str) -> String {
    // The literal must end in more hashes than follow any quote inside it.
    let hashes_to_pass =
        |after_quote: &str| after_quote.bytes().take_while(|&byte| byte == b'#').count() + 1;
    let count = lines.split('"').skip(1).map(hashes_to_pass).max();
    let hashes = "#".repeat(count.unwrap_or(0));
    format!("r{hashes}\"\n{lines}\"{hashes}")
}
