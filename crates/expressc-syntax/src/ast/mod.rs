//! The syntax tree. It lives in an [`Arena`](crate::Arena), so nodes are `Copy` and cost nothing to drop.

mod algorithm;
mod data_type;
mod entity;
mod expression;

pub use algorithm::*;
pub use data_type::*;
pub use entity::*;
pub use expression::*;

use crate::{Diagnostic, Span, Symbol};

#[derive(Debug)]
pub struct File<'a> {
    pub schemas: &'a [Schema<'a>],
    pub remarks: &'a [TaggedRemark<'a>],
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// What it adds to the count of [`limits::TOKENS`](crate::limits::TOKENS).
    pub tokens: usize,
}

/// One occurrence of a name in the text.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// Stands for text with a syntax error, which has been reported.
#[derive(Clone, Copy, Debug)]
pub struct Fault<'a> {
    pub span: Span,
    pub message: &'a str,
}

/// `(*"tag" text *)`, or the tail remark `--"tag" text`.
#[derive(Clone, Copy, Debug)]
pub struct TaggedRemark<'a> {
    /// Names joined by dots, in lower case. In ISO's modules a part may also be `wr:wr1`, `self\entity` or `__note`.
    pub tag: &'a str,
    pub tag_span: Span,
    /// Without its indentation.
    pub text: &'a str,
    /// Of the text as it is written.
    pub text_span: Span,
    pub is_tail: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Schema<'a> {
    pub name: Name,
    pub version: Option<&'a str>,
    pub interfaces: &'a [Interface<'a>],
    pub declarations: &'a [Declaration<'a>],
    /// The variables of all its QUERY, REPEAT and ALIAS constructs.
    pub bound_variables: &'a [Name],
    /// The names in text that could not be parsed, any of which it may have declared.
    pub lost_names: &'a [Name],
    /// An interface or the end of the schema could not be parsed, so it may have any name.
    pub is_incomplete: bool,
    pub span: Span,
}

/// `USE FROM schema (items);` or the same with REFERENCE. Without a list it takes the whole schema.
#[derive(Clone, Copy, Debug)]
pub struct Interface<'a> {
    /// USE, and not REFERENCE.
    pub is_use: bool,
    pub schema: Name,
    pub items: Option<&'a [InterfacedItem]>,
    pub span: Span,
}

/// `name AS alias`
#[derive(Clone, Copy, Debug)]
pub struct InterfacedItem {
    pub name: Name,
    pub alias: Option<Name>,
}

#[derive(Clone, Copy, Debug)]
pub struct Declaration<'a> {
    pub name: Name,
    pub kind: DeclarationKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum DeclarationKind<'a> {
    Constant(&'a Constant<'a>),
    Type(&'a DefinedType<'a>),
    Entity(&'a Entity<'a>),
    SubtypeConstraint(&'a SubtypeConstraint<'a>),
    Algorithm(&'a Algorithm<'a>),
    Rule(&'a Rule<'a>),
}
