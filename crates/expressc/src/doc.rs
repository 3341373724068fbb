//! `expressc doc`: writes a site with EXPRESS-G diagrams.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Args;
use expressc_codegen::Names;
use expressc_doc::{RustNames, write_site};
use expressc_load::{Loaded, Request, load};
use expressc_resolve::ir::{AttributeId, EntityId, Item, SchemaId};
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
        // The process ends next, which frees the library faster than dropping it does.
        let mut loaded = ManuallyDrop::new(load(&self.request())?);
        if loaded.has_errors() {
            loaded.diagnostics.retain(Diagnostic::is_error);
            let mut stderr = std::io::stderr();
            let errors = loaded.render(terminal::has_colour(&stderr));
            // With stderr closed there is no one left to tell.
            let _ = stderr.write_all(errors.as_bytes());
            return Ok(Outcome::of_schemas(&loaded));
        }
        if loaded.given.is_empty() {
            return Err("there is nothing to document: the files declare no schema".into());
        }

        let pages = write_site(
            &loaded.library,
            &subjects(&loaded),
            |closure| Box::new(GeneratedNames(Names::new(closure))),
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

    fn request(&self) -> Request {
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
        request
    }

    /// An argument is a schema's name if it can be one and no such file exists.
    fn schema_name<'a>(&self, argument: &'a Path) -> Option<&'a str> {
        // `doc mill -o mill` must still work the second time.
        let is_earlier_site =
            argument == self.output && argument.join(expressc_doc::MANIFEST).exists();
        if argument.exists() && !is_earlier_site {
            return None;
        }
        crate::options::as_identifier(argument)
    }
}

/// The given schemas, with those that no other imports first.
fn subjects(loaded: &Loaded) -> Vec<SchemaId> {
    let mut subjects = loaded.roots();
    for &schema in &loaded.given {
        if !subjects.contains(&schema) {
            subjects.push(schema);
        }
    }
    subjects
}

/// Lets the pages show Rust names without their crate depending on the generator.
struct GeneratedNames(Names);

impl RustNames for GeneratedNames {
    fn path(&self, item: Item) -> Option<String> {
        self.0.path(item)
    }

    fn field(&self, entity: EntityId, attribute: AttributeId) -> Option<&str> {
        self.0.field(entity, attribute)
    }
}
