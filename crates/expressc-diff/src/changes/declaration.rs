//! Whole declarations that come, go or move, and changed algorithms and constants.

use expressc_resolve::ir::Item;

use super::Finder;
use crate::Kind;
use crate::comparison::Comparison;
use crate::show::noun;
use crate::side::Side;
use crate::verdict::{Clause, Dependency};

/// Whether `item` is declared by a compared schema, whose other edition has nothing of that name and kind.
fn is_exclusive(side: &Side, item: Item, other: &Side) -> bool {
    let schema = side.head(item).schema;
    let name = side.catalogue.schema_name(schema);
    let partner = other
        .catalogue
        .compared
        .iter()
        .find(|&&id| other.catalogue.schema_name(id) == name);
    let namesake = partner.and_then(|&id| other.catalogue.declared_in(id, &side.name(item)));
    side.catalogue.compared.contains(&schema)
        && namesake.is_none_or(|found| noun(other, found) != noun(side, item))
}

impl Finder<'_> {
    /// It is no longer in the root's closure. If it `is_explained`, a change of an interface has said so.
    pub(super) fn lost(&mut self, item: Item, is_explained: bool) {
        let Comparison { old, new, .. } = self.comparison;
        if is_exclusive(old, item, new) {
            self.report(
                Kind::Removed,
                old.subject(item),
                format!("{} removed", noun(old, item)),
                self.loss_breakage(item),
            );
        } else if !is_explained && let breakage @ Some(_) = self.loss_breakage(item) {
            let subject = old.subject_in(old.closure.root, old.name(item), old.head(item).span);
            self.report(
                Kind::Removed,
                subject,
                format!("{} no longer interfaced", noun(old, item)),
                breakage,
            );
        }
    }

    pub(super) fn loss_breakage(&self, item: Item) -> Option<String> {
        let keyword = || self.old.closure.keyword(item).to_ascii_uppercase();
        match item {
            Item::Entity(entity) if !self.old.is_abstract(entity) => {
                Some(format!("{} is now unknown", keyword()))
            }
            Item::Entity(entity)
                if self
                    .old
                    .instances(entity)
                    .iter()
                    .any(|&below| self.is_combinable(below)) =>
            {
                Some(format!("complex instances have a part {}", keyword()))
            }
            Item::Type(_) if self.rejections().old.contains_key(&item) => Some(format!(
                "{} no longer accepts all its values",
                self.rejections().old[&item]
            )),
            Item::Type(_) => self.unknown_effect(item),
            _ => None,
        }
    }

    pub(super) fn gained(&mut self, item: Item) {
        let Comparison { old, new, .. } = self.comparison;
        let breakage = match item {
            Item::Rule(id) => new[id]
                .where_rules
                .iter()
                .find_map(|rule| self.where_breakage(item, rule)),
            Item::SubtypeConstraint(id) => {
                self.combination_breakage(Clause::Declared(id), new[id].entity)
            }
            _ => None,
        };
        if is_exclusive(new, item, old) {
            self.report(
                Kind::Added,
                new.subject(item),
                format!("{} added", noun(new, item)),
                breakage,
            );
        } else if breakage.is_some() {
            let subject = new.subject_in(new.closure.root, new.name(item), new.head(item).span);
            self.report(
                Kind::Added,
                subject,
                format!("{} now interfaced", noun(new, item)),
                breakage,
            );
        }
    }

    pub(super) fn kept(&mut self, before: Item, after: Item) {
        let Comparison { old, new, .. } = self.comparison;
        let [from, to] = [(old, before), (new, after)]
            .map(|(side, item)| side.catalogue.schema_name(side.head(item).schema));
        if from != to {
            self.report(
                Kind::Changed,
                new.subject(after),
                format!("{} moved here from {from}", noun(new, after)),
                None,
            );
        }
        match (before, after) {
            (Item::Entity(before), Item::Entity(after)) => self.entity(before, after),
            (Item::Type(before), Item::Type(after)) => self.defined_type(before, after),
            (Item::SubtypeConstraint(before), Item::SubtypeConstraint(after)) => {
                self.subtype_constraint(before, after)
            }
            (Item::Rule(before), Item::Rule(after)) => self.populations(before, after),
            _ => self.definition(before, after),
        }
        self.where_rules(before, after);
        self.unresolved_names(before, after);
    }

    fn definition(&mut self, before: Item, after: Item) {
        let Comparison { old, new, .. } = self.comparison;
        let (from, to) = (old.definition_form(before), new.definition_form(after));
        if self.same(&from, &to) {
            return;
        }
        let mut description = format!("{} changed", noun(new, after));
        if let (Item::Constant(before), Item::Constant(after)) = (before, after) {
            description += &(old.quote(" from ", old[before].value.span)
                + &new.quote(" to ", new[after].value.span));
        }
        let breakage = if self.same(&self.simplify(old, from), &self.simplify(new, to)) {
            None
        } else {
            let bounded = || {
                self.rejections()
                    .new
                    .get(&after)
                    .map(|attribute| format!("it bounds {attribute}"))
            };
            self.dependent(&Dependency::Definition(after))
                .map(|check| format!("{check} depends on it"))
                .or_else(bounded)
        };
        self.report(Kind::Changed, new.subject(after), description, breakage);
    }
}
