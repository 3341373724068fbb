//! Schemas, their interfaces and their declarations (9.3, 11).

use expressc_syntax::Kind;

use super::algorithm::{algorithm_decl, constant_decl};
use super::data_type::type_decl;
use super::entity::{entity_decl, subtype_constraint_decl};
use super::{hanging_list, semicolon};
use crate::layout::{Gap, Layout};

/// 324 `syntax`, or any piece of it that starts and ends between two declarations of a schema.
pub fn syntax(layout: &mut Layout) {
    loop {
        match layout.kind() {
            Kind::EndOfFile => return layout.gap(Gap::Line(0)),
            Kind::Schema | Kind::EndSchema => schema_head_or_end(layout),
            Kind::Use | Kind::Reference => interfaces(layout),
            _ => declaration(layout, Gap::Paragraph(0), 0),
        }
    }
}

/// `SCHEMA name [ version ] ;` or `END_SCHEMA ;`, in 296 `schema_decl`.
fn schema_head_or_end(layout: &mut Layout) {
    layout.gap(Gap::Paragraph(0));
    layout.take();
    while layout.is_before(&[Kind::Semicolon]) {
        layout.take_name();
    }
    semicolon(layout);
}

fn is_interface(layout: &Layout) -> bool {
    matches!(layout.kind(), Kind::Use | Kind::Reference)
}

/// A row of 242 `interface_specification`, which makes one paragraph.
fn interfaces(layout: &mut Layout) {
    let mut gap = Gap::Paragraph(0);
    while is_interface(layout) {
        layout.gap(gap);
        layout.take();
        layout.take();
        layout.take_name();
        hanging_list(layout, Kind::Comma, resource_or_rename);
        semicolon(layout);
        gap = Gap::Line(0);
    }
}

/// 288 `resource_or_rename`
fn resource_or_rename(layout: &mut Layout) {
    layout.take_name();
    if layout.take_if(Kind::As) {
        layout.take_name();
    }
}

/// In the first edition, `subtype_constraint` could be the name of a variable.
pub(super) fn is_declaration(layout: &Layout) -> bool {
    match layout.kind() {
        Kind::Constant | Kind::Entity | Kind::Function | Kind::Procedure | Kind::Type => true,
        Kind::SubtypeConstraint => layout.kind_ahead(2) == Kind::For,
        _ => false,
    }
}

/// 199 `declaration`, 291 `rule_decl` or 195 `constant_decl`, after `gap`.
pub(super) fn declaration(layout: &mut Layout, gap: Gap, depth: u16) {
    let start = layout.position();
    match layout.kind() {
        Kind::Constant => constant_decl(layout, depth),
        Kind::Entity => entity_decl(layout, depth),
        Kind::SubtypeConstraint => subtype_constraint_decl(layout, depth),
        Kind::Type => type_decl(layout, depth),
        _ => algorithm_decl(layout, depth),
    }
    layout.gaps[start] = gap;
}
