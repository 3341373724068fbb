//! The diagram of one entity or type with its neighbours. What does not fit is summarised, with a link to the list.

use expressc_resolve::ir::{AttributeKind, EntityId, Item, Underlying};

use super::drawing::{Drawing, End, Line, Shape, Stroke, Symbol};
use super::notation::{Notation, far, junction, summarised};
use super::star::{Branch, Star};
use crate::site::{Junction, Site, Target, based_on, subtype_groups};

const MOST_ABOVE: usize = 5;
const MOST_TIERS: usize = 3;
const MOST_INHERITED: usize = 8;
const MOST_REFERRERS: usize = 5;
const MOST_SELECTS: usize = 3;
const MOST_RIGHT: usize = 24;
const MOST_BRANCHES: usize = 4;
/// In one branch.
const MOST_BELOW: usize = 8;

/// `None` if it has no neighbour.
pub(crate) fn neighbourhood(site: &Site<'_>, item: Item) -> Option<Drawing> {
    let (library, notation) = (
        site.library,
        Notation {
            site,
            schema: site.library.head(item).schema,
        },
    );
    let mut tiers = Vec::new();
    let (above, groups, sections) = match item {
        Item::Entity(entity) => {
            let top = add_tiers(notation, entity, &mut tiers);
            let supertypes = library[top]
                .supertypes
                .iter()
                .map(|&id| id.into())
                .collect();
            (
                supertypes,
                subtype_groups(site, entity),
                ["supertypes", "subtypes"],
            )
        }
        Item::Type(ty) => {
            let extensions = site.sorted(site.usage.extensions.of(ty).iter().copied());
            let groups = Vec::from_iter((!extensions.is_empty()).then_some((None, extensions)));
            (
                Vec::from_iter(based_on(library, ty).map(Item::Type)),
                groups,
                ["definition", "extensions"],
            )
        }
        _ => (Vec::new(), Vec::new(), ["definition"; 2]),
    };
    let outgoing = notation
        .outgoing(item)
        .into_iter()
        .map(|(line, far)| (line, notation.far(far)));
    let star = Star {
        centre: Symbol {
            target: None,
            ..notation.symbol(item)
        },
        tiers,
        above: symbols(notation, &above, MOST_ABOVE, sections[0]),
        left: incoming(notation, item),
        right: summarised(outgoing, MOST_RIGHT, more("definition")),
        below: branches(notation, groups, sections[1]),
    };
    Some(star.arrange()).filter(|drawing| !drawing.routes.is_empty())
}

/// Climbs while there is one supertype and room for its explicit attributes. Returns the entity that it got to.
fn add_tiers(
    notation: Notation<'_>,
    mut entity: EntityId,
    tiers: &mut Vec<(Symbol, Vec<(Line, Symbol)>)>,
) -> EntityId {
    let (library, mut inherited) = (notation.site.library, 0);
    while let [supertype] = library[entity].supertypes[..] {
        let attributes = library[supertype].attributes.iter().copied();
        let explicit =
            attributes.filter(|&id| matches!(library[id].kind, AttributeKind::Explicit { .. }));
        inherited += explicit.clone().count();
        if inherited > MOST_INHERITED || tiers.len() == MOST_TIERS {
            break;
        }
        let rows = explicit.map(|id| (notation.attribute(id), notation.far(far(&library[id].ty))));
        tiers.push((notation.symbol(supertype), rows.collect()));
        entity = supertype;
    }
    entity
}

fn more(section: &'static str) -> impl Fn(usize) -> (Line, Symbol) {
    move |count| (Line::default(), Symbol::more(count, Target::Here(section)))
}

fn symbols(
    notation: Notation<'_>,
    items: &[Item],
    most: usize,
    section: &'static str,
) -> Vec<Symbol> {
    summarised(
        items.iter().map(|&item| notation.symbol(item)),
        most,
        |count| Symbol::more(count, Target::Here(section)),
    )
}

fn branches(
    notation: Notation<'_>,
    mut groups: Vec<(Option<Junction>, Vec<Item>)>,
    section: &'static str,
) -> Vec<Branch> {
    // A branch without a junction would claim that its members are in no ONEOF, so the surplus is only counted.
    let surplus = if groups.len() > MOST_BRANCHES {
        groups.split_off(MOST_BRANCHES - 1)
    } else {
        Vec::new()
    };
    let surplus = notation
        .site
        .sorted(surplus.into_iter().flat_map(|(_, members)| members));
    let most = if groups.len() > 2 {
        MOST_BELOW * 3 / 4
    } else {
        MOST_BELOW
    };
    let branch = |(kind, members): (Option<_>, Vec<_>)| Branch {
        junction: kind.map(junction),
        members: symbols(notation, &members, most, section),
    };
    let rest = Branch {
        junction: None,
        members: vec![Symbol::more(surplus.len(), Target::Here(section))],
    };
    groups
        .into_iter()
        .map(branch)
        .chain((!surplus.is_empty()).then_some(rest))
        .collect()
}

/// Its own inverse attributes are always drawn; the other attributes and types that refer to it as far as they fit.
fn incoming(notation: Notation<'_>, item: Item) -> Vec<(Line, Symbol)> {
    let (library, usage) = (notation.site.library, &notation.site.usage);
    let (mut rows, mut inverted) = (Vec::new(), Vec::new());
    if let Item::Entity(entity) = item {
        let inverses = notation.inverses(entity, |_| false).into_iter();
        rows = summarised(
            inverses.map(|(from, line)| (line, notation.symbol(from))),
            MOST_RIGHT,
            more("inverse"),
        );
        inverted.extend(library[entity].attributes.iter().filter_map(
            |&id| match library[id].kind {
                AttributeKind::Inverse { entity, attribute }
                    if library[attribute].owner == entity =>
                {
                    Some(attribute)
                }
                _ => None,
            },
        ));
    }
    let constraints = usage
        .constraints
        .of(item)
        .iter()
        .filter(|item| matches!(item, Item::SubtypeConstraint(_)));
    let constraints: Vec<_> = constraints
        .map(|&c| (Line::new(Stroke::Dashed, End::Arrow), notation.symbol(c)))
        .collect();
    rows.extend(summarised(
        constraints.into_iter(),
        MOST_SELECTS,
        more("constraints"),
    ));

    let attributes = usage
        .attributes
        .of(item)
        .iter()
        .filter(|id| !inverted.contains(id));
    let attributes = attributes.map(|&id| (library[id].owner.into(), Some(id)));
    let mut referrers: Vec<(Item, _)> = usage
        .definitions
        .of(item)
        .iter()
        .map(|&ty| (ty.into(), None))
        .collect();
    referrers.extend(attributes);
    referrers.sort_by_key(|&(from, _)| library.head(from).schema != notation.schema);
    let referrers = referrers.into_iter().map(|(from, attribute)| {
        let underlying = if let Item::Type(ty) = from {
            Some(&library[ty].underlying)
        } else {
            None
        };
        let line = match (attribute, underlying) {
            (Some(id), _) => notation.attribute(id),
            (_, Some(Underlying::Type(underlying))) => notation.definition(underlying),
            _ => Line::default(),
        };
        (line, notation.symbol(from))
    });
    rows.extend(summarised(referrers, MOST_REFERRERS, more("referrers")));
    let selects = usage
        .listings
        .of(item)
        .iter()
        .map(|&select| (Line::default(), notation.symbol(select)));
    let more_selects = |count| {
        let name = format!("{count} more SELECTs…");
        (
            Line::default(),
            Symbol::new(Shape::More, &name, Some(Target::Here("selects"))),
        )
    };
    rows.extend(summarised(selects, MOST_SELECTS, more_selects));
    rows
}
