//! Finds the parts of an expression that a `let` can work out once.
//!
//! ```text
//! SIZEOF(a.items) = SIZEOF(QUERY(i <* a.items | …))        let items = a.get(shelf::ITEMS);
//! ```
//!
//! That changes no verdict, for two reasons. One use of the part would have run in any case, since it is not behind an
//! AND, an OR or the bar of a QUERY, so no new error or limit is met. And all uses would have given one value, since the
//! part only reads, and nothing around it changes what it reads.

use expressc_program::{Builtin, Calling, Node, Op, Operator, Program, Step};

use super::numbers::{self, Number};
use super::{Shared, Writer};

/// The search takes time with the square of an expression's size, and published ones are far smaller than this.
const MOST_NODES: usize = 1_000;

/// A function that makes an entity gives another at each call, which `:=:` can tell from the first.
pub(super) fn repeatable_functions(program: &Program<'_>) -> Vec<bool> {
    let mut is_repeatable = vec![true; program.functions.len()];
    let mut callers = vec![Vec::new(); program.functions.len()];
    let mut pending = Vec::new();
    for (number, function) in program.functions.iter().enumerate() {
        Step::for_each_node(&function.routine.steps, &mut |root| {
            for_each_part(root, &mut |node| match &node.op {
                Op::Call(callee, _) => callers[*callee as usize].push(number),
                Op::Apply(operator, _) if makes_entity(operator) => pending.push(number),
                Op::Fold(_, steps) if steps.iter().any(|step| makes_entity(&step.0)) => {
                    pending.push(number)
                }
                _ => {}
            });
        });
    }
    while let Some(number) = pending.pop() {
        is_repeatable[number] = false;
        pending.append(&mut callers[number]);
    }
    is_repeatable
}

fn for_each_part<'n>(node: &'n Node, visit: &mut impl FnMut(&'n Node)) {
    visit(node);
    node.for_each_child(&mut |child| for_each_part(child, visit));
}

fn makes_entity(operator: &Operator) -> bool {
    use Operator::{Combine, Construct, WithAttribute, WithGroup};
    matches!(
        operator,
        Combine | Construct(_) | WithAttribute(_) | WithGroup(_)
    )
}

fn changes_a_value(operator: &Operator) -> bool {
    use Operator::{
        InsertInPlace, RemoveInPlace, StoreElement, WithAttribute, WithElement, WithGroup,
    };
    matches!(
        operator,
        InsertInPlace
            | RemoveInPlace
            | StoreElement
            | WithAttribute(_)
            | WithElement
            | WithGroup(_)
    )
}

/// Whether the runtime takes a note each time.
fn is_noted(operator: &Operator) -> bool {
    use Operator::{Compared, ComparedUsers, Share, Visited};
    matches!(operator, Compared | ComparedUsers(_) | Share | Visited)
}

/// Never true of a form that cannot be named.
pub(super) fn are_alike(left: &Node, right: &Node) -> bool {
    let all_alike = |left: &[Node], right: &[Node]| {
        left.len() == right.len() && left.iter().zip(right).all(|(a, b)| are_alike(a, b))
    };
    match (&left.op, &right.op) {
        (Op::Apply(a, of_a), Op::Apply(b, of_b)) => a == b && all_alike(of_a, of_b),
        (Op::Call(a, of_a), Op::Call(b, of_b)) => a == b && all_alike(of_a, of_b),
        (Op::Local(a), Op::Local(b)) => a == b,
        (Op::Integer(a), Op::Integer(b)) => a == b,
        (Op::String(a), Op::String(b)) => a == b,
        (Op::Item(a, of_a), Op::Item(b, of_b)) => a == b && of_a == of_b,
        _ => false,
    }
}

impl Shared<'_> {
    fn only_reads(&self, node: &Node) -> bool {
        !node.has(&|part| match &part.op {
            Op::Apply(operator, _) => makes_entity(operator) || is_noted(operator),
            Op::Call(function, _) => {
                let function = *function as usize;
                !self.is_repeatable[function]
                    || self.program.functions[function].calling != Calling::Plain
            }
            _ => false,
        })
    }

    /// A name for the node's value, if one would say more than the node does.
    pub(super) fn name_for(&self, node: &Node) -> Option<String> {
        let spelling = |number| numbers::spelling(self.program, number);
        let (operator, operands) = match &node.op {
            Op::Apply(operator, operands) => (operator, operands),
            Op::Call(function, _) => {
                return Some(spelling(Number::Function(*function)) + "_result");
            }
            _ => return None,
        };
        match operator {
            Operator::Attribute(attribute) | Operator::AttributeLike(attribute, _) => {
                Some(spelling(Number::Attribute(*attribute)))
            }
            Operator::UsedAnywhere | Operator::UsedBy(..) | Operator::Builtin(Builtin::Usedin) => {
                Some("users".to_owned())
            }
            Operator::Builtin(Builtin::Typeof) => Some("types".to_owned()),
            Operator::Builtin(Builtin::Sizeof) => Some(self.name_for(&operands[0])? + "_size"),
            Operator::Index => Some(self.name_for(&operands[0])? + "_element"),
            _ => None,
        }
    }
}

struct Search<'s, 'w> {
    writer: &'s Writer<'w>,
    root: &'w Node,
    chosen: Vec<&'w Node>,
    /// The same, each after those inside it.
    in_order: Vec<&'w Node>,
}

impl<'w> Writer<'w> {
    /// The parts to name before `root`, in the order of their `let`s.
    pub(super) fn repeated_parts(&self, root: &'w Node) -> Vec<&'w Node> {
        let mut size = 0;
        let mut has_change = false;
        for_each_part(root, &mut |node| {
            size += 1;
            has_change |= matches!(&node.op, Op::Apply(operator, _) if changes_a_value(operator));
        });
        if has_change || size > MOST_NODES {
            return Vec::new();
        }
        let mut search = Search {
            writer: self,
            root,
            chosen: Vec::new(),
            in_order: Vec::new(),
        };
        search.visit(root);
        search.in_order
    }
}

impl<'w> Search<'_, 'w> {
    /// Looks at a node that is sure to run, and at those inside it that are.
    fn visit(&mut self, node: &'w Node) {
        if self.is_named(node) {
            return;
        }
        let is_chosen = self.deserves_name(node);
        if is_chosen {
            self.chosen.push(node);
        }
        match &node.op {
            Op::All(operands) | Op::Any(operands) => self.visit(&operands[0]),
            Op::Query(query) => self.visit(&query.source),
            Op::Once(..) | Op::Candidates(_) => {}
            _ => node.for_each_child(&mut |child| self.visit(child)),
        }
        if is_chosen {
            self.in_order.push(node);
        }
    }

    fn is_named(&self, node: &Node) -> bool {
        self.writer.name_of(node).is_some()
            || self.chosen.iter().any(|chosen| are_alike(chosen, node))
    }

    fn deserves_name(&self, node: &Node) -> bool {
        if !matches!(node.op, Op::Apply(..) | Op::Call(..)) {
            return false;
        }
        let mut uses = self.uses_inside(self.root, node);
        for chosen in &self.chosen {
            uses += self.uses_inside(chosen, node);
        }
        let shared = self.writer.shared;
        uses > 1 && shared.only_reads(node) && shared.name_for(node).is_some()
    }

    /// How often `wanted` would be written in `whole`.
    fn uses_inside(&self, whole: &Node, wanted: &Node) -> usize {
        if matches!(whole.op, Op::Once(..) | Op::Candidates(_)) {
            return 0;
        }
        let mut uses = 0;
        whole.for_each_child(&mut |child| {
            if are_alike(child, wanted) {
                uses += 1;
                return;
            }
            let inside = self.uses_inside(child, wanted);
            if inside > 0 && !self.is_named(child) {
                uses += inside;
            }
        });
        uses
    }
}
