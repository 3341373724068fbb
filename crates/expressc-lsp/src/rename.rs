//! Gives something another name in the whole workspace: in code, in remark tags and cross-references, and in strings.
//!
//! The edit is tried before it is offered. If the schemas then have a new diagnostic, or a name means something else
//! than it did, the request is refused.

use std::collections::HashMap;
use std::path::PathBuf;

use expressc_resolve::ir::{NameUse, Span, Target};
use expressc_syntax::{LexemeClass, lexemes};
use lsp_types::{
    PrepareRenameResponse, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};
use rustc_hash::FxHashMap;

use crate::Answer;
use crate::analysis::Analysis;
use crate::names::{Role, name_at, occurrences, spelling};
use crate::navigation::{Survey, meanings};
use crate::session::Session;
use crate::workspace::is_word_character;

/// A span, and the text that takes its place.
type Edit = (Span, String);

pub(crate) fn prepare(
    session: &mut Session,
    place: TextDocumentPositionParams,
) -> Answer<Option<PrepareRenameResponse>> {
    let (analysis, cursor) = session.cursor(&place)?;
    let name = name_at(&analysis, cursor);
    Ok(name.map(|name| PrepareRenameResponse::Range(analysis.range(name.span))))
}

#[expect(
    clippy::mutable_key_type,
    reason = "the protocol's type has URIs for keys"
)]
pub(crate) fn rename(
    session: &mut Session,
    parameters: RenameParams,
) -> Answer<Option<WorkspaceEdit>> {
    let new_name = parameters.new_name.trim();
    check_form(new_name)?;
    session.refresh();
    let (own, cursor) = session.cursor(&parameters.text_document_position)?;
    let Some(survey) = Survey::of(session, &own, cursor, &[new_name.to_ascii_lowercase()])? else {
        return Err("there is nothing here that can be renamed".to_owned());
    };
    let analysis = &survey.analysis;
    check_attribute(analysis, survey.name)?;
    let edits = edits(analysis, survey.name, new_name);
    if edits
        .iter()
        .any(|(span, _)| session.is_read_only(analysis, *span))
    {
        let name = analysis.text(survey.name.span);
        return Err(format!(
            "`{name}` is in a schema that comes with expressc, which cannot be changed"
        ));
    }
    let edited = Analysis::of_drafts(&session.workspace, &survey.files, &drafts(analysis, &edits))?;
    check_result(analysis, &edited)?;

    let mut changes: HashMap<_, Vec<TextEdit>> = HashMap::new();
    for (span, text) in edits {
        let location = session
            .location(analysis, span)
            .ok_or("a file that uses the name has no URI")?;
        changes
            .entry(location.uri)
            .or_default()
            .push(TextEdit::new(location.range, text));
    }
    Ok(Some(WorkspaceEdit::new(changes)))
}

fn check_form(name: &str) -> Answer<()> {
    let has_form = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(is_word_character);
    if !has_form {
        return Err(format!(
            "`{name}` is no name: a name is a letter, and then letters, digits and underscores"
        ));
    }
    if lexemes(name).any(|word| word.class != LexemeClass::Name) {
        return Err(format!("`{name}` is a reserved word"));
    }
    Ok(())
}

/// A use that stands for several attributes would lose one of them, whether it is renamed or not.
fn check_attribute(analysis: &Analysis, name: NameUse) -> Answer<()> {
    let library = analysis.library();
    let old_name = spelling(analysis, name.span);
    let is_shared = |other: &&NameUse| {
        other.target == Target::AnyAttribute
            && analysis.text(other.span).eq_ignore_ascii_case(&old_name)
            && meanings(library, **other).contains(&name.target)
    };
    let shared = match name.target {
        Target::AnyAttribute => Some(&name),
        Target::Attribute(_) => library.names.uses().iter().find(is_shared),
        _ => None,
    };
    let Some(shared) = shared else {
        return Ok(());
    };
    let place = library.sources.location(shared.span);
    Err(format!(
        "`{old_name}` at {place} stands for the attributes of several entities; write `\\entity.{old_name}` there first"
    ))
}

/// In the order of the text. After `USE FROM s (a AS b)`, to rename `a` leaves `b` alone, and the other way round.
fn edits(analysis: &Analysis, name: NameUse, new_name: &str) -> Vec<Edit> {
    let old_name = spelling(analysis, name.span);
    let mut edits = Vec::new();
    for occurrence in occurrences(analysis, name) {
        if spelling(analysis, occurrence.span) != old_name {
            continue;
        }
        let text = match occurrence.role {
            Role::InString => new_name.to_ascii_uppercase(),
            Role::Declaration | Role::Use => new_name.to_owned(),
        };
        edits.push((occurrence.span, text));
    }
    edits
}

/// The text of each file that the edits change.
fn drafts(analysis: &Analysis, edits: &[Edit]) -> FxHashMap<PathBuf, String> {
    let mut drafts = FxHashMap::default();
    for of_file in edits.chunk_by(|first, second| analysis.path(first.0) == analysis.path(second.0))
    {
        let mut rest = analysis.file(of_file[0].0).span();
        let mut draft = String::new();
        for (span, text) in of_file {
            draft.extend([
                analysis.text(Span {
                    start: rest.start,
                    end: span.start,
                }),
                text,
            ]);
            rest.start = span.end;
        }
        draft += analysis.text(rest);
        drafts.insert(analysis.path(of_file[0].0).to_owned(), draft);
    }
    drafts
}

/// Renaming changes no structure, so both analyses give each declaration the same number.
fn check_result(before: &Analysis, after: &Analysis) -> Answer<()> {
    let mut earlier = before.loaded.diagnostics.iter();
    for diagnostic in &after.loaded.diagnostics {
        if !earlier.any(|other| other.code == diagnostic.code) {
            let place = after.library().sources.location(diagnostic.span);
            return Err(format!(
                "the new name would cause a fault at {place}: {}",
                diagnostic.message
            ));
        }
    }
    let old = &before.library().names;
    let new = &after.library().names;
    let changed_in_code = first_changed_use(old.uses(), new.uses());
    let changed = changed_in_code.or_else(|| first_changed_use(&old.in_remarks, &new.in_remarks));
    if let Some(span) = changed {
        let place = before.library().sources.location(span);
        return Err(format!(
            "the new name would change what `{}` means at {place}",
            before.text(span)
        ));
    }
    Ok(())
}

/// Where a name no longer means what it did. There may be further uses in `new`, if the new name was unknown before.
fn first_changed_use(old: &[NameUse], new: &[NameUse]) -> Option<Span> {
    let mut later = new.iter();
    let is_still_there = |name: &NameUse| later.any(|other| other.target == name.target);
    if old.iter().all(is_still_there) {
        return None;
    }
    for (name, other) in old.iter().zip(new) {
        if name.target != other.target {
            return Some(name.span);
        }
    }
    old.last().map(|name| name.span)
}
