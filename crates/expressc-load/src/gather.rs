//! Parses the given files, and follows their interfaces to the schemas that they need.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};

use expressc_resolve::ir::SchemaId;
use expressc_resolve::{Parsed, Unit};
use expressc_syntax::{
    Arena, Code, Decoded, Diagnostic, LexemeClass, Span, Symbol, ast, closest, lexemes, parse,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::places_searched;
use super::search::Search;
use super::{LoadError, Request, folder};

pub(super) struct Gathered<'a> {
    pub parsed: Parsed<'a>,
    pub given: Vec<SchemaId>,
    pub read: Vec<PathBuf>,
}

struct Gatherer<'r, 'a> {
    request: &'r Request,
    arena: &'a Arena,
    parsed: Parsed<'a>,
    files: Vec<ast::File<'a>>,
    read: Vec<PathBuf>,
    search: Search<'r>,
    /// The position in `files` for each position in the search.
    searched_files: FxHashMap<usize, usize>,
    /// What each name has turned out to mean.
    by_name: FxHashMap<Symbol, Option<SchemaId>>,
    /// The same within each given file, which come first for the schemas in it.
    by_file_and_name: FxHashMap<(usize, Symbol), SchemaId>,
    file_of_unit: Vec<usize>,
}

/// A search for the name that was meant reads all names, so only this many missing schemas get one.
const SUGGESTIONS: usize = 100;

pub(super) fn gather<'a>(request: &Request, arena: &'a Arena) -> Result<Gathered<'a>, LoadError> {
    let (search, parsed) = (Search::new(&request.includes)?, Parsed::default());
    let (files, read, searched_files, by_name, by_file_and_name, file_of_unit) = Default::default();
    let mut gatherer = Gatherer {
        request,
        arena,
        parsed,
        files,
        read,
        search,
        searched_files,
        by_name,
        by_file_and_name,
        file_of_unit,
    };
    gatherer.take_given_files()?;
    let (given_files, mut given): (_, Vec<_>) = (
        gatherer.files.len(),
        (0..gatherer.parsed.units.len() as u32)
            .map(SchemaId)
            .collect(),
    );
    for name in &request.names {
        let symbol = gatherer.parsed.symbols.intern(name, arena);
        let not_found = |closest| LoadError::NotFound {
            name: name.clone(),
            searched: request.includes.clone(),
            closest,
        };
        let id = gatherer
            .find(symbol)?
            .ok_or_else(|| not_found(gatherer.closest(name)))?;
        given.extend((!given.contains(&id)).then_some(id));
    }
    gatherer.follow_interfaces()?;
    gatherer.keep_what_is_used(given_files);
    let Gatherer {
        parsed,
        mut read,
        search,
        ..
    } = gatherer;
    read.extend(search.folders.into_iter().chain(search.files));
    Ok(Gathered {
        parsed,
        given,
        read,
    })
}

impl<'a> Gatherer<'_, 'a> {
    fn take_given_files(&mut self) -> Result<(), LoadError> {
        let mut paths = Vec::new();
        for path in &self.request.files {
            if !path.is_dir() {
                paths.push(path.clone());
                continue;
            }
            let listing = folder::list(path);
            let emptiness = listing
                .files
                .is_empty()
                .then(|| LoadError::EmptyFolder(path.clone()));
            if let Some(failure) = listing.failures.into_iter().next().or(emptiness) {
                return Err(failure);
            }
            paths.extend(listing.files);
            self.read.extend(listing.folders);
        }
        if self.request.files.len() > 1 {
            let mut seen = FxHashSet::default();
            paths.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
        }
        for path in paths {
            let file = self.parse_decoded(&path, folder::read(&path)?)?;
            self.files[file]
                .schemas
                .iter()
                .for_each(|schema| self.take_given(schema, file));
            self.read.push(path);
        }
        Ok(())
    }

    fn take_given(&mut self, schema: &'a ast::Schema<'a>, file: usize) {
        let (id, name) = (self.add_unit(schema, file), schema.name);
        let in_file = *self
            .by_file_and_name
            .entry((file, name.symbol))
            .or_insert(id);
        let anywhere = self
            .by_name
            .entry(name.symbol)
            .or_insert(Some(id))
            .unwrap_or(id);
        // Two files may well hold two editions of one schema.
        let (first, report): (_, fn(_, _, String) -> _) = if in_file == id {
            (anywhere, Diagnostic::warning)
        } else {
            (in_file, Diagnostic::error)
        };
        if first != id {
            let message = format!(
                "the schema `{}` is declared twice",
                self.parsed.sources.text(name.span)
            );
            let first = self.parsed.units[first.index()].schema.name.span;
            self.parsed.diagnostics.push(
                report(Code::DuplicateSchema, name.span, message)
                    .related(first, "this one is found first"),
            );
        }
    }

    fn add_unit(&mut self, schema: &'a ast::Schema<'a>, file: usize) -> SchemaId {
        self.parsed.units.push(Unit {
            schema,
            interfaced: Vec::new(),
        });
        self.file_of_unit.push(file);
        SchemaId(self.parsed.units.len() as u32 - 1)
    }

    fn parse_decoded(&mut self, path: &Path, decoded: Decoded) -> Result<usize, LoadError> {
        let (file, span) = self.parse(path, decoded.text.into())?;
        if let Some(code_page) = decoded.guessed {
            self.files[file].diagnostics.extend(guessed_strings(
                self.parsed.sources.text(span),
                span.start,
                code_page,
            ));
        }
        Ok(file)
    }

    fn parse(&mut self, path: &Path, text: Cow<'static, str>) -> Result<(usize, Span), LoadError> {
        let too_much = || {
            LoadError::unreadable(path)(io::Error::new(
                io::ErrorKind::FileTooLarge,
                "all schema files together exceed 2 GB",
            ))
        };
        let span = self
            .parsed
            .sources
            .add(path.display().to_string(), text)
            .ok_or_else(too_much)?;
        self.files.push(parse(
            self.parsed.sources.text(span),
            span,
            &mut self.parsed.symbols,
            self.arena,
        ));
        Ok((self.files.len() - 1, span))
    }

    fn find(&mut self, name: Symbol) -> Result<Option<SchemaId>, LoadError> {
        if let Some(&known) = self.by_name.get(&name) {
            return Ok(known);
        }
        let (spelling, mut found) = (self.parsed.symbols.name(name), None);
        let mut nth = 0;
        while found.is_none()
            && let Some(position) = self.search.candidate(spelling, nth)
        {
            let file = self.searched_file(position)?;
            (found, nth) = (self.take_from(file, name), nth + 1);
        }
        if found.is_none()
            && let Some(bundled) = expressc_schemas::FILES
                .iter()
                .find(|file| file.schema() == spelling)
        {
            let (file, _) = self.parse(
                Path::new(&format!("<bundled>/{}", bundled.path)),
                bundled.text.into(),
            )?;
            found = self.take_from(file, name);
        }
        self.by_name.insert(name, found);
        Ok(found)
    }

    fn searched_file(&mut self, position: usize) -> Result<usize, LoadError> {
        if let Some(&file) = self.searched_files.get(&position) {
            return Ok(file);
        }
        let (path, decoded) = (
            self.search.files[position].clone(),
            self.search.read(position)?,
        );
        let file = self.parse_decoded(&path, decoded)?;
        self.searched_files.insert(position, file);
        Ok(file)
    }

    fn take_from(&mut self, file: usize, name: Symbol) -> Option<SchemaId> {
        let schema = self.files[file]
            .schemas
            .iter()
            .find(|schema| schema.name.symbol == name)?;
        Some(self.add_unit(schema, file))
    }

    fn follow_interfaces(&mut self) -> Result<(), LoadError> {
        let (mut next, mut missing) = (0, 0);
        while let Some(schema) = self.parsed.units.get(next).map(|unit| unit.schema) {
            for name in schema.interfaces.iter().map(|interface| interface.schema) {
                let found = match self
                    .by_file_and_name
                    .get(&(self.file_of_unit[next], name.symbol))
                {
                    Some(&id) => Some(id),
                    None => self.find(name.symbol)?,
                };
                if found.is_none() {
                    missing += 1;
                    self.report_missing(name, missing <= SUGGESTIONS);
                }
                self.parsed.units[next].interfaced.push(found);
            }
            next += 1;
        }
        Ok(())
    }

    fn report_missing(&mut self, name: ast::Name, suggests: bool) {
        let text = self.parsed.sources.text(name.span);
        let error = Diagnostic::error(
            Code::UnknownSchema,
            name.span,
            format!("cannot find the schema `{text}`"),
        )
        .maybe_help(
            suggests
                .then(|| self.closest(text))
                .flatten()
                .map(|meant| format!("did you mean `{meant}`?")),
        )
        .help(places_searched(&self.request.includes))
        .maybe_help(self.search.failures.first().map(LoadError::to_string));
        self.parsed.diagnostics.push(error);
    }

    fn closest(&self, name: &str) -> Option<String> {
        let loaded = self
            .parsed
            .units
            .iter()
            .map(|unit| self.parsed.sources.text(unit.schema.name.span));
        let bundled = expressc_schemas::FILES
            .iter()
            .map(|file| -> &str { file.schema() });
        closest(name, loaded.chain(self.search.names()).chain(bundled)).map(str::to_owned)
    }

    /// Takes the remarks and the syntax errors of the files, except those in a schema that nothing imports.
    fn keep_what_is_used(&mut self, given_files: usize) {
        let used: FxHashSet<Span> = self
            .parsed
            .units
            .iter()
            .map(|unit| unit.schema.span)
            .collect();
        for (position, file) in self.files.iter_mut().enumerate() {
            let is_used = |place: Span| match file.schemas[..file
                .schemas
                .partition_point(|schema| schema.span.start <= place.start)]
            {
                _ if position < given_files => true,
                [.., schema] => used.contains(&schema.span),
                [] => file
                    .schemas
                    .first()
                    .is_some_and(|schema| used.contains(&schema.span)),
            };
            self.parsed.diagnostics.extend(
                file.diagnostics
                    .drain(..)
                    .filter(|diagnostic| is_used(diagnostic.span)),
            );
            self.parsed.remarks.extend(
                file.remarks
                    .iter()
                    .filter(|remark| is_used(remark.tag_span)),
            );
        }
    }
}

/// A wrong guess at the code page does no harm in a remark, but in a string it changes what a rule means.
fn guessed_strings(text: &str, start: u32, code_page: &str) -> impl Iterator<Item = Diagnostic> {
    lexemes(text)
        .filter(|lexeme| lexeme.class == LexemeClass::String && !lexeme.text.is_ascii())
        .map(move |string| {
            let start = start + string.offset as u32;
            let message =
                format!("the file is not in UTF-8, so this string is read as {code_page}");
            Diagnostic::warning(
                Code::GuessedEncoding,
                Span {
                    start,
                    end: start + string.text.len() as u32,
                },
                message,
            )
            .help("save the file as UTF-8")
        })
}
