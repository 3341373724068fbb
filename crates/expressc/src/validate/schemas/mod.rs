//! Finds the schemas for each file, and says why those.

mod missing;
mod protocol_year;
mod source;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use expressc_eval::{Rule, Validator};
use expressc_program::Options;
use expressc_runtime::__private::internal::{Store, schema_name};

use crate::catalogue::{self, Choice, Edition, Places};
use crate::options::as_identifier;
use crate::outcome::Failure;
use crate::validate::known;
use protocol_year::protocol_year;
use source::{Loading, Source, Unusable, request_by_name, request_by_path};

/// Each schema takes a copy of the file, and each name a search.
const MAX_SCHEMAS_OF_A_FILE: usize = 16;

/// A root schema, ready to check files.
pub struct Schema {
    /// In lower case.
    pub name: String,
    /// Known by the hash of its file, however that was found.
    pub edition: Option<&'static Edition>,
    /// `None` for a bundled schema.
    pub file: Option<PathBuf>,
    pub validator: Validator,
    rules: OnceLock<HashMap<String, Rule>>,
}

impl Schema {
    /// By their names in lower case.
    pub fn rules(&self) -> &HashMap<String, Rule> {
        self.rules.get_or_init(|| {
            let mut rules = self.validator.rules();
            rules.retain(|name, _| !known::is_condition(name));
            rules
        })
    }
}

/// The schemas of one file.
pub struct Selection {
    /// At least one, in the order of FILE_SCHEMA.
    pub schemas: Vec<Arc<Schema>>,
    pub reason: Reason,
}

/// Why a file's first schema is the one that it is.
pub struct Reason {
    /// One sentence or two.
    pub text: String,
    /// Whether the catalogue knows the schema or the file's name for it. If not, there were no editions to choose from.
    pub concerns_edition: bool,
}

/// One schema, with the reason for it.
struct Found {
    schema: Arc<Schema>,
    reason: String,
}

pub struct Schemas {
    includes: Vec<PathBuf>,
    options: Options,
    places: Places,
    may_fetch: bool,
    /// The argument of `--schema`, and what it names, until that is needed.
    loading: Option<(PathBuf, Option<Loading>)>,
    /// The same, from then on.
    chosen: Option<Source>,
    /// What the search for each name has given, by that name in lower case.
    by_name: HashMap<String, Result<Source, Unusable>>,
    /// The files of editions.
    by_path: HashMap<PathBuf, Result<Source, Unusable>>,
}

impl Schemas {
    /// Starts to compile the schema that the user chose.
    pub fn new(
        chosen: Option<&Path>,
        includes: Vec<PathBuf>,
        may_fetch: bool,
        options: Options,
    ) -> Self {
        let loading = chosen.map(|chosen| {
            (
                chosen.to_owned(),
                start_loading(chosen, &includes, &options),
            )
        });
        Self {
            places: Places::new(includes.clone()),
            includes,
            options,
            may_fetch,
            loading,
            chosen: None,
            by_name: HashMap::new(),
            by_path: HashMap::new(),
        }
    }

    /// Fails if the schema that the user chose is of no use.
    pub fn await_chosen(&mut self) -> Result<(), Failure> {
        let Some((argument, loading)) = self.loading.take() else {
            return Ok(());
        };
        let closest = match loading.map(|loading| loading.finish(&self.options)) {
            Some(Ok(source)) => {
                self.chosen = Some(source);
                return Ok(());
            }
            Some(Err(Unusable::Faulty(cause))) => return Err(cause.into()),
            Some(Err(Unusable::NotFound { closest })) => closest,
            None => None,
        };

        let name = argument.to_string_lossy();
        let Some(edition) = catalogue::by_id(&name) else {
            return Err(missing::argument(&name, &self.includes, closest.as_deref()).into());
        };
        let Some(path) = self.path_of(edition)? else {
            return Err(missing::edition(edition, &self.includes).into());
        };
        let source = Source::new(&request_by_path(&path, &self.includes), &self.options);
        self.chosen = Some(source.map_err(|unusable| unusable.cause(&path))?);
        Ok(())
    }

    /// Those that the file names and that can be had. Fails if that leaves none.
    pub fn for_file(&mut self, store: &Store) -> Result<Selection, String> {
        let entries = entries_in_header(store);
        let mut found = Vec::new();
        let mut first_failure = None;

        // `--schema` holds whatever FILE_SCHEMA says.
        if let Some(chosen) = &mut self.chosen
            && !entries
                .iter()
                .any(|entry| chosen.find(entry.name).is_some())
        {
            let root = chosen.only_root()?;
            let schema = chosen.compile(root, &self.options);
            found.push(chosen_by_user(schema, entries.first(), store));
        } else {
            for entry in &entries {
                match self.for_entry(entry, store) {
                    Ok(one) => found.push(one),
                    Err(failure) => first_failure = first_failure.or(Some(failure)),
                }
            }
        }

        let Some(first) = found.first() else {
            let nameless = "its FILE_SCHEMA names no schema; choose one with --schema";
            return Err(first_failure.unwrap_or_else(|| nameless.to_owned()));
        };
        let is_catalogued = entries.iter().any(|entry| entry.choice(store).is_some());
        let reason = Reason {
            text: first.reason.clone(),
            concerns_edition: is_catalogued || first.schema.edition.is_some(),
        };

        // Two names may mean one schema, whose findings must not then come twice.
        let mut schemas: Vec<Arc<Schema>> = Vec::new();
        for Found { schema, .. } in found {
            if !schemas.iter().any(|earlier| earlier.name == schema.name) {
                schemas.push(schema);
            }
        }
        Ok(Selection { schemas, reason })
    }

    fn for_entry(&mut self, entry: &Entry<'_>, store: &Store) -> Result<Found, String> {
        if let Some(chosen) = &mut self.chosen
            && let Some(root) = chosen.find(entry.name)
        {
            let schema = chosen.compile(root, &self.options);
            return Ok(chosen_by_user(schema, Some(entry), store));
        }
        if let Some(choice) = entry.choice(store) {
            return self.for_choice(entry.name, &choice);
        }
        match self.search(entry.name) {
            Ok(schema) => {
                let reason = format!(
                    "FILE_SCHEMA names {}, which the catalogue does not list.",
                    entry.name
                );
                Ok(Found { schema, reason })
            }
            Err(Unusable::Faulty(cause)) => Err(cause),
            Err(Unusable::NotFound { closest }) => Err(missing::uncatalogued(
                entry.name,
                &self.includes,
                closest.as_deref(),
            )),
        }
    }

    fn for_choice(&mut self, name: &str, choice: &Choice) -> Result<Found, String> {
        let wanted = choice.edition;
        if let Some(path) = self.path_of(wanted)? {
            let schema = self.load(&path)?;
            let reason = choice.reason.clone();
            return Ok(Found { schema, reason });
        }

        let Some(schema) = self.stand_in(name, choice)? else {
            return Err(missing::edition(wanted, &self.includes));
        };
        let doubt = match schema.edition {
            Some(_) => "so findings may be due to the other edition",
            None => "and which edition the copy in use is cannot be told",
        };
        let reason = format!(
            "The file calls for {}, which is not at hand, {doubt}. --fetch downloads the right one.",
            wanted.title
        );
        Ok(Found { schema, reason })
    }

    /// What to use where the right edition is nowhere. A copy that the user has changed, or saved with other line
    /// ends, may well be that edition, so it goes before one that is known to be another.
    fn stand_in(&mut self, name: &str, choice: &Choice) -> Result<Option<Arc<Schema>>, String> {
        for name in [name, &choice.edition.schema] {
            match self.search(name) {
                Ok(schema) if schema.edition.is_none() => return Ok(Some(schema)),
                Ok(_) | Err(Unusable::NotFound { .. }) => {}
                Err(Unusable::Faulty(cause)) => return Err(cause),
            }
        }
        for edition in &choice.alternatives {
            if let Some(path) = self.places.find(edition) {
                return self.load(&path).map(Some);
            }
        }
        Ok(None)
    }

    fn path_of(&mut self, edition: &Edition) -> Result<Option<PathBuf>, String> {
        if self.may_fetch {
            return self.places.fetch(edition).map(Some);
        }
        Ok(self.places.find(edition))
    }

    /// For the file of an edition, which declares one schema.
    fn load(&mut self, path: &Path) -> Result<Arc<Schema>, String> {
        let load = || Source::new(&request_by_path(path, &self.includes), &self.options);
        let source = match self.by_path.entry(path.to_owned()).or_insert_with(load) {
            Ok(source) => source,
            Err(unusable) => return Err(unusable.clone().cause(path)),
        };
        let root = source.only_root()?;
        Ok(source.compile(root, &self.options))
    }

    /// Looks for the name in the folders, and then among the bundled schemas.
    fn search(&mut self, name: &str) -> Result<Arc<Schema>, Unusable> {
        let search = || Source::new(&request_by_name(name, &self.includes), &self.options);
        let entry = self.by_name.entry(name.to_ascii_lowercase());
        let source = match entry.or_insert_with(search) {
            Ok(source) => source,
            Err(unusable) => return Err(unusable.clone()),
        };
        let root = match source.find(name) {
            Some(root) => root,
            None => source.only_root().map_err(Unusable::Faulty)?,
        };
        Ok(source.compile(root, &self.options))
    }
}

/// The argument of `--schema` is a file if there is one, else a schema's name if it could be one, else an id of the
/// catalogue. `ifc4` is both a name and an id, and as a name it means the user's own copy.
fn start_loading(argument: &Path, includes: &[PathBuf], options: &Options) -> Option<Loading> {
    let is_id = argument.to_str().and_then(catalogue::by_id).is_some();
    let request = match as_identifier(argument) {
        _ if argument.is_file() => request_by_path(argument, includes),
        Some(name) => request_by_name(name, includes),
        None if is_id => return None,
        None => request_by_path(argument, includes),
    };
    Some(Loading::start(request, options))
}

fn chosen_by_user(schema: Arc<Schema>, entry: Option<&Entry<'_>>, store: &Store) -> Found {
    let wanted = entry
        .and_then(|entry| entry.choice(store))
        .map(|choice| choice.edition);
    let reason = match wanted {
        Some(wanted) if schema.edition != Some(wanted) => {
            format!(
                "--schema names it; the file itself calls for {}.",
                wanted.title
            )
        }
        _ => "--schema names it.".to_owned(),
    };
    Found { schema, reason }
}

/// One schema of FILE_SCHEMA.
struct Entry<'s> {
    /// As written, with its object identifier.
    text: &'s str,
    name: &'s str,
}

impl Entry<'_> {
    fn choice(&self, store: &Store) -> Option<Choice> {
        catalogue::choose(self.text, || protocol_year(store))
    }
}

/// Each name once.
fn entries_in_header(store: &Store) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry<'_>> = Vec::new();
    for text in &store.header().schemas {
        if let Some(name) = schema_name(text)
            && entries.len() < MAX_SCHEMAS_OF_A_FILE
            && !entries
                .iter()
                .any(|known| known.name.eq_ignore_ascii_case(name))
        {
            entries.push(Entry { text, name });
        }
    }
    entries
}
