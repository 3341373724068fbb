//! Entities, with their attributes and constraints (9.2, 9.7).

use expressc_syntax::Kind;

use super::data_type::typed_names;
use super::expression::{expression, value};
use super::{
    HANGING, bracketed, clauses, close, hanging_list, names, section, semicolon, separated,
};
use crate::layout::{Break, Gap, Indent, Layout};

/// 206 `entity_decl`
pub(super) fn entity_decl(layout: &mut Layout, depth: u16) {
    const AFTER_EXPLICIT: &[Kind] = &[
        Kind::Derive,
        Kind::Inverse,
        Kind::Unique,
        Kind::Where,
        Kind::EndEntity,
    ];
    entity_head(layout, depth);
    clauses(layout, depth + 1, AFTER_EXPLICIT, attribute);
    section(layout, depth, Kind::Derive, attribute);
    section(layout, depth, Kind::Inverse, attribute);
    section(layout, depth, Kind::Unique, unique_rule);
    where_clause(layout, depth);
    close(layout, depth);
}

/// 207 `entity_head`
fn entity_head(layout: &mut Layout, depth: u16) {
    layout.take();
    layout.take_name();
    if matches!(layout.kind(), Kind::Abstract | Kind::Supertype) {
        layout.gap(Gap::Line(depth + 1));
        layout.take_if(Kind::Abstract);
        layout.take_if(Kind::Supertype);
        layout.take_if(Kind::Of);
        hanging_list(layout, Kind::Comma, supertype_expression);
    }
    if layout.kind() == Kind::Subtype {
        layout.gap(Gap::Line(depth + 1));
        layout.take();
        layout.take();
        names(layout);
    }
    semicolon(layout);
}

/// 215 `explicit_attr`, 200 `derived_attr`, 248 `inverse_attr`
fn attribute(layout: &mut Layout) {
    let start = layout.position();
    typed_names(layout, attribute_decl);
    if layout.take_if(Kind::Assign) {
        value(layout);
    } else if layout.kind() == Kind::For {
        layout.gap(Gap::SpaceOr(Break::IfNeeded));
        layout.take();
        referenced_attribute(layout);
    }
    layout.group(start, HANGING);
}

/// 177 `attribute_decl`
fn attribute_decl(layout: &mut Layout) {
    referenced_attribute(layout);
    if layout.kind() == Kind::Renamed {
        layout.gap(Gap::SpaceOr(Break::IfNeeded));
        layout.take();
        layout.take_name();
    }
}

/// `name`, `entity.name` or `SELF\entity.name`
fn referenced_attribute(layout: &mut Layout) {
    if !layout.take_if(Kind::This) {
        layout.take_name();
    }
    while matches!(layout.kind(), Kind::Backslash | Kind::Dot) {
        layout.take_tight();
        layout.gap(Gap::Tight);
        layout.take_name();
    }
}

/// 294 `rule_label_id` with its colon, if there is one.
fn rule_label(layout: &mut Layout) -> bool {
    let is_there = layout.kind_ahead(1) == Kind::Colon;
    if is_there {
        layout.take_name();
        layout.take();
    }
    is_there
}

/// 334 `unique_rule`
fn unique_rule(layout: &mut Layout) {
    rule_label(layout);
    let start = layout.position();
    separated(layout, Kind::Comma, Break::Always, referenced_attribute);
    layout.group(start, Indent::Aligned);
}

/// 338 `where_clause`, or nothing.
pub(super) fn where_clause(layout: &mut Layout, depth: u16) {
    section(layout, depth, Kind::Where, domain_rule);
}

/// 202 `domain_rule`
fn domain_rule(layout: &mut Layout) {
    let start = layout.position();
    if rule_label(layout) {
        value(layout);
        layout.group(start, HANGING);
    } else {
        expression(layout);
    }
}

/// 315 `subtype_constraint_decl`
pub(super) fn subtype_constraint_decl(layout: &mut Layout, depth: u16) {
    let start = layout.position();
    layout.take();
    layout.take_name();
    layout.gap(Gap::SpaceOr(Break::IfNeeded));
    layout.take();
    layout.take_name();
    layout.group(start, HANGING);
    semicolon(layout);
    let ends = [Kind::EndSubtypeConstraint];
    clauses(layout, depth + 1, &ends, subtype_constraint_clause);
    close(layout, depth);
}

/// One part of 314 `subtype_constraint_body`.
fn subtype_constraint_clause(layout: &mut Layout) {
    if layout.take_if(Kind::Abstract) {
        layout.take();
    } else if layout.kind() == Kind::TotalOver && layout.kind_ahead(1) == Kind::LeftParen {
        layout.take();
        names(layout);
    } else {
        supertype_expression(layout);
    }
}

/// 320 `supertype_expression`
fn supertype_expression(layout: &mut Layout) {
    joined(layout, Kind::Andor, supertype_factor);
}

/// 321 `supertype_factor`
fn supertype_factor(layout: &mut Layout) {
    joined(layout, Kind::And, supertype_term);
}

fn joined(layout: &mut Layout, operator: Kind, operand: fn(&mut Layout)) {
    let start = layout.position();
    operand(layout);
    while layout.take_if(operator) {
        layout.gap(Gap::SpaceOr(Break::Always));
        operand(layout);
    }
    layout.group(start, Indent::Aligned);
}

/// 323 `supertype_term`
fn supertype_term(layout: &mut Layout) {
    layout.take_if(Kind::Oneof);
    if layout.kind() == Kind::LeftParen {
        bracketed(layout, Kind::Comma, supertype_expression);
    } else {
        layout.take_name();
    }
}
