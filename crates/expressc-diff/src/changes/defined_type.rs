//! Changes of defined types: what they stand for, their items and their members.

use expressc_resolve::ir::{
    AttributeId, Enumeration, Item, NamedType, Select, Type, TypeId, Underlying,
};

use super::Finder;
use crate::Kind;
use crate::comparison::Comparison;
use crate::show::word;
use crate::side::Side;
use crate::verdict::Dependency;

impl Side<'_> {
    /// Without its items or members.
    fn heading(&self, ty: TypeId) -> String {
        let (extensible, generic, noun, base) = match &self[ty].underlying {
            Underlying::Type(ty) => return self.show_type(ty),
            Underlying::Enumeration(own) => (own.extensible, false, "ENUMERATION", own.based_on),
            Underlying::Select(own) => (own.extensible, own.generic_entity, "SELECT", own.based_on),
        };
        let base = base
            .map(|base| format!(" BASED_ON {}", self.name(base)))
            .unwrap_or_default();
        format!(
            "{}{}{noun}{base}",
            word(extensible, "EXTENSIBLE "),
            word(generic, "GENERIC_ENTITY ")
        )
    }

    fn item_names(&self, ty: TypeId) -> Vec<String> {
        self.closure
            .enumeration_items(ty)
            .iter()
            .map(|item| item.name.to_ascii_lowercase())
            .collect()
    }
}

impl Finder<'_> {
    pub(super) fn defined_type(&mut self, before: TypeId, after: TypeId) {
        let Comparison { old, new, .. } = self.comparison;
        let (from, to) = (&old[before].underlying, &new[after].underlying);
        let is_changed = match (from, to) {
            (Underlying::Type(from), Underlying::Type(to)) => !self.same_type(from, to),
            _ => old.heading(before) != new.heading(after),
        };
        if is_changed {
            let description = format!(
                "changed from {} to {}",
                old.heading(before),
                new.heading(after)
            );
            self.report(
                Kind::Changed,
                new.subject(after),
                description,
                self.type_breakage(before, after),
            );
        }
        match (from, to) {
            (Underlying::Enumeration(from), Underlying::Enumeration(to)) => {
                self.items((before, from), (after, to))
            }
            (Underlying::Select(from), Underlying::Select(to)) => {
                self.members((before, from), (after, to))
            }
            _ => {}
        }
    }

    fn type_breakage(&self, before: TypeId, after: TypeId) -> Option<String> {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        let loss = |before: TypeId, after| self.loss(&Type::Defined(before), &Type::Defined(after));
        // An extension takes its values away from the types that it was based on.
        let of_base = || {
            old.closure
                .family(before)
                .into_iter()
                .find_map(|base| match partners.new_item(base) {
                    Some(Item::Type(now)) => loss(base, now),
                    _ => None,
                })
        };
        let is_plain_select =
            |side: &Side, ty: TypeId| matches!(side[ty].underlying, Underlying::Select(_));
        let nesting = || {
            (is_plain_select(old, before) != is_plain_select(new, after))
                .then(|| "inside another SELECT, its values are written differently".to_owned())
        };
        let (from, to) = (Type::Defined(before), Type::Defined(after));
        let indexed = || {
            let is_of_type = |&id: &AttributeId| new.renamings(&new[id].ty).contains(&after);
            let attributes = new
                .closure
                .entities()
                .flat_map(|entity| new[entity].attributes.iter().copied());
            let check = attributes
                .filter(is_of_type)
                .find_map(|id| self.reader(id))
                .map(str::to_owned);
            let own = || {
                new[after]
                    .where_rules
                    .first()
                    .map(|rule| new.part_name(after, &rule.label))
            };
            Some(format!(
                "{} may depend on how its elements are indexed",
                check.or_else(own)?
            ))
        };
        self.where_held(
            before,
            loss(before, after).or_else(of_base).or_else(nesting),
        )
        .or_else(|| (old.indexing(&from) != new.indexing(&to)).then(indexed)?)
    }

    /// A loss of values matters only if an attribute suffers it.
    fn where_held(&self, ty: TypeId, loss: Option<String>) -> Option<String> {
        loss.and_then(|loss| {
            Some(format!(
                "in {}, {loss}",
                self.rejections().old.get(&ty.into())?
            ))
        })
    }

    fn items(
        &mut self,
        (before, from): (TypeId, &Enumeration),
        (after, to): (TypeId, &Enumeration),
    ) {
        let Comparison { old, new, .. } = self.comparison;
        let names = |own: &Enumeration| {
            own.items
                .iter()
                .map(|item| item.name.to_ascii_lowercase())
                .collect::<Vec<_>>()
        };
        let (olds, news) = (names(from), names(to));
        for name in olds.iter().filter(|name| !news.contains(name)) {
            let is_lost = !new.item_names(after).contains(name);
            let loss =
                is_lost.then(|| format!(".{}. is no longer a value", name.to_ascii_uppercase()));
            let subject = old.part(before, name, old[before].head.span);
            self.report(
                Kind::Removed,
                subject,
                "enumeration item removed",
                self.where_held(before, loss),
            );
        }
        for name in news.iter().filter(|name| !olds.contains(name)) {
            self.report(
                Kind::Added,
                new.part(after, name, new[after].head.span),
                "enumeration item added",
                None,
            );
        }
        if !olds
            .iter()
            .filter(|name| news.contains(name))
            .eq(news.iter().filter(|name| olds.contains(name)))
        {
            let breakage = self
                .dependent(&Dependency::Order(after))
                .map(|check| format!("{check} compares them by order"));
            self.report(
                Kind::Changed,
                new.subject(after),
                "enumeration items reordered",
                breakage,
            );
        }
    }

    fn members(&mut self, (before, from): (TypeId, &Select), (after, to): (TypeId, &Select)) {
        let Comparison { old, new, .. } = self.comparison;
        // One that the root does not interface has no partner, but is the same member.
        let are_one = |from: NamedType, to: NamedType| {
            self.comparison.same_item(from, to) || old.name(from) == new.name(to)
        };
        let removed: Vec<_> = from
            .members
            .iter()
            .filter(|&&a| !to.members.iter().any(|&b| are_one(a, b)))
            .collect();
        let added: Vec<_> = to
            .members
            .iter()
            .filter(|&&b| !from.members.iter().any(|&a| are_one(a, b)))
            .collect();
        for &member in removed {
            let breakage = self.where_held(before, self.member_loss(member, &Type::Defined(after)));
            let subject = old.part(before, &old.name(member), old[before].head.span);
            self.report(Kind::Removed, subject, "select member removed", breakage);
        }
        for &member in added {
            self.report(
                Kind::Added,
                new.part(after, &new.name(member), new[after].head.span),
                "select member added",
                None,
            );
        }
    }
}
