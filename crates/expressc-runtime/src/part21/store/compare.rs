//! Compares parameters by their values, since equal strings and lists may lie in different places.

use std::iter::zip;

use super::{Cell, Parameter, Store};

/// Two stores, or the same one twice.
pub struct Comparison<'a> {
    pub left: &'a Store,
    pub right: &'a Store,
    /// Decides whether two references are alike. The first is the left one, and either may be dangling.
    pub same_target: &'a dyn Fn(Parameter, Parameter) -> bool,
}

impl Comparison<'_> {
    pub fn all_same(&self, left: &[Cell], right: &[Cell]) -> bool {
        left.len() == right.len() && zip(left, right).all(|(&left, &right)| self.same(left, right))
    }

    pub fn same(&self, left: Cell, right: Cell) -> bool {
        use Parameter::{Binary, Dangling, Enumeration, External, List, Real, Reference, Typed};
        let same_symbol =
            |left, right| self.left.symbol_text(left) == self.right.symbol_text(right);
        match (self.left.view(left), self.right.view(right)) {
            // `0.` and `-0.` are equal numbers, but are written differently.
            (Real(left), Real(right)) => left.to_bits() == right.to_bits(),
            (Parameter::String(left), Parameter::String(right))
            | (Binary(left), Binary(right))
            | (External(left), External(right)) => self.left.text(left) == self.right.text(right),
            (Enumeration(left), Enumeration(right)) => same_symbol(left, right),
            (List(left), List(right)) => {
                self.all_same(self.left.list(left), self.right.list(right))
            }
            (Typed(left_keyword, left), Typed(right_keyword, right)) => {
                same_symbol(left_keyword, right_keyword) && self.same(left, right)
            }
            (left @ (Reference(_) | Dangling(_)), right @ (Reference(_) | Dangling(_))) => {
                (self.same_target)(left, right)
            }
            (left, right) => left == right,
        }
    }
}
