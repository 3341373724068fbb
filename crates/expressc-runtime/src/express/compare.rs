//! The ordering operators and intervals (12.2.1, 12.2.4).

use std::cmp::Ordering;

use super::context::Context;
use super::value::{Kind, Value, whole};
use crate::dictionary::{Ty, TypeKind};

impl Context<'_> {
    #[inline]
    pub fn less(&self, left: Value, right: Value) -> Value {
        self.ordered("<", left, right, Ordering::is_lt)
    }

    #[inline]
    pub fn greater(&self, left: Value, right: Value) -> Value {
        self.ordered(">", left, right, Ordering::is_gt)
    }

    /// Also the subset operator.
    #[inline]
    pub fn less_equal(&self, left: Value, right: Value) -> Value {
        if left.is(Kind::Aggregate) && right.is(Kind::Aggregate) {
            return self.subset(left, right);
        }
        self.ordered("<=", left, right, Ordering::is_le)
    }

    /// Also the superset operator.
    #[inline]
    pub fn greater_equal(&self, left: Value, right: Value) -> Value {
        if left.is(Kind::Aggregate) && right.is(Kind::Aggregate) {
            return self.subset(right, left);
        }
        self.ordered(">=", left, right, Ordering::is_ge)
    }

    /// `{low < item < high}`, with `<=` where `closed` says so.
    pub fn interval(&self, low: Value, item: Value, high: Value, closed: [bool; 2]) -> Value {
        if [low, item, high]
            .iter()
            .any(|value| matches!(value.kind(), Kind::Unset | Kind::Failed))
        {
            return self.unusable("an interval", &[low, item, high], Value::UNKNOWN);
        }
        let below = |a, b, closed| {
            self.ordered("an interval", a, b, |order| {
                order.is_lt() || (closed && order.is_eq())
            })
        };
        self.and(below(low, item, closed[0]), below(item, high, closed[1]))
    }

    #[inline]
    fn ordered(
        &self,
        operator: &str,
        left: Value,
        right: Value,
        accepts: impl Fn(Ordering) -> bool,
    ) -> Value {
        let order = match (left.as_integer(), right.as_integer()) {
            (Some(left), Some(right)) => Some(left.cmp(&right)),
            _ => self.order(left, right),
        };
        match order {
            Some(order) => Value::boolean(accepts(order)),
            None => self.unusable(operator, &[left, right], Value::UNKNOWN),
        }
    }

    pub(super) fn order(&self, left: Value, right: Value) -> Option<Ordering> {
        match (left.kind(), right.kind()) {
            (Kind::Real, Kind::Real) => left.as_number()?.partial_cmp(&right.as_number()?),
            (Kind::Integer, Kind::Integer) => Some(left.as_integer().cmp(&right.as_integer())),
            (Kind::Integer, Kind::Real) => mixed_order(left.as_integer()?, right.as_number()?),
            (Kind::Real, Kind::Integer) => {
                mixed_order(right.as_integer()?, left.as_number()?).map(Ordering::reverse)
            }
            (Kind::Logical, Kind::Logical) => Some(left.body().cmp(&right.body())),
            (Kind::String, Kind::String) | (Kind::Binary, Kind::Binary) => {
                Some(self.with_text(left, |left| {
                    self.with_text(right, |right| {
                        self.spend_on_text(left.len().min(right.len()));
                        left.cmp(right)
                    })
                }))
            }
            (Kind::Item, Kind::Item) => [left.ty(), right.ty()].into_iter().find_map(|ty| {
                Some(
                    self.item_position(ty, left.body() as u32)?
                        .cmp(&self.item_position(ty, right.body() as u32)?),
                )
            }),
            _ => None,
        }
    }

    pub(crate) fn item_position(&self, ty: Ty, item: u32) -> Option<usize> {
        match self.dictionary.fundamental(ty) {
            TypeKind::Enumeration(enumeration) => {
                enumeration.items.iter().position(|&listed| listed == item)
            }
            _ => None,
        }
    }
}

/// Exact, also for integers that no real equals.
fn mixed_order(integer: i64, real: f64) -> Option<Ordering> {
    whole(real).map_or_else(
        || (integer as f64).partial_cmp(&real),
        |other| Some(integer.cmp(&other)),
    )
}
