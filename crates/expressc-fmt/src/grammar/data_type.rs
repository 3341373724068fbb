//! Data types (8) and their declarations (9.1).

use expressc_syntax::Kind;

use super::entity::where_clause;
use super::expression::{expression, index_or_bounds};
use super::{DEEP_HANGING, HANGING, close, names, semicolon};
use crate::layout::{Break, Gap, Layout};

/// 327 `type_decl`
pub(super) fn type_decl(layout: &mut Layout, depth: u16) {
    let start = layout.position();
    layout.take();
    layout.take_name();
    layout.take();
    if is_constructed(layout) {
        constructed_type(layout);
    } else {
        breakable_type(layout);
    }
    layout.group(start, HANGING);
    semicolon(layout);
    where_clause(layout, depth);
    close(layout, depth);
}

/// In the first edition, `extensible` could be the name of a type.
fn is_constructed(layout: &Layout) -> bool {
    match layout.kind() {
        Kind::Enumeration | Kind::Select => true,
        Kind::Extensible | Kind::GenericEntity => matches!(
            layout.kind_ahead(1),
            Kind::Enumeration | Kind::GenericEntity | Kind::Select
        ),
        _ => false,
    }
}

/// 198 `constructed_types`
fn constructed_type(layout: &mut Layout) {
    layout.take_if(Kind::Extensible);
    layout.take_if(Kind::GenericEntity);
    layout.take();
    layout.take_if(Kind::Of);
    if layout.kind() == Kind::BasedOn {
        layout.gap(Gap::SpaceOr(Break::IfNeeded));
        layout.take();
        layout.take_name();
        layout.take_if(Kind::With);
    }
    names(layout);
}

/// `name { , name } : type`, where `declared` reads one name.
pub(super) fn typed_names(layout: &mut Layout, declared: fn(&mut Layout)) {
    let start = layout.position();
    super::separated(layout, Kind::Comma, Break::IfNeeded, declared);
    layout.take();
    breakable_type(layout);
    layout.group(start, DEEP_HANGING);
}

/// A type that moves to the next line as a whole, if it must.
pub(super) fn breakable_type(layout: &mut Layout) {
    let start = layout.position();
    layout.gap(Gap::SpaceOr(Break::IfNeeded));
    layout.take_if(Kind::Optional);
    parameter_type(layout);
    layout.group(start, HANGING);
}

/// 266 `parameter_type`
fn parameter_type(layout: &mut Layout) {
    match layout.kind() {
        Kind::Array | Kind::Bag | Kind::List | Kind::Set | Kind::Aggregate => {
            aggregation_type(layout);
        }
        Kind::Generic | Kind::GenericEntity => {
            layout.take();
            type_label(layout);
        }
        Kind::Binary | Kind::Real | Kind::String => {
            layout.take();
            width_spec(layout);
        }
        Kind::Boolean | Kind::Integer | Kind::Logical | Kind::Number => layout.take(),
        _ => layout.take_name(),
    }
}

/// 172 `aggregation_types`, 171 `aggregate_type`
fn aggregation_type(layout: &mut Layout) {
    layout.take();
    type_label(layout);
    if layout.kind() == Kind::LeftBracket {
        index_or_bounds(layout);
    }
    layout.take();
    layout.take_if(Kind::Optional);
    layout.take_if(Kind::Unique);
    layout.gap(Gap::SpaceOr(Break::IfNeeded));
    parameter_type(layout);
}

/// 329 `type_label` with its colon, or nothing.
fn type_label(layout: &mut Layout) {
    if layout.take_if(Kind::Colon) {
        layout.take_name();
    }
}

/// 341 `width_spec`, 268 `precision_spec`, or nothing.
fn width_spec(layout: &mut Layout) {
    if layout.kind() != Kind::LeftParen {
        return;
    }
    layout.take_tight();
    layout.gap(Gap::Tight);
    expression(layout);
    layout.take_tight();
    layout.take_if(Kind::Fixed);
}
