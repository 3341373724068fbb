//! Changes of WHERE and UNIQUE rules, and of what a global rule is for.

use expressc_resolve::ir::{AttributeId, DomainRule, EntityId, Item, RuleId, UniqueRule};

use super::Finder;
use crate::Kind;
use crate::pairing::Unpaired;
use crate::show::list;
use crate::side::Side;

/// What has become of a rule. The numbers are positions among the old and the new rules.
enum Fate {
    Relabelled(usize, usize),
    Changed(usize, usize),
    Removed(usize),
    Added(usize),
}

/// Pairs rules by what they say before their labels, so that one inserted among them does not
/// change the rest.
fn fates(
    old_labels: &[&str],
    new_labels: &[&str],
    same: impl Fn(usize, usize) -> bool,
) -> Vec<Fate> {
    // A rule without a label has its position for one.
    let is_position = |label: &str| label.starts_with(|first: char| first.is_ascii_digit());
    let both_unlabelled =
        |old: usize, new: usize| is_position(old_labels[old]) && is_position(new_labels[new]);
    let same_label = |old: usize, new: usize| old_labels[old].eq_ignore_ascii_case(new_labels[new]);
    let is_unchanged =
        |old, new| (same_label(old, new) || both_unlabelled(old, new)) && same(old, new);

    let mut unpaired = Unpaired {
        old: (0..old_labels.len()).collect(),
        new: (0..new_labels.len()).collect(),
    };
    unpaired.take_pairs(is_unchanged);
    let mut fates = Vec::new();
    for (old, new) in unpaired.take_pairs(&same) {
        fates.push(Fate::Relabelled(old, new));
    }
    for (old, new) in unpaired.take_pairs(same_label) {
        fates.push(Fate::Changed(old, new));
    }
    fates.extend(unpaired.old.into_iter().map(Fate::Removed));
    fates.extend(unpaired.new.into_iter().map(Fate::Added));
    fates
}

impl Finder<'_> {
    pub(super) fn compare_domain_rules(&mut self, before: Item, after: Item) {
        let comparison = self.comparison;
        let old_rules = comparison.old.where_rules(before);
        let new_rules = comparison.new.where_rules(after);
        let old_labels: Vec<_> = old_rules.iter().map(|rule| rule.label.as_str()).collect();
        let new_labels: Vec<_> = new_rules.iter().map(|rule| rule.label.as_str()).collect();
        let old_forms: Vec<_> = old_rules
            .iter()
            .map(|rule| self.old.rule_form(before, rule))
            .collect();
        let new_forms: Vec<_> = new_rules
            .iter()
            .map(|rule| self.new.rule_form(after, rule))
            .collect();
        let same = |old: usize, new: usize| comparison.same(&old_forms[old], &new_forms[new]);
        let subject = |new: usize| {
            comparison
                .new
                .part_subject(after, new_labels[new], new_rules[new].span)
        };
        let breakage = |new: usize| comparison.where_breakage(after, &new_rules[new]);

        for fate in fates(&old_labels, &new_labels, same) {
            match fate {
                Fate::Relabelled(old, new) => {
                    let description = relabelled(old_labels[old]);
                    self.report(Kind::Changed, subject(new), description, None);
                }
                Fate::Changed(old, new) => {
                    let description = self.describe_rewriting(&old_rules[old], &new_rules[new]);
                    self.report(Kind::Changed, subject(new), description, breakage(new));
                }
                Fate::Removed(old) => {
                    let subject =
                        self.old
                            .part_subject(before, old_labels[old], old_rules[old].span);
                    self.report(Kind::Removed, subject, "WHERE rule removed", None);
                }
                Fate::Added(new) => {
                    let condition = self.new.quote(": ", new_rules[new].condition.span);
                    let description = format!("WHERE rule added{condition}");
                    self.report(Kind::Added, subject(new), description, breakage(new));
                }
            }
        }
    }

    fn describe_rewriting(&self, old: &DomainRule, new: &DomainRule) -> String {
        if self.old.text(old.condition.span) == self.new.text(new.condition.span) {
            return "WHERE rule changed in what it refers to".to_owned();
        }
        let from = self.old.quote(" from ", old.condition.span);
        let to = self.new.quote(" to ", new.condition.span);
        format!("WHERE rule changed{from}{to}")
    }

    pub(super) fn compare_unique_rules(&mut self, before: EntityId, after: EntityId) {
        let comparison = self.comparison;
        let old_rules = &comparison.old[before].unique_rules;
        let new_rules = &comparison.new[after].unique_rules;
        let old_labels: Vec<_> = old_rules.iter().map(|rule| rule.label.as_str()).collect();
        let new_labels: Vec<_> = new_rules.iter().map(|rule| rule.label.as_str()).collect();
        let same = |old: usize, new: usize| self.same_key(&old_rules[old], &new_rules[new]);
        let subject = |new: usize| {
            comparison
                .new
                .part_subject(after, new_labels[new], new_rules[new].span)
        };
        let breakage = |new: usize| comparison.unique_breakage(after, &new_rules[new]);

        for fate in fates(&old_labels, &new_labels, same) {
            match fate {
                Fate::Relabelled(old, new) => {
                    let description = relabelled(old_labels[old]);
                    self.report(Kind::Changed, subject(new), description, None);
                }
                Fate::Changed(old, new) => {
                    let old_key = key(self.old, &old_rules[old]);
                    let new_key = key(self.new, &new_rules[new]);
                    let description = format!("UNIQUE rule changed from {old_key} to {new_key}");
                    self.report(Kind::Changed, subject(new), description, breakage(new));
                }
                Fate::Removed(old) => {
                    let subject =
                        self.old
                            .part_subject(before, old_labels[old], old_rules[old].span);
                    self.report(Kind::Removed, subject, "UNIQUE rule removed", None);
                }
                Fate::Added(new) => {
                    let key = key(self.new, &new_rules[new]);
                    let description = format!("UNIQUE rule added: {key}");
                    self.report(Kind::Added, subject(new), description, breakage(new));
                }
            }
        }
    }

    /// Whether two UNIQUE rules have the same attributes, in any order.
    fn same_key(&self, old: &UniqueRule, new: &UniqueRule) -> bool {
        let are_one = |before, after| self.partners.are_one_attribute(before, after);
        let is_in_new =
            |&before: &AttributeId| new.attributes.iter().any(|&after| are_one(before, after));
        let is_in_old =
            |&after: &AttributeId| old.attributes.iter().any(|&before| are_one(before, after));
        old.attributes.iter().all(is_in_new) && new.attributes.iter().all(is_in_old)
    }

    /// The FOR of a global rule never breaks in itself: what the rule does with those entities is
    /// in its conditions.
    pub(super) fn compare_populations(&mut self, before: RuleId, after: RuleId) {
        let old_names = self.old.name_set(&self.old[before].entities);
        let new_names = self.new.name_set(&self.new[after].entities);
        if old_names != new_names {
            let description = format!(
                "FOR changed from {} to {}",
                list(old_names),
                list(new_names)
            );
            let subject = self.new.subject(Item::Rule(after));
            self.report(Kind::Changed, subject, description, None);
        }
    }
}

fn key(side: &Side, rule: &UniqueRule) -> String {
    let attributes = rule.attributes.iter();
    list(attributes.map(|&id| side[id].name.to_ascii_lowercase()))
}

fn relabelled(label: &str) -> String {
    format!("rule relabelled from {}", label.to_ascii_lowercase())
}
