//! Parses the given files, and follows their interfaces to the schemas that they need.

use std::path::{Path, PathBuf};

use expressc_resolve::ir::SchemaId;
use expressc_resolve::{Parsed, Unit};
use expressc_syntax::{Arena, Code, Diagnostic, Symbol, ast, closest};
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::places_searched;
use super::files::{FileId, Files};
use super::search::Search;
use super::{LoadError, Request, Texts, folder};

/// A search for the name that was meant reads all names, so only this many missing schemas get one.
const SUGGESTIONS: usize = 100;

pub(super) struct Gathered<'a> {
    pub parsed: Parsed<'a>,
    pub given: Vec<SchemaId>,
    pub read: Vec<PathBuf>,
}

struct Gatherer<'r, 'a> {
    request: &'r Request,
    /// Takes the place of the disk and of the search.
    texts: Option<&'r dyn Texts>,
    /// The files of `texts` that have been parsed for an import.
    imported_texts: FxHashMap<PathBuf, FileId>,
    parsed: Parsed<'a>,
    files: Files<'a>,
    /// The given files and folders.
    read: Vec<PathBuf>,
    search: Search<'r>,
    /// The files of the search that have been parsed, by their position in it.
    searched_files: FxHashMap<usize, FileId>,
    /// What each name has turned out to mean.
    by_name: FxHashMap<Symbol, Option<SchemaId>>,
    /// The same within each given file. A schema imports from its own file first.
    by_file_and_name: FxHashMap<(FileId, Symbol), SchemaId>,
    file_of_unit: Vec<FileId>,
    missing_schemas: usize,
}

pub(super) fn gather<'a>(
    request: &Request,
    texts: Option<&dyn Texts>,
    arena: &'a Arena,
) -> Result<Gathered<'a>, LoadError> {
    let folders = match texts {
        Some(_) => &[][..],
        None => &request.includes,
    };
    let mut gatherer = Gatherer {
        request,
        texts,
        imported_texts: FxHashMap::default(),
        parsed: Parsed::default(),
        files: Files::new(arena),
        read: Vec::new(),
        search: Search::new(folders)?,
        searched_files: FxHashMap::default(),
        by_name: FxHashMap::default(),
        by_file_and_name: FxHashMap::default(),
        file_of_unit: Vec::new(),
        missing_schemas: 0,
    };
    let mut given = gatherer.take_given_files()?;
    let given_files = gatherer.files.count();
    for name in &request.names {
        if let Some(edition) = bundled_edition(name) {
            given.extend(gatherer.take_edition(edition)?);
            continue;
        }
        let symbol = gatherer.parsed.symbols.intern(name, arena);
        let Some(id) = gatherer.find(symbol)? else {
            return Err(gatherer.not_found(name));
        };
        if !given.contains(&id) {
            given.push(id);
        }
    }
    gatherer.follow_interfaces()?;

    let mut parsed = gatherer.parsed;
    gatherer.files.hand_over(given_files, &mut parsed);
    let mut read = gatherer.read;
    read.extend(gatherer.search.folders);
    read.extend(gatherer.search.files);
    Ok(Gathered {
        parsed,
        given,
        read,
    })
}

fn bundled_edition(name: &str) -> Option<&'static expressc_schemas::Edition> {
    let mut editions = expressc_schemas::EDITIONS.iter();
    editions.find(|edition| edition.name.eq_ignore_ascii_case(name))
}

impl<'a> Gatherer<'_, 'a> {
    fn take_given_files(&mut self) -> Result<Vec<SchemaId>, LoadError> {
        let mut given = Vec::new();
        for path in self.given_paths()? {
            let decoded = match self.texts {
                Some(texts) => texts.read(&path)?,
                None => folder::read(&path)?,
            };
            let file = self.files.parse_decoded(&path, decoded, &mut self.parsed)?;
            for schema in self.files.schemas(file) {
                given.push(self.take_given(schema, file));
            }
            self.read.push(path);
        }
        Ok(given)
    }

    /// The given files and those below the given folders, each once.
    fn given_paths(&mut self) -> Result<Vec<PathBuf>, LoadError> {
        let mut paths = Vec::new();
        for path in &self.request.files {
            if !path.is_dir() {
                paths.push(path.clone());
                continue;
            }
            let listing = folder::list(path);
            if let Some(failure) = listing.failures.into_iter().next() {
                return Err(failure);
            }
            if listing.files.is_empty() {
                return Err(LoadError::EmptyFolder(path.clone()));
            }
            paths.extend(listing.files);
            self.read.extend(listing.folders);
        }
        if self.request.files.len() > 1 {
            let mut seen = FxHashSet::default();
            paths.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
        }
        Ok(paths)
    }

    fn take_given(&mut self, schema: &'a ast::Schema<'a>, file: FileId) -> SchemaId {
        let id = self.add_unit(schema, file);
        let name = schema.name;
        let first_in_file = *self
            .by_file_and_name
            .entry((file, name.symbol))
            .or_insert(id);
        let first_anywhere = *self
            .by_name
            .entry(name.symbol)
            .or_default()
            .get_or_insert(id);
        if first_in_file != id {
            let error = self.declared_twice(name, first_in_file);
            self.parsed.diagnostics.push(error);
        } else if first_anywhere != id {
            // Two files may well hold two editions of one schema.
            let warning = self.declared_twice(name, first_anywhere).into_warning();
            self.parsed.diagnostics.push(warning);
        }
        id
    }

    fn declared_twice(&self, name: ast::Name, first: SchemaId) -> Diagnostic {
        let text = self.parsed.sources.text(name.span);
        let message = format!("the schema `{text}` is declared twice");
        let first_name = self.parsed.units[first.index()].schema.name;
        Diagnostic::error(Code::DuplicateSchema, name.span, message)
            .related(first_name.span, "this one is found first")
    }

    fn add_unit(&mut self, schema: &'a ast::Schema<'a>, file: FileId) -> SchemaId {
        let id = SchemaId(self.parsed.units.len() as u32);
        self.parsed.units.push(Unit {
            schema,
            interfaced: Vec::new(),
        });
        self.file_of_unit.push(file);
        id
    }

    /// The schema of that name, which becomes a unit if it is none yet.
    fn find(&mut self, name: Symbol) -> Result<Option<SchemaId>, LoadError> {
        if let Some(&known) = self.by_name.get(&name) {
            return Ok(known);
        }
        let unbundled = match self.texts {
            Some(texts) => self.find_in_texts(texts, name)?,
            None => self.find_in_folders(name)?,
        };
        let found = match unbundled {
            Some(id) => Some(id),
            None => self.find_bundled(name)?,
        };
        self.by_name.insert(name, found);
        Ok(found)
    }

    fn find_in_folders(&mut self, name: Symbol) -> Result<Option<SchemaId>, LoadError> {
        let spelling = self.parsed.symbols.name(name);
        let mut tried = 0;
        while let Some(position) = self.search.candidate(spelling, tried) {
            let file = self.searched_file(position)?;
            if let Some(id) = self.take_from(file, name) {
                return Ok(Some(id));
            }
            tried += 1;
        }
        Ok(None)
    }

    fn find_in_texts(
        &mut self,
        texts: &dyn Texts,
        name: Symbol,
    ) -> Result<Option<SchemaId>, LoadError> {
        for path in texts.declaring(self.parsed.symbols.name(name)) {
            if !self.imported_texts.contains_key(path) {
                // As in a search, a file that is gone or cannot be read is passed over.
                let Ok(decoded) = texts.read(path) else {
                    continue;
                };
                let file = self.files.parse_decoded(path, decoded, &mut self.parsed)?;
                self.imported_texts.insert(path.to_owned(), file);
                self.read.push(path.to_owned());
            }
            if let Some(id) = self.take_from(self.imported_texts[path], name) {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    fn find_bundled(&mut self, name: Symbol) -> Result<Option<SchemaId>, LoadError> {
        let spelling = self.parsed.symbols.name(name);
        let mut bundle = expressc_schemas::FILES.iter();
        let Some(bundled) = bundle.find(|file| file.schema() == spelling) else {
            return Ok(None);
        };
        let file = self.parse_bundled(bundled)?;
        Ok(self.take_from(file, name))
    }

    /// Its schemas count as given, so that every import of one of their names finds this edition's.
    fn take_edition(
        &mut self,
        edition: &expressc_schemas::Edition,
    ) -> Result<Vec<SchemaId>, LoadError> {
        let mut given = Vec::new();
        for bundled in edition.files {
            let file = self.parse_bundled(bundled)?;
            for schema in self.files.schemas(file) {
                given.push(self.take_given(schema, file));
            }
        }
        Ok(given)
    }

    fn parse_bundled(&mut self, bundled: &expressc_schemas::File) -> Result<FileId, LoadError> {
        let path = format!("<bundled>/{}", bundled.path);
        let text = bundled.text.into();
        self.files.parse(Path::new(&path), text, &mut self.parsed)
    }

    fn searched_file(&mut self, position: usize) -> Result<FileId, LoadError> {
        if let Some(&file) = self.searched_files.get(&position) {
            return Ok(file);
        }
        let decoded = self.search.read(position)?;
        let path = &self.search.files[position];
        let file = self.files.parse_decoded(path, decoded, &mut self.parsed)?;
        self.searched_files.insert(position, file);
        Ok(file)
    }

    fn take_from(&mut self, file: FileId, name: Symbol) -> Option<SchemaId> {
        let schema = self.files.schema_named(file, name)?;
        Some(self.add_unit(schema, file))
    }

    /// Each schema that is found joins the units, so that its own interfaces are followed in turn.
    fn follow_interfaces(&mut self) -> Result<(), LoadError> {
        let mut next = 0;
        while next < self.parsed.units.len() {
            let schema = self.parsed.units[next].schema;
            let file = self.file_of_unit[next];
            for interface in schema.interfaces {
                let found = self.find_interfaced(interface.schema, file)?;
                self.parsed.units[next].interfaced.push(found);
            }
            next += 1;
        }
        Ok(())
    }

    fn find_interfaced(
        &mut self,
        name: ast::Name,
        importing_file: FileId,
    ) -> Result<Option<SchemaId>, LoadError> {
        if let Some(&id) = self.by_file_and_name.get(&(importing_file, name.symbol)) {
            return Ok(Some(id));
        }
        let found = self.find(name.symbol)?;
        if found.is_none() {
            self.report_missing(name);
        }
        Ok(found)
    }

    fn report_missing(&mut self, name: ast::Name) {
        self.missing_schemas += 1;
        let text = self.parsed.sources.text(name.span);
        let message = format!("cannot find the schema `{text}`");
        let mut error = Diagnostic::error(Code::UnknownSchema, name.span, message);
        if self.missing_schemas <= SUGGESTIONS
            && let Some(meant) = self.closest(text)
        {
            error = error.help(format!("did you mean `{meant}`?"));
        }
        error = error.help(places_searched(&self.request.includes));
        if let Some(failure) = self.search.failures.first() {
            error = error.help(failure.to_string());
        }
        self.parsed.diagnostics.push(error);
    }

    fn not_found(&self, name: &str) -> LoadError {
        LoadError::NotFound {
            name: name.to_owned(),
            searched: self.request.includes.clone(),
            closest: self.closest(name).map(str::to_owned),
        }
    }

    fn closest(&self, name: &str) -> Option<&str> {
        let mut known: Vec<&str> = self.search.names().collect();
        if let Some(texts) = self.texts {
            known.extend(texts.schema_names());
        }
        for unit in &self.parsed.units {
            known.push(self.parsed.sources.text(unit.schema.name.span));
        }
        for bundled in expressc_schemas::FILES {
            known.push(bundled.schema());
        }
        for edition in expressc_schemas::EDITIONS {
            known.push(edition.name);
        }
        closest(name, known)
    }
}
