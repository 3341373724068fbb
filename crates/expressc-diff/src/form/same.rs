//! Whether a form of the old edition and one of the new say the same.

use expressc_resolve::ir::{AttributeId, EntityId, Expr, Item, Type};

use super::{Access, Form, Label};
use crate::comparison::Comparison;

type Meaning = Option<(Item, Option<AttributeId>)>;

impl Comparison<'_> {
    pub fn same(&self, old: &Form, new: &Form) -> bool {
        old.parts.len() == new.parts.len()
            && self.same_label(&old.label, &new.label)
            && old
                .parts
                .iter()
                .zip(&new.parts)
                .all(|(old, new)| self.same(old, new))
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
                    || old == new && self.match_no_old_value(*before, *after)
            }
            // One edition does not load the schema that the string names.
            (Label::Name { text, meaning }, Label::String(plain)) => {
                text.eq_ignore_ascii_case(plain) && self.match_no_old_value(*meaning, None)
            }
            (Label::String(plain), Label::Name { text, meaning }) => {
                text.eq_ignore_ascii_case(plain) && self.match_no_old_value(None, *meaning)
            }
            _ => old == new,
        }
    }

    fn same_meaning(&self, old: Meaning, new: Meaning) -> bool {
        let (Some((before, old_role)), Some((after, new_role))) = (old, new) else {
            return false;
        };
        self.same_item(before, after)
            && match (old_role, new_role) {
                (Some(old), Some(new)) => self.partners.are_one_attribute(old, new),
                _ => old_role.is_none() && new_role.is_none(),
            }
    }

    /// Whether two strings are alike in that neither finds anything in a file that suits both editions.
    fn match_no_old_value(&self, old: Meaning, new: Meaning) -> bool {
        old.is_none_or(|(item, role)| match role {
            Some(role) if self.partners.new_attributes(role).is_empty() => true,
            _ => self.partners.new_item(item).is_none(),
        }) && new.is_none_or(|(item, role)| match role {
            Some(role) if self.partners.old_attributes(role).is_empty() => true,
            _ => !self.has_old_values(item),
        })
    }

    fn same_access(&self, old: &Access, new: &Access) -> bool {
        let same_group = match (old.group, new.group) {
            (Some(before), Some(after)) => self.same_item(before, after),
            (before, after) => before.is_none() && after.is_none(),
        };
        let is_unambiguous = |group: Option<EntityId>| {
            group.is_none() || self.new.catalogue.attributes_named(&new.name).len() <= 1
        };
        (same_group || !(old.group_matters || new.group_matters))
            && match (old.attribute, new.attribute) {
                (Some(before), Some(after)) if !self.partners.new_attributes(before).is_empty() => {
                    self.partners.are_one_attribute(before, after)
                }
                (Some(_), Some(_)) => old.name == new.name,
                _ => {
                    old.name == new.name && (same_group || is_unambiguous(old.group.or(new.group)))
                }
            }
    }
}
