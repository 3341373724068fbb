//! Remarks that switch a lint off for one declaration, one interface or a whole schema.
//!
//! ```text
//! -- expressc: allow unused-parameter, loop-index
//! FUNCTION f (…
//! ```
//!
//! Such a remark is about the declaration or interface that holds it, or that ends on its line, or else about the next
//! one. Before `SCHEMA`, the next one is the schema.

use expressc_resolve::ir::{Library, SchemaId};
use expressc_syntax::{Code, Diagnostic, LexemeClass, SourceFile, Span, lexemes};
use rustc_hash::{FxHashMap, FxHashSet};

const MARK: &str = "expressc:";

/// Drops the warnings that a remark allows, and adds one for each remark that cannot be understood.
pub(crate) fn apply(library: &Library, schemas: &[SchemaId], warnings: &mut Vec<Diagnostic>) {
    let scopes = Scopes::of(library, schemas);
    let mut allowed: FxHashMap<Span, FxHashSet<Code>> = FxHashMap::default();
    for file in library.sources.files() {
        if !scopes.has_schema_in(file) {
            continue;
        }
        for (span, request) in requests(file) {
            match codes_in(request) {
                Ok(codes) => allowed
                    .entry(scopes.of_remark(library, span))
                    .or_default()
                    .extend(codes),
                Err(message) => {
                    warnings.push(Diagnostic::warning(Code::UnknownCode, span, message))
                }
            }
        }
    }
    warnings.retain(|warning| {
        let around = [&scopes.schemas, &scopes.parts].map(|spans| holding(spans, warning.span));
        let mut codes = around
            .iter()
            .flatten()
            .filter_map(|scope| allowed.get(scope));
        !codes.any(|codes| codes.contains(&warning.code))
    });
}

/// The remarks that start with the mark, each with the rest of its line.
fn requests(file: &SourceFile) -> Vec<(Span, &str)> {
    if !file.text().contains(MARK) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for remark in lexemes(file.text()).filter(|lexeme| lexeme.class == LexemeClass::Remark) {
        let content = remark.text["--".len()..]
            .trim_end_matches("*)")
            .trim_start();
        if let Some(request) = content.strip_prefix(MARK) {
            let span = Span::of_range(
                file.span().start,
                remark.offset..remark.offset + remark.text.len(),
            );
            found.push((span, request.lines().next().unwrap_or_default()));
        }
    }
    found
}

fn codes_in(request: &str) -> Result<Vec<Code>, String> {
    let mut words = request
        .split([' ', '\t', ',', '(', ')'])
        .filter(|word| !word.is_empty())
        .peekable();
    if words.next() != Some("allow") || words.peek().is_none() {
        return Err(format!(
            "`{MARK}` must be followed by `allow` and the codes of lints"
        ));
    }
    let mut codes = Vec::new();
    for word in words {
        let code = crate::code_named(word)?;
        if !code.is_lint() {
            return Err(format!(
                "`{word}` is no lint, so only `--allow` can switch it off"
            ));
        }
        codes.push(code);
    }
    Ok(codes)
}

/// What a remark can be about, each kind in the order of the text.
struct Scopes {
    schemas: Vec<Span>,
    /// Their interfaces and declarations.
    parts: Vec<Span>,
}

impl Scopes {
    fn of(library: &Library, schemas: &[SchemaId]) -> Scopes {
        let mut scopes = Scopes {
            schemas: Vec::new(),
            parts: Vec::new(),
        };
        for schema in schemas.iter().map(|&id| &library[id]) {
            scopes.schemas.push(schema.span);
            scopes
                .parts
                .extend(schema.interfaces.iter().map(|interface| interface.span));
            scopes.parts.extend(
                schema
                    .declarations
                    .iter()
                    .map(|&item| library.head(item).span),
            );
        }
        scopes.schemas.sort();
        scopes.parts.sort();
        scopes
    }

    fn has_schema_in(&self, file: &SourceFile) -> bool {
        next(&self.schemas, file.span()).is_some_and(|schema| file.span().contains(schema))
    }

    /// The default span, which holds nothing, if there is nothing for it to be about.
    fn of_remark(&self, library: &Library, remark: Span) -> Span {
        let (candidates, limit) = match holding(&self.schemas, remark) {
            Some(schema) => (&self.parts, schema),
            None => (
                &self.schemas,
                library
                    .sources
                    .file(remark)
                    .map(SourceFile::span)
                    .unwrap_or_default(),
            ),
        };
        let reaches_its_line = |earlier: &Span| {
            let between = Span {
                start: earlier.end,
                end: remark.start,
            };
            !library.sources.text(between).contains('\n')
        };
        let earlier = previous(candidates, remark).filter(|&span| limit.contains(span));
        let later = next(candidates, remark).filter(|&span| limit.contains(span));
        earlier
            .filter(reaches_its_line)
            .or(later)
            .unwrap_or_default()
    }
}

fn previous(spans: &[Span], place: Span) -> Option<Span> {
    let started = spans.partition_point(|span| span.start <= place.start);
    spans[..started].last().copied()
}

fn next(spans: &[Span], place: Span) -> Option<Span> {
    let before = spans.partition_point(|span| span.start < place.start);
    spans.get(before).copied()
}

/// The one of the spans, which are in the order of the text, that holds the place.
pub(crate) fn holding(spans: &[Span], place: Span) -> Option<Span> {
    previous(spans, place).filter(|span| span.contains(place))
}
