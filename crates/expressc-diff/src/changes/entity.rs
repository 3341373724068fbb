//! Changes of an entity's place in the hierarchy.

use expressc_resolve::ir::EntityId;

use super::Finder;
use crate::Kind;
use crate::comparison::Comparison;
use crate::show::list;
use crate::side::Side;

impl Finder<'_> {
    pub(super) fn entity(&mut self, before: EntityId, after: EntityId) {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        let olds = old[before]
            .supertypes
            .iter()
            .map(|&supertype| partners.new_entity(supertype));
        if !olds.eq(new[after].supertypes.iter().copied().map(Some)) {
            let names = |side: &Side, entity: EntityId| {
                list(side[entity].supertypes.iter().map(|&s| side.name(s)))
            };
            let description = format!(
                "supertypes changed from {} to {}",
                names(old, before),
                names(new, after)
            );
            let breakage = self
                .survivors(before)
                .find_map(|heir| self.lineage_breakage(heir, before, after));
            self.report(Kind::Changed, new.subject(after), description, breakage);
        }
        self.supertype_clause(before, after);
        self.attributes(before, after);
        self.unique_rules(before, after);
    }

    /// What the changed supertypes of `before` do to the instances of an entity at or below it.
    fn lineage_breakage(
        &self,
        heir: (EntityId, EntityId),
        before: EntityId,
        after: EntityId,
    ) -> Option<String> {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        let is_lost = |&general: &EntityId| {
            partners
                .new_entity(general)
                .is_none_or(|now| !new.is_a(heir.1, now))
        };
        let is_gained = |&general: &EntityId| {
            new.is_a(heir.1, general)
                && partners
                    .old_entity(general)
                    .is_none_or(|then| !old.is_a(heir.0, then))
        };
        let lost: Vec<_> = old[before]
            .lineage
            .iter()
            .copied()
            .filter(is_lost)
            .collect();
        let gained: Vec<_> = new[after]
            .lineage
            .iter()
            .copied()
            .filter(is_gained)
            .collect();
        let name = old.name(heir.0);
        let parts = || {
            (!(lost.is_empty() && gained.is_empty()) && self.is_combinable(heir.0))
                .then(|| format!("a complex instance of {name} must now list other parts"))
        };
        let refused = || {
            let attribute =
                (!lost.is_empty()).then(|| self.refusing_attribute(&lost, heir.1))??;
            Some(format!(
                "{attribute} no longer accepts an instance of {name}"
            ))
        };
        let constrained = || {
            let check = gained
                .iter()
                .find_map(|&general| self.unmet_check(heir.0, general))?;
            Some(format!("an instance of {name} may violate {check}"))
        };
        let layout = self
            .layout_breakage(heir)
            .or_else(|| self.redeclared_slots(heir, &lost, &gained));
        layout
            .or_else(refused)
            .or_else(constrained)
            .or_else(|| self.lone_breakage(heir, &gained))
            .or_else(parts)
    }

    /// For the attributes that the supertypes which came or went redeclare.
    fn redeclared_slots(
        &self,
        heir: (EntityId, EntityId),
        lost: &[EntityId],
        gained: &[EntityId],
    ) -> Option<String> {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        let olds = lost
            .iter()
            .flat_map(|&entity| &old[entity].attributes)
            .filter_map(|&id| old[id].redeclares);
        let news = gained
            .iter()
            .flat_map(|&entity| &new[entity].attributes)
            .filter_map(|&id| new[id].redeclares);
        let olds = olds.flat_map(|from| {
            partners
                .new_attributes(from)
                .iter()
                .map(move |&to| (from, to))
        });
        let news = news.flat_map(|to| {
            partners
                .old_attributes(to)
                .iter()
                .map(move |&from| (from, to))
        });
        olds.chain(news).find_map(|(from, to)| {
            Some(format!(
                "in {}, {}",
                new.attribute_name(to),
                self.slot_breakage(heir, from, to)?
            ))
        })
    }

    fn unmet_check(&self, instance: EntityId, general: EntityId) -> Option<String> {
        let (new, entity) = (&self.new, &self.new[general]);
        let domain = entity
            .where_rules
            .iter()
            .find(|rule| !self.meets(instance, general, rule))
            .map(|rule| &rule.label);
        let unique = || {
            entity
                .unique_rules
                .iter()
                .find(|rule| self.unique_breakage(general, rule).is_some())
        };
        let inverse = || {
            entity
                .attributes
                .iter()
                .find(|&&id| !self.meets_inverse(instance, id))
        };
        let label = domain
            .or_else(|| unique().map(|rule| &rule.label))
            .or_else(|| inverse().map(|&id| &new[id].name))?;
        Some(new.part_name(general, label))
    }
}
