//! Proves, where it can, that a new condition is FALSE only if an old one is. Only FALSE violates a rule (9.2.2.2).

use std::cell::Cell;

use expressc_resolve::ir::{BinaryOp, UnaryOp};

use crate::comparison::Comparison;
use crate::form::{Form, Label};

const AND: Label = Label::Operator(BinaryOp::And);
const OR: Label = Label::Operator(BinaryOp::Or);
const NOT: Label = Label::Unary(UnaryOp::Not);

/// Nested AND and OR have exponentially many proofs to try.
const STEPS: u32 = 100_000;

struct Proof<'c> {
    comparison: &'c Comparison<'c>,
    steps: Cell<u32>,
}

/// The numbers that a comparison with a literal allows. Each end says whether it is included.
struct Range<'f> {
    subject: &'f Form,
    low: (f64, bool),
    high: (f64, bool),
}

impl Comparison<'_> {
    /// The forms must be simplified.
    pub fn follows(&self, premises: &[&Form], new: &Form) -> bool {
        match new.label {
            Label::Logical(Some(true) | None) => true,
            AND => new
                .parts
                .iter()
                .all(|conjunct| self.follows(premises, conjunct)),
            _ => premises.iter().any(|old| {
                Proof {
                    comparison: self,
                    steps: Cell::new(STEPS),
                }
                .implies(old, new)
            }),
        }
    }
}

impl Proof<'_> {
    fn implies(&self, old: &Form, new: &Form) -> bool {
        if self.steps.replace(self.steps.get().saturating_sub(1)) == 0 {
            return false;
        }
        match (&old.label, &new.label) {
            _ if self.comparison.same(old, new) => true,
            (_, &AND) => new.parts.iter().all(|new| self.implies(old, new)),
            (&OR, _) => old.parts.iter().all(|old| self.implies(old, new)),
            (&AND, _) if old.parts.iter().any(|old| self.implies(old, new)) => true,
            (_, &OR) => new.parts.iter().any(|new| self.implies(old, new)),
            (&NOT, &NOT) if old.parts[0].label == OR => {
                let excluded = if new.parts[0].label == OR {
                    &new.parts[0].parts
                } else {
                    &new.parts
                };
                excluded.iter().all(|new| {
                    old.parts[0]
                        .parts
                        .iter()
                        .any(|old| self.comparison.same(old, new))
                })
            }
            _ => self.widens_list(old, new) || self.widens_range(old, new),
        }
    }

    fn widens_list(&self, old: &Form, new: &Form) -> bool {
        let same = |old, new| self.comparison.same(old, new);
        let (Some((before, olds)), Some((after, news))) = (membership(old), membership(new)) else {
            return false;
        };
        same(before, after) && olds.iter().all(|old| news.iter().any(|new| same(old, new)))
    }

    fn widens_range(&self, old: &Form, new: &Form) -> bool {
        let (Some(old), Some(new)) = (range(old), range(new)) else {
            return false;
        };
        let reaches =
            |outer: (f64, bool), inner: (f64, bool)| outer.0 == inner.0 && outer.1 >= inner.1;
        self.comparison.same(old.subject, new.subject)
            && (new.low.0 < old.low.0 || reaches(new.low, old.low))
            && (new.high.0 > old.high.0 || reaches(new.high, old.high))
    }
}

fn membership(form: &Form) -> Option<(&Form, &[Form])> {
    match (&form.label, &form.parts[..]) {
        (
            Label::Operator(BinaryOp::In),
            [
                subject,
                Form {
                    label: Label::Aggregate,
                    parts,
                },
            ],
        ) => Some((subject, parts)),
        _ => None,
    }
}

fn range(form: &Form) -> Option<Range<'_>> {
    let (&Label::Operator(operator), [left, right]) = (&form.label, &form.parts[..]) else {
        return None;
    };
    let (below, above) = ((f64::NEG_INFINITY, true), (f64::INFINITY, true));
    let included = operator != BinaryOp::Less;
    let (subject, low, high) = match (operator, left.number(), right.number()) {
        (BinaryOp::Less | BinaryOp::LessEqual, _, Some(limit)) => (left, below, (limit, included)),
        (BinaryOp::Less | BinaryOp::LessEqual, Some(limit), _) => (right, (limit, included), above),
        (BinaryOp::Equal, _, Some(value)) => (left, (value, true), (value, true)),
        (BinaryOp::Equal, Some(value), _) => (right, (value, true), (value, true)),
        _ => return None,
    };
    Some(Range { subject, low, high })
}
