//! The diagram of one entity or type with its neighbours. What does not fit is summarised, with a
//! link to the section of the page that lists it.

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, Item, TypeId, Underlying};

use super::drawing::{Drawing, End, Line, Shape, Stroke, Symbol};
use super::notation::{Notation, far_end, junction, summarised, summarised_rows};
use super::star::{Branch, Row, Star, Tier};
use crate::site::{Site, SubtypeGroup, Target, based_on, subtype_groups};

const MOST_ABOVE: usize = 5;
const MOST_TIERS: usize = 3;
/// In all tiers together.
const MOST_INHERITED: usize = 8;
const MOST_REFERRERS: usize = 5;
const MOST_SELECTS: usize = 3;
const MOST_CONSTRAINTS: usize = 3;
const MOST_ATTRIBUTES: usize = 24;
const MOST_BRANCHES: usize = 4;
/// In one branch.
const MOST_BELOW: usize = 8;

/// `None` if it has no neighbour.
pub(crate) fn neighbourhood(site: &Site<'_>, item: Item) -> Option<Drawing> {
    let notation = Notation {
        site,
        schema: site.library.head(item).schema,
    };
    let mut star = Star::new(notation.symbol(item));
    star.centre.target = None;
    match item {
        Item::Entity(entity) => add_entity_relatives(notation, entity, &mut star),
        Item::Type(ty) => add_type_relatives(notation, ty, &mut star),
        _ => {}
    }

    if let Item::Entity(entity) = item {
        star.left.extend(inverse_rows(notation, entity));
    }
    star.left.extend(constraint_rows(notation, item));
    star.left.extend(referrer_rows(notation, item));
    star.left.extend(select_rows(notation, item));

    let outgoing = notation.outgoing(item).into_iter();
    let rows = outgoing.map(|(line, end)| Row::new(line, notation.far_symbol(end)));
    star.right = summarised_rows(rows, MOST_ATTRIBUTES, "definition");
    star.arrange()
}

fn add_entity_relatives(notation: Notation<'_>, entity: EntityId, star: &mut Star) {
    let library = notation.site.library;
    // Climbs while there is one supertype, and room for its explicit attributes.
    let mut top = entity;
    let mut inherited = 0;
    while let [supertype] = library[top].supertypes[..]
        && star.tiers.len() < MOST_TIERS
    {
        let mut explicit = library[supertype].attributes.clone();
        explicit.retain(|&id| matches!(library[id].kind, AttributeKind::Explicit { .. }));
        inherited += explicit.len();
        if inherited > MOST_INHERITED {
            break;
        }
        star.tiers.push(tier(notation, supertype, &explicit));
        top = supertype;
    }
    star.above = symbols(notation, &library[top].supertypes, MOST_ABOVE, "supertypes");
    star.below = branches(notation, subtype_groups(notation.site, entity), "subtypes");
}

fn tier(notation: Notation<'_>, supertype: EntityId, attributes: &[AttributeId]) -> Tier {
    let mut rows = Vec::new();
    for &id in attributes {
        let end = far_end(&notation.site.library[id].ty);
        rows.push(Row::new(notation.attribute(id), notation.far_symbol(end)));
    }
    Tier {
        symbol: notation.symbol(supertype),
        rows,
    }
}

fn add_type_relatives(notation: Notation<'_>, ty: TypeId, star: &mut Star) {
    let site = notation.site;
    if let Some(base) = based_on(site.library, ty) {
        star.above.push(notation.symbol(base));
    }
    let extensions = site.sorted(site.usage.extensions.of(ty).iter().copied());
    if !extensions.is_empty() {
        star.below.push(Branch {
            junction: None,
            members: symbols(notation, &extensions, MOST_BELOW, "extensions"),
        });
    }
}

fn symbols(
    notation: Notation<'_>,
    items: &[impl Into<Item> + Copy],
    most: usize,
    section: &'static str,
) -> Vec<Symbol> {
    let all = items.iter().map(|&item| notation.symbol(item));
    let more = |count| Symbol::more(count, Target::Here(section));
    summarised(all, most, more)
}

fn branches(
    notation: Notation<'_>,
    mut groups: Vec<SubtypeGroup>,
    section: &'static str,
) -> Vec<Branch> {
    let mut surplus = Vec::new();
    if groups.len() > MOST_BRANCHES {
        let members = groups
            .drain(MOST_BRANCHES - 1..)
            .flat_map(|group| group.members);
        surplus = notation.site.sorted(members);
    }
    // Beyond two branches, members stand on one side only, so each makes its branch longer.
    let most = if groups.len() > 2 {
        MOST_BELOW * 3 / 4
    } else {
        MOST_BELOW
    };
    let mut branches = Vec::new();
    for group in groups {
        branches.push(Branch {
            junction: group.junction.map(junction),
            members: symbols(notation, &group.members, most, section),
        });
    }
    // A branch without a junction would claim that its members are in no ONEOF, so the surplus is
    // only counted.
    if !surplus.is_empty() {
        branches.push(Branch {
            junction: None,
            members: vec![Symbol::more(surplus.len(), Target::Here(section))],
        });
    }
    branches
}

fn inverse_rows(notation: Notation<'_>, entity: EntityId) -> Vec<Row> {
    let inverses = notation.inverses(entity, |_| false).into_iter();
    let rows = inverses.map(|(referrer, line)| Row::new(line, notation.symbol(referrer)));
    summarised_rows(rows, MOST_ATTRIBUTES, "inverse")
}

fn constraint_rows(notation: Notation<'_>, item: Item) -> Vec<Row> {
    let mut rows = Vec::new();
    for &constraint in notation.site.usage.constraints.of(item) {
        if matches!(constraint, Item::SubtypeConstraint(_)) {
            let line = Line::new(Stroke::Dashed, End::Arrow);
            rows.push(Row::new(line, notation.symbol(constraint)));
        }
    }
    summarised_rows(rows.into_iter(), MOST_CONSTRAINTS, "constraints")
}

#[derive(Clone, Copy)]
enum Referrer {
    Definition(TypeId),
    Attribute(AttributeId),
}

/// The types that are defined as the item and the attributes that hold it, those of its own schema
/// first.
fn referrer_rows(notation: Notation<'_>, item: Item) -> Vec<Row> {
    let library = notation.site.library;
    let usage = &notation.site.usage;
    let mut referrers = Vec::new();
    for &ty in usage.definitions.of(item) {
        referrers.push(Referrer::Definition(ty));
    }
    for &attribute in usage.attributes.of(item) {
        if !is_drawn_as_inverse(notation, item, attribute) {
            referrers.push(Referrer::Attribute(attribute));
        }
    }
    let declaration = |referrer| match referrer {
        Referrer::Definition(ty) => Item::Type(ty),
        Referrer::Attribute(id) => Item::Entity(library[id].owner),
    };
    referrers.sort_by_key(|&referrer| !notation.is_own(declaration(referrer)));

    let line = |referrer| match referrer {
        Referrer::Attribute(id) => notation.attribute(id),
        Referrer::Definition(ty) => match &library[ty].underlying {
            Underlying::Type(underlying) => notation.definition(underlying),
            _ => Line::default(),
        },
    };
    let rows = referrers
        .into_iter()
        .map(|referrer| Row::new(line(referrer), notation.symbol(declaration(referrer))));
    summarised_rows(rows, MOST_REFERRERS, "referrers")
}

/// Whether one of the item's own inverse attributes already has the line of this attribute.
fn is_drawn_as_inverse(notation: Notation<'_>, item: Item, role: AttributeId) -> bool {
    let library = notation.site.library;
    let Item::Entity(entity) = item else {
        return false;
    };
    let mut own = library[entity].attributes.iter();
    own.any(|&id| notation.inverted(id) == Some((library[role].owner, role)))
}

fn select_rows(notation: Notation<'_>, item: Item) -> Vec<Row> {
    let selects = notation.site.usage.listings.of(item).iter();
    let rows = selects.map(|&select| Row::new(Line::default(), notation.symbol(select)));
    summarised(rows, MOST_SELECTS, |count| {
        let name = format!("{count} more SELECTs…");
        let symbol = Symbol::new(Shape::More, &name, Some(Target::Here("selects")));
        Row::new(Line::default(), symbol)
    })
}
