//! The tables of an entity's attributes.

use expressc_resolve::ir::{AttributeKind, EntityId, Type};
use maud::{Markup, html};

use super::entity::is_abstract;
use super::frame::Page;
use super::list::{attribute_link, breakable, link};
use super::prose::remark;
use crate::site::{Held, View, anchor, held_attributes};
use crate::source::{bounds, compact, fragment, keyword};

pub(super) fn add_sections(page: &mut Page<'_>, entity: EntityId) {
    let (view, library) = (page.view, page.view.site.library);
    let (mut slots, mut derived, mut inverse) = (Vec::new(), Vec::new(), Vec::new());
    for held in held_attributes(library, entity) {
        match library[held.first].kind {
            AttributeKind::Explicit { .. } => slots.push(held),
            AttributeKind::Derived(_) => derived.push(held),
            AttributeKind::Inverse { .. } => inverse.push(held),
        }
    }
    let has_record = !slots.is_empty() && !is_abstract(view.site, entity);
    let explicit = html! { (table(view, entity, &slots, true)) @if has_record { (record(view, entity, &slots)) } };
    page.section("attributes", "Attributes", explicit);
    page.section(
        "derived",
        "Derived attributes",
        table(view, entity, &derived, false),
    );
    page.section(
        "inverse",
        "Inverse attributes",
        table(view, entity, &inverse, false),
    );
}

fn table(view: View<'_>, entity: EntityId, all: &[Held], is_numbered: bool) -> Markup {
    html! {
        @if !all.is_empty() {
            table.members.numbered[is_numbered] {
                @for (number, held) in (1..).zip(all) { (row(view, entity, *held, is_numbered.then_some(number))) }
            }
        }
    }
}

fn row(view: View<'_>, entity: EntityId, held: Held, number: Option<usize>) -> Markup {
    let library = view.site.library;
    let (first, attribute) = (&library[held.first], &library[held.declaration]);
    let field = view
        .site
        .homes
        .of(library, entity.into())
        .names
        .field(entity, held.first);
    let id = (attribute.owner == entity).then(|| anchor("attribute", &attribute.name));
    html! {
        tr.inherited[first.owner != entity] id=[id] {
            @if let Some(number) = number { td.number { (number) } }
            th scope="row" {
                code { (breakable(&attribute.name)) }
                @if first.owner != entity { small { "from " (link(view, first.owner)) } }
            }
            td {
                code { @if held.optional { b { "OPTIONAL " } } (data_type(view, &attribute.ty)) }
                @match &attribute.kind {
                    AttributeKind::Derived(value) => {
                        pre tabindex="0" { code { ":= " (fragment(view, attribute.owner.into(), value.span)) } }
                    },
                    AttributeKind::Inverse { attribute, .. } => code { b { " FOR " } (attribute_link(view, *attribute)) },
                    AttributeKind::Explicit { .. } => {},
                }
                (remark(attribute.remark.as_deref().or(first.remark.as_deref())))
                @if held.declaration != held.first {
                    small {
                        @if number.is_some() && matches!(attribute.kind, AttributeKind::Derived(_)) {
                            "Written as " code { "*" } ", since it is derived "
                        } @else { "Redeclared " }
                        @if attribute.owner == entity { "here" } @else { "in " (link(view, attribute.owner)) }
                        "; first " code { (attribute_link(view, held.first)) " : " (data_type(view, &first.ty)) }
                    }
                }
                @if let Some(field) = field.filter(|field| *field != attribute.name) {
                    small { "In Rust " code { (breakable(field)) } }
                }
            }
        }
    }
}

/// How a simple instance is written in an exchange file.
fn record(view: View<'_>, entity: EntityId, slots: &[Held]) -> Markup {
    let library = view.site.library;
    html! {
        p.record { code {
            "#1=" b { (view.site.closure(entity).keyword(entity).to_ascii_uppercase()) } "(" wbr;
            @for (position, attribute) in slots.iter().map(|held| &library[held.declaration]).enumerate() {
                @if position > 0 { ", " }
                @if matches!(attribute.kind, AttributeKind::Derived(_)) { "*" } @else { (attribute.name) }
            }
            ");"
        } }
    }
}

pub(super) fn data_type(view: View<'_>, ty: &Type) -> Markup {
    let library = view.site.library;
    html! {
        @match ty {
            Type::Entity(entity) => (link(view, *entity)),
            Type::Defined(defined) => (link(view, *defined)),
            Type::Aggregate(aggregate) => {
                b { (keyword(ty)) }
                @if let Some(bounds) = bounds(library, aggregate) { " " (bounds) }
                b { " OF " @if aggregate.optional { "OPTIONAL " } @if aggregate.unique { "UNIQUE " } }
                (data_type(view, &aggregate.element))
            },
            Type::Real(Some(precision)) => { b { "REAL" } "(" (compact(library, precision)) ")" },
            Type::String(Some(width)) | Type::Binary(Some(width)) => {
                b { (keyword(ty)) } "(" (compact(library, &width.width)) ")" @if width.fixed { b { " FIXED" } }
            },
            _ => b { (keyword(ty)) },
        }
    }
}
