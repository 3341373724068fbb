//! Offers the names and reserved words that may stand at the cursor. The editor narrows them to what has been typed.

use std::path::Path;

use expressc_load::{Request, load_from};
use expressc_resolve::ir::{Import, InterfaceKind, Item, Library, Remark, Target, Ty, Underlying};
use expressc_syntax::{Kind, Lexeme, LexemeClass};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, Documentation,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Answer;
use crate::hover::{describe, remark_of};
use crate::scope::{Candidate, Scope};
use crate::session::Session;
use crate::tokens::{is, without_remarks};
use crate::workspace::View;

pub(crate) fn complete(
    session: &mut Session,
    parameters: CompletionParams,
) -> Answer<Option<CompletionResponse>> {
    let (analysis, cursor) = session.cursor(&parameters.text_document_position)?;
    let library = analysis.library();
    let scope = Scope::at(library, cursor.start);
    let Some(tokens) = tokens_before_word(&scope) else {
        return Ok(None);
    };

    let mut items = if tokens.last().is_some_and(|last| is(last, "from")) {
        schemas(session)
    } else if let Some((kind, schema)) = open_interface(&tokens) {
        importable(session, analysis.path(cursor), kind, schema)
    } else {
        let candidates = scope.candidates(&tokens).into_iter();
        let mut items: Vec<_> = candidates
            .map(|candidate| entry(library, candidate))
            .collect();
        if !tokens
            .last()
            .is_some_and(|last| matches!(last.text, "." | "\\"))
        {
            items.extend(reserved_words());
        }
        items
    };

    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.label.to_ascii_lowercase()));
    // The nearest come first, where the editor would sort by name.
    for (rank, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{rank:06}"));
    }
    Ok(Some(CompletionResponse::Array(items)))
}

/// The tokens before the word that is being typed; `None` within a remark, a string or a number.
fn tokens_before_word<'l>(scope: &Scope<'l>) -> Option<Vec<Lexeme<'l>>> {
    let mut lexemes = scope.lexemes();
    if let Some(last) = lexemes.last().filter(|last| scope.ends_at_place(last)) {
        match last.class {
            LexemeClass::Name | LexemeClass::Keyword | LexemeClass::Builtin => drop(lexemes.pop()),
            LexemeClass::Punctuation => {}
            LexemeClass::Remark if last.text.starts_with("(*") && last.text.ends_with("*)") => {}
            _ => return None,
        }
    }
    Some(without_remarks(lexemes))
}

/// The interface in whose list the tokens end, as in `USE FROM base (tool,`.
fn open_interface<'l>(tokens: &[Lexeme<'l>]) -> Option<(InterfaceKind, &'l str)> {
    let is_listed =
        |token: &Lexeme| token.class == LexemeClass::Name || token.text == "," || is(token, "as");
    let bracket = tokens.iter().rposition(|token| !is_listed(token))?;
    match &tokens[..=bracket] {
        [.., keyword, from, schema, bracket] if is(from, "from") && bracket.text == "(" => {
            let kind = if is(keyword, "use") {
                InterfaceKind::Use
            } else {
                InterfaceKind::Reference
            };
            Some((kind, schema.text))
        }
        _ => None,
    }
}

fn schemas(session: &Session) -> Vec<CompletionItem> {
    let bundled = expressc_schemas::FILES.iter().map(|file| file.schema());
    let names = session.workspace.schema_names().into_iter().chain(bundled);
    names
        .map(|name| labelled(name, CompletionItemKind::MODULE))
        .collect()
}

/// An interface that is half typed has not loaded its schema, so this does.
fn importable(
    session: &Session,
    importer: &Path,
    kind: InterfaceKind,
    schema: &str,
) -> Vec<CompletionItem> {
    let request = Request {
        names: vec![schema.to_owned()],
        ..Request::default()
    };
    let view = View {
        workspace: &session.workspace,
        importer,
        drafts: &FxHashMap::default(),
    };
    let Ok(loaded) = load_from(&request, &view) else {
        return Vec::new();
    };
    let (library, schema) = (&loaded.library, loaded.given[0]);
    // What a schema only references cannot be imported from it (11).
    let is_referenced = |import: &&Import| import.kind == InterfaceKind::Reference;
    let referenced: FxHashSet<Item> = library[schema]
        .imports
        .iter()
        .filter(is_referenced)
        .map(|import| import.item)
        .collect();

    let mut items = Vec::new();
    for (name, item) in library.visible_in(schema) {
        let can_be_imported = match item {
            Item::Entity(_) | Item::Type(_) => true,
            Item::Algorithm(_) | Item::Constant(_) => kind == InterfaceKind::Reference,
            Item::Rule(_) | Item::SubtypeConstraint(_) => false,
        };
        if can_be_imported && !referenced.contains(&item) {
            items.push(entry(
                library,
                Candidate {
                    name,
                    target: Some(Target::Item(item)),
                    ty: Ty::UNKNOWN,
                },
            ));
        }
    }
    items
}

fn reserved_words() -> impl Iterator<Item = CompletionItem> {
    let words = Kind::ALL
        .iter()
        .take_while(|&&kind| kind != Kind::Semicolon);
    words.map(|word| {
        let kind = if word.is_built_in_function() {
            CompletionItemKind::FUNCTION
        } else {
            CompletionItemKind::KEYWORD
        };
        labelled(&word.description(), kind)
    })
}

fn labelled(label: &str, kind: CompletionItemKind) -> CompletionItem {
    CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        ..CompletionItem::default()
    }
}

fn entry(library: &Library, candidate: Candidate) -> CompletionItem {
    let Some(target) = candidate.target else {
        return labelled(candidate.name, CompletionItemKind::VARIABLE);
    };
    let detail = match target {
        Target::Item(item) => Some(library[library.head(item).schema].name.clone()),
        Target::Attribute(id) => Some(format!(
            "{} of {}",
            describe(library, candidate.ty),
            library[library[id].owner].head.name
        )),
        _ if candidate.ty == Ty::UNKNOWN => None,
        _ => Some(describe(library, candidate.ty)),
    };
    let gist = remark_of(library, target).and_then(Remark::gist_on_one_line);
    CompletionItem {
        detail,
        documentation: gist.map(Documentation::String),
        ..labelled(candidate.name, kind_of(library, target))
    }
}

fn kind_of(library: &Library, target: Target) -> CompletionItemKind {
    match target {
        Target::Schema(_) => CompletionItemKind::MODULE,
        Target::Item(Item::Entity(_)) => CompletionItemKind::CLASS,
        Target::Item(Item::Type(id)) => match library[id].underlying {
            Underlying::Enumeration(_) => CompletionItemKind::ENUM,
            Underlying::Select(_) => CompletionItemKind::INTERFACE,
            Underlying::Type(_) => CompletionItemKind::STRUCT,
        },
        Target::Item(Item::Constant(_)) => CompletionItemKind::CONSTANT,
        Target::Item(_) => CompletionItemKind::FUNCTION,
        Target::Attribute(_) | Target::AnyAttribute => CompletionItemKind::FIELD,
        Target::EnumerationItem(..) => CompletionItemKind::ENUM_MEMBER,
        Target::Variable(_) => CompletionItemKind::VARIABLE,
    }
}
