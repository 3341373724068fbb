//! Groups an entity's subtypes as far as EXPRESS-G can show its supertype expressions (D.5.5).

use expressc_resolve::ir::{EntityId, Item, SupertypeExpr};
use rustc_hash::FxHashSet;

use super::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Junction {
    OneOf,
    And,
}

pub(crate) struct SubtypeGroup {
    /// `None` for the subtypes that are in no other group.
    pub junction: Option<Junction>,
    /// By name.
    pub members: Vec<Item>,
}

/// Each ONEOF and AND, and last the subtypes that are in neither.
pub(crate) fn subtype_groups(site: &Site<'_>, entity: EntityId) -> Vec<SubtypeGroup> {
    let mut operand_lists = Vec::new();
    for expression in site.closure(entity).supertype_expressions(entity) {
        add_operand_lists(expression, &mut operand_lists);
    }
    let subtypes: FxHashSet<_> = site.library[entity].subtypes.iter().copied().collect();
    let mut ungrouped = subtypes.clone();
    let mut groups = Vec::new();
    for (junction, mut members) in operand_lists {
        members.retain(|member| subtypes.contains(member));
        if members.len() < 2 {
            continue;
        }
        for member in &members {
            ungrouped.remove(member);
        }
        groups.push(SubtypeGroup {
            junction: Some(junction),
            members: site.sorted(members),
        });
    }
    if !ungrouped.is_empty() {
        groups.push(SubtypeGroup {
            junction: None,
            members: site.sorted(ungrouped),
        });
    }
    groups
}

/// A compound operand makes lists of its own: in `ONEOF (a, b ANDOR c)`, `b` and `c` do not exclude
/// each other.
fn add_operand_lists(expression: &SupertypeExpr, lists: &mut Vec<(Junction, Vec<EntityId>)>) {
    let (junction, operands) = match expression {
        SupertypeExpr::Entity(_) => return,
        SupertypeExpr::OneOf(operands) => (Some(Junction::OneOf), operands),
        SupertypeExpr::And(operands) => (Some(Junction::And), operands),
        SupertypeExpr::AndOr(operands) => (None, operands),
    };
    if let Some(junction) = junction {
        let entities = operands.iter().filter_map(|operand| match *operand {
            SupertypeExpr::Entity(entity) => Some(entity),
            _ => None,
        });
        lists.push((junction, entities.collect()));
    }
    for operand in operands {
        add_operand_lists(operand, lists);
    }
}
