//! Proves that an expression only asks which instance a variable is, and has it note what it
//! compares the variable with.
//!
//! ```text
//! QUERY(c <* context | item_in_context(item, c))
//! ```
//!
//! The variable `c` may stand in `c :=: x`, `c :<>: x`, `c IN x` and `x * c.inverse`, and may be
//! handed to a function that does no more with it. Each `x` is wrapped in an operator that notes its
//! instances.
//!
//! For all instances that were not noted, each of those comparisons comes out alike, and so does the
//! whole expression. So the runtime runs it once for a *witness*, an entity that is no instance. If
//! that gives FALSE, the query needs to test only the noted instances.

use std::collections::BTreeSet;

use super::{Functions, bottom_up};
use crate::{Attr, Calling, Function, Node, Numbers, Op, Operator, Slot, Step};
use expressc_resolve::ir::{AttributeKind, Library, Type};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Parameter {
    pub function: u32,
    pub slot: Slot,
}

/// How an operator compares the variable with its other operand.
struct Comparison {
    /// The position of that operand.
    other: usize,
    /// The variable's inverse attribute, if the comparison is with that.
    inverse: Option<Attr>,
}

pub(super) struct Identity<'i> {
    pub library: &'i Library,
    pub numbers: &'i Numbers,
}

impl Identity<'_> {
    /// A copy of `test` that takes notes, if it qualifies, and so do the functions that it hands the
    /// variable to. Their parameters come with it.
    pub fn noting(
        &self,
        test: &Node,
        variable: Slot,
        functions: Functions<'_, '_>,
    ) -> Option<(Node, BTreeSet<Parameter>)> {
        let mut passed_to = Vec::new();
        if !self.only_identifies(test, variable, &mut passed_to) {
            return None;
        }
        let reached = self.follow(passed_to, functions)?;
        let mut copy = test.clone();
        self.add_notes(&mut copy, variable);
        Some((copy, reached))
    }

    /// The function's parameters that qualify.
    pub fn possible_witnesses(&self, function: u32, functions: Functions<'_, '_>) -> Vec<Slot> {
        let slots = (0..functions(function).routine.parameters as u32).map(Slot);
        let qualifies = |&slot: &Slot| {
            self.follow(vec![Parameter { function, slot }], functions)
                .is_some()
        };
        slots.filter(qualifies).collect()
    }

    /// Has the function take notes if it is given a witness as that parameter.
    pub fn prepare(&self, function: &mut Function, parameter: Slot) {
        function.calling = Calling::Witnessed;
        Step::for_each_node_mut(&mut function.routine.steps, &mut |node| {
            self.add_notes(node, parameter);
        });
    }

    /// The parameters and those that they are handed on to, if all qualify.
    fn follow(
        &self,
        mut pending: Vec<Parameter>,
        functions: Functions<'_, '_>,
    ) -> Option<BTreeSet<Parameter>> {
        let mut reached = BTreeSet::new();
        while let Some(parameter) = pending.pop() {
            let function = functions(parameter.function);
            if reached.insert(parameter) && !self.qualifies(function, parameter.slot, &mut pending)
            {
                return None;
            }
        }
        Some(reached)
    }

    fn qualifies(
        &self,
        function: &Function,
        parameter: Slot,
        passed_to: &mut Vec<Parameter>,
    ) -> bool {
        let steps = &function.routine.steps;
        let assigns = |step: &Step| matches!(step, Step::Assign(target, _) if *target == parameter);
        if function.calling != Calling::Plain || Step::any(steps, &assigns) {
            return false;
        }
        let mut qualifies = true;
        Step::for_each_node(steps, &mut |node| {
            qualifies = qualifies && self.only_identifies(node, parameter, passed_to);
        });
        qualifies
    }

    /// The parameters that the variable is handed to are left to the caller, in `passed_to`.
    fn only_identifies(&self, node: &Node, variable: Slot, passed_to: &mut Vec<Parameter>) -> bool {
        let mut others = Vec::new();
        match &node.op {
            Op::Local(slot) => return *slot != variable,
            &Op::Call(function, ref arguments) => {
                for (position, argument) in (0..).zip(arguments) {
                    if argument.as_local() == Some(variable) {
                        let slot = Slot(position);
                        passed_to.push(Parameter { function, slot });
                    } else {
                        others.push(argument);
                    }
                }
            }
            Op::Apply(operator, operands) => match self.comparison(operator, operands, variable) {
                Some(comparison) => others.push(&operands[comparison.other]),
                None => others.extend(operands),
            },
            _ => node.for_each_child(&mut |child| others.push(child)),
        }
        others
            .into_iter()
            .all(|other| self.only_identifies(other, variable, passed_to))
    }

    fn comparison(
        &self,
        operator: &Operator,
        operands: &[Node],
        variable: Slot,
    ) -> Option<Comparison> {
        let [left, right] = operands else {
            return None;
        };
        let is_variable = |operand: &Node| operand.as_local() == Some(variable);
        let directly = |other| Comparison {
            other,
            inverse: None,
        };
        let by_inverse = |operand, other| {
            let inverse = Some(self.inverse_of(operand, variable)?);
            Some(Comparison { other, inverse })
        };
        match operator {
            Operator::Same | Operator::NotSame | Operator::Member if is_variable(left) => {
                Some(directly(1))
            }
            Operator::Same | Operator::NotSame if is_variable(right) => Some(directly(0)),
            Operator::Multiply => by_inverse(left, 1).or_else(|| by_inverse(right, 0)),
            _ => None,
        }
    }

    /// The attribute, if the node is `variable.attribute` and that is an inverse set or bag.
    fn inverse_of(&self, node: &Node, variable: Slot) -> Option<Attr> {
        let Op::Apply(Operator::Attribute(attribute), operands) = &node.op else {
            return None;
        };
        if operands[0].as_local() != Some(variable) {
            return None;
        }
        let declaration = &self.library[self.numbers.attributes[attribute.0 as usize]];
        match (&declaration.kind, &declaration.ty) {
            (AttributeKind::Inverse { .. }, Type::Aggregate(_)) => Some(*attribute),
            _ => None,
        }
    }

    fn add_notes(&self, node: &mut Node, variable: Slot) {
        bottom_up(node, &mut |node| {
            let Op::Apply(operator, operands) = &mut node.op else {
                return;
            };
            let Some(comparison) = self.comparison(operator, operands, variable) else {
                return;
            };
            let other = &mut operands[comparison.other];
            match comparison.inverse {
                None => other.wrap(Operator::Compared, []),
                Some(inverse) => {
                    let entity = Node::new(Op::Local(variable), node.span);
                    other.wrap(Operator::ComparedUsers(inverse), [entity]);
                }
            }
        });
    }
}
