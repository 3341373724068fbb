//! The little structure that can be told from tokens which may not parse: brackets, and the variables they bind.

use expressc_syntax::{Lexeme, LexemeClass};

pub(crate) fn is(token: &Lexeme, word: &str) -> bool {
    token.text.eq_ignore_ascii_case(word)
}

pub(crate) fn without_remarks(mut lexemes: Vec<Lexeme<'_>>) -> Vec<Lexeme<'_>> {
    lexemes.retain(|lexeme| lexeme.class != LexemeClass::Remark);
    lexemes
}

/// The position of the bracket that the last token closes; 0 if there is none.
pub(crate) fn opening_bracket(tokens: &[Lexeme]) -> usize {
    let mut open = 0;
    for (position, token) in tokens.iter().enumerate().rev() {
        match token.text {
            ")" | "]" => open += 1,
            "(" | "[" if open == 1 => return position,
            "(" | "[" => open -= 1,
            _ => {}
        }
    }
    0
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BinderKind {
    Query,
    Alias,
    Repeat,
}

/// A construct that has a variable of its own. Its numbers are positions of tokens.
pub(crate) struct Binder {
    pub kind: BinderKind,
    pub name: usize,
    /// The bar after a QUERY's aggregate, or the semicolon after what an ALIAS stands for.
    pub source_end: usize,
}

/// A bracket, a REPEAT or an ALIAS that has not been closed.
struct Opening {
    /// `None` for a bracket other than that of a QUERY.
    kind: Option<BinderKind>,
    position: usize,
    source_end: Option<usize>,
}

/// Those whose variables can be used after the tokens, from the outermost.
pub(crate) fn open_binders(tokens: &[Lexeme]) -> Vec<Binder> {
    let mut brackets: Vec<Opening> = Vec::new();
    let mut statements: Vec<Opening> = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        let opening = |kind| Opening {
            kind,
            position,
            source_end: None,
        };
        match token.text {
            "(" if position > 0 && is(&tokens[position - 1], "query") => {
                brackets.push(opening(Some(BinderKind::Query)))
            }
            "(" => brackets.push(opening(None)),
            ")" => drop(brackets.pop()),
            "|" => end_source(&mut brackets, position),
            ";" => {
                brackets.clear();
                end_source(&mut statements, position);
            }
            _ if is(token, "alias") => statements.push(opening(Some(BinderKind::Alias))),
            _ if is(token, "repeat") => statements.push(opening(Some(BinderKind::Repeat))),
            _ if is(token, "end_alias") || is(token, "end_repeat") => drop(statements.pop()),
            _ => {}
        }
    }
    let openings = statements.into_iter().chain(brackets);
    openings
        .filter_map(|opening| opening.binder(tokens))
        .collect()
}

fn end_source(openings: &mut [Opening], position: usize) {
    if let Some(innermost) = openings.last_mut() {
        innermost.source_end.get_or_insert(position);
    }
}

impl Opening {
    fn binder(self, tokens: &[Lexeme]) -> Option<Binder> {
        let name = self.position + 1;
        // `REPEAT WHILE` has no variable.
        if tokens.get(name)?.class != LexemeClass::Name {
            return None;
        }
        Some(Binder {
            kind: self.kind?,
            name,
            source_end: self.source_end?,
        })
    }
}
