//! Drops the declarations inside an algorithm or a rule that nothing uses, since they may name what is not there.

use expressc_resolve::ir::{Item, Target};

use crate::edits::Edits;
use crate::plan::Plan;

pub fn cut_unused(plan: &Plan, edits: &mut Edits) {
    for item in plan.library.items() {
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
