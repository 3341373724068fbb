//! Changes of an entity's place in the hierarchy.

use expressc_resolve::ir::{AttributeId, EntityId};

use super::Finder;
use crate::Kind;
use crate::comparison::Survivor;
use crate::show::list;
use crate::side::Side;

/// How the supertypes of one entity have changed, the indirect ones included.
struct LineageChange {
    survivor: Survivor,
    /// By their old ids.
    lost: Vec<EntityId>,
    /// By their new ids.
    gained: Vec<EntityId>,
}

impl Finder<'_> {
    pub(super) fn compare_entities(&mut self, before: EntityId, after: EntityId) {
        self.compare_supertypes(before, after);
        self.compare_supertype_clauses(before, after);
        self.compare_attributes(before, after);
        self.compare_unique_rules(before, after);
    }

    fn compare_supertypes(&mut self, before: EntityId, after: EntityId) {
        let old_supertypes = &self.old[before].supertypes;
        let new_supertypes = &self.new[after].supertypes;
        let partners = old_supertypes
            .iter()
            .map(|&supertype| self.partners.new_entity(supertype));
        if partners.eq(new_supertypes.iter().copied().map(Some)) {
            return;
        }
        let description = format!(
            "supertypes changed from {} to {}",
            names(self.old, old_supertypes),
            names(self.new, new_supertypes)
        );
        let breakage = self.comparison.survivors_of(before).find_map(|survivor| {
            self.lineage_breakage(&self.lineage_change(survivor, before, after))
        });
        self.report(
            Kind::Changed,
            self.new.subject(after),
            description,
            breakage,
        );
    }

    /// What the changed supertypes of `before` come to for an entity at or below it, which may
    /// have some of them in another way too.
    fn lineage_change(
        &self,
        survivor: Survivor,
        before: EntityId,
        after: EntityId,
    ) -> LineageChange {
        let mut lost = self.old[before].lineage.clone();
        lost.retain(|&supertype| {
            let partner = self.partners.new_entity(supertype);
            partner.is_none_or(|partner| !self.new.is_a(survivor.after, partner))
        });
        let mut gained = self.new[after].lineage.clone();
        gained.retain(|&supertype| {
            let partner = self.partners.old_entity(supertype);
            let had_it = partner.is_some_and(|partner| self.old.is_a(survivor.before, partner));
            !had_it && self.new.is_a(survivor.after, supertype)
        });
        LineageChange {
            survivor,
            lost,
            gained,
        }
    }

    fn lineage_breakage(&self, change: &LineageChange) -> Option<String> {
        let comparison = self.comparison;
        comparison
            .layout_breakage(change.survivor)
            .or_else(|| self.redeclaration_breakage(change))
            .or_else(|| self.reference_breakage(change))
            .or_else(|| self.inherited_rule_breakage(change))
            .or_else(|| comparison.lone_breakage(change.survivor, &change.gained))
            .or_else(|| self.complex_instance_breakage(change))
    }

    /// For the attributes that the supertypes which came or went redeclare.
    fn redeclaration_breakage(&self, change: &LineageChange) -> Option<String> {
        let mut slots = Vec::new();
        for before in self.old.redeclared_by(&change.lost) {
            for &after in self.partners.new_attributes(before) {
                slots.push((before, after));
            }
        }
        for after in self.new.redeclared_by(&change.gained) {
            for &before in self.partners.old_attributes(after) {
                slots.push((before, after));
            }
        }
        slots.into_iter().find_map(|(before, after)| {
            let breakage = self
                .comparison
                .slot_breakage(change.survivor, before, after)?;
            Some(format!("in {}, {breakage}", self.new.attribute_name(after)))
        })
    }

    fn reference_breakage(&self, change: &LineageChange) -> Option<String> {
        if change.lost.is_empty() {
            return None;
        }
        let attribute = self
            .comparison
            .refusing_attribute(&change.lost, change.survivor.after)?;
        let name = self.old.name(change.survivor.before);
        Some(format!(
            "{attribute} no longer accepts an instance of {name}"
        ))
    }

    fn inherited_rule_breakage(&self, change: &LineageChange) -> Option<String> {
        let before = change.survivor.before;
        let check = change
            .gained
            .iter()
            .find_map(|&supertype| self.unmet_check(before, supertype))?;
        let name = self.old.name(before);
        Some(format!("an instance of {name} may violate {check}"))
    }

    /// A complex instance has a partial entity value for every one of its supertypes.
    fn complex_instance_breakage(&self, change: &LineageChange) -> Option<String> {
        let is_unchanged = change.lost.is_empty() && change.gained.is_empty();
        if is_unchanged || !self.comparison.is_combinable(change.survivor.before) {
            return None;
        }
        let name = self.old.name(change.survivor.before);
        Some(format!(
            "a complex instance of {name} must now list other parts"
        ))
    }

    /// A rule or an INVERSE of a new supertype that the instances of an old entity may not meet.
    fn unmet_check(&self, before: EntityId, supertype: EntityId) -> Option<String> {
        let new = self.new;
        for rule in &new[supertype].where_rules {
            if !self.comparison.meets(before, supertype, rule) {
                return Some(new.part_name(supertype, &rule.label));
            }
        }
        for rule in &new[supertype].unique_rules {
            if self.comparison.unique_breakage(supertype, rule).is_some() {
                return Some(new.part_name(supertype, &rule.label));
            }
        }
        for &attribute in &new[supertype].attributes {
            if !self.comparison.meets_inverse(before, attribute) {
                return Some(new.attribute_name(attribute));
            }
        }
        None
    }
}

impl Side<'_> {
    /// The first declarations of the attributes that the entities redeclare.
    fn redeclared_by(&self, entities: &[EntityId]) -> Vec<AttributeId> {
        let attributes = entities.iter().flat_map(|&entity| &self[entity].attributes);
        attributes.filter_map(|&id| self[id].redeclares).collect()
    }
}

fn names(side: &Side, entities: &[EntityId]) -> String {
    list(entities.iter().map(|&entity| side.name(entity)))
}
