//! Finds an element that stands twice in a SET, or in a LIST or ARRAY whose elements are UNIQUE.

use rustc_hash::FxHashMap;

use super::{Check, Checked, Fault};
use crate::dictionary::Ty;
use crate::express::{Context, Value};
use crate::store::Cell;

/// Up to this length, comparing all pairs beats sorting.
const SHORT: usize = 12;

impl Check<'_> {
    pub(super) fn all_differ(&self, cells: &[Cell], element: Ty) -> Checked {
        let duplicate = if cells.iter().all(|cell| cell.as_reference().is_some()) {
            repeated_reference(cells)
        } else {
            self.repeated_value(cells, element)?
        };
        match duplicate {
            Some(cell) => Err(Fault::Duplicate(cell).into()),
            None => Ok(()),
        }
    }

    fn repeated_value(&self, cells: &[Cell], element: Ty) -> Checked<Option<Cell>> {
        let mut seen = SeenValues::default();
        let mut is_repeated = |&cell: &Cell| {
            self.load(cell, element)
                .is_some_and(|value| !seen.insert(self.cx, value))
        };
        let mut duplicate = None;
        self.evaluate(|| {
            duplicate = self
                .cx
                .scoped(|| cells.iter().copied().find(&mut is_repeated));
            Value::UNSET
        })?;
        Ok(duplicate)
    }
}

/// Two references are the same instance exactly if their cells are equal.
fn repeated_reference(cells: &[Cell]) -> Option<Cell> {
    if cells.len() <= SHORT {
        let is_repeated = |&position: &usize| cells[..position].contains(&cells[position]);
        let position = (1..cells.len()).find(is_repeated)?;
        return Some(cells[position]);
    }
    let mut records: Vec<u32> = cells
        .iter()
        .filter_map(|cell| cell.as_reference())
        .collect();
    records.sort_unstable();
    let pair = records.windows(2).find(|pair| pair[0] == pair[1])?;
    Some(Cell::reference(pair[0]))
}

#[derive(Default)]
pub(super) struct SeenValues {
    by_hash: FxHashMap<u64, Vec<Value>>,
}

impl SeenValues {
    /// Returns whether the value is new.
    pub fn insert(&mut self, cx: &Context<'_>, value: Value) -> bool {
        // In a select, equal numbers of different types are different values.
        let is_same = |&other: &Value| other.ty() == value.ty() && cx.same(other, value).is_true();
        let alike = self.by_hash.entry(cx.hash(value)).or_default();
        let is_new = !alike.iter().any(is_same);
        alike.push(value);
        is_new
    }
}
