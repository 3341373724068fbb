//! Changes of an entity's attributes and redeclarations.

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId};

use super::Finder;
use crate::Kind;
use crate::comparison::Survivor;
use crate::form::Form;
use crate::show::{list, word_if};
use crate::side::Side;

impl Side<'_> {
    fn signature(&self, id: AttributeId) -> String {
        let ty = self.show_type(&self[id].ty);
        match self[id].kind {
            AttributeKind::Explicit { optional } => {
                format!("{}{ty}", word_if(optional, "OPTIONAL "))
            }
            AttributeKind::Derived(_) => format!("DERIVE {ty}"),
            AttributeKind::Inverse { attribute, .. } => {
                let role = self[attribute].name.to_ascii_lowercase();
                format!("INVERSE {ty} FOR {role}")
            }
        }
    }

    fn summary(&self, id: AttributeId, verb: &str) -> String {
        let noun = match self[id].redeclares {
            Some(_) => "redeclaration",
            None => "attribute",
        };
        format!("{noun} {verb}: {}", self.signature(id))
    }

    /// False for a redeclaration without RENAMED, which only repeats a name.
    fn introduces_name(&self, id: AttributeId) -> bool {
        match self[id].redeclares {
            Some(first) => !self[first].name.eq_ignore_ascii_case(&self[id].name),
            None => true,
        }
    }

    fn derivation(&self, id: AttributeId) -> Option<Form> {
        let AttributeKind::Derived(value) = &self[id].kind else {
            return None;
        };
        Some(self.builder(Some(self[id].owner)).expression(value))
    }
}

impl Finder<'_> {
    pub(super) fn compare_attributes(&mut self, old_entity: EntityId, new_entity: EntityId) {
        let old = self.old;
        let new = self.new;
        // The slots that the entity itself declares in both editions, in their new order.
        let mut kept_slots = Vec::new();
        for &after in &new[new_entity].attributes {
            let mut own = old[old_entity].attributes.iter().copied();
            let Some(before) = own.find(|&before| self.correspond(before, after)) else {
                self.report_arrival(old_entity, after);
                continue;
            };
            self.compare_attribute(before, after);
            if old[before].redeclares.is_none() && old.is_explicit(before) && new.is_explicit(after)
            {
                kept_slots.push((before, after));
            }
        }
        for &before in &old[old_entity].attributes {
            let own = &new[new_entity].attributes;
            if !own.iter().any(|&after| self.correspond(before, after)) {
                self.report_departure(before, new_entity);
            }
        }
        self.compare_order(old_entity, new_entity, &kept_slots);
    }

    /// Whether both declare the same attribute, or both redeclare it.
    fn correspond(&self, before: AttributeId, after: AttributeId) -> bool {
        let old_first = self.old.first_declaration(before);
        let new_first = self.new.first_declaration(after);
        self.partners.are_one_attribute(old_first, new_first)
            && self.old[before].redeclares.is_some() == self.new[after].redeclares.is_some()
    }

    /// For an attribute that the entity did not declare itself, but may have inherited.
    fn report_arrival(&mut self, old_entity: EntityId, after: AttributeId) {
        let old = self.old;
        let mut inherited = old.all_attributes(old_entity);
        if self.new[after].redeclares.is_none()
            && let Some(before) = inherited.find(|&before| self.correspond(before, after))
        {
            self.compare_attribute(before, after);
            return;
        }
        // One that came from subtypes is reported as their change, and is new to the others.
        let subject = self.new.attribute_subject(after);
        let description = self.new.summary(after, "added");
        let breakage = self.addition_breakage(after);
        self.report(Kind::Added, subject, description, breakage);
    }

    /// For an attribute that the entity no longer declares itself, but may inherit.
    fn report_departure(&mut self, before: AttributeId, new_entity: EntityId) {
        let new = self.new;
        let mut inherited = new.all_attributes(new_entity);
        if self.old[before].redeclares.is_none()
            && let Some(after) = inherited.find(|&after| self.correspond(before, after))
        {
            self.compare_attribute(before, after);
            return;
        }
        // Each of the subtypes reports that.
        if self.went_to_every_subtype(before) {
            return;
        }
        let subject = self.old.attribute_subject(before);
        let description = self.old.summary(before, "removed");
        let breakage = self.removal_breakage(before);
        self.report(Kind::Removed, subject, description, breakage);
    }

    fn compare_order(
        &mut self,
        old_entity: EntityId,
        new_entity: EntityId,
        slots: &[(AttributeId, AttributeId)],
    ) {
        let old_order = &self.old[old_entity].attributes;
        if slots.is_sorted_by_key(|(before, _)| old_order.iter().position(|id| id == before)) {
            return;
        }
        let order = list(
            slots
                .iter()
                .map(|&(_, after)| self.new[after].name.to_ascii_lowercase()),
        );
        let description =
            format!("attributes reordered to {order}, so old values change their meaning");
        let breakage = self
            .comparison
            .survivors_of(old_entity)
            .find_map(|survivor| self.comparison.layout_breakage(survivor));
        let subject = self.new.subject(new_entity);
        self.report(Kind::Changed, subject, description, breakage);
    }

    fn went_to_every_subtype(&self, before: AttributeId) -> bool {
        let successors = self.partners.new_attributes(before);
        let has_it = |survivor: Survivor| {
            successors
                .iter()
                .any(|&after| self.new.is_a(survivor.after, self.new[after].owner))
        };
        let mut survivors = self.comparison.survivors_of(self.old[before].owner);
        !successors.is_empty() && survivors.all(has_it)
    }

    fn addition_breakage(&self, after: AttributeId) -> Option<String> {
        let comparison = self.comparison;
        let attribute = &self.new[after];
        let survivors = comparison.survivors_now(attribute.owner);
        let record_breakage = survivors
            .iter()
            .find_map(|&survivor| match attribute.redeclares {
                Some(first) => {
                    let mut predecessors = self.partners.old_attributes(first).iter();
                    predecessors
                        .find_map(|&before| comparison.slot_breakage(survivor, before, first))
                }
                None if self.new.is_explicit(after) => comparison.layout_breakage(survivor),
                None => None,
            });
        let breakage = record_breakage.or_else(|| comparison.inverse_breakage(after));
        if breakage.is_some() || survivors.is_empty() || self.new.is_explicit(after) {
            return breakage;
        }
        // A rule finds it if it overrides a derivation, or has a name that is sought in whatever
        // instance is at hand.
        let check = match attribute.redeclares {
            Some(first) => comparison.check_that_reads(first),
            None => comparison.check_that_seeks(&attribute.name, attribute.owner),
        };
        check.map(depends_on_it)
    }

    fn removal_breakage(&self, before: AttributeId) -> Option<String> {
        let comparison = self.comparison;
        let attribute = &self.old[before];
        let survivors: Vec<_> = comparison.survivors_of(attribute.owner).collect();
        let first_survivor = survivors.first()?;
        let record_breakage = survivors
            .iter()
            .find_map(|&survivor| match attribute.redeclares {
                Some(first) => {
                    let mut successors = self.partners.new_attributes(first).iter();
                    successors.find_map(|&after| comparison.slot_breakage(survivor, first, after))
                }
                None if self.old.is_explicit(before) => comparison.layout_breakage(survivor),
                None => None,
            });
        if record_breakage.is_some() || self.old.is_explicit(before) {
            return record_breakage;
        }
        let check = match attribute.redeclares {
            Some(first) => {
                let mut successors = self.partners.new_attributes(first).iter();
                successors.find_map(|&after| comparison.check_that_reads(after))
            }
            None => comparison.check_that_seeks(&attribute.name, first_survivor.after),
        };
        check.map(depends_on_it)
    }

    fn compare_attribute(&mut self, before: AttributeId, after: AttributeId) {
        let old = self.old;
        let new = self.new;
        let new_owner = new[after].owner;
        // The entities that have the attribute in both editions.
        let survivors: Vec<_> = self
            .comparison
            .survivors_of(old[before].owner)
            .filter(|survivor| new.is_a(survivor.after, new_owner))
            .collect();
        let is_moved = !self.comparison.same_item(old[before].owner, new_owner);
        let subject = || {
            if is_moved {
                old.attribute_subject(before)
            } else {
                new.attribute_subject(after)
            }
        };

        if is_moved {
            let description = format!("attribute moved to {}", new.name(new_owner));
            let breakage = self.move_breakage(before, &survivors);
            self.report(Kind::Changed, subject(), description, breakage);
        }
        if self.is_renamed(before, after) {
            let old_name = old[before].name.to_ascii_lowercase();
            let description = format!("attribute renamed from {old_name}");
            let breakage = self.renaming_breakage(&old_name, new_owner, &survivors);
            self.report(Kind::Changed, subject(), description, breakage);
        }
        if !self.same_declaration(before, after) {
            let description = self.describe_redefinition(before, after);
            let breakage = self.redefinition_breakage(before, after, &survivors);
            self.report(Kind::Changed, subject(), description, breakage);
        }
    }

    fn move_breakage(&self, before: AttributeId, survivors: &[Survivor]) -> Option<String> {
        if !self.old.is_explicit(before) {
            return None;
        }
        survivors
            .iter()
            .find_map(|&survivor| self.comparison.layout_breakage(survivor))
    }

    fn is_renamed(&self, before: AttributeId, after: AttributeId) -> bool {
        if self.old[before]
            .name
            .eq_ignore_ascii_case(&self.new[after].name)
        {
            return false;
        }
        self.old.introduces_name(before) || self.new.introduces_name(after)
    }

    fn renaming_breakage(
        &self,
        old_name: &str,
        new_owner: EntityId,
        survivors: &[Survivor],
    ) -> Option<String> {
        if survivors.is_empty() {
            return None;
        }
        let check = self.comparison.check_that_seeks(old_name, new_owner)?;
        Some(format!("{check} seeks the old name"))
    }

    fn describe_redefinition(&self, before: AttributeId, after: AttributeId) -> String {
        let was = self.old.signature(before);
        let is = self.new.signature(after);
        match &self.new[after].kind {
            AttributeKind::Derived(value) if was == is => {
                format!("derivation changed{}", self.new.quote(" to ", value.span))
            }
            _ => format!("changed from {was} to {is}"),
        }
    }

    fn redefinition_breakage(
        &self,
        before: AttributeId,
        after: AttributeId,
        survivors: &[Survivor],
    ) -> Option<String> {
        let comparison = self.comparison;
        let old_first = self.old.first_declaration(before);
        let new_first = self.new.first_declaration(after);
        let breakage = survivors
            .iter()
            .find_map(|&survivor| comparison.slot_breakage(survivor, old_first, new_first))
            .or_else(|| comparison.inverse_breakage(after));
        if breakage.is_some() || survivors.is_empty() || self.looks_alike_to_rules(before, after) {
            return breakage;
        }
        comparison.check_that_reads(after).map(depends_on_it)
    }

    /// Apart from its name and its owner.
    fn same_declaration(&self, before: AttributeId, after: AttributeId) -> bool {
        let old = &self.old[before];
        let new = &self.new[after];
        let is_optional =
            |kind: &AttributeKind| matches!(kind, AttributeKind::Explicit { optional: true });
        self.same_source(before, after)
            && is_optional(&old.kind) == is_optional(&new.kind)
            && self.comparison.same_type(&old.ty, &new.ty)
    }

    fn looks_alike_to_rules(&self, before: AttributeId, after: AttributeId) -> bool {
        let same_value = self.same_source(before, after) || self.derives_alike(before, after);
        same_value
            && self.old.indexing(&self.old[before].ty) == self.new.indexing(&self.new[after].ty)
    }

    /// Whether it gets its value in the same way.
    fn same_source(&self, before: AttributeId, after: AttributeId) -> bool {
        if let Some(old) = self.old.derivation(before)
            && let Some(new) = self.new.derivation(after)
        {
            return self.comparison.same(&old, &new);
        }
        match (&self.old[before].kind, &self.new[after].kind) {
            (AttributeKind::Explicit { .. }, AttributeKind::Explicit { .. }) => true,
            (
                &AttributeKind::Inverse {
                    entity: old_referrer,
                    attribute: old_role,
                },
                &AttributeKind::Inverse {
                    entity: new_referrer,
                    attribute: new_role,
                },
            ) => {
                self.comparison.same_item(old_referrer, new_referrer)
                    && self.partners.are_one_attribute(old_role, new_role)
            }
            _ => false,
        }
    }

    /// Whether two different derivations give the same values in old files.
    fn derives_alike(&self, before: AttributeId, after: AttributeId) -> bool {
        let (Some(old), Some(new)) = (self.old.derivation(before), self.new.derivation(after))
        else {
            return false;
        };
        self.comparison.same_in_old_files(old, new)
    }
}

fn depends_on_it(check: &str) -> String {
    format!("{check} depends on it")
}
