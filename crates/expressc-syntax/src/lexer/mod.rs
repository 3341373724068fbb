//! Turns text into tokens with interned names, and sets the tagged remarks aside.

mod lexeme;
mod lookalike;
mod remark;
mod run;
mod scanner;

pub use lexeme::{Lexeme, LexemeClass, lexemes, schema_name_candidates};
use scanner::{Flaw, Scanner};

use crate::ast::TaggedRemark;
use crate::token::Token;
use crate::{Arena, Code, Diagnostic, Kind, Span, Symbol, Symbols, limits};

pub(crate) struct Lexed<'a> {
    /// The last is `EndOfFile`.
    pub tokens: Vec<Token>,
    pub remarks: Vec<TaggedRemark<'a>>,
    pub diagnostics: Vec<Diagnostic>,
    /// A faulty remark hides the rest of the file.
    pub is_cut_short: bool,
}

pub(crate) fn lex<'a>(
    text: &str,
    base: u32,
    symbols: &mut Symbols<'a>,
    arena: &'a Arena,
) -> Lexed<'a> {
    let tokens = Vec::with_capacity(text.len() / 4);
    let mut lexed = Lexed {
        tokens,
        remarks: Vec::new(),
        diagnostics: Vec::new(),
        is_cut_short: false,
    };
    let mut scanner = Scanner::new(text);
    while let Some((kind, range)) = scanner.next() {
        let span = Span {
            start: base + range.start as u32,
            end: base + range.end as u32,
        };
        let flaw = scanner.flaw.take();
        if let Some(flaw) = flaw {
            lexed.is_cut_short |= matches!(flaw, Flaw::UnterminatedRemark | Flaw::DeepRemark);
            lexed
                .diagnostics
                .push(diagnose(flaw, kind, &text[range.clone()], span));
        }
        match kind {
            Kind::Name => {
                let symbol = match flaw {
                    None => symbols.intern(&text[range], arena),
                    Some(_) => symbols.intern(&lookalike::repair(&text[range]), arena),
                };
                lexed.tokens.push(Token {
                    kind: symbol.kind(),
                    symbol,
                    span,
                });
            }
            Kind::Remark => lexed
                .remarks
                .extend(remark::tagged(&text[range], span.start, arena)),
            _ => lexed.tokens.push(Token {
                kind,
                symbol: Symbol::default(),
                span,
            }),
        }
    }
    let end = lexed.tokens.last().map_or(base, |last| last.span.end);
    lexed.tokens.push(Token {
        kind: Kind::EndOfFile,
        symbol: Symbol::default(),
        span: Span { start: end, end },
    });
    lexed
}

#[cold]
fn diagnose(flaw: Flaw, kind: Kind, text: &str, span: Span) -> Diagnostic {
    let opening = |length| Span {
        start: span.start,
        end: span.start + length,
    };
    match flaw {
        Flaw::Foreign => lookalike::diagnose(text, span.start, kind == Kind::Remark),
        Flaw::UnterminatedRemark => Diagnostic::error(
            Code::UnterminatedRemark,
            opening(2),
            "this remark never ends",
        )
        .help("remarks nest: each `(*` needs its own `*)`"),
        Flaw::UnterminatedString => Diagnostic::error(
            Code::UnterminatedString,
            span,
            "this string has no closing quote",
        )
        .help("a quote inside a string is written twice: 'it''s'"),
        Flaw::DeepRemark => {
            let message = format!("remarks nest more than {} deep", limits::REMARK_NESTING);
            Diagnostic::error(Code::Limit, opening(2), message)
        }
    }
}
