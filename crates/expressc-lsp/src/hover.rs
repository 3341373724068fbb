//! Shows the declaration of the name under the cursor, and what its remarks say.

use expressc_resolve::closure::{Mention, mentions};
use expressc_resolve::ir::{
    AggregateKind, ExprKind, Item, Leaf, Library, Remark, Span, Target, Ty, Underlying, VariableId,
};
use expressc_syntax::{LexemeClass, lexemes};
use lsp_types::{Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};

use crate::Answer;
use crate::names::name_at;
use crate::navigation::meanings;
use crate::session::Session;

const LINES_SHOWN: usize = 25;
const MEANINGS_SHOWN: usize = 5;

pub(crate) fn hover(session: &mut Session, parameters: HoverParams) -> Answer<Option<Hover>> {
    let (analysis, cursor) = session.cursor(&parameters.text_document_position_params)?;
    let Some(name) = name_at(&analysis, cursor) else {
        return Ok(None);
    };
    let library = analysis.library();
    let mut page = Page {
        is_markdown: session.shows_markdown(),
        paragraphs: Vec::new(),
    };
    let meanings = meanings(library, name);
    for &target in meanings.iter().take(MEANINGS_SHOWN) {
        page.code(&declaration(library, target));
        if let Some(remark) = remark_of(library, target) {
            page.remark(remark);
        }
    }
    if meanings.len() > MEANINGS_SHOWN {
        page.text(&format!(
            "… and {} more attributes of that name",
            meanings.len() - MEANINGS_SHOWN
        ));
    }
    Ok(Some(Hover {
        contents: HoverContents::Markup(page.finish()),
        range: Some(analysis.range(name.span)),
    }))
}

pub(crate) fn remark_of(library: &Library, target: Target) -> Option<&Remark> {
    match target {
        Target::Schema(id) => library[id].remark.as_deref(),
        Target::Item(item) => library.head(item).remark.as_deref(),
        Target::Attribute(id) => library[id].remark.as_deref(),
        Target::EnumerationItem(id, position) => match &library[id].underlying {
            Underlying::Enumeration(enumeration) => {
                enumeration.items[position as usize].remark.as_deref()
            }
            _ => None,
        },
        Target::AnyAttribute | Target::Variable(_) => None,
    }
}

/// As EXPRESS, under a remark that says where it is declared.
fn declaration(library: &Library, target: Target) -> String {
    let name = library
        .sources
        .text(library.name_span(target).unwrap_or_default());
    match target {
        Target::Schema(_) => format!("SCHEMA {name};"),
        Target::Item(item) => {
            let head = library.head(item);
            let span = match item {
                Item::Algorithm(_) | Item::Rule(_) => first_statement(library, head.span),
                _ => head.span,
            };
            format!(
                "-- in {}\n{}",
                library[head.schema].name,
                excerpt(library, span)
            )
        }
        Target::Attribute(id) => {
            let owner = &library[library[id].owner].head.name;
            format!("-- of {owner}\n{}", excerpt(library, library[id].span))
        }
        Target::EnumerationItem(ty, _) => format!("{}.{name}", library[ty].head.name),
        Target::Variable(id) => format!("{name} : {}", describe(library, type_of(library, id))),
        Target::AnyAttribute => String::new(),
    }
}

/// Up to the first semicolon outside brackets: the head of an algorithm or a rule.
fn first_statement(library: &Library, span: Span) -> Span {
    let mut depth = 0;
    for token in lexemes(library.sources.text(span)) {
        match token.text {
            "(" => depth += 1,
            ")" => depth -= 1,
            ";" if depth == 0 => return Span::of_range(span.start, 0..token.offset + 1),
            _ => {}
        }
    }
    span
}

/// Without tagged remarks, which are shown as prose.
fn excerpt(library: &Library, span: Span) -> String {
    let text = library.sources.text(span);
    let mut kept = String::new();
    let mut done = 0;
    for lexeme in lexemes(text) {
        if lexeme.class == LexemeClass::Remark && lexeme.text[2..].starts_with('"') {
            kept += &text[done..lexeme.offset];
            done = lexeme.offset + lexeme.text.len();
        }
    }
    kept += &text[done..];
    let mut lines: Vec<&str> = kept
        .lines()
        .map(str::trim_end)
        .filter(|line| !line.is_empty())
        .collect();
    if lines.len() > LINES_SHOWN {
        lines.truncate(LINES_SHOWN);
        lines.push("  …");
    }
    lines.join("\n")
}

/// The variable of a QUERY, REPEAT or ALIAS has a type only where it is used.
fn type_of(library: &Library, variable: VariableId) -> Ty {
    let declared = &library[variable];
    let mut ty = declared.ty.ty();
    for item in library
        .items()
        .filter(|&item| library.head(item).span.contains(declared.name_span))
    {
        mentions(library, item, &mut |mention| {
            if let Mention::Expression(expr) = mention
                && matches!(expr.kind, ExprKind::Variable(id) if id == variable)
            {
                ty = expr.ty;
            }
        });
    }
    ty
}

/// Such as `LIST OF point`.
pub(crate) fn describe(library: &Library, ty: Ty) -> String {
    if let Some(kind) = ty.kind() {
        let keyword = match kind {
            AggregateKind::Array => "ARRAY",
            AggregateKind::Bag => "BAG",
            AggregateKind::List => "LIST",
            AggregateKind::Set => "SET",
            AggregateKind::Any => "AGGREGATE",
        };
        return format!("{keyword} OF {}", describe(library, ty.element()));
    }
    let name = match ty.leaf {
        Leaf::Unknown => "GENERIC",
        Leaf::Boolean => "BOOLEAN",
        Leaf::Logical => "LOGICAL",
        Leaf::Integer => "INTEGER",
        Leaf::Real => "REAL",
        Leaf::Number => "NUMBER",
        Leaf::String => "STRING",
        Leaf::Binary => "BINARY",
        Leaf::AnyEntity => "GENERIC_ENTITY",
        Leaf::Entity(id) => &library[id].head.name,
        Leaf::Defined(id) | Leaf::Enumeration(id) | Leaf::Select(id) => &library[id].head.name,
    };
    name.to_owned()
}

/// Markdown, in which a schema's text stays text, or else plain text.
struct Page {
    is_markdown: bool,
    paragraphs: Vec<String>,
}

impl Page {
    fn code(&mut self, code: &str) {
        if !self.is_markdown {
            self.paragraphs.push(code.to_owned());
            return;
        }
        let runs = code.split(|character| character != '`').map(str::len);
        let fence = "`".repeat(runs.fold(2, usize::max) + 1);
        self.paragraphs
            .push(format!("{fence}express\n{code}\n{fence}"));
    }

    fn text(&mut self, text: &str) {
        let words: Vec<&str> = text.split_whitespace().collect();
        let line = words.join(" ");
        self.paragraphs.push(if self.is_markdown {
            escaped(&line)
        } else {
            line
        });
    }

    fn remark(&mut self, remark: &Remark) {
        for (heading, prose) in remark.passages() {
            let mut lead = heading.map(|heading| format!("{heading}: "));
            for paragraph in prose.text.split("\n\n") {
                self.text(&(lead.take().unwrap_or_default() + paragraph));
            }
        }
        for proposition in &remark.propositions {
            let gist = proposition.remark.gist().unwrap_or_default();
            self.text(&format!("{} (not checked): {gist}", proposition.label));
        }
    }

    fn finish(self) -> MarkupContent {
        MarkupContent {
            kind: if self.is_markdown {
                MarkupKind::Markdown
            } else {
                MarkupKind::PlainText
            },
            value: self.paragraphs.join("\n\n"),
        }
    }
}

/// One line, with a backslash before each character that Markdown would act on.
fn escaped(line: &str) -> String {
    let mut text = String::new();
    for (offset, character) in line.char_indices() {
        let before = &line[..offset];
        let after = &line[offset + character.len_utf8()..];
        let is_markup = match character {
            '_' => {
                !before.ends_with(char::is_alphanumeric)
                    || !after.starts_with(char::is_alphanumeric)
            }
            // As in `# heading`, `- item` and `1. item`.
            '#' | '+' | '-' | '.' | ')' => before.bytes().all(|byte| byte.is_ascii_digit()),
            _ => "\\`*[]<>|~&".contains(character),
        };
        if is_markup {
            text.push('\\');
        }
        text.push(character);
    }
    text
}
