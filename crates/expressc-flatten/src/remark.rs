//! Makes the tags of remarks, and the cross-references in them, name what the long form calls things (7.1.6.3).
//!
//! `(*"geometry.point.x" … <<express:geometry.line>> *)` becomes `(*"shop_lf.point.x" … <<express:shop_lf.line>> *)`.

use std::borrow::Cow;

use expressc_resolve::ir::{Item, SchemaId, Underlying};
use expressc_syntax::{Kind, Span};

use crate::edits::Edits;
use crate::plan::Plan;
use crate::strings::split_name;

const REFERENCE_OPENER: &str = "<<express:";
/// Of `(*` and of `--`.
const OPENER_LENGTH: usize = 2;

/// What has become of the thing that a tag or a cross-reference names.
enum Fate {
    Kept(String),
    /// It is one of the short forms, other than the root, or a note on one.
    Merged,
    LeftOut,
    /// It starts with neither a schema nor a declaration, as the name of an attribute or an item does.
    Unknown,
}

/// `path` is written in `schema`.
fn fate(plan: &Plan, schema: SchemaId, path: &str) -> Fate {
    let of_item = |item: Item, old: &str, rest: &str, prefix: &str| {
        let new = plan.name_of(item);
        let name = if new.eq_ignore_ascii_case(old) {
            old
        } else {
            new
        };
        match plan.keeps(item) {
            true => Fate::Kept(format!("{prefix}{name}{rest}")),
            false => Fate::LeftOut,
        }
    };
    let (first, after_first) = split_name(path);
    let (second, after_second) = split_name(after_first.strip_prefix('.').unwrap_or(""));
    let named_schema = plan.scopes.schema(first);
    if let Some(item) = plan.scopes.explicit(first, second) {
        return of_item(item, second, after_second, &format!("{}.", plan.name));
    }
    if let Some(item) = plan.scopes.explicit(&plan.library[schema].name, first) {
        return of_item(item, first, after_first, "");
    }
    match named_schema {
        Some(named) if named == plan.closure.root => {
            Fate::Kept(format!("{}{after_first}", plan.name))
        }
        Some(_) if second.is_empty() || second.starts_with('_') => Fate::Merged,
        Some(_) if is_enumeration_item(plan, second) => {
            Fate::Kept(format!("{}{after_first}", plan.name))
        }
        Some(_) => Fate::LeftOut,
        None => Fate::Unknown,
    }
}

fn is_enumeration_item(plan: &Plan, name: &str) -> bool {
    plan.closure
        .types()
        .any(|ty| match &plan.library[ty].underlying {
            Underlying::Enumeration(enumeration) => {
                let mut items = enumeration.items.iter();
                items.any(|item| item.name.eq_ignore_ascii_case(name))
            }
            _ => false,
        })
}

/// The tag of the remark that `text` starts with.
pub fn tag_of(text: &str) -> Option<&str> {
    let (tag, _) = text
        .get(OPENER_LENGTH..)?
        .strip_prefix('"')?
        .split_once('"')?;
    let is_path = tag.starts_with(|first: char| first.is_ascii_alphabetic())
        && !tag.contains(char::is_whitespace);
    is_path.then_some(tag)
}

/// A tagged remark outside any declaration. `None` if it is about something that is left out.
pub fn between_declarations(plan: &Plan, schema: SchemaId, remark: &str) -> Option<String> {
    let tag = tag_of(remark)?;
    let is_left_out = match fate(plan, schema, tag) {
        Fate::LeftOut => true,
        Fate::Unknown => !is_enumeration_item(plan, split_name(tag).0),
        Fate::Kept(_) | Fate::Merged => false,
    };
    (!is_left_out).then(|| rewritten(plan, schema, remark, false).into_owned())
}

pub fn within_declaration<'t>(plan: &Plan, schema: SchemaId, remark: &'t str) -> Cow<'t, str> {
    rewritten(plan, schema, remark, true)
}

/// The remarks in a part of a declaration that is written anew.
pub fn all_within(plan: &Plan, schema: SchemaId, span: Span) -> String {
    let mut remarks = String::new();
    for (lexeme, _) in plan.lexemes(span) {
        if lexeme.kind == Kind::Remark {
            remarks += &format!(" {}\n", within_declaration(plan, schema, lexeme.text));
        }
    }
    remarks
}

pub fn rewrite_within_declarations(plan: &Plan, edits: &mut Edits) {
    for item in plan.items() {
        let head = plan.library.head(item);
        if head.enclosing.is_some() || !may_have_tag(plan.library.sources.text(head.span)) {
            continue;
        }
        for (lexeme, span) in plan.lexemes(head.span) {
            if lexeme.kind == Kind::Remark
                && let Cow::Owned(text) = within_declaration(plan, head.schema, lexeme.text)
            {
                edits.replace(span, text);
            }
        }
    }
}

fn may_have_tag(text: &str) -> bool {
    text.contains('"')
}

/// Only a tagged remark has cross-references, and tagged remarks inside it.
fn rewritten<'t>(plan: &Plan, schema: SchemaId, remark: &'t str, is_within: bool) -> Cow<'t, str> {
    if tag_of(remark).is_none() {
        return Cow::Borrowed(remark);
    }
    let mut text = String::new();
    let mut done = 0;
    let inner_starts = remark.match_indices("(*\"").map(|(start, _)| start);
    for start in std::iter::once(0).chain(inner_starts) {
        let Some(tag) = tag_of(&remark[start..]).filter(|_| start >= done) else {
            continue;
        };
        text += &remark[done..start + OPENER_LENGTH];
        text += &quoted_tag(plan, schema, tag, is_within);
        done = start + OPENER_LENGTH + tag.len() + "\"\"".len();
    }
    text += &remark[done..];
    Cow::Owned(with_new_references(plan, schema, &text))
}

/// After a space, the tag of something that is gone is plain text.
fn quoted_tag(plan: &Plan, schema: SchemaId, tag: &str, is_within: bool) -> String {
    // In a declaration, a name may be that of an attribute, a variable or a label, whatever else has it.
    let may_be_inner = is_within && !tag.contains('.');
    match fate(plan, schema, tag) {
        Fate::Kept(new) => format!("\"{new}\""),
        Fate::Merged | Fate::LeftOut if !may_be_inner => format!(" \"{tag}\""),
        _ => format!("\"{tag}\""),
    }
}

/// A reference to something that is gone becomes its label, or else its path.
fn with_new_references(plan: &Plan, schema: SchemaId, mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, after_opener)) = rest.split_once(REFERENCE_OPENER)
        && let Some((content, after)) = after_opener.split_once(">>")
    {
        let (written, label) = content.split_at(content.find(',').unwrap_or(content.len()));
        // An older form names the document first: `<<express:kiln:kiln.firing>>`.
        let path = match written.split_once(':') {
            Some((document, path)) if !document.contains('.') => path,
            _ => written,
        };
        text += before;
        match fate(plan, schema, path) {
            Fate::Kept(new) => text += &format!("{REFERENCE_OPENER}{new}{label}>>"),
            Fate::Unknown => text += &format!("{REFERENCE_OPENER}{content}>>"),
            // The spaces keep a bracket and a star from meeting, which would open or close a remark.
            Fate::Merged | Fate::LeftOut => {
                let shown = label.strip_prefix(',').unwrap_or(path);
                let is_word = |each: char| each.is_alphanumeric();
                let space = if shown.starts_with(is_word) && shown.ends_with(is_word) {
                    ""
                } else {
                    " "
                };
                text += &format!("{space}{shown}{space}");
            }
        }
        rest = after;
    }
    text + rest
}
