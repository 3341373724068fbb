//! Changes of defined types: what they stand for, their items and their members.

use expressc_resolve::ir::{Enumeration, NamedType, Select, Type, TypeId, Underlying};

use super::Finder;
use super::subject::Subject;
use crate::Kind;
use crate::show::word_if;
use crate::side::Side;
use crate::verdict::Dependency;

impl Side<'_> {
    /// What follows the `=`, without its items or members.
    fn heading(&self, ty: TypeId) -> String {
        let mut text = String::new();
        let based_on = match &self[ty].underlying {
            Underlying::Type(underlying) => return self.show_type(underlying),
            Underlying::Enumeration(enumeration) => {
                text += word_if(enumeration.extensible, "EXTENSIBLE ");
                text += "ENUMERATION";
                enumeration.based_on
            }
            Underlying::Select(select) => {
                text += word_if(select.extensible, "EXTENSIBLE ");
                text += word_if(select.generic_entity, "GENERIC_ENTITY ");
                text += "SELECT";
                select.based_on
            }
        };
        if let Some(base) = based_on {
            text += " BASED_ON ";
            text += &self.name(base);
        }
        text
    }

    /// Whether the enumeration has the item, itself or through its base or extensions.
    fn has_item(&self, ty: TypeId, name: &str) -> bool {
        let items = self.closure.enumeration_items(ty);
        items
            .iter()
            .any(|item| item.name.eq_ignore_ascii_case(name))
    }

    /// An enumeration item or a select member, which has no span of its own.
    fn member_subject(&self, ty: TypeId, name: &str) -> Subject {
        self.part_subject(ty, name, self[ty].head.span)
    }
}

impl Finder<'_> {
    pub(super) fn compare_types(&mut self, before: TypeId, after: TypeId) {
        let old = self.old;
        let new = self.new;
        let underlying = (&old[before].underlying, &new[after].underlying);
        let is_same = match underlying {
            (Underlying::Type(old), Underlying::Type(new)) => self.comparison.same_type(old, new),
            _ => old.heading(before) == new.heading(after),
        };
        if !is_same {
            let description = format!(
                "changed from {} to {}",
                old.heading(before),
                new.heading(after)
            );
            let breakage = self
                .breakage_where_held(before, self.value_loss(before, after))
                .or_else(|| self.indexing_breakage(before, after));
            self.report(Kind::Changed, new.subject(after), description, breakage);
        }
        match underlying {
            (Underlying::Enumeration(old), Underlying::Enumeration(new)) => {
                self.compare_items(before, old, after, new)
            }
            (Underlying::Select(old), Underlying::Select(new)) => {
                self.compare_members(before, old, after, new)
            }
            _ => {}
        }
    }

    fn value_loss(&self, before: TypeId, after: TypeId) -> Option<String> {
        let loss = |before, after| {
            self.comparison
                .loss(&Type::Defined(before), &Type::Defined(after))
        };
        if let Some(loss) = loss(before, after) {
            return Some(loss);
        }
        // An extension takes its values away from the types that it was based on.
        for relative in self.old.closure.family(before) {
            if let Some(partner) = self.partners.new_type(relative)
                && let Some(loss) = loss(relative, partner)
            {
                return Some(loss);
            }
        }
        if self.old.is_plain_select(before) != self.new.is_plain_select(after) {
            return Some("inside another SELECT, its values are written differently".to_owned());
        }
        None
    }

    /// A loss of values matters only if an attribute suffers it.
    fn breakage_where_held(&self, before: TypeId, loss: Option<String>) -> Option<String> {
        let loss = loss?;
        let attribute = self.comparison.rejections().old.get(&before.into())?;
        Some(format!("in {attribute}, {loss}"))
    }

    fn indexing_breakage(&self, before: TypeId, after: TypeId) -> Option<String> {
        if self.old.indexing(&Type::Defined(before)) == self.new.indexing(&Type::Defined(after)) {
            return None;
        }
        let check = self.check_that_reads_type(after)?;
        Some(format!(
            "{check} may depend on how its elements are indexed"
        ))
    }

    fn check_that_reads_type(&self, ty: TypeId) -> Option<String> {
        let new = self.new;
        for &attribute in new
            .closure
            .entities()
            .flat_map(|entity| &new[entity].attributes)
        {
            if new.renamings(&new[attribute].ty).contains(&ty)
                && let Some(check) = self.comparison.check_that_reads(attribute)
            {
                return Some(check.to_owned());
            }
        }
        let own_rule = new[ty].where_rules.first()?;
        Some(new.part_name(ty, &own_rule.label))
    }

    fn compare_items(
        &mut self,
        before: TypeId,
        old: &Enumeration,
        after: TypeId,
        new: &Enumeration,
    ) {
        let old_names = item_names(old);
        let new_names = item_names(new);
        let (kept_in_old_order, removed): (Vec<_>, Vec<_>) =
            old_names.iter().partition(|name| new_names.contains(name));
        let (kept_in_new_order, added): (Vec<_>, Vec<_>) =
            new_names.iter().partition(|name| old_names.contains(name));
        for name in removed {
            let subject = self.old.member_subject(before, name);
            let breakage = self.breakage_where_held(before, self.item_loss(name, after));
            self.report(Kind::Removed, subject, "enumeration item removed", breakage);
        }
        for name in added {
            let subject = self.new.member_subject(after, name);
            self.report(Kind::Added, subject, "enumeration item added", None);
        }
        if kept_in_old_order != kept_in_new_order {
            let check = self.comparison.dependent(&Dependency::Order(after));
            let breakage = check.map(|check| format!("{check} compares them by order"));
            let subject = self.new.subject(after);
            self.report(
                Kind::Changed,
                subject,
                "enumeration items reordered",
                breakage,
            );
        }
    }

    fn item_loss(&self, name: &str, after: TypeId) -> Option<String> {
        if self.new.has_item(after, name) {
            return None;
        }
        let value = name.to_ascii_uppercase();
        Some(format!(".{value}. is no longer a value"))
    }

    fn compare_members(&mut self, before: TypeId, old: &Select, after: TypeId, new: &Select) {
        for &member in &old.members {
            if new
                .members
                .iter()
                .any(|&other| self.same_member(member, other))
            {
                continue;
            }
            let subject = self.old.member_subject(before, &self.old.name(member));
            let loss = self.comparison.member_loss(member, &Type::Defined(after));
            let breakage = self.breakage_where_held(before, loss);
            self.report(Kind::Removed, subject, "select member removed", breakage);
        }
        for &member in &new.members {
            if old
                .members
                .iter()
                .any(|&other| self.same_member(other, member))
            {
                continue;
            }
            let subject = self.new.member_subject(after, &self.new.name(member));
            self.report(Kind::Added, subject, "select member added", None);
        }
    }

    /// One that the root does not interface has no partner, and is known by its name.
    fn same_member(&self, before: NamedType, after: NamedType) -> bool {
        self.comparison.same_item(before, after) || self.old.name(before) == self.new.name(after)
    }
}

fn item_names(enumeration: &Enumeration) -> Vec<String> {
    let items = enumeration.items.iter();
    items.map(|item| item.name.to_ascii_lowercase()).collect()
}
