//! The outline of a file, and the search for a declaration in the workspace. Both need only the syntax.

use std::path::Path;

use expressc_syntax::ast::{self, DeclarationKind, Underlying};
use expressc_syntax::{Arena, Sources, Span, Symbols, parse};
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, Range,
    SymbolInformation, SymbolKind, Uri, WorkspaceSymbolParams, WorkspaceSymbolResponse,
};

use crate::Answer;
use crate::lines::Lines;
use crate::session::Session;
use crate::workspace::Workspace;

/// An editor asks again after each letter.
const MOST_MATCHES: usize = 500;

/// A schema, a declaration or a part of one.
pub(crate) struct Declared {
    pub name: String,
    kind: SymbolKind,
    whole: Range,
    name_range: Range,
    parts: Vec<Declared>,
}

pub(crate) fn of_document(
    session: &mut Session,
    parameters: DocumentSymbolParams,
) -> Answer<Option<DocumentSymbolResponse>> {
    let uri = parameters.text_document.uri;
    let schemas = outline(&session.workspace, &session.workspace.path_of(uri.as_str()));
    let abilities = session
        .client
        .text_document
        .as_ref()
        .and_then(|document| document.document_symbol.as_ref());
    if abilities.and_then(|abilities| abilities.hierarchical_document_symbol_support) == Some(true)
    {
        return Ok(Some(DocumentSymbolResponse::Nested(
            schemas.iter().map(nested).collect(),
        )));
    }
    let mut symbols = Vec::new();
    add_flat(&schemas, None, &uri, &mut symbols);
    Ok(Some(DocumentSymbolResponse::Flat(symbols)))
}

/// The schemas and their declarations whose names have the query in them, the shortest names first.
pub(crate) fn of_workspace(
    session: &mut Session,
    parameters: WorkspaceSymbolParams,
) -> Answer<Option<WorkspaceSymbolResponse>> {
    session.refresh();
    let query = parameters.query.to_ascii_lowercase();
    let mut matches = Vec::new();
    for path in session.workspace.files.keys() {
        for schema in session.workspace.outline(path) {
            let declarations = schema.parts.iter().map(|declared| (declared, Some(schema)));
            for (declared, container) in declarations.chain([(schema, None)]) {
                if declared.name.to_ascii_lowercase().contains(&query) {
                    matches.push((path, declared, container));
                }
            }
        }
    }
    matches.sort_by_key(|(_, declared, _)| declared.name.len());
    matches.truncate(MOST_MATCHES);

    let mut symbols = Vec::new();
    for (path, declared, container) in matches {
        symbols.extend(session.uri(path).map(|uri| flat(declared, container, uri)));
    }
    Ok(Some(WorkspaceSymbolResponse::Flat(symbols)))
}

#[expect(deprecated, reason = "the field must be given")]
fn nested(declared: &Declared) -> DocumentSymbol {
    DocumentSymbol {
        name: declared.name.clone(),
        detail: None,
        kind: declared.kind,
        tags: None,
        deprecated: None,
        range: declared.whole,
        selection_range: declared.name_range,
        children: Some(declared.parts.iter().map(nested).collect()),
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn flat(declared: &Declared, container: Option<&Declared>, uri: Uri) -> SymbolInformation {
    SymbolInformation {
        name: declared.name.clone(),
        kind: declared.kind,
        tags: None,
        deprecated: None,
        location: Location::new(uri, declared.whole),
        container_name: container.map(|container| container.name.clone()),
    }
}

fn add_flat(
    all: &[Declared],
    container: Option<&Declared>,
    uri: &Uri,
    symbols: &mut Vec<SymbolInformation>,
) {
    for declared in all {
        symbols.push(flat(declared, container, uri.clone()));
        add_flat(&declared.parts, Some(declared), uri, symbols);
    }
}

/// The schemas of a file; none if it cannot be read.
pub(crate) fn outline(workspace: &Workspace, path: &Path) -> Vec<Declared> {
    let mut sources = Sources::default();
    let Some(span) = workspace
        .read(path)
        .ok()
        .and_then(|read| sources.add("", read.text))
    else {
        return Vec::new();
    };
    let text = sources.text(span);
    let arena = Arena::new();
    let file = parse(text, span, &mut Symbols::default(), &arena);
    let outliner = Outliner {
        sources: &sources,
        start: span.start,
        lines: Lines::of(text),
    };
    let schema = |schema: &ast::Schema| {
        let declarations = outliner.declarations(schema.declarations);
        outliner.declared(schema.name, SymbolKind::MODULE, schema.span, declarations)
    };
    // An editor refuses the whole outline for one empty name, which a schema has until its name is typed.
    file.schemas
        .iter()
        .map(schema)
        .filter(|schema| !schema.name.is_empty())
        .collect()
}

struct Outliner<'s> {
    sources: &'s Sources,
    start: u32,
    lines: Lines,
}

impl Outliner<'_> {
    fn declarations(&self, declarations: &[ast::Declaration]) -> Vec<Declared> {
        declarations
            .iter()
            .map(|declaration| self.declaration(declaration))
            .collect()
    }

    fn declaration(&self, declaration: &ast::Declaration) -> Declared {
        let (kind, parts) = match declaration.kind {
            DeclarationKind::Constant(_) => (SymbolKind::CONSTANT, Vec::new()),
            DeclarationKind::Type(ty) => match ty.underlying {
                Some(Underlying::Enumeration(enumeration)) => {
                    let item = |&name: &ast::Name| {
                        self.declared(name, SymbolKind::ENUM_MEMBER, name.span, Vec::new())
                    };
                    (
                        SymbolKind::ENUM,
                        enumeration.items.iter().map(item).collect(),
                    )
                }
                Some(Underlying::Select(_)) => (SymbolKind::INTERFACE, Vec::new()),
                _ => (SymbolKind::STRUCT, Vec::new()),
            },
            DeclarationKind::Entity(entity) => (
                SymbolKind::CLASS,
                entity
                    .attributes
                    .iter()
                    .map(|each| self.attribute(each))
                    .collect(),
            ),
            DeclarationKind::SubtypeConstraint(_) => (SymbolKind::OPERATOR, Vec::new()),
            DeclarationKind::Algorithm(algorithm) => (
                SymbolKind::FUNCTION,
                self.declarations(algorithm.body.declarations),
            ),
            DeclarationKind::Rule(rule) => (
                SymbolKind::OPERATOR,
                self.declarations(rule.body.declarations),
            ),
        };
        self.declared(declaration.name, kind, declaration.span, parts)
    }

    fn attribute(&self, attribute: &ast::Attribute) -> Declared {
        let name = attribute.renamed.unwrap_or(attribute.declared.name);
        self.declared(name, SymbolKind::FIELD, attribute.span, Vec::new())
    }

    fn declared(
        &self,
        name: ast::Name,
        kind: SymbolKind,
        whole: Span,
        parts: Vec<Declared>,
    ) -> Declared {
        // The protocol asks that the whole hold the name, also after a syntax error.
        let whole = Span {
            start: whole.start.min(name.span.start),
            end: whole.end.max(name.span.end),
        };
        Declared {
            name: self.sources.text(name.span).to_owned(),
            kind,
            whole: self.range(whole),
            name_range: self.range(name.span),
            parts,
        }
    }

    fn range(&self, span: Span) -> Range {
        let position = |place: u32| {
            self.lines
                .position(place.saturating_sub(self.start) as usize)
        };
        Range::new(position(span.start), position(span.end))
    }
}
