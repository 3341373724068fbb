//! The EXPRESS (ISO 10303-11) parser of expressc.
//!
//! Bytes become text in [`decode`], and text becomes an [`ast`] in [`parse`], which recovers from errors.
//! [`lexemes`] splits a piece of text without parsing it. This crate is internal to expressc.

pub mod ast;
mod builtin;
mod decode;
mod diagnostic;
mod lexer;
pub mod limits;
mod parser;
mod source;
mod symbol;
mod token;

pub use builtin::{Builtin, Gives, Takes};
pub use bumpalo::Bump as Arena;
pub use decode::{Decoded, decode};
pub use diagnostic::{Code, Diagnostic, Severity, closest, printable, render};
pub use lexer::{Lexeme, LexemeClass, lexemes, schema_name_candidates};
pub use parser::parse;
pub use source::{Location, SourceFile, Sources, Span};
pub use symbol::{Symbol, Symbols};
pub use token::Kind;

/// This crate's own source, for `expressc generate --crate --explain` to copy.
#[cfg(feature = "_source")]
pub static SOURCE: include_dir::Dir<'_> = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
