//! Whole declarations that come, go or move, and changed algorithms and constants.

use expressc_resolve::ir::{EntityId, Item};

use super::Finder;
use crate::Kind;
use crate::show::noun;
use crate::side::Side;
use crate::verdict::{Clause, Dependency};

impl Finder<'_> {
    /// For an item that has left the root's closure. If it `is_explained`, the change of an
    /// interface has said so already.
    pub(super) fn report_lost(&mut self, before: Item, is_explained: bool) {
        let old = self.old;
        let noun = noun(old, before);
        if is_declared_only_in(old, before, self.new) {
            let breakage = self.loss_breakage(before);
            self.report(
                Kind::Removed,
                old.subject(before),
                format!("{noun} removed"),
                breakage,
            );
        } else if !is_explained && let Some(breakage) = self.loss_breakage(before) {
            let subject = old.interfaced_subject(before);
            let description = format!("{noun} no longer interfaced");
            self.report(Kind::Removed, subject, description, Some(breakage));
        }
    }

    pub(super) fn loss_breakage(&self, before: Item) -> Option<String> {
        match before {
            Item::Entity(entity) => self.entity_loss_breakage(entity),
            Item::Type(_) => match self.comparison.rejections().old.get(&before) {
                Some(attribute) => Some(format!("{attribute} no longer accepts all its values")),
                None => self.unresolved_extension_breakage(before),
            },
            _ => None,
        }
    }

    fn entity_loss_breakage(&self, entity: EntityId) -> Option<String> {
        let keyword = self.old.closure.keyword(entity).to_ascii_uppercase();
        if !self.old.is_abstract(entity) {
            return Some(format!("{keyword} is now unknown"));
        }
        let subtypes = self.old.instances(entity);
        if subtypes
            .iter()
            .any(|&subtype| self.comparison.is_combinable(subtype))
        {
            return Some(format!("complex instances have a part {keyword}"));
        }
        None
    }

    /// For an item that has entered the root's closure.
    pub(super) fn report_gained(&mut self, after: Item) {
        let new = self.new;
        let noun = noun(new, after);
        let breakage = self.gain_breakage(after);
        if is_declared_only_in(new, after, self.old) {
            self.report(
                Kind::Added,
                new.subject(after),
                format!("{noun} added"),
                breakage,
            );
        } else if breakage.is_some() {
            let subject = new.interfaced_subject(after);
            self.report(
                Kind::Added,
                subject,
                format!("{noun} now interfaced"),
                breakage,
            );
        }
    }

    fn gain_breakage(&self, after: Item) -> Option<String> {
        let comparison = self.comparison;
        match after {
            Item::Rule(id) => {
                let mut rules = self.new[id].where_rules.iter();
                rules.find_map(|rule| comparison.where_breakage(after, rule))
            }
            Item::SubtypeConstraint(id) => {
                comparison.combination_breakage(Clause::Declared(id), self.new[id].entity)
            }
            _ => None,
        }
    }

    pub(super) fn compare_declarations(&mut self, before: Item, after: Item) {
        let old_schema = self.old.schema_name_of(before);
        if old_schema != self.new.schema_name_of(after) {
            let description = format!("{} moved here from {old_schema}", noun(self.new, after));
            self.report(Kind::Changed, self.new.subject(after), description, None);
        }
        match (before, after) {
            (Item::Entity(before), Item::Entity(after)) => self.compare_entities(before, after),
            (Item::Type(before), Item::Type(after)) => self.compare_types(before, after),
            (Item::SubtypeConstraint(before), Item::SubtypeConstraint(after)) => {
                self.compare_subtype_constraints(before, after)
            }
            (Item::Rule(before), Item::Rule(after)) => self.compare_populations(before, after),
            _ => self.compare_definitions(before, after),
        }
        self.compare_domain_rules(before, after);
        self.compare_unresolved_names(before, after);
    }

    /// For an algorithm or a constant.
    fn compare_definitions(&mut self, before: Item, after: Item) {
        let old = self.old;
        let new = self.new;
        let old_form = old.definition_form(before);
        let new_form = new.definition_form(after);
        if self.comparison.same(&old_form, &new_form) {
            return;
        }
        let mut description = format!("{} changed", noun(new, after));
        if let (Item::Constant(before), Item::Constant(after)) = (before, after) {
            description += &old.quote(" from ", old[before].value.span);
            description += &new.quote(" to ", new[after].value.span);
        }
        let breakage = if self.comparison.same_in_old_files(old_form, new_form) {
            None
        } else {
            self.definition_breakage(after)
        };
        self.report(Kind::Changed, new.subject(after), description, breakage);
    }

    fn definition_breakage(&self, after: Item) -> Option<String> {
        if let Some(check) = self.comparison.dependent(&Dependency::Definition(after)) {
            return Some(format!("{check} depends on it"));
        }
        let attribute = self.comparison.rejections().new.get(&after)?;
        Some(format!("it bounds {attribute}"))
    }
}

/// Whether `item` is declared by a compared schema, whose other edition has nothing of that name
/// and kind.
fn is_declared_only_in(side: &Side, item: Item, other: &Side) -> bool {
    if !side.catalogue.compared.contains(&side.head(item).schema) {
        return false;
    }
    let schema_name = side.schema_name_of(item);
    let mut other_schemas = other.catalogue.compared.iter().copied();
    let Some(other_schema) =
        other_schemas.find(|&id| other.catalogue.schema_name(id) == schema_name)
    else {
        return true;
    };
    let namesake = other.catalogue.declared_in(other_schema, &side.name(item));
    namesake.is_none_or(|namesake| noun(other, namesake) != noun(side, item))
}
