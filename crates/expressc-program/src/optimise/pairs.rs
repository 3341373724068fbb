//! Lets a REPEAT over a population look only at the instances that its one IF can hold for.
//!
//! ```text
//! REPEAT i := 1 TO HIINDEX(ply);
//!   REPEAT j := 1 TO HIINDEX(usage);
//!     made := usage[j].made;
//!     IF made = ply[i] THEN … END_IF;
//!   END_REPEAT;
//! END_REPEAT;
//! ```
//!
//! The inner loop is a QUERY in other words, and gets the hash join that `narrow` would give that. It then counts through
//! the candidates, which are in the order of the population.
//!
//! That is right if a pass whose condition is not TRUE leaves no trace, and if the join sees what the IF would see:
//! - the counter is used only to index the population, and the IF has no ELSE;
//! - the variables that are set before the IF depend on the instance alone, and are read only in this loop;
//! - the loop changes nothing that the other side of the comparison reads.

use super::loops::{
    assigned, blocks_mut, counted_aggregate, has_plain_controls, may_change_entities,
    name_one_aggregate, reads_any,
};
use super::narrow::{best_join, joins_in, reads_other};
use super::{Counter, bottom_up};
use crate::{Builtin, Candidates, Loop, Node, Op, Operator, Routine, Slot, Step};

/// Each of these may be put into the next several times, so their number bounds the size of a key.
const MAX_ASSIGNMENTS: usize = 3;

pub(super) fn rewrite(routine: &mut Routine, joins: &Counter) {
    let is_over_population =
        |step: &Step| matches!(step, Step::Loop(repeat) if Element::of(repeat).is_some());
    if !Step::any(&routine.steps, &is_over_population) {
        return;
    }
    let mut rewriter = Rewriter {
        reads: count_reads(&routine.steps, routine.slots.len()),
        slots: &mut routine.slots,
        joins,
    };
    rewriter.block(&mut routine.steps);
}

struct Rewriter<'r> {
    /// How often the routine, as it was written, reads each variable.
    reads: Vec<usize>,
    slots: &'r mut Vec<String>,
    joins: &'r Counter,
}

/// `population[counter]`
struct Element {
    population: Node,
    counter: Slot,
}

impl Element {
    fn of(repeat: &Loop) -> Option<Self> {
        let (counter, population) = counted_aggregate(repeat)?;
        matches!(population.op, Op::Instances(_)).then(|| Self {
            population: population.clone(),
            counter,
        })
    }

    fn is(&self, node: &Node) -> bool {
        let Some([aggregate, index]) = node.operands_of(&Operator::Index) else {
            return false;
        };
        name_one_aggregate(aggregate, &self.population) && index.as_local() == Some(self.counter)
    }

    fn is_only_use_of_counter(&self, node: &Node) -> bool {
        if self.is(node) {
            return true;
        }
        let mut is_only_use = node.as_local() != Some(self.counter);
        node.for_each_child(&mut |child| is_only_use &= self.is_only_use_of_counter(child));
        is_only_use
    }
}

impl Rewriter<'_> {
    /// An outer loop goes first, while its body still reads what it was written to read.
    fn block(&mut self, steps: &mut Vec<Step>) {
        for mut step in std::mem::take(steps) {
            if let Step::Loop(repeat) = &mut step {
                steps.extend(self.narrow(repeat));
            }
            for block in blocks_mut(&mut step) {
                self.block(block);
            }
            steps.push(step);
        }
    }

    /// Gives the step that finds the candidates.
    fn narrow(&mut self, repeat: &mut Loop) -> Option<Step> {
        let element = Element::of(repeat)?;
        let Op::Instances(entity) = element.population.op else {
            return None;
        };
        if !has_plain_controls(repeat) || may_change_entities(&repeat.body) {
            return None;
        }
        let instance = Slot(self.slots.len() as u32);
        let condition = self.condition_on(instance, &element, &repeat.body)?;
        let changing = assigned(&repeat.body);
        let joins = joins_in(&condition, instance).filter(|join| !reads_any(join.value, &changing));
        let narrowing = best_join(joins, self.joins)?;

        let candidates = Slot(instance.0 + 1);
        self.slots
            .extend(["instance", "candidates"].map(str::to_owned));
        count_through(candidates, &element, repeat);
        let found = Op::Candidates(Box::new(Candidates {
            entity,
            variable: instance,
            narrowing,
        }));
        Some(Step::Let(
            candidates,
            Node::new(found, element.population.span),
        ))
    }

    /// The condition of the body's IF as one on `instance`, if the body has no effect where that is not TRUE.
    fn condition_on(&self, instance: Slot, element: &Element, body: &[Step]) -> Option<Node> {
        let (Step::Branch(arms, otherwise), before) = body.split_last()? else {
            return None;
        };
        let ([(condition, _)], []) = (&arms[..], &otherwise[..]) else {
            return None;
        };
        let mut is_only_index = true;
        Step::for_each_node(body, &mut |node| {
            is_only_index &= element.is_only_use_of_counter(node)
        });
        if !is_only_index || before.len() > MAX_ASSIGNMENTS {
            return None;
        }

        let own_reads = count_reads(body, self.slots.len());
        let mut values: Vec<(Slot, Node)> = Vec::new();
        let on_instance = |node: &Node, values: &[(Slot, Node)]| {
            let mut node = node.clone();
            bottom_up(&mut node, &mut |node| {
                if element.is(node) {
                    node.op = Op::Local(instance);
                } else if let Some((_, value)) = values
                    .iter()
                    .rfind(|(slot, _)| node.as_local() == Some(*slot))
                {
                    *node = value.clone();
                }
            });
            node
        };
        for step in before {
            let Step::Assign(slot, value) = step else {
                return None;
            };
            let value = on_instance(value, &values);
            let is_read_elsewhere = own_reads[slot.0 as usize] != self.reads[slot.0 as usize];
            if is_read_elsewhere || reads_other(&value, instance) {
                return None;
            }
            values.push((*slot, value));
        }
        Some(on_instance(condition, &values))
    }
}

/// Puts the variable `candidates` in the place of the loop's population.
fn count_through(candidates: Slot, element: &Element, repeat: &mut Loop) {
    let span = element.population.span;
    let read = Node::new(Op::Local(candidates), span);
    Step::for_each_node_mut(&mut repeat.body, &mut |node| {
        bottom_up(node, &mut |node| {
            if element.is(node)
                && let Op::Apply(_, operands) = &mut node.op
            {
                operands[0].op = Op::Local(candidates);
            }
        });
    });
    let one = Node::new(Op::Integer(1), span);
    let count = Node::apply(Operator::Builtin(Builtin::Sizeof), [read], span);
    repeat.counter = Some((element.counter, [one.clone(), count, one]));
}

fn count_reads(steps: &[Step], slot_count: usize) -> Vec<usize> {
    fn count(node: &Node, reads: &mut [usize]) {
        if let Some(slot) = node.as_local() {
            reads[slot.0 as usize] += 1;
        }
        node.for_each_child(&mut |child| count(child, reads));
    }
    let mut reads = vec![0; slot_count];
    Step::for_each_node(steps, &mut |node| count(node, &mut reads));
    reads
}
