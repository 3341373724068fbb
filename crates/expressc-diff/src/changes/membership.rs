//! Entities and selects that old values have joined or left, where a rule asks for that with TYPEOF or a population.

use std::collections::BTreeSet;

use expressc_resolve::ir::{Item, NamedType};

use super::Finder;
use crate::Kind;
use crate::comparison::Comparison;
use crate::show::list;
use crate::side::Side;
use crate::verdict::Dependency;

impl Side<'_> {
    fn leaves(&self, item: Item) -> Vec<NamedType> {
        match item {
            Item::Entity(entity) => vec![NamedType::Entity(entity)],
            Item::Type(ty) if self.is_select(ty) => {
                self.closure.select_leaves(self.closure.fundamental(ty))
            }
            _ => Vec::new(),
        }
    }
}

impl Finder<'_> {
    pub(super) fn memberships(&mut self) {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        for after in new.declarations() {
            let (Some(before), Some(check)) = (
                partners.old_item(after),
                self.comparison.dependent(&Dependency::Membership(after)),
            ) else {
                continue;
            };
            // Both by their old ids, and only those that both editions have.
            let olds = old.leaves(before).into_iter().flat_map(|leaf| match leaf {
                NamedType::Entity(entity) => {
                    self.survivors(entity).map(|heir| heir.0.into()).collect()
                }
                NamedType::Defined(ty) => {
                    Vec::from_iter(partners.new_item(ty).map(|_| Item::Type(ty)))
                }
            });
            let news = new.leaves(after).into_iter().flat_map(|leaf| match leaf {
                NamedType::Entity(entity) => self
                    .heirs(entity)
                    .iter()
                    .map(|heir| heir.0.into())
                    .collect(),
                NamedType::Defined(ty) => Vec::from_iter(partners.old_item(ty)),
            });
            let (olds, news): (BTreeSet<Item>, BTreeSet<Item>) = (olds.collect(), news.collect());
            for (verb, more, fewer) in [
                ("now includes", &news, &olds),
                ("no longer includes", &olds, &news),
            ] {
                if !more.is_subset(fewer) {
                    let description = format!(
                        "{verb} {}",
                        list(more.difference(fewer).map(|&item| old.name(item)))
                    );
                    let breakage = format!("{check} depends on what is of this type");
                    self.report(
                        Kind::Changed,
                        new.subject(after),
                        description,
                        Some(breakage),
                    );
                }
            }
        }
    }
}
