//! The UNIQUE and WHERE rules of a declaration.

use expressc_resolve::ir::{EntityId, Item, Library, Span};
use maud::{Markup, html};

use super::list::link;
use super::prose::remark;
use crate::site::{View, anchor};
use crate::source::excerpt;

struct Rule<'l> {
    clause: &'static str,
    label: &'l str,
    remark: Option<&'l str>,
    span: Span,
}

fn rules(library: &Library, item: Item) -> Vec<Rule<'_>> {
    let unique = if let Item::Entity(entity) = item {
        &library[entity].unique_rules[..]
    } else {
        &[]
    };
    let unique = unique
        .iter()
        .map(|rule| ("UNIQUE", &rule.label, &rule.remark, rule.span));
    let domain = library
        .where_rules(item)
        .iter()
        .map(|rule| ("WHERE", &rule.label, &rule.remark, rule.span));
    let all = unique.chain(domain);
    all.map(|(clause, label, remark, span)| Rule {
        clause,
        label,
        remark: remark.as_deref(),
        span,
    })
    .collect()
}

impl Rule<'_> {
    /// Unlabelled rules are numbered within their clause, so the clause is part of it.
    fn anchor(&self) -> String {
        anchor(&self.clause.to_ascii_lowercase(), self.label)
    }
}

pub(super) fn own(view: View<'_>, item: Item) -> Markup {
    html! {
        @for rule in rules(view.site.library, item) {
            div.rule id=(rule.anchor()) {
                h3 { a href={ "#" (rule.anchor()) } { (rule.label) } " " span.clause { (rule.clause) } }
                (remark(rule.remark))
                (excerpt(view, item, rule.span))
            }
        }
    }
}

/// Links to the rules of its supertypes, which hold for it too.
pub(super) fn inherited(view: View<'_>, entity: EntityId) -> Markup {
    let library = view.site.library;
    let supertypes = library[entity]
        .lineage
        .iter()
        .rev()
        .skip(1)
        .map(|&id| (id, rules(library, id.into())));
    let supertypes: Vec<_> = supertypes.filter(|(_, rules)| !rules.is_empty()).collect();
    html! {
        @if !supertypes.is_empty() {
            h3 { "Inherited" }
            ul.lines {
                @for (supertype, rules) in supertypes {
                    li {
                        (link(view, supertype)) ":"
                        @for rule in rules { " " a href=(view.within(supertype.into(), &rule.anchor())) { (rule.label) } }
                    }
                }
            }
        }
    }
}
