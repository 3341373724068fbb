//! The files that have been parsed, which together must keep within the limits.

use std::borrow::Cow;
use std::path::Path;

use expressc_resolve::Parsed;
use expressc_syntax::{
    Arena, Code, Decoded, Diagnostic, LexemeClass, Span, Symbol, ast, lexemes, limits, parse,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::LoadError;

/// Files are numbered in the order in which they are parsed, as in [`Parsed::sources`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FileId(usize);

pub(super) struct Files<'a> {
    arena: &'a Arena,
    trees: Vec<ast::File<'a>>,
    /// The first schema of each name in each file.
    schemas_by_name: FxHashMap<(FileId, Symbol), &'a ast::Schema<'a>>,
    tokens: usize,
}

impl<'a> Files<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        Files {
            arena,
            trees: Vec::new(),
            schemas_by_name: FxHashMap::default(),
            tokens: 0,
        }
    }

    pub fn count(&self) -> usize {
        self.trees.len()
    }

    pub fn schemas(&self, file: FileId) -> &'a [ast::Schema<'a>] {
        self.trees[file.0].schemas
    }

    pub fn schema_named(&self, file: FileId, name: Symbol) -> Option<&'a ast::Schema<'a>> {
        self.schemas_by_name.get(&(file, name)).copied()
    }

    pub fn parse_decoded(
        &mut self,
        path: &Path,
        decoded: Decoded,
        parsed: &mut Parsed<'a>,
    ) -> Result<FileId, LoadError> {
        let file = self.parse(path, decoded.text.into(), parsed)?;
        let tree = &mut self.trees[file.0];
        // A file that was refused for its length has no schema.
        if let Some(code_page) = decoded.guessed
            && !tree.schemas.is_empty()
        {
            let source = &parsed.sources.files()[file.0];
            let warnings = guessed_strings(source.text(), source.span().start, code_page);
            tree.diagnostics.extend(warnings);
        }
        Ok(file)
    }

    pub fn parse(
        &mut self,
        path: &Path,
        text: Cow<'static, str>,
        parsed: &mut Parsed<'a>,
    ) -> Result<FileId, LoadError> {
        let Some(span) = parsed.sources.add(path.display().to_string(), text) else {
            let megabytes = limits::TEXT_SIZE >> 20;
            let limit = format!("all schema files together exceed {megabytes} MB");
            return Err(LoadError::too_large(path, limit));
        };
        let tree = parse(
            parsed.sources.text(span),
            span,
            &mut parsed.symbols,
            self.arena,
        );
        self.tokens += tree.tokens;
        if self.tokens > limits::TOKENS {
            let limit = format!("all schema files together exceed {} tokens", limits::TOKENS);
            return Err(LoadError::too_large(path, limit));
        }

        let file = FileId(self.trees.len());
        for schema in tree.schemas {
            let key = (file, schema.name.symbol);
            self.schemas_by_name.entry(key).or_insert(schema);
        }
        self.trees.push(tree);
        Ok(file)
    }

    /// Gives `parsed` the remarks and the syntax errors. The first `given_files` give all of theirs, and the
    /// others only those of the schemas that something imports.
    pub fn hand_over(self, given_files: usize, parsed: &mut Parsed<'a>) {
        let units = parsed.units.iter();
        let used: FxHashSet<Span> = units.map(|unit| unit.schema.span).collect();
        for (position, tree) in self.trees.into_iter().enumerate() {
            let is_used = |place: Span| {
                position < given_files
                    || schema_at(tree.schemas, place).is_some_and(|span| used.contains(&span))
            };
            for diagnostic in tree.diagnostics {
                if is_used(diagnostic.span) {
                    parsed.diagnostics.push(diagnostic);
                }
            }
            for &remark in tree.remarks {
                if is_used(remark.tag_span) {
                    parsed.remarks.push(remark);
                }
            }
        }
    }
}

/// The span of the schema that a place belongs to: the last to start before it, or else the first.
fn schema_at(schemas: &[ast::Schema], place: Span) -> Option<Span> {
    let started = schemas.partition_point(|schema| schema.span.start <= place.start);
    let schema = schemas.get(started.saturating_sub(1))?;
    Some(schema.span)
}

/// A wrong guess at the code page does no harm in a remark, but in a string it changes what a rule means.
fn guessed_strings(text: &str, start: u32, code_page: &str) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for lexeme in lexemes(text) {
        if lexeme.class != LexemeClass::String || lexeme.text.is_ascii() {
            continue;
        }
        let span = Span::of_range(start, lexeme.offset..lexeme.offset + lexeme.text.len());
        let message = format!("the file is not in UTF-8, so this string is read as {code_page}");
        let warning = Diagnostic::warning(Code::GuessedEncoding, span, message);
        warnings.push(warning.help("save the file as UTF-8"));
    }
    warnings
}
