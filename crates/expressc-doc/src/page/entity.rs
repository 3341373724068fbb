//! The sections that only an entity's page has.

use expressc_resolve::ir::{EntityId, Item};
use maud::{Markup, html};

use super::frame::Page;
use super::list::{items, titled};
use super::{attributes, rules};
use crate::site::{Junction, View, all_supertypes, subtype_groups};

pub(super) fn add_sections(page: &mut Page<'_>, entity: EntityId) {
    let view = page.view;
    let site = view.site;
    let rules = html! {
        (rules::own(view, entity.into()))
        (rules::inherited(view, entity))
    };
    let constraints = site.sorted(site.usage.constraints.of(entity).iter().copied());

    attributes::add_sections(page, entity);
    page.section("rules", "Rules", rules);
    rules::add_propositions(page, entity.into());
    page.section(
        "constraints",
        "Global constraints",
        items(view, &constraints),
    );
    page.section("supertypes", "Supertypes", supertypes(view, entity));
    page.section("subtypes", "Subtypes", subtypes(view, entity));
}

fn supertypes(view: View<'_>, entity: EntityId) -> Markup {
    let library = view.site.library;
    let declared = &library[entity].supertypes;
    let direct: Vec<_> = declared.iter().copied().map(Item::Entity).collect();
    let further: Vec<_> = all_supertypes(library, entity)
        .filter(|supertype| !declared.contains(supertype))
        .map(Item::Entity)
        .collect();
    html! {
        (items(view, &direct))
        (titled("Further up", items(view, &further)))
    }
}

fn subtypes(view: View<'_>, entity: EntityId) -> Markup {
    let groups = subtype_groups(view.site, entity);
    html! {
        @for group in &groups {
            @match group.junction {
                Some(Junction::OneOf) => h3 { "At most one of" },
                Some(Junction::And) => h3 { "Only together" },
                None if groups.len() > 1 => h3 { "Others" },
                None => {},
            }
            (items(view, &group.members))
        }
    }
}
