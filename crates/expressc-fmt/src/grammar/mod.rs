//! Walks the tokens by the grammar of annex A, and marks their gaps and groups.
//!
//! The parser has accepted the text, so nothing is checked here. The syntax tree is no help: it has neither brackets
//! nor keywords, and both need a place. Whoever calls a production sets the gap before its first token.

mod algorithm;
mod data_type;
mod entity;
mod expression;
mod schema;
mod statement;

use expressc_syntax::Kind;
pub use schema::syntax;

use crate::layout::{Break, Gap, Indent, Layout};

/// For the later lines of a clause.
const HANGING: Indent = Indent::By(2);
/// For those that would otherwise be taken for the part that follows them.
const DEEP_HANGING: Indent = Indent::By(4);

/// `item { separator item }`, with `rule` for the gap after each separator.
fn separated(layout: &mut Layout, separator: Kind, rule: Break, item: impl Fn(&mut Layout)) {
    item(layout);
    while layout.kind() == separator {
        layout.take_tight();
        layout.gap(Gap::SpaceOr(rule));
        item(layout);
    }
}

/// A list in brackets: on one line, or one item below the other.
fn bracketed(layout: &mut Layout, separator: Kind, item: fn(&mut Layout)) {
    layout.take();
    layout.gap(Gap::Tight);
    let start = layout.position();
    separated(layout, separator, Break::Always, item);
    layout.group(start, Indent::Aligned);
    layout.take_tight();
}

/// The list that ends a head, if there is one. A list that does not fit starts on the next line.
///
/// ```text
/// TYPE tool = SELECT
///   (saw,
///    hammer);
/// ```
fn hanging_list(layout: &mut Layout, separator: Kind, item: fn(&mut Layout)) {
    if layout.kind() != Kind::LeftParen {
        return;
    }
    let last_of_head = layout.position() - 1;
    layout.gap(Gap::SpaceOr(Break::Always));
    bracketed(layout, separator, item);
    layout.group(last_of_head, HANGING);
}

fn name(layout: &mut Layout) {
    layout.take_name();
}

fn names(layout: &mut Layout) {
    hanging_list(layout, Kind::Comma, name);
}

fn semicolon(layout: &mut Layout) {
    layout.take_tight();
}

/// `END_… ;`
fn close(layout: &mut Layout, depth: u16) {
    layout.gap(Gap::ClosingLine(depth));
    layout.take();
    semicolon(layout);
}

/// Clauses that each start a line and end in a semicolon, up to one of `ends`.
fn clauses(layout: &mut Layout, depth: u16, ends: &[Kind], clause: fn(&mut Layout)) {
    while layout.is_before(ends) {
        layout.gap(Gap::Line(depth));
        clause(layout);
        semicolon(layout);
    }
}

/// `[ keyword { clause ; } ]`
fn section(layout: &mut Layout, depth: u16, keyword: Kind, clause: fn(&mut Layout)) {
    const ENDS: &[Kind] = &[
        Kind::Inverse,
        Kind::Unique,
        Kind::Where,
        Kind::EndConstant,
        Kind::EndEntity,
        Kind::EndLocal,
        Kind::EndRule,
        Kind::EndType,
    ];
    if layout.kind() != keyword {
        return;
    }
    layout.gap(Gap::Line(depth));
    layout.take();
    clauses(layout, depth + 1, ENDS, clause);
}
