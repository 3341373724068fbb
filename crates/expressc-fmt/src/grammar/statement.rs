//! Statements (13).

use expressc_syntax::Kind;

use super::expression::{arguments, expression, primary, value};
use super::{DEEP_HANGING, HANGING, close, semicolon, separated};
use crate::layout::{Break, Gap, Indent, Layout};

const ENDS: &[Kind] = &[
    Kind::Else,
    Kind::End,
    Kind::EndAlias,
    Kind::EndFunction,
    Kind::EndIf,
    Kind::EndProcedure,
    Kind::EndRepeat,
    Kind::Where,
];

/// `{ stmt }`
pub(super) fn statements(layout: &mut Layout, depth: u16) {
    while layout.is_before(ENDS) {
        layout.gap(Gap::Line(depth));
        stmt(layout, depth);
    }
}

fn opens_block(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::Alias | Kind::Begin | Kind::Case | Kind::If | Kind::Repeat
    )
}

/// 309 `stmt`
fn stmt(layout: &mut Layout, depth: u16) {
    match layout.kind() {
        Kind::Alias => alias_head(layout),
        Kind::Begin => layout.take(),
        Kind::Repeat => repeat_head(layout),
        Kind::Case => return case_stmt(layout, depth),
        Kind::If => return if_stmt(layout, depth),
        _ => return simple_stmt(layout),
    }
    statements(layout, depth + 1);
    close(layout, depth);
}

/// A statement that has no other inside it.
fn simple_stmt(layout: &mut Layout) {
    let start = layout.position();
    match layout.kind() {
        Kind::Semicolon => return layout.take(),
        Kind::Escape | Kind::Skip => layout.take(),
        Kind::Return => {
            layout.take();
            if layout.kind() == Kind::LeftParen {
                arguments(layout);
            }
        }
        _ => {
            primary(layout);
            if layout.take_if(Kind::Assign) {
                value(layout);
            }
        }
    }
    layout.group(start, HANGING);
    semicolon(layout);
}

/// The start of 174 `alias_stmt`.
fn alias_head(layout: &mut Layout) {
    let start = layout.position();
    layout.take();
    layout.take_name();
    control(layout);
    layout.group(start, DEEP_HANGING);
    semicolon(layout);
}

/// The start of 286 `repeat_stmt`.
fn repeat_head(layout: &mut Layout) {
    let start = layout.position();
    layout.take();
    if layout.kind_ahead(1) == Kind::Assign {
        layout.take_name();
        layout.take();
        anchored_expression(layout);
    } else if layout.kind() != Kind::Semicolon {
        layout.take();
        anchored_expression(layout);
    }
    while layout.is_before(&[Kind::Semicolon]) {
        control(layout);
    }
    layout.group(start, DEEP_HANGING);
    semicolon(layout);
}

/// A keyword and its expression, such as `TO last`, which move to the next line together.
fn control(layout: &mut Layout) {
    let start = layout.position();
    layout.gap(Gap::SpaceOr(Break::IfNeeded));
    layout.take();
    expression(layout);
    layout.group(start, HANGING);
}

/// An expression in the head of a block. Its later lines are indented from its own start, to stand out from the block.
fn anchored_expression(layout: &mut Layout) {
    let start = layout.position();
    expression(layout);
    layout.group(start, Indent::Aligned);
}

/// `IF expression THEN` or `CASE expression OF`. If it takes several lines, the second keyword has its own.
fn condition_head(layout: &mut Layout) {
    let start = layout.position();
    layout.take();
    anchored_expression(layout);
    layout.gap(Gap::SpaceOr(Break::Always));
    layout.take();
    layout.group(start, Indent::By(0));
}

/// 233 `if_stmt`
fn if_stmt(layout: &mut Layout, depth: u16) {
    condition_head(layout);
    statements(layout, depth + 1);
    if layout.kind() == Kind::Else {
        layout.gap(Gap::Line(depth));
        layout.take();
        statements(layout, depth + 1);
    }
    close(layout, depth);
}

/// 191 `case_stmt`
fn case_stmt(layout: &mut Layout, depth: u16) {
    condition_head(layout);
    while layout.is_before(&[Kind::EndCase]) {
        layout.gap(Gap::Line(depth + 1));
        case_action(layout, depth + 1);
    }
    close(layout, depth);
}

/// 189 `case_action`, or the same with OTHERWISE.
fn case_action(layout: &mut Layout, depth: u16) {
    let start = layout.position();
    if !layout.take_if(Kind::Otherwise) {
        separated(layout, Kind::Comma, Break::IfNeeded, |layout| {
            expression(layout);
        });
        layout.group(start, Indent::Aligned);
    }
    layout.take();
    if opens_block(layout.kind()) {
        layout.gap(Gap::Line(depth + 1));
        stmt(layout, depth + 1);
    } else {
        layout.gap(Gap::SpaceOr(Break::Always));
        simple_stmt(layout);
        layout.group(start, HANGING);
    }
}
