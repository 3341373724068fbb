//! How much of a file an evaluation sees, and what it makes of the instances that the schema does not know.
//!
//! Looking at such an instance puts an evaluation *in doubt*. That alone does not make its verdict doubtful:
//!
//! ```text
//! WHERE sound : (size > 0) AND EXISTS(first.name);
//! ```
//!
//! If `size` is -1, the rule is violated whatever `first` may be. To find that out, the rule is run once more in a *wary*
//! context, where a question that only the unknown could answer gives a run-time error. AND, OR and a counted QUERY
//! absorb an error exactly if that operand cannot matter, and all else passes it on. So if the rule is still FALSE, no
//! unknown instance can have caused that. An operation that is not wary still raises the doubt, which errs on the safe
//! side.

use super::context::Context;
use super::environment::Environment;
use super::value::Value;
use crate::dictionary::{Attr, Source, Ty};
use crate::population::Layout;
use crate::store::Cell;

#[derive(Clone, Copy, Default)]
pub(crate) struct View<'p> {
    /// In a file of several schemas, whether each record belongs to this one.
    pub governed: Option<&'p [bool]>,
    pub is_wary: bool,
    /// How many derivations of roles the evaluation lies within. See [`super::derived_role`].
    pub role_depth: usize,
}

impl View<'_> {
    #[inline]
    pub fn governs(&self, record: u32) -> bool {
        self.governed
            .is_none_or(|governed| governed[record as usize])
    }
}

impl<'p> Context<'p> {
    pub(crate) fn with_view(environment: &'p Environment, view: View<'p>) -> Self {
        let mut cx = Self::new(environment);
        cx.view = view;
        cx
    }

    /// Whether a sound file may hold instances that the schema does not know.
    #[inline]
    pub(crate) fn expects_unknown(&self) -> bool {
        self.dictionary.open || self.view.governed.is_some()
    }

    /// The instances of an entity that belong to the schema, in the order of the file.
    pub(crate) fn governed_extent(&self, entity: Ty) -> Vec<u32> {
        let mut records = self.population.extent(entity);
        records.retain(|&record| self.view.governs(record));
        records
    }

    /// The layout of an instance with unknown parts, if the context is wary.
    #[inline]
    fn distrusted(&self, value: Value) -> Option<&'p Layout> {
        if !self.view.is_wary {
            return None;
        }
        let layout = self.population.layout(value.as_instance()?);
        layout.has_unknown_parts.then_some(layout)
    }

    #[cold]
    fn unknowable(&self) -> Value {
        self.fail("it depends on an instance that the schema does not know")
    }

    // Each of these gives `None` unless the context is wary of the value.

    /// For an operation that needs all of an instance.
    #[inline]
    pub(super) fn wary_refusal(&self, value: Value) -> Option<Value> {
        self.distrusted(value).map(|_| self.unknowable())
    }

    /// An unknown part cannot change a value that the record gives.
    #[inline]
    pub(super) fn wary_attribute(&self, entity: Value, attribute: Attr) -> Option<Value> {
        let layout = self.distrusted(entity)?;
        let cells = self.store.cells(entity.as_instance()?);
        if let Some(slot) = layout.shape.slot(attribute)
            && let Source::Given { .. } = slot.source
            && let Some(position) = slot.position
            && cells[position as usize] != Cell::DERIVED
        {
            return Some(self.read(entity, slot));
        }
        Some(self.unknowable())
    }

    /// Gives `if_so` for an instance that is known to be a `ty`. An unknown part can add types, but takes none away.
    #[inline]
    pub(super) fn wary_type_test(&self, value: Value, ty: Ty, if_so: Value) -> Option<Value> {
        if self.distrusted(value)?.shape.types.contains(ty) {
            return Some(if_so);
        }
        Some(self.unknowable())
    }

    /// An unknown instance that refers to `value` may do so in any role.
    #[inline]
    pub(super) fn wary_users(&self, value: Value) -> Option<Value> {
        let is_unknowable = self.view.is_wary
            && self.expects_unknown()
            && self.population.has_unknown_user(value.as_instance()?);
        is_unknowable.then(|| self.unknowable())
    }
}
