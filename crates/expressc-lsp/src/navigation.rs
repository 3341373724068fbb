//! From a name to its declaration, and to its other uses in the file or in the whole workspace.

use std::path::PathBuf;

use expressc_resolve::closure::{Mention, mentions};
use expressc_resolve::ir::{
    AttributeId, ExprKind, Leaf, Library, NameUse, Span, Target, Ty, Underlying,
};
use lsp_types::{
    DocumentHighlight, DocumentHighlightParams, GotoDefinitionParams, GotoDefinitionResponse,
    Location, ReferenceParams,
};

use crate::Answer;
use crate::analysis::Analysis;
use crate::attributes::attributes_of;
use crate::names::{Role, name_at, occurrences, spelling};
use crate::session::Session;

pub(crate) fn definition(
    session: &mut Session,
    parameters: GotoDefinitionParams,
) -> Answer<Option<GotoDefinitionResponse>> {
    let (analysis, cursor) = session.cursor(&parameters.text_document_position_params)?;
    let Some(name) = name_at(&analysis, cursor) else {
        return Ok(None);
    };
    let library = analysis.library();
    let spans = meanings(library, name)
        .into_iter()
        .filter_map(|target| library.name_span(target));
    let locations = spans.filter_map(|span| session.location(&analysis, span));
    Ok(Some(GotoDefinitionResponse::Array(locations.collect())))
}

/// What the name stands for. That is several attributes where only the instance can tell which is meant (12.7.3).
pub(crate) fn meanings(library: &Library, name: NameUse) -> Vec<Target> {
    if name.target != Target::AnyAttribute {
        return vec![name.target];
    }
    let spelling = library.sources.text(name.span);
    let is_namesake = |id: &AttributeId| library[*id].name.eq_ignore_ascii_case(spelling);
    let mut namesakes = attributes_of(library, operand_of(library, name.span)).unwrap_or_default();
    namesakes.retain(is_namesake);
    if namesakes.is_empty() {
        namesakes.extend(
            (0..library.attributes.len() as u32)
                .map(AttributeId)
                .filter(is_namesake),
        );
    }
    let mut targets = Vec::new();
    for target in namesakes.into_iter().map(|id| library.attribute_target(id)) {
        if !targets.contains(&target) {
            targets.push(target);
        }
    }
    targets
}

/// The type of what stands before the dot of an attribute's name. An EXTENSIBLE SELECT may hold anything.
fn operand_of(library: &Library, name: Span) -> Ty {
    let mut ty = Ty::UNKNOWN;
    for item in library
        .items()
        .filter(|&item| library.head(item).span.contains(name))
    {
        // An operand is visited after its expression, so the last to match is the innermost.
        mentions(library, item, &mut |mention| {
            if let Mention::Expression(expr) = mention
                && let ExprKind::AttributeNamed(operand, _) = &expr.kind
                && expr.span.contains(name)
                && !operand.span.contains(name)
            {
                ty = operand.ty;
            }
        });
    }
    if let Some(Leaf::Select(id)) = library.expand(ty).as_leaf()
        && matches!(&library[id].underlying, Underlying::Select(select) if select.extensible)
    {
        return Ty::UNKNOWN;
    }
    ty
}

pub(crate) fn highlights(
    session: &mut Session,
    parameters: DocumentHighlightParams,
) -> Answer<Option<Vec<DocumentHighlight>>> {
    let (analysis, cursor) = session.cursor(&parameters.text_document_position_params)?;
    let Some(name) = name_at(&analysis, cursor) else {
        return Ok(None);
    };
    let mut spans = spans_of(&analysis, name, true);
    spans.retain(|&span| analysis.own_file().span().contains(span));
    let highlight = |span| DocumentHighlight {
        range: analysis.range(span),
        kind: None,
    };
    Ok(Some(spans.into_iter().map(highlight).collect()))
}

pub(crate) fn references(
    session: &mut Session,
    parameters: ReferenceParams,
) -> Answer<Option<Vec<Location>>> {
    session.refresh();
    let (own, cursor) = session.cursor(&parameters.text_document_position)?;
    let Some(Survey { analysis, name, .. }) = Survey::of(session, &own, cursor, &[])? else {
        return Ok(None);
    };
    let spans = spans_of(&analysis, name, parameters.context.include_declaration).into_iter();
    Ok(Some(
        spans
            .filter_map(|span| session.location(&analysis, span))
            .collect(),
    ))
}

fn spans_of(analysis: &Analysis, name: NameUse, with_declaration: bool) -> Vec<Span> {
    let mut found = occurrences(analysis, name);
    found.retain(|each| with_declaration || each.role != Role::Declaration);
    // The index gives all attributes that cannot be pinned one target.
    if name.target == Target::AnyAttribute {
        found.retain(|each| spelling(analysis, each.span) == spelling(analysis, name.span));
    }
    found.into_iter().map(|each| each.span).collect()
}

/// An analysis of all the files that may use a name.
pub(crate) struct Survey {
    pub files: Vec<PathBuf>,
    pub analysis: Analysis,
    pub name: NameUse,
}

impl Survey {
    /// For the name at the cursor. The files that have one of the `further` words are taken in too.
    pub fn of(
        session: &Session,
        own: &Analysis,
        cursor: Span,
        further: &[String],
    ) -> Answer<Option<Survey>> {
        let Some(name) = name_at(own, cursor) else {
            return Ok(None);
        };
        let declaration = own.library().name_span(name.target).unwrap_or(name.span);
        let mut candidates = match name.target {
            Target::Variable(_) => Vec::new(),
            _ if own.is_bundled(declaration) => session.workspace.files.keys().cloned().collect(),
            _ => session.workspace.dependents(own.path(declaration)),
        };
        // Of two schemas with one name the first is imported, which must be the one that the user's file has.
        candidates.sort_by_key(|path| !own.loaded.read.contains(path));

        let mut words = vec![spelling(own, name.span), spelling(own, declaration)];
        words.extend_from_slice(further);
        let own_path = own.path(cursor);
        loop {
            let has_a_word = |path: &&PathBuf| {
                words
                    .iter()
                    .any(|word| session.workspace.has_word(path, word))
            };
            let mut files = vec![own_path.to_owned()];
            files.extend(
                candidates
                    .iter()
                    .filter(|path| *path != own_path)
                    .filter(has_a_word)
                    .cloned(),
            );
            let analysis = Analysis::of(&session.workspace, &files)?;
            // The user's file comes first in both analyses, so the cursor is the same.
            let Some(name) = name_at(&analysis, cursor) else {
                return Ok(None);
            };
            let mut aliases = aliases(analysis.library(), name.target);
            aliases.retain(|alias| !words.contains(alias));
            if aliases.is_empty() {
                return Ok(Some(Survey {
                    files,
                    analysis,
                    name,
                }));
            }
            words.extend(aliases);
        }
    }
}

/// The names that an AS gives the target, in lower case.
fn aliases(library: &Library, target: Target) -> Vec<String> {
    let imports = library.schemas.iter().flat_map(|schema| &schema.imports);
    let of_target = imports.filter(|import| Target::Item(import.item) == target);
    of_target
        .filter_map(|import| Some(import.alias.as_ref()?.to_ascii_lowercase()))
        .collect()
}
