//! `expressc doc`: writes a site with EXPRESS-G diagrams.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use expressc_codegen::Names;
use expressc_doc::{RustNames, write_site};
use expressc_load::{Request, load};
use expressc_resolve::ir::{AttributeId, EntityId, Item};
use expressc_syntax::{Diagnostic, printable};

use crate::options::Includes;
use crate::outcome::{Failure, Outcome};
use crate::terminal;

const EXAMPLES: &str = "\
The site needs no server and no network: open index.html in DIR. It also covers all that the schemas import.

Examples:
  expressc doc mill.exp -o site
  expressc doc schemas/ -I resources/ -o site
  expressc doc material_property_definition_schema -o site
  expressc doc iso10303_arm iso10303_mim -o site";

/// Write a searchable site with a page and an EXPRESS-G diagram for each entity and type
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Doc {
    /// Schema files, folders of them, or the names of schemas
    #[arg(required = true, value_name = "FILE|NAME")]
    schemas: Vec<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    /// The folder to write. Files in it that are not from an earlier run are never replaced or deleted
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Doc {
    pub fn run(self) -> Result<Outcome, Failure> {
        let mut request = Request {
            includes: self.includes.folders(),
            lenient: true,
            ..Request::default()
        };
        for argument in &self.schemas {
            match self.schema_name(argument) {
                Some(name) => request.names.push(name.to_owned()),
                None => request.files.push(argument.clone()),
            }
        }
        // The process ends next, which frees the library faster than dropping it does.
        let mut loaded = std::mem::ManuallyDrop::new(load(&request)?);
        if loaded.has_errors() {
            loaded.diagnostics.retain(Diagnostic::is_error);
            // With stderr closed there is no one left to tell.
            let _ = std::io::stderr().write_all(
                loaded
                    .render(terminal::has_colour(&std::io::stderr()))
                    .as_bytes(),
            );
            return Ok(Outcome::of_schemas(&loaded));
        }
        if loaded.given.is_empty() {
            return Err("there is nothing to document: the files declare no schema".into());
        }
        let roots = loaded.roots();
        let subjects: Vec<_> = roots
            .iter()
            .chain(loaded.given.iter().filter(|id| !roots.contains(id)))
            .copied()
            .collect();
        let pages = write_site(
            &loaded.library,
            &subjects,
            |closure| Box::new(Rust(Names::new(closure))),
            &self.output,
        )?;
        let warnings = match loaded.diagnostics.len() {
            0 => String::new(),
            1 => " (1 warning, which `expressc check --lenient` shows)".to_owned(),
            count => format!(" ({count} warnings, which `expressc check --lenient` shows)"),
        };
        let index = printable(&self.output.join("index.html").to_string_lossy());
        terminal::print(&format!("{pages} pages written: open {index}{warnings}\n"))?;
        Ok(Outcome::Sound)
    }

    /// An argument is a name if it can be one, and no file but perhaps the site of that name exists.
    fn schema_name<'a>(&self, argument: &'a Path) -> Option<&'a str> {
        let is_site = || argument.join(expressc_doc::MANIFEST).exists() && argument == self.output;
        crate::options::as_identifier(argument).filter(|_| !argument.exists() || is_site())
    }
}

struct Rust(Names);

impl RustNames for Rust {
    fn path(&self, item: Item) -> Option<String> {
        self.0.path(item)
    }

    fn field(&self, entity: EntityId, attribute: AttributeId) -> Option<&str> {
        self.0.field(entity, attribute)
    }
}
