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

/// Few schemas have shorter tokens on average, counting the space between them.
const BYTES_PER_TOKEN: usize = 4;

#[derive(Default)]
pub(crate) struct Lexed<'a> {
    /// The last is `EndOfFile`.
    pub tokens: Vec<Token>,
    pub remarks: Vec<TaggedRemark<'a>>,
    pub diagnostics: Vec<Diagnostic>,
    /// The last diagnostic hides the rest of the file.
    pub is_cut_short: bool,
    /// What counts towards [`limits::TOKENS`].
    pub count: usize,
}

/// `base` is where the text starts, as spans count.
pub(crate) fn lex<'a>(
    text: &str,
    base: u32,
    symbols: &mut Symbols<'a>,
    arena: &'a Arena,
) -> Lexed<'a> {
    let mut lexed = Lexed::default();
    let estimate = text.len() / BYTES_PER_TOKEN;
    lexed.tokens.reserve(estimate.min(limits::TOKENS));

    let mut scanner = Scanner::new(text);
    while let Some((kind, range)) = scanner.next() {
        let span = Span::of_range(base, range.clone());
        let flaw = scanner.flaw.take();
        if let Some(flaw) = flaw {
            lexed.report(flaw, kind, &text[range.clone()], span);
        }
        match kind {
            Kind::Name => {
                let symbol = match flaw {
                    None => symbols.intern(&text[range], arena),
                    Some(_) => symbols.intern(&lookalike::repair(&text[range]), arena),
                };
                lexed.push(symbol.kind(), symbol, span);
            }
            Kind::Remark => remark::collect(&text[range], span.start, arena, &mut lexed.remarks),
            _ => lexed.push(kind, Symbol::default(), span),
        }
        if lexed.tally() > limits::TOKENS {
            lexed.refuse(span);
            break;
        }
    }
    lexed.finish(base);
    lexed
}

impl Lexed<'_> {
    fn push(&mut self, kind: Kind, symbol: Symbol, span: Span) {
        self.tokens.push(Token { kind, symbol, span });
    }

    /// A faulty remark is no token, but its diagnostic takes memory too.
    fn tally(&self) -> usize {
        self.tokens.len() + self.remarks.len() + self.diagnostics.len()
    }

    #[cold]
    fn report(&mut self, flaw: Flaw, kind: Kind, text: &str, span: Span) {
        self.is_cut_short |= matches!(flaw, Flaw::UnterminatedRemark | Flaw::DeepRemark);
        self.diagnostics.push(diagnose(flaw, kind, text, span));
    }

    /// Leaves nothing of the file but the error that it is too long.
    #[cold]
    fn refuse(&mut self, span: Span) {
        let message = format!("the file has more than {} tokens", limits::TOKENS);
        let error = Diagnostic::error(Code::Limit, span, message).label("the limit is passed here");
        *self = Lexed {
            diagnostics: vec![error],
            is_cut_short: true,
            ..Lexed::default()
        };
    }

    fn finish(&mut self, base: u32) {
        self.count = self.tally();
        let end = self.tokens.last().map_or(base, |last| last.span.end);
        self.push(Kind::EndOfFile, Symbol::default(), Span { start: end, end });
    }
}

fn diagnose(flaw: Flaw, kind: Kind, text: &str, span: Span) -> Diagnostic {
    let remark_opener = Span::of_range(span.start, 0.."(*".len());
    match flaw {
        Flaw::Foreign => lookalike::diagnose(text, span.start, kind == Kind::Remark),
        Flaw::UnterminatedRemark => {
            let message = "this remark never ends";
            Diagnostic::error(Code::UnterminatedRemark, remark_opener, message)
                .help("remarks nest: each `(*` needs its own `*)`")
        }
        Flaw::UnterminatedString => {
            let message = "this string has no closing quote";
            Diagnostic::error(Code::UnterminatedString, span, message)
                .help("a quote inside a string is written twice: 'it''s'")
        }
        Flaw::DeepRemark => {
            let message = format!("remarks nest more than {} deep", limits::REMARK_NESTING);
            Diagnostic::error(Code::Limit, remark_opener, message)
        }
    }
}
