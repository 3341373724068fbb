//! Changes of an entity's attributes and redeclarations.

use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId};

use super::{Finder, Subject};
use crate::Kind;
use crate::comparison::Comparison;
use crate::show::{list, word};
use crate::side::Side;

impl Side<'_> {
    fn attribute_subject(&self, id: AttributeId) -> Subject {
        self.part(self[id].owner, &self[id].name, self[id].span)
    }

    fn signature(&self, id: AttributeId) -> String {
        let ty = self.show_type(&self[id].ty);
        match self[id].kind {
            AttributeKind::Explicit { optional } => format!("{}{ty}", word(optional, "OPTIONAL ")),
            AttributeKind::Derived(_) => format!("DERIVE {ty}"),
            AttributeKind::Inverse { attribute, .. } => {
                format!(
                    "INVERSE {ty} FOR {}",
                    self[attribute].name.to_ascii_lowercase()
                )
            }
        }
    }

    fn summary(&self, id: AttributeId, verb: &str) -> String {
        let noun = if self[id].redeclares.is_some() {
            "redeclaration"
        } else {
            "attribute"
        };
        format!("{noun} {verb}: {}", self.signature(id))
    }

    fn is_explicit(&self, id: AttributeId) -> bool {
        matches!(self[id].kind, AttributeKind::Explicit { .. })
    }
}

impl Finder<'_> {
    pub(super) fn attributes(&mut self, before: EntityId, after: EntityId) {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        let are_one = |from: AttributeId, to: AttributeId| {
            partners.are_one_attribute(old.first_declaration(from), new.first_declaration(to))
                && old[from].redeclares.is_some() == new[to].redeclares.is_some()
        };
        let mut kept = Vec::new();
        for &to in &new[after].attributes {
            let own = old[before]
                .attributes
                .iter()
                .copied()
                .find(|&from| are_one(from, to));
            kept.extend(
                own.filter(|&from| old[from].redeclares.is_none() && old.is_explicit(from))
                    .map(|from| (from, to)),
            );
            match own.or_else(|| {
                old.all_attributes(before)
                    .find(|&from| new[to].redeclares.is_none() && are_one(from, to))
            }) {
                Some(from) => self.attribute(from, to),
                // One that came from subtypes is reported as their change, and is new to the others.
                None => self.report(
                    Kind::Added,
                    new.attribute_subject(to),
                    new.summary(to, "added"),
                    self.gain(to),
                ),
            }
        }
        for &from in old[before]
            .attributes
            .iter()
            .filter(|&&from| !new[after].attributes.iter().any(|&to| are_one(from, to)))
        {
            match new
                .all_attributes(after)
                .find(|&to| old[from].redeclares.is_none() && are_one(from, to))
            {
                Some(to) => self.attribute(from, to),
                // It went to every subtype, each of which reports that.
                None if self.is_pushed_down(from) => {}
                None => {
                    self.report(
                        Kind::Removed,
                        old.attribute_subject(from),
                        old.summary(from, "removed"),
                        self.removal(from),
                    );
                }
            }
        }
        kept.retain(|pair| new.is_explicit(pair.1));
        if !kept.is_sorted_by_key(|pair| old[before].attributes.iter().position(|&id| id == pair.0))
        {
            let order = list(
                kept.iter()
                    .map(|pair| new[pair.1].name.to_ascii_lowercase()),
            );
            let breakage = self
                .survivors(before)
                .find_map(|heir| self.layout_breakage(heir));
            let description =
                format!("attributes reordered to {order}, so old values change their meaning");
            self.report(Kind::Changed, new.subject(after), description, breakage);
        }
    }

    fn is_pushed_down(&self, from: AttributeId) -> bool {
        let places = self.partners.new_attributes(from);
        let has_it = |heir: (_, _)| {
            places
                .iter()
                .any(|&to| self.new.is_a(heir.1, self.new[to].owner))
        };
        !places.is_empty() && self.survivors(self.old[from].owner).all(has_it)
    }

    fn gain(&self, to: AttributeId) -> Option<String> {
        let Comparison { new, partners, .. } = self.comparison;
        let heirs = self.heirs(new[to].owner);
        let record = heirs.iter().find_map(|&heir| match new[to].redeclares {
            Some(first) => partners
                .old_attributes(first)
                .iter()
                .find_map(|&from| self.slot_breakage(heir, from, first)),
            None if new.is_explicit(to) => self.layout_breakage(heir),
            None => None,
        });
        // A rule finds it if it overrides a derivation, or has a name that is sought in whatever instance is at hand.
        let reader = || match new[to].redeclares {
            _ if heirs.is_empty() || new.is_explicit(to) => None,
            Some(first) => self.reader(first),
            None => self.seeker(&new[to].name, new[to].owner),
        };
        record
            .or_else(|| self.inverse_breakage(to))
            .or_else(|| reader().map(read_by))
    }

    fn removal(&self, from: AttributeId) -> Option<String> {
        let Comparison { old, partners, .. } = self.comparison;
        let mut heirs = self.survivors(old[from].owner).peekable();
        let heir = heirs.peek()?.1;
        let record = heirs.find_map(|heir| match old[from].redeclares {
            Some(first) => partners
                .new_attributes(first)
                .iter()
                .find_map(|&to| self.slot_breakage(heir, first, to)),
            None if old.is_explicit(from) => self.layout_breakage(heir),
            None => None,
        });
        let reader = || match old[from].redeclares {
            _ if old.is_explicit(from) => None,
            Some(first) => partners
                .new_attributes(first)
                .iter()
                .find_map(|&to| self.reader(to)),
            None => self.seeker(&old[from].name, heir),
        };
        record.or_else(|| reader().map(read_by))
    }

    fn attribute(&mut self, from: AttributeId, to: AttributeId) {
        let Comparison { old, new, .. } = self.comparison;
        let is_moved = !self.same_item(old[from].owner, new[to].owner);
        let subject = || {
            if is_moved {
                old.attribute_subject(from)
            } else {
                new.attribute_subject(to)
            }
        };
        let heirs: Vec<_> = self
            .survivors(old[from].owner)
            .filter(|heir| new.is_a(heir.1, new[to].owner))
            .collect();
        if is_moved {
            let breakage = heirs
                .iter()
                .filter(|_| old.is_explicit(from))
                .find_map(|&heir| self.layout_breakage(heir));
            self.report(
                Kind::Changed,
                subject(),
                format!("attribute moved to {}", new.name(new[to].owner)),
                breakage,
            );
        }
        let is_renamed = |side: &Side, id: AttributeId| {
            side[id]
                .redeclares
                .is_none_or(|first| !side[first].name.eq_ignore_ascii_case(&side[id].name))
        };
        if !old[from].name.eq_ignore_ascii_case(&new[to].name)
            && (is_renamed(old, from) || is_renamed(new, to))
        {
            let name = old[from].name.to_ascii_lowercase();
            let description = format!("attribute renamed from {name}");
            let seeker = self
                .seeker(&name, new[to].owner)
                .filter(|_| !heirs.is_empty());
            self.report(
                Kind::Changed,
                subject(),
                description,
                seeker.map(|rule| format!("{rule} seeks the old name")),
            );
        }
        let same_value = self.same_source(from, to);
        let same_optionality = match (&old[from].kind, &new[to].kind) {
            (
                AttributeKind::Explicit { optional: was },
                AttributeKind::Explicit { optional: is },
            ) => was == is,
            _ => true,
        };
        if same_value && same_optionality && self.same_type(&old[from].ty, &new[to].ty) {
            return;
        }
        let (was, is) = (old.signature(from), new.signature(to));
        let description = match &new[to].kind {
            AttributeKind::Derived(value) if was == is => {
                format!("derivation changed{}", new.quote(" to ", value.span))
            }
            _ => format!("changed from {was} to {is}"),
        };
        let (first, now_first) = (old.first_declaration(from), new.first_declaration(to));
        let looks_different = !same_value && !self.derives_alike(from, to)
            || old.indexing(&old[from].ty) != new.indexing(&new[to].ty);
        let breakage = (heirs
            .iter()
            .find_map(|&heir| self.slot_breakage(heir, first, now_first)))
        .or_else(|| self.inverse_breakage(to))
        .or_else(|| {
            (looks_different && !heirs.is_empty()).then(|| self.reader(to).map(read_by))?
        });
        self.report(Kind::Changed, subject(), description, breakage);
    }

    /// Whether it gets its value in the same way.
    fn same_source(&self, from: AttributeId, to: AttributeId) -> bool {
        let (old, new) = (&self.old[from], &self.new[to]);
        match (&old.kind, &new.kind) {
            (AttributeKind::Explicit { .. }, AttributeKind::Explicit { .. }) => true,
            (AttributeKind::Derived(before), AttributeKind::Derived(after)) => self.same(
                &self.old.builder(Some(old.owner)).expression(before),
                &self.new.builder(Some(new.owner)).expression(after),
            ),
            (
                &AttributeKind::Inverse { entity, attribute },
                &AttributeKind::Inverse {
                    entity: now,
                    attribute: role,
                },
            ) => self.same_item(entity, now) && self.partners.are_one_attribute(attribute, role),
            _ => false,
        }
    }

    /// Whether two different derivations give the same values in old files.
    fn derives_alike(&self, from: AttributeId, to: AttributeId) -> bool {
        let form = |side: &Side, id: AttributeId| match &side[id].kind {
            AttributeKind::Derived(value) => {
                Some(self.simplify(side, side.builder(Some(side[id].owner)).expression(value)))
            }
            _ => None,
        };
        form(&self.old, from)
            .zip(form(&self.new, to))
            .is_some_and(|(before, after)| self.same(&before, &after))
    }
}

fn read_by(check: &str) -> String {
    format!("{check} depends on it")
}
