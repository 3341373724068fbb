//! Steps as Rust statements.

use std::mem;

use expressc_program::{Loop, Node, Op, Operator, Step};

use super::Writer;
use super::case::Case;
use super::syntax::Expr;

/// A longer chain of `else if` would be a deep tree for rustc.
const LONGEST_CHAIN: usize = 64;

/// A condition of a branch, and its block.
pub(super) type Arm = (Node, Vec<Step>);

impl<'w> Writer<'w> {
    /// A block that `gives_result` ends the routine, and its value is the routine's.
    pub(super) fn block(&mut self, steps: &'w [Step], gives_result: bool) {
        if !gives_result {
            return self.steps(steps);
        }
        match steps.split_last() {
            Some((Step::Return(result), rest)) => {
                self.steps(rest);
                let result = self.with_lets(result);
                self.statement("", result, "");
            }
            Some((Step::Branch(arms, otherwise), rest)) if ends_in_return(steps) => {
                self.steps(rest);
                self.branch(arms, otherwise, true);
            }
            _ => {
                self.steps(steps);
                self.page.line("UNSET");
            }
        }
    }

    fn steps(&mut self, steps: &'w [Step]) {
        for step in steps {
            self.step(step);
        }
    }

    fn step(&mut self, step: &'w Step) {
        match step {
            Step::Let(slot, value) => {
                self.assign(&format!("let {} = ", self.binding(*slot)), value)
            }
            Step::Assign(slot, value) => {
                self.assign(&format!("{} = ", self.variable(*slot)), value)
            }
            Step::Branch(arms, otherwise) => self.branch(arms, otherwise, false),
            Step::Loop(repeat) => self.repeat(repeat),
            Step::Escape if self.skips_to_until => {
                self.page.line(&format!("break 'repeat_{};", self.loops))
            }
            Step::Skip if self.skips_to_until => {
                self.page.line(&format!("break 'pass_{};", self.loops))
            }
            Step::Escape => self.page.line("break;"),
            Step::Skip => self.page.line("continue;"),
            Step::Return(value) => {
                let value = self.with_lets(value);
                self.statement("return ", value, ";");
            }
        }
    }

    fn statement(&mut self, before: &str, expression: Expr, after: &str) {
        let result = self.write_lets(expression);
        self.page.statement(before, &result, after);
    }

    /// Makes statements of the `let`s of a block, and gives its result.
    fn write_lets(&mut self, expression: Expr) -> Expr {
        let (lets, result) = expression.into_statements();
        for binding in lets {
            let before = format!("let {} = ", binding.variable);
            self.page.statement(&before, &binding.value, ";");
        }
        result
    }

    /// An error on the right side ends the routine.
    fn assign(&mut self, left_side: &str, node: &'w Node) {
        let value = match &node.op {
            Op::Unset
            | Op::Integer(_)
            | Op::Real(_)
            | Op::Logical(_)
            | Op::String(_)
            | Op::Item(..)
            | Op::Local(_) => self.expression(node),
            Op::Apply(Operator::Coerce(ty), operands) => self
                .with_lets(&operands[0])
                .method("stored_as", vec![self.ty(*ty)]),
            _ => self.with_lets(node).method("checked", Vec::new()),
        };
        self.statement(left_side, value, ";");
    }

    /// A `bool`.
    pub(super) fn condition(&mut self, node: &'w Node) -> Expr {
        // `CASE TRUE OF` has conditions for labels.
        if let Some([selector, label]) = node.operands_of(&Operator::Equal)
            && matches!(selector.op, Op::Logical(Some(true)))
            && gives_logical(label)
        {
            return self.condition(label);
        }
        match node.operands_of(&Operator::Not) {
            Some(operands) => self.expression(&operands[0]).method("is_false", Vec::new()),
            None => self.expression(node).method("is_true", Vec::new()),
        }
    }

    /// Writes the head of an `if` that is a statement, so that `let`s can stand before it.
    fn open_if(&mut self, before: &str, node: &'w Node) {
        let condition = self.with_lets_for(node, |writer| writer.condition(node));
        let condition = self.write_lets(condition);
        self.page.open_with(before, &condition, "");
    }

    fn branch(&mut self, arms: &'w [Arm], otherwise: &'w [Step], gives_result: bool) {
        if let Some(case) = Case::of(arms) {
            return self.case(&case, arms, otherwise, gives_result);
        }
        if arms.is_empty() || arms.len() > LONGEST_CHAIN {
            return self.guarded_match(arms, otherwise, gives_result);
        }
        for (position, (condition, block)) in arms.iter().enumerate() {
            if position == 0 {
                self.open_if("if ", condition);
            } else {
                let condition = self.condition(condition);
                self.page.leave();
                self.page.open_with("} else if ", &condition, "");
            }
            self.block(block, gives_result);
        }
        if !otherwise.is_empty() {
            self.page.leave();
            self.page.open("} else {");
            self.block(otherwise, gives_result);
        }
        self.page.close("}");
    }

    fn repeat(&mut self, repeat: &'w Loop) {
        let skips_to_until = repeat.until_condition.is_some()
            && leaves(&repeat.body, &|step| matches!(step, Step::Skip));
        let outer = mem::replace(&mut self.skips_to_until, skips_to_until);
        self.loops += 1;

        self.open_loop(repeat);
        if skips_to_until {
            self.page.open(&format!("'pass_{}: {{", self.loops));
            self.steps(&repeat.body);
            self.page.close("}");
        } else {
            self.steps(&repeat.body);
        }
        if let Some(condition) = &repeat.until_condition {
            self.break_if("if ", condition);
        }
        self.page.close("}");

        self.loops -= 1;
        self.skips_to_until = outer;
    }

    /// The increment control and the WHILE.
    fn open_loop(&mut self, repeat: &'w Loop) {
        let mut label = String::new();
        if self.skips_to_until && leaves(&repeat.body, &|step| matches!(step, Step::Escape)) {
            label = format!("'repeat_{}: ", self.loops);
        }
        match (&repeat.counter, &repeat.while_condition) {
            (None, None) => self.page.open(&format!("{label}while proceeds() {{")),
            (None, Some(condition)) => {
                let condition = self.condition(condition);
                self.page
                    .open_with(&format!("{label}while proceeds() && "), &condition, "");
            }
            (Some((slot, range)), condition) => {
                let counter = self.counter(range);
                let before = format!("{label}for {} in ", self.binding(*slot));
                self.page.open_with(&before, &counter, "");
                if let Some(condition) = condition {
                    self.break_if("if !", condition);
                }
            }
        }
    }

    fn counter(&mut self, [from, to, by]: &'w [Node; 3]) -> Expr {
        let mut arguments = vec![self.operand(from), self.operand(to)];
        if matches!(by.op, Op::Integer(1)) {
            return Expr::call("repeat", arguments);
        }
        arguments.push(self.operand(by));
        Expr::call("repeat_by", arguments)
    }

    fn break_if(&mut self, before: &str, condition: &'w Node) {
        self.open_if(before, condition);
        self.page.line("break;");
        self.page.close("}");
    }
}

/// Whether the node gives a logical or an error, whatever its operands are.
fn gives_logical(node: &Node) -> bool {
    use Operator::{Equal, Greater, Is, Less, Member, Not, NotEqual};
    matches!(
        node.op,
        Op::All(_)
            | Op::Any(_)
            | Op::Apply(Equal | Greater | Is(_) | Less | Member | Not | NotEqual, _)
    )
}

fn ends_in_return(steps: &[Step]) -> bool {
    match steps.last() {
        Some(Step::Return(_)) => true,
        Some(Step::Branch(arms, otherwise)) => {
            ends_in_return(otherwise) && arms.iter().all(|arm| ends_in_return(&arm.1))
        }
        _ => false,
    }
}

/// Whether the body of a loop has such a step for that loop, and not only for one inside it.
fn leaves(steps: &[Step], is_wanted: &impl Fn(&Step) -> bool) -> bool {
    steps.iter().any(|step| match step {
        Step::Branch(arms, otherwise) => {
            leaves(otherwise, is_wanted) || arms.iter().any(|arm| leaves(&arm.1, is_wanted))
        }
        _ => is_wanted(step),
    })
}
