//! Drops the declarations inside an algorithm or a rule that nothing uses, since they may name what is not there.

use expressc_resolve::ir::{AlgorithmId, ConstantId, EntityId, Item, SubtypeConstraintId};
use expressc_resolve::ir::{Library, Target, TypeId};

use crate::edits::Edits;
use crate::plan::Plan;

pub fn cut_unused(plan: &Plan, edits: &mut Edits) {
    for item in declarations(plan.library) {
        let head = plan.library.head(item);
        let is_inside_kept = head.enclosing.is_some_and(|outer| plan.keeps(outer));
        if is_inside_kept && !plan.keeps(item) && !is_harmless_constant(plan, item) {
            edits.cut(head.span, "");
        }
    }
}

/// One that can stay does, so that its CONSTANT block is not left empty.
fn is_harmless_constant(plan: &Plan, item: Item) -> bool {
    if !matches!(item, Item::Constant(_)) {
        return false;
    }
    let uses = plan.library.names.uses_in(plan.library.head(item).span);
    uses.iter().all(|used| match used.target {
        Target::Item(needed) => plan.keeps(needed),
        _ => false,
    })
}

/// All of the kinds that an algorithm can declare.
fn declarations(library: &Library) -> Vec<Item> {
    let numbers = |count: usize| 0..count as u32;
    let mut all = Vec::new();
    all.extend(
        numbers(library.entities.len())
            .map(EntityId)
            .map(Item::Entity),
    );
    all.extend(numbers(library.types.len()).map(TypeId).map(Item::Type));
    all.extend(
        numbers(library.algorithms.len())
            .map(AlgorithmId)
            .map(Item::Algorithm),
    );
    all.extend(
        numbers(library.constants.len())
            .map(ConstantId)
            .map(Item::Constant),
    );
    let constraints = numbers(library.subtype_constraints.len());
    all.extend(
        constraints
            .map(SubtypeConstraintId)
            .map(Item::SubtypeConstraint),
    );
    all
}
