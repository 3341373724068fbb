//! Ends a loop over an aggregate after its first pass if all passes do the same.
//!
//! ```text
//! REPEAT i := 1 TO SIZEOF(aspects);
//!   datums := QUERY(a <* aspects | is_datum(a));
//!   IF NOT VALUE_UNIQUE(datums) THEN pass := FALSE; END_IF;
//! END_REPEAT;
//! ```
//!
//! The body never reads `i`, and it sets `datums` before it reads that. So a pass depends only on variables that no pass
//! changes, and the second would set each variable to what the first has left in it. The loop gets `UNTIL TRUE`.

use rustc_hash::FxHashSet;

use super::loops::{
    assigned, blocks_mut, counted_aggregate, has_plain_controls, may_change_entities, reads_any,
};
use crate::{Loop, Node, Op, Slot, Step};

pub(super) fn rewrite(steps: &mut [Step]) {
    for step in steps {
        for block in blocks_mut(step) {
            rewrite(block);
        }
        if let Step::Loop(repeat) = step
            && let Some((counter, aggregate)) = counted_aggregate(repeat)
            && repeats_itself(repeat, counter)
        {
            repeat.until_condition = Some(Node::new(Op::Logical(Some(true)), aggregate.span));
        }
    }
}

fn repeats_itself(repeat: &Loop, counter: Slot) -> bool {
    if !has_plain_controls(repeat) {
        return false;
    }
    let mut varying = assigned(&repeat.body);
    varying.insert(counter);
    !reads_before_setting(&repeat.body, varying) && !may_change_entities(&repeat.body)
}

/// Whether the steps may read one of the variables before they have set it. What a nested block sets counts only there.
fn reads_before_setting(steps: &[Step], mut unset: FxHashSet<Slot>) -> bool {
    for step in steps {
        let reads = |node: &Node| reads_any(node, &unset);
        let block_reads = |block: &[Step]| reads_before_setting(block, unset.clone());
        let has_read = match step {
            Step::Let(_, value) | Step::Assign(_, value) | Step::Return(value) => reads(value),
            Step::Branch(arms, otherwise) => {
                let arm_reads =
                    |(condition, block): &(Node, Vec<Step>)| reads(condition) || block_reads(block);
                arms.iter().any(arm_reads) || block_reads(otherwise)
            }
            Step::Loop(inner) => {
                let range = inner.counter.iter().flat_map(|(_, range)| range);
                let mut controls = range
                    .chain(&inner.while_condition)
                    .chain(&inner.until_condition);
                controls.any(reads) || block_reads(&inner.body)
            }
            Step::Escape | Step::Skip => false,
        };
        if has_read {
            return true;
        }
        if let Step::Let(slot, _) | Step::Assign(slot, _) = step {
            unset.remove(slot);
        }
    }
    false
}
