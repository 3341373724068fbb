//! Proves that an expression only asks which instance a variable is, and has it note what it compares that with.

use rustc_hash::FxHashSet;

use super::{bottom_up, wrap};
use crate::{Attr, Calling, Function, Node, Numbers, Op, Operator, Slot, Step};
use expressc_resolve::ir::{AttributeKind, Library};

/// A function with one of its parameters.
type Parameter = (u32, Slot);

pub(super) struct Identity<'i> {
    pub library: &'i Library,
    pub numbers: &'i Numbers,
    /// Those that witnesses are passed to.
    pub parameters: FxHashSet<Parameter>,
}

impl Identity<'_> {
    /// A copy of `test` that takes notes, if it qualifies, and so do the functions that it hands the variable to.
    pub fn noting(&mut self, test: &Node, variable: Slot, functions: &[Function]) -> Option<Node> {
        let (mut pending, mut reached) = (Vec::new(), FxHashSet::default());
        let mut qualifies = self.only_identifies(test, variable, &mut pending);
        while let Some((function, slot)) = pending.pop().filter(|_| qualifies) {
            if reached.insert((function, slot)) {
                let Function {
                    routine, calling, ..
                } = &functions[function as usize];
                qualifies &= *calling == Calling::Plain;
                qualifies &= !Step::any(
                    &routine.steps,
                    &|step| matches!(step, Step::Assign(target, _) if *target == slot),
                );
                Step::for_each_node(&routine.steps, &mut |node| {
                    qualifies &= self.only_identifies(node, slot, &mut pending)
                });
            }
        }
        qualifies.then(|| {
            self.parameters.extend(reached);
            let mut copy = test.clone();
            self.add_notes(&mut copy, variable);
            copy
        })
    }

    pub fn add_notes_to(&self, functions: &mut [Function]) {
        let mut parameters = Vec::from_iter(self.parameters.iter().copied());
        parameters.sort_unstable_by_key(|&(function, slot)| (function, slot.0));
        for (function, slot) in parameters {
            let function = &mut functions[function as usize];
            function.calling = Calling::Witnessed;
            Step::for_each_node_mut(&mut function.routine.steps, &mut |node| {
                self.add_notes(node, slot)
            });
        }
    }

    fn only_identifies(&self, node: &Node, variable: Slot, passed_to: &mut Vec<Parameter>) -> bool {
        let mut others = Vec::new();
        match &node.op {
            Op::Local(slot) => return *slot != variable,
            Op::Call(function, arguments) => {
                for (position, argument) in (0..).zip(arguments) {
                    if is(argument, variable) {
                        passed_to.push((*function, Slot(position)))
                    } else {
                        others.push(argument)
                    }
                }
            }
            Op::Apply(operator, operands)
                if let Some((other, _)) = self.comparison(operator, operands, variable) =>
            {
                others.push(&operands[other]);
            }
            _ => node.for_each_child(&mut |child| others.push(child)),
        }
        others
            .into_iter()
            .all(|other| self.only_identifies(other, variable, passed_to))
    }

    /// The operand that the variable is compared with, and the inverse attribute by which, if any.
    fn comparison(
        &self,
        operator: &Operator,
        operands: &[Node],
        variable: Slot,
    ) -> Option<(usize, Option<Attr>)> {
        let inverse = |node: &Node| match &node.op {
            Op::Apply(Operator::Attribute(attribute), of) if is(&of[0], variable) => {
                let declaration = &self.library[self.numbers.attributes[attribute.0 as usize]];
                let is_aggregate =
                    matches!(declaration.ty, expressc_resolve::ir::Type::Aggregate(_));
                (is_aggregate && matches!(declaration.kind, AttributeKind::Inverse { .. }))
                    .then_some(*attribute)
            }
            _ => None,
        };
        match operator {
            Operator::Same | Operator::NotSame => {
                Some((1 - operands.iter().position(|o| is(o, variable))?, None))
            }
            Operator::Member => is(&operands[0], variable).then_some((1, None)),
            Operator::Multiply => {
                (0..2).find_map(|side| Some((1 - side, Some(inverse(&operands[side])?))))
            }
            _ => None,
        }
    }

    fn add_notes(&self, node: &mut Node, variable: Slot) {
        bottom_up(node, &mut |node| {
            let Op::Apply(operator, operands) = &mut node.op else {
                return;
            };
            match self.comparison(operator, operands, variable) {
                Some((other, None)) => wrap(&mut operands[other], Operator::Compared, []),
                Some((other, Some(inverse))) => {
                    wrap(
                        &mut operands[other],
                        Operator::ComparedUsers(inverse),
                        [Node {
                            op: Op::Local(variable),
                            span: node.span,
                        }],
                    );
                }
                None => {}
            }
        });
    }
}

fn is(node: &Node, variable: Slot) -> bool {
    matches!(node.op, Op::Local(slot) if slot == variable)
}
