//! Groups an entity's subtypes as far as EXPRESS-G can show its supertype expressions (D.5.5).

use expressc_resolve::ir::{EntityId, Item, SupertypeExpr};
use rustc_hash::FxHashSet;

use super::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Junction {
    OneOf,
    And,
}

/// Each ONEOF and AND, and last the subtypes that are in neither.
pub(crate) fn subtype_groups(
    site: &Site<'_>,
    entity: EntityId,
) -> Vec<(Option<Junction>, Vec<Item>)> {
    let mut groups = Vec::new();
    for expression in site.closure(entity).supertype_expressions(entity) {
        add_groups(expression, &mut groups);
    }
    let subtypes: FxHashSet<_> = site.library[entity].subtypes.iter().copied().collect();
    groups
        .iter_mut()
        .for_each(|(_, members)| members.retain(|member| subtypes.contains(member)));
    groups.retain(|(_, members)| members.len() > 1);
    let grouped: FxHashSet<_> = groups
        .iter()
        .flat_map(|(_, members)| members)
        .copied()
        .collect();
    let rest: Vec<_> = subtypes.difference(&grouped).copied().collect();
    groups.extend((!rest.is_empty()).then_some((None, rest)));
    groups
        .into_iter()
        .map(|(junction, members)| (junction, site.sorted(members)))
        .collect()
}

/// A compound operand makes groups of its own: in `ONEOF (a, b ANDOR c)`, `b` and `c` do not exclude each other.
fn add_groups(expression: &SupertypeExpr, groups: &mut Vec<(Option<Junction>, Vec<EntityId>)>) {
    let (junction, operands) = match expression {
        SupertypeExpr::Entity(_) => return,
        SupertypeExpr::OneOf(operands) => (Some(Junction::OneOf), operands),
        SupertypeExpr::And(operands) => (Some(Junction::And), operands),
        SupertypeExpr::AndOr(operands) => (None, operands),
    };
    if junction.is_some() {
        let entity = |operand: &SupertypeExpr| {
            if let SupertypeExpr::Entity(id) = *operand {
                Some(id)
            } else {
                None
            }
        };
        groups.push((junction, operands.iter().filter_map(entity).collect()));
    }
    operands
        .iter()
        .for_each(|operand| add_groups(operand, groups));
}
