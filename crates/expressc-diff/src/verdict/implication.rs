//! Proves, where it can, that a new condition is FALSE only if an old one is.
//!
//! ```text
//! old: (width > 10) AND (grade IN [a, b])
//! new: (width >= 0) OR is_scrap
//! ```
//!
//! The old AND implies whatever its operand `width > 10` does. That implies the OR if it implies
//! one alternative, and it does, since its range lies within that of `width >= 0`.
//!
//! Only FALSE violates a rule (9.2.2.2), so "implies" here means "is FALSE whenever the other is".
//! With FALSE < UNKNOWN < TRUE, AND is the least of its operands and OR the greatest, so the usual
//! steps for them hold with three values too. Two comparisons of one subject with literals are
//! UNKNOWN together, when the subject is `?`.

use expressc_resolve::ir::{BinaryOp, UnaryOp};

use crate::comparison::Comparison;
use crate::form::{Form, Label};

const AND: Label = Label::Operator(BinaryOp::And);
const OR: Label = Label::Operator(BinaryOp::Or);
const NOT: Label = Label::Unary(UnaryOp::Not);

/// Nested AND and OR have exponentially many proofs to try.
const MOST_STEPS: u32 = 100_000;

impl Comparison<'_> {
    /// Whether a new condition follows from old ones. The forms must be simplified.
    pub fn follows(&self, premises: &[&Form], new: &Form) -> bool {
        match new.label {
            Label::Logical(Some(true) | None) => true,
            AND => new
                .parts
                .iter()
                .all(|conjunct| self.follows(premises, conjunct)),
            _ => premises
                .iter()
                .any(|old| Proof::new(self).implies(old, new)),
        }
    }
}

struct Proof<'c> {
    comparison: &'c Comparison<'c>,
    steps_left: u32,
}

impl<'c> Proof<'c> {
    fn new(comparison: &'c Comparison<'c>) -> Self {
        Self {
            comparison,
            steps_left: MOST_STEPS,
        }
    }

    fn implies(&mut self, old: &Form, new: &Form) -> bool {
        if self.steps_left == 0 {
            return false;
        }
        self.steps_left -= 1;

        if self.comparison.same(old, new) {
            return true;
        }
        // These two lose nothing, so they come before the two that must choose an operand.
        if new.label == AND {
            return new.parts.iter().all(|new| self.implies(old, new));
        }
        if old.label == OR {
            return old.parts.iter().all(|old| self.implies(old, new));
        }
        if old.label == AND && old.parts.iter().any(|old| self.implies(old, new)) {
            return true;
        }
        if new.label == OR {
            return new.parts.iter().any(|new| self.implies(old, new));
        }
        self.excludes_less(old, new) || self.widens_list(old, new) || self.widens_range(old, new)
    }

    /// `NOT (a OR b OR c)` implies `NOT (a OR b)` and `NOT a`.
    fn excludes_less(&self, old: &Form, new: &Form) -> bool {
        if old.label != NOT || new.label != NOT || old.parts[0].label != OR {
            return false;
        }
        let old_excluded = &old.parts[0].parts;
        let new_excluded = if new.parts[0].label == OR {
            &new.parts[0].parts
        } else {
            &new.parts
        };
        let was_excluded = |new| {
            old_excluded
                .iter()
                .any(|old| self.comparison.same(old, new))
        };
        new_excluded.iter().all(was_excluded)
    }

    /// `x IN [a, b]` implies `x IN [a, b, c]`.
    fn widens_list(&self, old: &Form, new: &Form) -> bool {
        let (Some(old), Some(new)) = (Membership::of(old), Membership::of(new)) else {
            return false;
        };
        let is_still_listed = |before| {
            new.list
                .iter()
                .any(|after| self.comparison.same(before, after))
        };
        self.comparison.same(old.subject, new.subject) && old.list.iter().all(is_still_listed)
    }

    /// `x < 5` implies `x <= 5` and `x < 9`.
    fn widens_range(&self, old: &Form, new: &Form) -> bool {
        let (Some(old), Some(new)) = (Range::of(old), Range::of(new)) else {
            return false;
        };
        let covers_low = new.low.value < old.low.value || new.low.coincides_and_covers(old.low);
        let covers_high =
            new.high.value > old.high.value || new.high.coincides_and_covers(old.high);
        covers_low && covers_high && self.comparison.same(old.subject, new.subject)
    }
}

/// `subject IN [list]`
struct Membership<'f> {
    subject: &'f Form,
    list: &'f [Form],
}

impl<'f> Membership<'f> {
    fn of(form: &'f Form) -> Option<Self> {
        let [subject, list] = &form.parts[..] else {
            return None;
        };
        if form.label != Label::Operator(BinaryOp::In) || list.label != Label::Aggregate {
            return None;
        }
        Some(Self {
            subject,
            list: &list.parts,
        })
    }
}

/// The numbers that a comparison with a literal allows.
struct Range<'f> {
    subject: &'f Form,
    low: Bound,
    high: Bound,
}

impl<'f> Range<'f> {
    /// Simplifying has turned `>` and `>=` round.
    fn of(form: &'f Form) -> Option<Self> {
        let Label::Operator(operator @ (BinaryOp::Less | BinaryOp::LessEqual | BinaryOp::Equal)) =
            form.label
        else {
            return None;
        };
        let [left, right] = &form.parts[..] else {
            return None;
        };
        let is_included = operator != BinaryOp::Less;
        let is_equation = operator == BinaryOp::Equal;
        if let Some(value) = right.number() {
            let high = Bound { value, is_included };
            let low = if is_equation { high } else { Bound::LOWEST };
            return Some(Self {
                subject: left,
                low,
                high,
            });
        }
        let value = left.number()?;
        let low = Bound { value, is_included };
        let high = if is_equation { low } else { Bound::HIGHEST };
        Some(Self {
            subject: right,
            low,
            high,
        })
    }
}

#[derive(Clone, Copy)]
struct Bound {
    value: f64,
    is_included: bool,
}

impl Bound {
    const LOWEST: Self = Self {
        value: f64::NEG_INFINITY,
        is_included: true,
    };
    const HIGHEST: Self = Self {
        value: f64::INFINITY,
        is_included: true,
    };

    fn coincides_and_covers(self, inner: Self) -> bool {
        self.value == inner.value && (self.is_included || !inner.is_included)
    }
}
