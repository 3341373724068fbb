//! `expressc schema`: lists the published schemas, and fetches them.

use clap::{Args, Subcommand};
use serde_json::json;

use crate::catalogue::{self, Cache, Edition};
use crate::options::Format;
use crate::outcome::{self, Failure, Outcome};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  expressc schema list
  expressc schema get ap214-ed3 ifc4
  expressc doc \"$(expressc schema path ifc4)\" -o site

EXPRESSC_CACHE names the folder that schemas are kept in. With EXPRESSC_MIRROR=URL they come from URL/<id>.exp.";

const WHOSE: &str = "\
These schemas are the work of ISO (STEP), the PDM Implementor Forum (PDM) and buildingSMART (IFC), whose terms apply
to them. expressc includes none. It downloads public copies when you ask, and checks each against a fixed hash.";

/// List the published schemas of STEP and IFC, and fetch them
#[derive(Debug, Args)]
#[command(after_help = format!("{EXAMPLES}\n\n{WHOSE}"))]
pub struct Schema {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, Subcommand)]
enum Action {
    /// List the catalogue, and say which schemas are in the cache
    List {
        /// How to print the list
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Download schemas into the cache, unless they are there
    Get {
        /// As `expressc schema list` gives them
        #[arg(required = true, value_name = "ID")]
        ids: Vec<String>,
    },
    /// Print where a schema is in the cache
    Path {
        /// As `expressc schema list` gives it
        id: String,
    },
}

impl Schema {
    pub fn run(self) -> Result<Outcome, Failure> {
        let cache = Cache::of_user();
        match self.action {
            Action::List {
                format: Format::Text,
            } => terminal::print(&list_as_text(&cache))?,
            Action::List {
                format: Format::Json,
            } => terminal::print(&list_as_json(&cache))?,
            Action::Get { ids } => return get(&cache, &ids),
            Action::Path { id } => print_path(&cache, &id)?,
        }
        Ok(Outcome::Sound)
    }
}

fn list_as_text(cache: &Cache) -> String {
    let row = |id: &str, title: &str, cached: &str, schema: &str| {
        format!("{id:<13}{title:<17}{cached:<8}{schema}\n")
    };
    let mut text = row("id", "edition", "cached", "schema");
    for edition in catalogue::editions() {
        let cached = if cache.find(edition).is_some() {
            "yes"
        } else {
            "no"
        };
        text += &row(&edition.id, &edition.title, cached, &edition.schema);
    }
    format!("{text}\n{WHOSE}\n")
}

fn list_as_json(cache: &Cache) -> String {
    let mut schemas = Vec::new();
    for edition in catalogue::editions() {
        schemas.push(json!({
            "id": edition.id,
            "title": edition.title,
            "schema": edition.schema,
            "other_names": edition.other_names,
            "bytes": edition.bytes,
            "sha256": edition.sha256,
            "address": edition.address,
            "path": cache.find(edition).map(|path| path.display().to_string()),
        }));
    }
    format!("{}\n", json!({ "schemas": schemas }))
}

/// One failed download does not stop the others, but a misspelt id stops all before the first.
fn get(cache: &Cache, ids: &[String]) -> Result<Outcome, Failure> {
    let mut editions = Vec::new();
    for id in ids {
        editions.push(edition(id)?);
    }
    let mut outcome = Outcome::Sound;
    for edition in editions {
        match cache.get(edition) {
            Ok(path) => terminal::print(&format!("{} is at {}\n", edition.title, path.display()))?,
            Err(cause) => {
                outcome::complain(&cause);
                outcome = Outcome::Incomplete;
            }
        }
    }
    Ok(outcome)
}

fn print_path(cache: &Cache, id: &str) -> Result<(), Failure> {
    let edition = edition(id)?;
    let Some(path) = cache.find(edition) else {
        let Edition { title, id, .. } = edition;
        return Err(format!(
            "{title} is not in the cache; `expressc schema get {id}` downloads it"
        )
        .into());
    };
    terminal::print(&format!("{}\n", path.display()))
}

fn edition(id: &str) -> Result<&'static Edition, Failure> {
    if let Some(edition) = catalogue::by_id(id) {
        return Ok(edition);
    }
    let meant = catalogue::ids_like(id);
    let advice = if meant.is_empty() {
        "`expressc schema list` shows the ids".to_owned()
    } else {
        format!("did you mean {}?", meant.join(" or "))
    };
    Err(format!("the catalogue has no id `{id}`; {advice}").into())
}
