//! Expressions (12).
//!
//! A long expression is broken at its loosest operator, and its operands stand one below the other. A call keeps its
//! start on the line, with the starts of the calls that it wraps:
//!
//! ```text
//! (SIZEOF(QUERY(tool <* tools |
//!   tool.weight > limit)) = 0) OR
//! is_reinforced
//! ```

use expressc_syntax::Kind;

use super::{DEEP_HANGING, HANGING, separated};
use crate::layout::{Break, Gap, Indent, Layout};

/// What the gap before an expression must know of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// A call or a QUERY, perhaps in brackets, negated or compared with something small.
    Call,
    Other,
}

/// How tightly an operator binds (12, table 10), from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Relation,
    Addition,
    Multiplication,
    Power,
    Operand,
}

impl Rank {
    fn of(operator: Kind) -> Option<Rank> {
        match operator {
            Kind::Plus | Kind::Minus | Kind::Or | Kind::Xor => Some(Rank::Addition),
            Kind::Star | Kind::Slash | Kind::Div | Kind::Mod | Kind::And | Kind::Combine => {
                Some(Rank::Multiplication)
            }
            Kind::Power => Some(Rank::Power),
            _ if operator.is_relational() => Some(Rank::Relation),
            _ => None,
        }
    }

    fn tighter(self) -> Rank {
        match self {
            Rank::Relation => Rank::Addition,
            Rank::Addition => Rank::Multiplication,
            Rank::Multiplication => Rank::Power,
            Rank::Power | Rank::Operand => Rank::Operand,
        }
    }
}

/// Conditions, terms and partial entity values are read as lists, so each gets a line.
fn break_after(operator: Kind) -> Break {
    match operator {
        Kind::And | Kind::Or | Kind::Xor | Kind::Plus | Kind::Minus | Kind::Combine => {
            Break::Always
        }
        _ => Break::IfNeeded,
    }
}

/// The expression after a label or a `:=`.
pub(super) fn value(layout: &mut Layout) {
    let start = layout.position();
    let shape = expression(layout);
    layout.group(start, HANGING);
    layout.gaps[start] = Gap::SpaceOr(match shape {
        Shape::Call => Break::BeforeCall,
        Shape::Other => Break::UnlessNearMargin,
    });
}

/// 216 `expression`
pub(super) fn expression(layout: &mut Layout) -> Shape {
    operations(layout, Rank::Relation)
}

/// An operand, and then all operators that are no looser than `loosest`.
fn operations(layout: &mut Layout, loosest: Rank) -> Shape {
    let start = layout.position();
    let mut shape = simple_factor(layout);
    while let Some(rank) = Rank::of(layout.kind())
        && rank >= loosest
    {
        if operations_of_rank(layout, rank) {
            layout.group(start, Indent::Aligned);
            shape = Shape::Other;
        }
    }
    shape
}

/// `operator operand { operator operand }`. Returns whether a line may break there, which it does not before `= 0`.
fn operations_of_rank(layout: &mut Layout, rank: Rank) -> bool {
    while Rank::of(layout.kind()) == Some(rank) {
        let operator = layout.kind();
        layout.take();
        let operand = layout.position();
        operations(layout, rank.tighter());
        let is_one_token = layout.position() == operand + 1;
        if rank == Rank::Relation && is_one_token && layout.is_small(operand) {
            return false;
        }
        layout.group(operand, HANGING);
        layout.gaps[operand] = Gap::SpaceOr(break_after(operator));
    }
    true
}

/// 306 `simple_factor`
fn simple_factor(layout: &mut Layout) -> Shape {
    if matches!(layout.kind(), Kind::Plus | Kind::Minus) {
        layout.take();
        layout.gap(Gap::Tight);
    } else {
        layout.take_if(Kind::Not);
    }
    primary(layout)
}

/// 269 `primary` and the other operands of 306 `simple_factor`. Also the call of a procedure.
pub(super) fn primary(layout: &mut Layout) -> Shape {
    let start = layout.position();
    let mut shape = Shape::Other;
    match layout.kind() {
        Kind::LeftParen => {
            layout.take();
            layout.gap(Gap::Tight);
            shape = expression(layout);
            layout.take_tight();
        }
        Kind::LeftBracket => aggregate_initializer(layout),
        Kind::LeftBrace => interval(layout),
        Kind::Query => {
            query_expression(layout);
            shape = Shape::Call;
        }
        _ => {
            word_or_literal(layout);
            if layout.kind() == Kind::LeftParen {
                layout.gap(Gap::Tight);
                arguments(layout);
                layout.group(start, HANGING);
                shape = Shape::Call;
            }
        }
    }
    qualifiers(layout, start);
    shape
}

fn word_or_literal(layout: &mut Layout) {
    if layout.kind().is_new_in_edition_2() {
        layout.take_name();
    } else {
        layout.take();
    }
}

/// 167 `actual_parameter_list`, or the value of a RETURN.
pub(super) fn arguments(layout: &mut Layout) {
    layout.take();
    if layout.kind() == Kind::RightParen {
        return layout.take_tight();
    }
    let start = layout.position();
    let shape = expression(layout);
    let is_alone = layout.kind() != Kind::Comma;
    while layout.kind() == Kind::Comma {
        layout.take_tight();
        layout.gap(Gap::SpaceOr(Break::Always));
        expression(layout);
    }
    if is_alone && shape == Shape::Call {
        layout.gaps[start] = Gap::TightOr(Break::LastResort);
    } else {
        layout.gaps[start] = Gap::TightOr(Break::UnlessNearMargin);
        layout.group(start, Indent::Aligned);
    }
    layout.take_tight();
}

/// `{ qualifier }`, after the operand at `start`. A path is broken before an entity or an attribute, not between them.
fn qualifiers(layout: &mut Layout, start: usize) {
    let end_of_operand = layout.position();
    let mut previous = None;
    loop {
        let kind = layout.kind();
        match kind {
            Kind::LeftBracket => {
                layout.gap(Gap::Tight);
                index_or_bounds(layout);
            }
            Kind::Backslash | Kind::Dot => {
                let may_break = previous.is_some_and(|previous| previous != Kind::Backslash);
                layout.gap(match may_break {
                    true => Gap::TightOr(Break::InPath),
                    false => Gap::Tight,
                });
                layout.take();
                layout.gap(Gap::Tight);
                layout.take_name();
            }
            _ => break,
        }
        previous = Some(kind);
    }
    if layout.position() > end_of_operand {
        layout.group(start, HANGING);
    }
}

/// 239 `index_qualifier`, 185 `bound_spec`
pub(super) fn index_or_bounds(layout: &mut Layout) {
    layout.take();
    layout.gap(Gap::Tight);
    element(layout);
    layout.take_tight();
}

/// 203 `element`: `expression [ : expression ]`
fn element(layout: &mut Layout) {
    expression(layout);
    if layout.kind() == Kind::Colon {
        layout.take_tight();
        layout.gap(Gap::Tight);
        expression(layout);
    }
}

/// 169 `aggregate_initializer`. Numbers fill their lines, and other elements get one each.
fn aggregate_initializer(layout: &mut Layout) {
    layout.take();
    layout.gap(Gap::Tight);
    let start = layout.position();
    let rule = match layout.kind() {
        Kind::RightBracket => return layout.take(),
        Kind::IntegerLiteral | Kind::RealLiteral | Kind::Minus => Break::IfNeeded,
        _ => Break::Always,
    };
    separated(layout, Kind::Comma, rule, element);
    layout.group(start, Indent::Aligned);
    layout.take_tight();
}

/// 243 `interval`
fn interval(layout: &mut Layout) {
    layout.take();
    layout.gap(Gap::Tight);
    let start = layout.position();
    operations(layout, Rank::Addition);
    while layout.kind().is_relational() {
        layout.take();
        layout.gap(Gap::SpaceOr(Break::IfNeeded));
        operations(layout, Rank::Addition);
    }
    layout.group(start, Indent::Aligned);
    layout.take_tight();
}

/// 277 `query_expression`. The condition is first to get a line of its own.
fn query_expression(layout: &mut Layout) {
    let start = layout.position();
    layout.take();
    layout.take_tight();
    layout.gap(Gap::Tight);
    layout.take_name();
    layout.take();
    layout.gap(Gap::SpaceOr(Break::Always));
    expression(layout);
    layout.group(start, DEEP_HANGING);
    layout.take();
    layout.gap(Gap::SpaceOr(Break::Always));
    expression(layout);
    layout.take_tight();
    layout.group(start, HANGING);
}
