//! Changes of WHERE and UNIQUE rules, and of what a global rule is for.

use std::collections::BTreeSet;

use expressc_resolve::ir::{EntityId, Item, RuleId, UniqueRule};

use super::Finder;
use crate::Kind;
use crate::comparison::Comparison;
use crate::show::list;
use crate::side::Side;

enum Fate {
    Relabelled(usize, usize),
    Changed(usize, usize),
    Removed(usize),
    Added(usize),
}

/// Pairs rules by what they say before their labels, so that one inserted among them does not change the rest.
fn fates(olds: &[&str], news: &[&str], same: impl Fn(usize, usize) -> bool) -> Vec<Fate> {
    let (mut before, mut after): (Vec<_>, Vec<_>) =
        ((0..olds.len()).collect(), (0..news.len()).collect());
    let is_unlabelled = |label: &str| label.starts_with(|first: char| first.is_ascii_digit());
    let same_label = |a: usize, b: usize| olds[a].eq_ignore_ascii_case(news[b]);
    let mut pair = |matches: &dyn Fn(usize, usize) -> bool| {
        let mut pairs = Vec::new();
        before.retain(|&a| {
            let found = after.iter().position(|&b| matches(a, b));
            pairs.extend(found.map(|position| (a, after.remove(position))));
            found.is_none()
        });
        pairs.into_iter()
    };
    _ = pair(&|a, b| {
        (same_label(a, b) || is_unlabelled(olds[a]) && is_unlabelled(news[b])) && same(a, b)
    });
    let mut fates: Vec<_> = pair(&same).map(|(a, b)| Fate::Relabelled(a, b)).collect();
    fates.extend(pair(&same_label).map(|(a, b)| Fate::Changed(a, b)));
    fates.extend(
        before
            .into_iter()
            .map(Fate::Removed)
            .chain(after.into_iter().map(Fate::Added)),
    );
    fates
}

impl Finder<'_> {
    pub(super) fn where_rules(&mut self, before: Item, after: Item) {
        let comparison @ Comparison { old, new, .. } = self.comparison;
        let (olds, news) = (old.where_rules(before), new.where_rules(after));
        let (old_labels, old_forms): (Vec<_>, Vec<_>) = olds
            .iter()
            .map(|r| (&*r.label, old.rule_form(before, r)))
            .unzip();
        let (new_labels, new_forms): (Vec<_>, Vec<_>) = news
            .iter()
            .map(|r| (&*r.label, new.rule_form(after, r)))
            .unzip();
        let subject = |n: usize| new.part(after, &news[n].label, news[n].span);
        for fate in fates(&old_labels, &new_labels, |a, b| {
            comparison.same(&old_forms[a], &new_forms[b])
        }) {
            match fate {
                Fate::Relabelled(a, b) => {
                    self.report(Kind::Changed, subject(b), relabelled(&olds[a].label), None)
                }
                Fate::Changed(a, b) => {
                    let (was, is) = (olds[a].condition.span, news[b].condition.span);
                    let description = match old.text(was) == new.text(is) {
                        true => "WHERE rule changed in what it refers to".to_owned(),
                        false => format!(
                            "WHERE rule changed{}{}",
                            old.quote(" from ", was),
                            new.quote(" to ", is)
                        ),
                    };
                    self.report(
                        Kind::Changed,
                        subject(b),
                        description,
                        self.where_breakage(after, &news[b]),
                    );
                }
                Fate::Removed(a) => {
                    self.report(
                        Kind::Removed,
                        old.part(before, &olds[a].label, olds[a].span),
                        "WHERE rule removed",
                        None,
                    );
                }
                Fate::Added(b) => {
                    let description = format!(
                        "WHERE rule added{}",
                        new.quote(": ", news[b].condition.span)
                    );
                    self.report(
                        Kind::Added,
                        subject(b),
                        description,
                        self.where_breakage(after, &news[b]),
                    );
                }
            }
        }
    }

    pub(super) fn unique_rules(&mut self, before: EntityId, after: EntityId) {
        let Comparison {
            old, new, partners, ..
        } = self.comparison;
        let (olds, news) = (&old[before].unique_rules, &new[after].unique_rules);
        let same = |a: usize, b: usize| {
            let (from, to) = (&olds[a].attributes, &news[b].attributes);
            from.iter()
                .all(|&from| to.iter().any(|&to| partners.are_one_attribute(from, to)))
                && to.iter().all(|&to| {
                    from.iter()
                        .any(|&from| partners.are_one_attribute(from, to))
                })
        };
        let [old_labels, new_labels] =
            [olds, news].map(|rules| rules.iter().map(|r| &*r.label).collect::<Vec<_>>());
        let key = |side: &Side, rule: &UniqueRule| {
            list(
                rule.attributes
                    .iter()
                    .map(|&id| side[id].name.to_ascii_lowercase()),
            )
        };
        let subject = |n: usize| new.part(after, &news[n].label, news[n].span);
        for fate in fates(&old_labels, &new_labels, same) {
            match fate {
                Fate::Relabelled(a, b) => {
                    self.report(Kind::Changed, subject(b), relabelled(&olds[a].label), None)
                }
                Fate::Changed(a, b) => {
                    let description = format!(
                        "UNIQUE rule changed from {} to {}",
                        key(old, &olds[a]),
                        key(new, &news[b])
                    );
                    self.report(
                        Kind::Changed,
                        subject(b),
                        description,
                        self.unique_breakage(after, &news[b]),
                    );
                }
                Fate::Removed(a) => {
                    self.report(
                        Kind::Removed,
                        old.part(before, &olds[a].label, olds[a].span),
                        "UNIQUE rule removed",
                        None,
                    );
                }
                Fate::Added(b) => {
                    let description = format!("UNIQUE rule added: {}", key(new, &news[b]));
                    self.report(
                        Kind::Added,
                        subject(b),
                        description,
                        self.unique_breakage(after, &news[b]),
                    );
                }
            }
        }
    }

    /// What the rule does with them is in its conditions.
    pub(super) fn populations(&mut self, before: RuleId, after: RuleId) {
        let Comparison { old, new, .. } = self.comparison;
        let names = |side: &Side, id: RuleId| {
            side[id]
                .entities
                .iter()
                .map(|&e| side.name(e))
                .collect::<BTreeSet<_>>()
        };
        let (from, to) = (names(old, before), names(new, after));
        if from != to {
            let description = format!("FOR changed from {} to {}", list(from), list(to));
            self.report(
                Kind::Changed,
                new.subject(Item::Rule(after)),
                description,
                None,
            );
        }
    }
}

fn relabelled(label: &str) -> String {
    format!("rule relabelled from {}", label.to_ascii_lowercase())
}
