//! Entities and selects that old values have joined or left, where a rule asks for that.
//!
//! Adding `coil` to the select `item` is harmless in itself. But `'MILL.ITEM' IN TYPEOF(x)` is then
//! TRUE of an old coil, of which it was FALSE, and a rule's verdict may turn on that.

use std::collections::BTreeSet;

use expressc_resolve::ir::{Item, NamedType};

use super::Finder;
use crate::Kind;
use crate::show::list;
use crate::side::Side;
use crate::verdict::Dependency;

impl Side<'_> {
    fn leaves(&self, item: Item) -> Vec<NamedType> {
        match item {
            Item::Entity(entity) => vec![NamedType::Entity(entity)],
            Item::Type(ty) if self.is_select(ty) => self.select_leaves(ty),
            _ => Vec::new(),
        }
    }
}

impl Finder<'_> {
    pub(super) fn compare_memberships(&mut self) {
        let comparison = self.comparison;
        for after in self.new.declarations() {
            let Some(before) = self.partners.old_item(after) else {
                continue;
            };
            let Some(check) = comparison.dependent(&Dependency::Membership(after)) else {
                continue;
            };
            let old_members = self.members_before(before);
            let new_members = self.members_after(after);
            let joined = &new_members - &old_members;
            let left = &old_members - &new_members;
            self.report_members(after, "now includes", &joined, check);
            self.report_members(after, "no longer includes", &left, check);
        }
    }

    fn report_members(&mut self, after: Item, verb: &str, members: &BTreeSet<Item>, check: &str) {
        if members.is_empty() {
            return;
        }
        let names = list(members.iter().map(|&member| self.old.name(member)));
        let breakage = format!("{check} depends on what is of this type");
        let subject = self.new.subject(after);
        self.report(
            Kind::Changed,
            subject,
            format!("{verb} {names}"),
            Some(breakage),
        );
    }

    /// The entities and types of both editions whose values were of the old item, by their old ids.
    fn members_before(&self, before: Item) -> BTreeSet<Item> {
        let mut members = BTreeSet::new();
        for leaf in self.old.leaves(before) {
            match leaf {
                NamedType::Entity(entity) => {
                    let survivors = self.comparison.survivors_of(entity);
                    members.extend(survivors.map(|survivor| Item::Entity(survivor.before)));
                }
                NamedType::Defined(ty) if self.partners.new_item(ty).is_some() => {
                    members.insert(Item::Type(ty));
                }
                NamedType::Defined(_) => {}
            }
        }
        members
    }

    /// The entities and types of both editions whose values are of the new item, by their old ids.
    fn members_after(&self, after: Item) -> BTreeSet<Item> {
        let mut members = BTreeSet::new();
        for leaf in self.new.leaves(after) {
            match leaf {
                NamedType::Entity(entity) => {
                    let survivors = self.comparison.survivors_now(entity).iter();
                    members.extend(survivors.map(|survivor| Item::Entity(survivor.before)));
                }
                NamedType::Defined(ty) => members.extend(self.partners.old_item(ty)),
            }
        }
        members
    }
}
