//! Describes a function that only collects things, by what it adds to its result.
//!
//! ```text
//! result := [];                                   Each {
//! users := USEDIN(item, '');                        source: USEDIN(item, ''),
//! IF SIZEOF(users) > 0 THEN                         element: i,
//!   REPEAT i := 1 TO HIINDEX(users);                additions: [One(i)],
//!     result := result + users[i];                }
//!   END_REPEAT;
//! END_IF;
//! RETURN (result);
//! ```
//!
//! Each other variable is replaced by its value, and a counter stands for the element that it picks. Conversions between
//! SET, BAG and LIST are left out. So the description says in which order things are first added, but not how often.

use rustc_hash::FxHashMap;

use super::Optimiser;
use super::loops::{argument_of, assigned, counted_aggregate, name_one_aggregate};
use crate::{Builtin, Loop, Node, Op, Operator, Routine, Slot, Step, Ty, TypeOrigin};
use expressc_resolve::ir::{Item, Underlying};

/// Putting values into values could otherwise take time and memory without end.
const MAX_NODES: usize = 200;

pub(super) enum Addition {
    /// An element, or an aggregate of them.
    One(Node),
    Each {
        source: Node,
        element: Slot,
        additions: Vec<Addition>,
    },
    If(Node, Vec<Addition>),
}

/// The type of the function's result, and all that it adds to that.
pub(super) fn describe(
    optimiser: &Optimiser<'_>,
    routine: &Routine,
) -> Option<(Ty, Vec<Addition>)> {
    let (Step::Return(returned), steps) = routine.steps.split_last()? else {
        return None;
    };
    let Op::Apply(Operator::Coerce(ty), operands) = &returned.op else {
        return None;
    };
    collection_kind(optimiser, *ty)?;
    let parameter = |slot| (Slot(slot), Node::new(Op::Local(Slot(slot)), returned.span));
    let mut reader = Reader {
        optimiser,
        result: operands[0].as_local()?,
        values: (0..routine.parameters as u32).map(parameter).collect(),
        counters: Vec::new(),
        nodes_left: MAX_NODES,
    };
    let steps = reader.up_to_empty_result(steps)?;
    Some((*ty, reader.block(steps)?))
}

/// `SET`, `BAG` or `LIST`, if the type is one of those, and its elements are not declared to be aggregates.
pub(super) fn collection_kind(optimiser: &Optimiser<'_>, ty: Ty) -> Option<&'static str> {
    let types = &optimiser.numbers.types;
    let TypeOrigin::Anonymous { kind, element, .. } = types[ty.0 as usize] else {
        return None;
    };
    let is_flat = match types[element?.0 as usize] {
        TypeOrigin::Declared(Item::Type(id)) => {
            matches!(optimiser.library[id].underlying, Underlying::Select(_))
        }
        TypeOrigin::Declared(_) | TypeOrigin::BuiltIn(_) => true,
        TypeOrigin::Anonymous { .. } => false,
    };
    (is_flat && matches!(kind, "SET" | "BAG" | "LIST")).then_some(kind)
}

pub(super) fn is_empty_aggregate(node: &Node) -> bool {
    node.operands_of(&Operator::Aggregate)
        .is_some_and(<[Node]>::is_empty)
}

/// Its methods give `None` for anything that they do not understand.
struct Reader<'r> {
    optimiser: &'r Optimiser<'r>,
    result: Slot,
    /// The variables whose values are known at this point, in terms of the parameters and the counters.
    values: FxHashMap<Slot, Node>,
    /// The loops around this point, each as its aggregate's variable and its counter.
    counters: Vec<(Slot, Slot)>,
    nodes_left: usize,
}

impl Reader<'_> {
    /// Reads the steps up to `result := []`, and gives the rest.
    fn up_to_empty_result<'s>(&mut self, steps: &'s [Step]) -> Option<&'s [Step]> {
        self.values.remove(&self.result);
        for (position, step) in steps.iter().enumerate() {
            let (Step::Let(slot, value) | Step::Assign(slot, value)) = step else {
                return None;
            };
            if *slot != self.result {
                self.set(*slot, value)?;
            } else if is_empty_aggregate(self.unconverted(value)) {
                return Some(&steps[position + 1..]);
            } else if !matches!(value.op, Op::Unset) {
                return None;
            }
        }
        None
    }

    fn block(&mut self, steps: &[Step]) -> Option<Vec<Addition>> {
        let mut additions = Vec::new();
        for step in steps {
            match step {
                Step::Assign(slot, sum) if *slot == self.result => {
                    self.add_terms(sum, &mut additions)?
                }
                Step::Let(slot, value) | Step::Assign(slot, value) => self.set(*slot, value)?,
                Step::Branch(arms, otherwise) if arms.len() == 1 && otherwise.is_empty() => {
                    additions.push(self.branch(&arms[0].0, &arms[0].1)?);
                }
                Step::Loop(repeat) => additions.push(self.repeat(repeat)?),
                _ => return None,
            }
        }
        Some(additions)
    }

    fn set(&mut self, slot: Slot, value: &Node) -> Option<()> {
        let value = self.value(value)?;
        self.values.insert(slot, value);
        Some(())
    }

    /// For `result + a + b`.
    fn add_terms(&mut self, sum: &Node, additions: &mut Vec<Addition>) -> Option<()> {
        let sum = self.unconverted(sum);
        if sum.as_local() == Some(self.result) {
            return Some(());
        }
        let terms = sum.operands_of(&Operator::Add)?;
        self.add_terms(&terms[0], additions)?;
        additions.push(Addition::One(self.value(&terms[1])?));
        Some(())
    }

    fn branch(&mut self, condition: &Node, block: &[Step]) -> Option<Addition> {
        if let [Step::Loop(repeat)] = block
            && only_skips_empty(condition, repeat)
        {
            return self.repeat(repeat);
        }
        let condition = self.value(condition)?;
        let additions = self.block(block)?;
        self.forget_assigned(block);
        Some(Addition::If(condition, additions))
    }

    fn repeat(&mut self, repeat: &Loop) -> Option<Addition> {
        if repeat.while_condition.is_some() || repeat.until_condition.is_some() {
            return None;
        }
        let (counter, aggregate) = counted_aggregate(repeat)?;
        // A pass may see what the one before it has set.
        self.forget_assigned(&repeat.body);
        let source = self.value(aggregate)?;
        self.counters.push((aggregate.as_local()?, counter));
        let additions = self.block(&repeat.body)?;
        self.counters.pop();
        self.forget_assigned(&repeat.body);
        Some(Addition::Each {
            source,
            element: counter,
            additions,
        })
    }

    fn forget_assigned(&mut self, steps: &[Step]) {
        for slot in assigned(steps) {
            self.values.remove(&slot);
        }
    }

    /// The node in terms of the parameters and the counters.
    fn value(&mut self, node: &Node) -> Option<Node> {
        let mut value = node.clone();
        self.substitute(&mut value)?;
        Some(value)
    }

    fn substitute(&mut self, node: &mut Node) -> Option<()> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        if let Some(operand) = self.converted_operand(node) {
            *node = operand.clone();
            return self.substitute(node);
        }
        if let Some([aggregate, index]) = node.operands_of(&Operator::Index)
            && let Some(pair) = aggregate.as_local().zip(index.as_local())
            && self.counters.contains(&pair)
        {
            node.op = Op::Local(pair.1);
            return Some(());
        }
        if let Some(slot) = node.as_local() {
            *node = self.values.get(&slot)?.clone();
            self.nodes_left = self.nodes_left.checked_sub(size(node))?;
            return Some(());
        }
        if let Op::Query(query) = &node.op {
            let variable = Node::new(Op::Local(query.variable), node.span);
            self.values.insert(query.variable, variable);
        }
        let mut outcome = Some(());
        node.for_each_child_mut(&mut |child| {
            outcome = outcome.and_then(|()| self.substitute(child))
        });
        outcome
    }

    fn unconverted<'n>(&self, node: &'n Node) -> &'n Node {
        self.converted_operand(node).unwrap_or(node)
    }

    /// The operand of a conversion to a SET, a BAG or a LIST.
    fn converted_operand<'n>(&self, node: &'n Node) -> Option<&'n Node> {
        let Op::Apply(Operator::Coerce(ty) | Operator::Parameter(ty), operands) = &node.op else {
            return None;
        };
        collection_kind(self.optimiser, *ty)?;
        operands.first()
    }
}

fn size(node: &Node) -> usize {
    let mut total = 1;
    node.for_each_child(&mut |child| total += size(child));
    total
}

/// Whether the condition is `SIZEOF(aggregate) > 0`, for the aggregate that the loop goes through.
fn only_skips_empty(condition: &Node, repeat: &Loop) -> bool {
    let Some([size, zero]) = condition.operands_of(&Operator::Greater) else {
        return false;
    };
    let aggregates = argument_of(size, Builtin::Sizeof).zip(counted_aggregate(repeat));
    matches!(zero.op, Op::Integer(0))
        && aggregates.is_some_and(|(measured, (_, counted))| name_one_aggregate(measured, counted))
}
