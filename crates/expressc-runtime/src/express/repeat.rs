//! The controls of REPEAT (13.9).

use super::context::Context;
use super::value::Value;

/// The values of an increment control.
#[derive(Debug)]
pub struct Counter<'c> {
    cx: &'c Context<'c>,
    range: Range,
}

#[derive(Debug)]
enum Range {
    Done,
    Integers { next: i64, last: i64, by: i64 },
    Reals { next: f64, last: f64, by: f64 },
}

impl Context<'_> {
    /// Counts one pass of a loop, and says whether it may run.
    #[inline]
    pub fn proceeds(&self) -> bool {
        self.has_memory() && self.spend(1)
    }

    /// `REPEAT i := from TO to BY by`. With a `?` among them, or an increment of zero, there is no pass.
    pub fn counter(&self, from: Value, to: Value, by: Value) -> Counter<'_> {
        let range = match (from.as_number(), to.as_number(), by.as_number()) {
            (Some(_), Some(_), Some(0.0)) => Range::Done,
            (Some(next), Some(last), Some(step)) => {
                match (from.as_integer(), to.as_integer(), by.as_integer()) {
                    (Some(next), Some(last), Some(by)) => Range::Integers { next, last, by },
                    _ => Range::Reals {
                        next,
                        last,
                        by: step,
                    },
                }
            }
            _ => {
                self.settle(self.unusable("REPEAT", &[from, to, by], Value::UNSET));
                Range::Done
            }
        };
        Counter { cx: self, range }
    }
}

impl Iterator for Counter<'_> {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let value = match self.range {
            Range::Integers { next, last, by }
                if if by > 0 { next <= last } else { next >= last } =>
            {
                self.range = next
                    .checked_add(by)
                    .map_or(Range::Done, |next| Range::Integers { next, last, by });
                Value::integer(next)
            }
            Range::Reals { next, last, by }
                if if by > 0.0 { next <= last } else { next >= last } =>
            {
                self.range = Range::Reals {
                    next: next + by,
                    last,
                    by,
                };
                Value::real(next)
            }
            _ => return None,
        };
        self.cx.proceeds().then_some(value)
    }
}
