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
        if low.is_missing() || item.is_missing() || high.is_missing() {
            return self.unusable("an interval", &[low, item, high], Value::UNKNOWN);
        }
        let is_below = |lower, higher, is_closed| {
            let accepts = |order: Ordering| order.is_lt() || (is_closed && order.is_eq());
            self.ordered("an interval", lower, higher, accepts)
        };
        let is_above_low = is_below(low, item, closed[0]);
        let is_below_high = is_below(item, high, closed[1]);
        self.and(is_above_low, is_below_high)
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

    /// `None` if the values have no order between them.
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
                Some(self.order_of_texts(left, right))
            }
            (Kind::Item, Kind::Item) => self.order_of_items(left, right),
            _ => None,
        }
    }

    fn order_of_texts(&self, left: Value, right: Value) -> Ordering {
        self.with_text(left, |left| {
            self.with_text(right, |right| {
                self.spend_on_text(left.len().min(right.len()));
                left.cmp(right)
            })
        })
    }

    /// By their positions in whichever of their enumerations lists both.
    fn order_of_items(&self, left: Value, right: Value) -> Option<Ordering> {
        if !self.are_related(left.ty(), right.ty()) {
            return None;
        }
        let order_in = |ty: Ty| {
            let left = self.item_position(ty, left.body() as u32)?;
            let right = self.item_position(ty, right.body() as u32)?;
            Some(left.cmp(&right))
        };
        order_in(left.ty()).or_else(|| order_in(right.ty()))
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
    match whole(real) {
        Some(other) => Some(integer.cmp(&other)),
        None => (integer as f64).partial_cmp(&real),
    }
}
