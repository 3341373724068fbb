//! The grammar of ISO 10303-11:2004, annex A, on nom. Each function's doc gives the numbers of its productions.
//!
//! A production that can fail returns [`Parsed`](input::Parsed). One that recovers from its own errors returns
//! just the rest of the input and its node; [`recovery`] shows how.
//!
//! A nom error carries nothing. The parser remembers the furthest token that did not fit and what would have
//! fitted there, and a message is made of that only where parsing recovers.

mod algorithm;
mod data_type;
mod entity;
mod expected;
mod expression;
mod input;
mod literal;
mod mismatch;
mod recovery;
mod report;
mod schema;
mod statement;
mod supertype;
mod unclosed;

use crate::{Arena, Span, Symbols, ast, lexer};

/// Parses the decoded text of a file, which has `span` in its [`Sources`](crate::Sources).
///
/// The recursion is bounded by [`limits::NESTING`](crate::limits::NESTING), which in a debug build needs more
/// stack than a thread has by default: see [`limits::STACK_SIZE`](crate::limits::STACK_SIZE).
pub fn parse<'a>(
    text: &str,
    span: Span,
    symbols: &mut Symbols<'a>,
    arena: &'a Arena,
) -> ast::File<'a> {
    let lexed = lexer::lex(text, span.start, symbols, arena);
    let log = report::Log::new(lexed.diagnostics, lexed.is_cut_short);
    let state = input::State::new(text, span.start, &lexed.tokens, arena, log);
    let schemas = schema::syntax(state.input());
    ast::File {
        schemas,
        remarks: arena.alloc_slice_copy(&lexed.remarks),
        diagnostics: state.log.into_inner().finish(),
        tokens: lexed.count + state.repeated_tokens.get(),
    }
}
