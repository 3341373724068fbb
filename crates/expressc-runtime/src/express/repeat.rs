//! The controls of REPEAT (13.9).

use super::context::Context;
use super::value::Value;

/// The values of an increment control.
#[derive(Debug)]
pub struct Counter<'c> {
    cx: &'c Context<'c>,
    pub(crate) remaining: Remaining,
}

#[derive(Debug)]
pub(crate) enum Remaining {
    Nothing,
    Integers { next: i64, last: i64, by: i64 },
    Reals { next: f64, last: f64, by: f64 },
}

impl Context<'_> {
    /// Counts one pass of a loop, and says whether it may run.
    #[inline]
    pub fn proceeds(&self) -> bool {
        self.has_room_for(0) && self.spend(1)
    }

    /// `REPEAT i := from TO to BY by`. With a `?` among them, or an increment of zero, there is no
    /// pass.
    pub fn counter(&self, from: Value, to: Value, by: Value) -> Counter<'_> {
        let remaining = Remaining::new(from, to, by).unwrap_or_else(|| {
            self.settle(self.unusable("REPEAT", &[from, to, by], Value::UNSET));
            Remaining::Nothing
        });
        Counter {
            cx: self,
            remaining,
        }
    }
}

impl Remaining {
    /// `None` unless all three are numbers.
    fn new(from: Value, to: Value, by: Value) -> Option<Self> {
        let reals = Self::Reals {
            next: from.as_number()?,
            last: to.as_number()?,
            by: by.as_number()?,
        };
        if by.as_number() == Some(0.0) {
            return Some(Self::Nothing);
        }
        match (from.as_integer(), to.as_integer(), by.as_integer()) {
            (Some(next), Some(last), Some(by)) => Some(Self::Integers { next, last, by }),
            _ => Some(reals),
        }
    }

    #[inline]
    pub(crate) fn take_next(&mut self) -> Option<Value> {
        match *self {
            Self::Nothing => None,
            Self::Integers { next, last, by } => {
                let is_within = if by > 0 { next <= last } else { next >= last };
                *self = match next.checked_add(by) {
                    Some(next) => Self::Integers { next, last, by },
                    None => Self::Nothing,
                };
                is_within.then_some(Value::integer(next))
            }
            Self::Reals { next, last, by } => {
                let is_within = if by > 0.0 { next <= last } else { next >= last };
                *self = Self::Reals {
                    next: next + by,
                    last,
                    by,
                };
                is_within.then_some(Value::real(next))
            }
        }
    }
}

impl Iterator for Counter<'_> {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let value = self.remaining.take_next()?;
        self.cx.proceeds().then_some(value)
    }
}
