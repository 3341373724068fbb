//! CASE as `match`.
//!
//! Lowering has made a CASE a branch whose conditions compare one selector with labels. Labels that are all integers,
//! or all items of one enumeration, become patterns. Any others become guards:
//!
//! ```text
//! match name.case_item(ty::SI_UNIT_NAME) {          match () {
//!     si_unit_name::METRE => …,                         _ if name.equals("metre").is_true() => …,
//! ```

use expressc_program::{Node, Op, Operator, Step};

use super::Writer;
use super::numbers::Number;
use super::statement::Arm;
use super::syntax::{Expr, Rank};

/// Up to this size, the one real that equals an integer is that integer exactly.
const LARGEST_LABEL: u64 = 1 << f64::MANTISSA_DIGITS;

pub(super) struct Case<'n> {
    selector: &'n Node,
    /// Those of each arm.
    labels: Vec<Vec<&'n Node>>,
}

impl<'n> Case<'n> {
    /// `None` unless there are several arms, and all compare the same variable or logical with something.
    pub fn of(arms: &'n [Arm]) -> Option<Self> {
        if arms.len() < 2 {
            return None;
        }
        let mut selector = None;
        let mut labels = Vec::new();
        for (condition, _) in arms {
            let tests = match &condition.op {
                Op::Any(tests) => tests,
                _ => std::slice::from_ref(condition),
            };
            let mut of_arm = Vec::new();
            for test in tests {
                let operands = test.operands_of(&Operator::Equal)?;
                if !is_same_selector(selector.get_or_insert(&operands[0]), &operands[0]) {
                    return None;
                }
                of_arm.push(&operands[1]);
            }
            labels.push(of_arm);
        }
        Some(Self {
            selector: selector?,
            labels,
        })
    }

    fn all_labels(&self, test: impl Fn(&Op) -> bool) -> bool {
        self.labels.iter().flatten().all(|label| test(&label.op))
    }
}

fn is_same_selector(left: &Node, right: &Node) -> bool {
    match (&left.op, &right.op) {
        (Op::Local(left), Op::Local(right)) => left == right,
        (Op::Logical(left), Op::Logical(right)) => left == right,
        _ => false,
    }
}

impl<'w> Writer<'w> {
    pub(super) fn case(
        &mut self,
        case: &Case<'w>,
        arms: &'w [Arm],
        otherwise: &'w [Step],
        gives_result: bool,
    ) {
        let Some(scrutinee) = self.scrutinee(case) else {
            return self.guarded_match(arms, otherwise, gives_result);
        };
        self.page.open_with("match ", &scrutinee, "");
        for (labels, (_, block)) in case.labels.iter().zip(arms) {
            let pattern = labels
                .iter()
                .map(|label| self.pattern(label))
                .reduce(|left, right| left.binary(Rank::Sum, "| ", right))
                .expect("an arm has a label");
            self.arm("", &pattern, block, gives_result);
        }
        self.arm("", &Expr::text("_"), otherwise, gives_result);
        self.page.close("}");
    }

    /// What the labels can be matched with, if they can be patterns.
    fn scrutinee(&mut self, case: &Case<'w>) -> Option<Expr> {
        let selector = self.expression(case.selector);
        if case.all_labels(
            |label| matches!(label, Op::Integer(number) if number.unsigned_abs() < LARGEST_LABEL),
        ) {
            return Some(selector.method("case_number", Vec::new()));
        }
        if let Op::Item(enumeration, _) = case.labels[0][0].op
            && case.all_labels(|label| matches!(label, Op::Item(ty, _) if *ty == enumeration))
        {
            return Some(selector.method("case_item", vec![self.ty(enumeration)]));
        }
        None
    }

    fn pattern(&self, label: &Node) -> Expr {
        match label.op {
            Op::Integer(number) => Expr::text(format!("Some({number})")),
            Op::Item(ty, item) => Expr::text(self.shared.constants.path(Number::Item(ty, item))),
            _ => unreachable!("`scrutinee` has refused other labels"),
        }
    }

    pub(super) fn guarded_match(
        &mut self,
        arms: &'w [Arm],
        otherwise: &'w [Step],
        gives_result: bool,
    ) {
        self.page.open("match () {");
        for (condition, block) in arms {
            let guard = self.condition(condition);
            self.arm("_ if ", &guard, block, gives_result);
        }
        self.arm("", &Expr::text("_"), otherwise, gives_result);
        self.page.close("}");
    }

    fn arm(&mut self, before: &str, head: &Expr, block: &'w [Step], gives_result: bool) {
        self.page.open_with(before, head, " =>");
        let start = self.page.position();
        self.block(block, gives_result);
        self.page.close_arm(start);
    }
}
