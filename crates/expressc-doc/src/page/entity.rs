//! The sections that only an entity's page has.

use expressc_resolve::ir::{EntityId, Item};
use maud::{Markup, html};

use super::frame::Page;
use super::list::{items, titled};
use super::{attributes, rules};
use crate::site::{Junction, Site, View, subtype_groups};

pub(super) fn is_abstract(site: &Site<'_>, entity: EntityId) -> bool {
    let constraints = site.closure(entity).subtype_constraints(entity);
    site.library[entity].is_abstract || constraints.iter().any(|&id| site.library[id].is_abstract)
}

pub(super) fn add_sections(page: &mut Page<'_>, entity: EntityId) {
    let (view, site) = (page.view, page.view.site);
    attributes::add_sections(page, entity);
    page.section(
        "rules",
        "Rules",
        html! { (rules::own(view, entity.into())) (rules::inherited(view, entity)) },
    );
    let constraints = site.sorted(site.usage.constraints.of(entity).iter().copied());
    page.section(
        "constraints",
        "Global constraints",
        items(view, &constraints),
    );
    page.section("supertypes", "Supertypes", supertypes(view, entity));
    page.section("subtypes", "Subtypes", subtypes(view, entity));
}

fn supertypes(view: View<'_>, entity: EntityId) -> Markup {
    let declared = &view.site.library[entity];
    let direct: Vec<_> = declared
        .supertypes
        .iter()
        .map(|&id| Item::Entity(id))
        .collect();
    let further = declared
        .lineage
        .iter()
        .rev()
        .skip(1)
        .filter(|id| !declared.supertypes.contains(id));
    let further: Vec<_> = further.map(|&id| Item::Entity(id)).collect();
    html! { (items(view, &direct)) (titled(html! { "Further up" }, items(view, &further))) }
}

fn subtypes(view: View<'_>, entity: EntityId) -> Markup {
    let groups = subtype_groups(view.site, entity);
    html! {
        @for (junction, members) in &groups {
            @match junction {
                Some(Junction::OneOf) => h3 { "At most one of" },
                Some(Junction::And) => h3 { "Only together" },
                None if groups.len() > 1 => h3 { "Others" },
                None => {},
            }
            (items(view, members))
        }
    }
}
