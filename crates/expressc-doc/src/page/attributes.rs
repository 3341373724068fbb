//! The tables of an entity's attributes.

use expressc_resolve::ir::{Attribute, AttributeKind, EntityId, Type};
use maud::{Markup, html};

use super::frame::Page;
use super::list::{attribute_link, breakable, link};
use super::prose::remark;
use crate::site::{HeldAttribute, View, anchor, held_attributes};
use crate::source::{bounds, compact, fragment, keyword};

pub(super) fn add_sections(page: &mut Page<'_>, entity: EntityId) {
    let view = page.view;
    let library = view.site.library;
    let mut slots = Vec::new();
    let mut derived = Vec::new();
    let mut inverse = Vec::new();
    for held in held_attributes(library, entity) {
        match library[held.first].kind {
            AttributeKind::Explicit { .. } => slots.push(held),
            AttributeKind::Derived(_) => derived.push(held),
            AttributeKind::Inverse { .. } => inverse.push(held),
        }
    }
    page.section("attributes", "Attributes", slot_table(view, entity, &slots));
    page.section(
        "derived",
        "Derived attributes",
        table(view, entity, &derived),
    );
    page.section(
        "inverse",
        "Inverse attributes",
        table(view, entity, &inverse),
    );
}

/// The attributes that a record has, numbered by their positions in it.
fn slot_table(view: View<'_>, entity: EntityId, slots: &[HeldAttribute]) -> Markup {
    if slots.is_empty() {
        return html! {};
    }
    html! {
        table.members.numbered {
            @for (number, &held) in (1..).zip(slots) {
                (row(view, entity, held, Some(number)))
            }
        }
        @if !view.site.is_abstract(entity) {
            (record(view, entity, slots))
        }
    }
}

fn table(view: View<'_>, entity: EntityId, attributes: &[HeldAttribute]) -> Markup {
    if attributes.is_empty() {
        return html! {};
    }
    html! {
        table.members {
            @for &held in attributes {
                (row(view, entity, held, None))
            }
        }
    }
}

fn row(view: View<'_>, entity: EntityId, held: HeldAttribute, number: Option<usize>) -> Markup {
    let first = &view.site.library[held.first];
    let attribute = &view.site.library[held.declaration];
    let is_inherited = first.owner != entity;
    // Links lead to the page of the entity that declares or redeclares it.
    let id = if attribute.owner == entity {
        Some(anchor("attribute", &attribute.name))
    } else {
        None
    };
    let rust_field = view.site.home(entity).names.field(entity, held.first);
    html! {
        tr.inherited[is_inherited] id=[id] {
            @if let Some(number) = number {
                td.number { (number) }
            }
            th scope="row" {
                code { (breakable(&attribute.name)) }
                @if is_inherited {
                    small { "from " (link(view, first.owner)) }
                }
            }
            td {
                code {
                    @if held.optional { b { "OPTIONAL " } }
                    (data_type(view, &attribute.ty))
                }
                (source_of_value(view, attribute))
                (remark(view, attribute.remark.as_deref().or(first.remark.as_deref())))
                @if held.declaration != held.first {
                    (redeclaration_note(view, entity, held))
                }
                @if let Some(field) = rust_field.filter(|field| *field != attribute.name) {
                    small { "In Rust " code { (breakable(field)) } }
                }
            }
        }
    }
}

/// What follows the type of a derived or an inverse attribute.
fn source_of_value(view: View<'_>, attribute: &Attribute) -> Markup {
    match &attribute.kind {
        AttributeKind::Derived(value) => html! {
            pre tabindex="0" {
                code { ":= " (fragment(view, attribute.owner.into(), value.span)) }
            }
        },
        AttributeKind::Inverse { attribute, .. } => html! {
            code { b { " FOR " } (attribute_link(view, *attribute)) }
        },
        AttributeKind::Explicit { .. } => html! {},
    }
}

fn redeclaration_note(view: View<'_>, entity: EntityId, held: HeldAttribute) -> Markup {
    let first = &view.site.library[held.first];
    let attribute = &view.site.library[held.declaration];
    let has_slot = matches!(first.kind, AttributeKind::Explicit { .. });
    html! {
        small {
            @if has_slot && is_derived(attribute) {
                "Written as " code { "*" } ", since it is derived "
            } @else {
                "Redeclared "
            }
            @if attribute.owner == entity {
                "here"
            } @else {
                "in " (link(view, attribute.owner))
            }
            "; first "
            code { (attribute_link(view, held.first)) " : " (data_type(view, &first.ty)) }
        }
    }
}

/// How a simple instance is written in an exchange file.
fn record(view: View<'_>, entity: EntityId, slots: &[HeldAttribute]) -> Markup {
    let keyword = view.site.closure(entity).keyword(entity);
    let mut values = Vec::new();
    for slot in slots {
        let attribute = &view.site.library[slot.declaration];
        values.push(if is_derived(attribute) {
            "*"
        } else {
            &attribute.name
        });
    }
    html! {
        p.record {
            code { "#1=" b { (keyword.to_ascii_uppercase()) } "(" wbr; (values.join(", ")) ");" }
        }
    }
}

fn is_derived(attribute: &Attribute) -> bool {
    matches!(attribute.kind, AttributeKind::Derived(_))
}

pub(super) fn data_type(view: View<'_>, ty: &Type) -> Markup {
    let library = view.site.library;
    match ty {
        Type::Entity(entity) => link(view, *entity),
        Type::Defined(defined) => link(view, *defined),
        Type::Aggregate(aggregate) => html! {
            b { (keyword(ty)) }
            @if let Some(bounds) = bounds(library, aggregate) { " " (bounds) }
            b {
                " OF "
                @if aggregate.optional { "OPTIONAL " }
                @if aggregate.unique { "UNIQUE " }
            }
            (data_type(view, &aggregate.element))
        },
        Type::Real(Some(precision)) => html! {
            b { "REAL" }
            "(" (compact(library, precision)) ")"
        },
        Type::String(Some(width)) | Type::Binary(Some(width)) => html! {
            b { (keyword(ty)) }
            "(" (compact(library, &width.width)) ")"
            @if width.fixed { b { " FIXED" } }
        },
        _ => html! { b { (keyword(ty)) } },
    }
}
