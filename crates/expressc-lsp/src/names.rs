//! Which name stands at a place, and where else it stands: in code, in remark tags, in strings and in faulty text.

use expressc_resolve::ir::{
    AttributeId, Item, Library, NameUse, SchemaId, Span, Target, Underlying, VariableId,
};
use expressc_syntax::{LexemeClass, lexemes};
use rustc_hash::FxHashSet;

use crate::analysis::Analysis;
use crate::scope::Scope;
use crate::tokens::{is, without_remarks};
use crate::workspace::is_word_character;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Declaration,
    Use,
    /// A use in a string, which must be in upper case.
    InString,
}

#[derive(Clone, Copy)]
pub(crate) struct Occurrence {
    pub span: Span,
    pub role: Role,
}

/// The name that holds or touches the cursor.
pub(crate) fn name_at(analysis: &Analysis, cursor: Span) -> Option<NameUse> {
    let library = analysis.library();
    let is_at_cursor = |name: &NameUse| name.span.contains(cursor);
    let word = word_at(analysis, cursor)?;
    let indexed = library
        .names
        .uses_in(word)
        .iter()
        .chain(&library.names.in_remarks);
    if let Some(name) = indexed
        .copied()
        .chain(declarations(library))
        .find(is_at_cursor)
    {
        return Some(name);
    }
    let scope = Scope::at(library, word.end);
    let mut in_strings = library
        .names_in_strings(scope.around.iter().copied())
        .into_iter();
    in_strings
        .find(is_at_cursor)
        .or_else(|| name_in_faulty_text(analysis, word))
}

fn word_at(analysis: &Analysis, cursor: Span) -> Option<Span> {
    let file = analysis.file(cursor);
    let (before, after) = file
        .text()
        .split_at((cursor.start - file.span().start) as usize);
    let start = before.trim_end_matches(is_word_character).len();
    let end = file.text().len() - after.trim_start_matches(is_word_character).len();
    (start < end).then(|| Span::of_range(file.span().start, start..end))
}

/// A word that the index lacks, because the checker has not come to it.
fn name_in_faulty_text(analysis: &Analysis, word: Span) -> Option<NameUse> {
    let scope = Scope::at(analysis.library(), word.end);
    let tokens = without_remarks(scope.lexemes());
    let (name, before) = tokens.split_last()?;
    if name.class != LexemeClass::Name || scope.span_of(name) != word {
        return None;
    }
    // A label, and a declaration that could not be parsed, are no uses.
    let rest = analysis.text(Span {
        start: word.end,
        end: analysis.file(word).span().end,
    });
    let has_colon = lexemes(rest).next().is_some_and(|next| next.text == ":");
    let starts_entry = before.last().is_some_and(|last| {
        [";", "where", "unique", "derive", "inverse"]
            .iter()
            .any(|word| is(last, word))
    });
    if has_colon && starts_entry {
        return None;
    }
    Some(NameUse {
        span: word,
        target: scope.meaning(&tokens)?.target?,
    })
}

/// The name in each declaration.
fn declarations(library: &Library) -> impl Iterator<Item = NameUse> {
    let mut targets: Vec<Target> = library.items().map(Target::Item).collect();
    targets.extend(
        (0..library.schemas.len() as u32)
            .map(SchemaId)
            .map(Target::Schema),
    );
    targets.extend(
        (0..library.attributes.len() as u32)
            .map(AttributeId)
            .map(Target::Attribute),
    );
    targets.extend(
        (0..library.variables.len() as u32)
            .map(VariableId)
            .map(Target::Variable),
    );
    for item in library.items() {
        if let Item::Type(ty) = item
            && let Underlying::Enumeration(enumeration) = &library[ty].underlying
        {
            let positions = 0..enumeration.items.len() as u32;
            targets.extend(positions.map(|position| Target::EnumerationItem(ty, position)));
        }
    }
    targets.into_iter().filter_map(|target| {
        Some(NameUse {
            span: library.name_span(target)?,
            target,
        })
    })
}

/// In lower case. In a sum of strings, a name may have quotes and a plus in it.
pub(crate) fn spelling(analysis: &Analysis, span: Span) -> String {
    let mut name = analysis.text(span).to_ascii_lowercase();
    name.retain(is_word_character);
    name
}

/// All that stand for the same as `name`, in the order of the text.
pub(crate) fn occurrences(analysis: &Analysis, name: NameUse) -> Vec<Occurrence> {
    let library = analysis.library();
    let in_strings = library.names_in_strings(library.items());
    let in_faulty_text = uses_in_faulty_text(analysis, &spelling(analysis, name.span));
    let mut found = Vec::new();
    found.extend(library.name_span(name.target).map(|span| Occurrence {
        span,
        role: Role::Declaration,
    }));
    for (uses, role) in [
        (library.names.uses(), Role::Use),
        (&library.names.in_remarks, Role::Use),
        (&in_faulty_text, Role::Use),
        (&in_strings, Role::InString),
    ] {
        let same = uses.iter().filter(|each| each.target == name.target);
        found.extend(same.map(|each| Occurrence {
            span: each.span,
            role,
        }));
    }
    found.sort_by_key(|each| (each.span, each.role));
    found.dedup_by_key(|each| each.span);
    found
}

/// The uses of a word that the index lacks, in the declarations that have an error.
fn uses_in_faulty_text(analysis: &Analysis, word: &str) -> Vec<NameUse> {
    let library = analysis.library();
    let errors = analysis
        .loaded
        .diagnostics
        .iter()
        .filter(|each| each.is_error());
    let mut error_starts: Vec<u32> = errors.map(|error| error.span.start).collect();
    if error_starts.is_empty() {
        return Vec::new();
    }
    error_starts.sort_unstable();
    let declared: FxHashSet<Span> = declarations(library).map(|name| name.span).collect();

    let mut found = Vec::new();
    for span in stretches(library) {
        let earlier = error_starts.partition_point(|&start| start < span.start);
        if error_starts
            .get(earlier)
            .is_none_or(|&start| start > span.end)
        {
            continue;
        }
        for token in lexemes(analysis.text(span)).filter(|token| is(token, word)) {
            let place = Span::of_range(span.start, token.offset..token.offset + word.len());
            if library.names.uses_in(place).is_empty() && !declared.contains(&place) {
                found.extend(name_in_faulty_text(analysis, place));
            }
        }
    }
    found
}

/// The text from each schema-level declaration to the next. A declaration's own span may end at its syntax error.
fn stretches(library: &Library) -> Vec<Span> {
    let mut stretches = Vec::new();
    for schema in &library.schemas {
        let mut end = schema.span.end;
        for &item in schema.declarations.iter().rev() {
            let start = library.head(item).span.start;
            stretches.push(Span { start, end });
            end = start;
        }
    }
    stretches
}
