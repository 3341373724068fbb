//! Whether a form of the old edition and one of the new say the same.

use expressc_resolve::ir::{Expr, Item, Type};

use super::{Access, Form, Label};
use crate::comparison::Comparison;
use crate::side::Meaning;

impl Comparison<'_> {
    pub fn same(&self, old: &Form, new: &Form) -> bool {
        if old.parts.len() != new.parts.len() || !self.same_label(&old.label, &new.label) {
            return false;
        }
        let mut parts = old.parts.iter().zip(&new.parts);
        parts.all(|(old, new)| self.same(old, new))
    }

    pub fn same_type(&self, old: &Type, new: &Type) -> bool {
        self.same(
            &self.old.builder(None).data_type(old),
            &self.new.builder(None).data_type(new),
        )
    }

    pub fn same_expression(&self, old: &Expr, new: &Expr) -> bool {
        self.same(
            &self.old.builder(None).expression(old),
            &self.new.builder(None).expression(new),
        )
    }

    pub fn same_item(&self, old: impl Into<Item>, new: impl Into<Item>) -> bool {
        self.partners.new_item(old) == Some(new.into())
    }

    fn same_label(&self, old: &Label, new: &Label) -> bool {
        match (old, new) {
            (Label::Item(old), Label::Item(new)) => self.same_item(*old, *new),
            (Label::Population(old), Label::Population(new))
            | (Label::Group(old), Label::Group(new)) => self.same_item(*old, *new),
            (Label::EnumerationItem(_, old), Label::EnumerationItem(_, new)) => old == new,
            (Label::Attribute(old), Label::Attribute(new)) => self.same_access(old, new),
            (
                Label::Name {
                    text: old,
                    meaning: before,
                },
                Label::Name {
                    text: new,
                    meaning: after,
                },
            ) => {
                self.same_meaning(*before, *after)
                    || (old == new
                        && self.finds_nothing_before(*before)
                        && self.finds_nothing_after(*after))
            }
            // One edition does not load the schema that the string names.
            (Label::Name { text, meaning }, Label::String(plain)) => {
                text.eq_ignore_ascii_case(plain) && self.finds_nothing_before(*meaning)
            }
            (Label::String(plain), Label::Name { text, meaning }) => {
                text.eq_ignore_ascii_case(plain) && self.finds_nothing_after(*meaning)
            }
            _ => old == new,
        }
    }

    fn same_meaning(&self, old: Option<Meaning>, new: Option<Meaning>) -> bool {
        let (Some(old), Some(new)) = (old, new) else {
            return false;
        };
        let same_role = match (old.role, new.role) {
            (Some(before), Some(after)) => self.partners.are_one_attribute(before, after),
            (None, None) => true,
            _ => false,
        };
        same_role && self.same_item(old.item, new.item)
    }

    /// Whether a string of the old edition matches nothing in a file that suits both editions.
    fn finds_nothing_before(&self, meaning: Option<Meaning>) -> bool {
        let Some(Meaning { item, role }) = meaning else {
            return true;
        };
        let role_is_gone = role.is_some_and(|role| self.partners.new_attributes(role).is_empty());
        role_is_gone || self.partners.new_item(item).is_none()
    }

    /// Whether a string of the new edition matches nothing in an old file.
    fn finds_nothing_after(&self, meaning: Option<Meaning>) -> bool {
        let Some(Meaning { item, role }) = meaning else {
            return true;
        };
        let role_is_new = role.is_some_and(|role| self.partners.old_attributes(role).is_empty());
        role_is_new || !self.has_old_values(item)
    }

    fn same_access(&self, old: &Access, new: &Access) -> bool {
        let same_group = match (old.group, new.group) {
            (Some(before), Some(after)) => self.same_item(before, after),
            (None, None) => true,
            _ => false,
        };
        if !same_group && (old.group_matters || new.group_matters) {
            return false;
        }
        if let (Some(before), Some(after)) = (old.attribute, new.attribute) {
            let successors = self.partners.new_attributes(before);
            if successors.is_empty() {
                return old.name == new.name;
            }
            return successors.contains(&after);
        }
        // The attribute is found by its name, and another group might find another of that name.
        let is_ambiguous = self.new.catalogue.attributes_named(&new.name).len() > 1;
        old.name == new.name && (same_group || !is_ambiguous)
    }
}
