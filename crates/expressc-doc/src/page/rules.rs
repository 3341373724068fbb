//! The UNIQUE rules, WHERE rules and informal propositions of a declaration.

use expressc_resolve::ir::{EntityId, Item, Library, Remark, Span};
use maud::{Markup, html};

use super::frame::Page;
use super::list::link;
use super::prose::remark;
use crate::site::{View, all_supertypes, anchor, unique_rules};
use crate::source::excerpt;

struct Rule<'l> {
    clause: &'static str,
    label: &'l str,
    remark: Option<&'l Remark>,
    span: Span,
}

fn rules(library: &Library, item: Item) -> Vec<Rule<'_>> {
    let mut rules = Vec::new();
    for rule in unique_rules(library, item) {
        rules.push(Rule {
            clause: "UNIQUE",
            label: &rule.label,
            remark: rule.remark.as_deref(),
            span: rule.span,
        });
    }
    for rule in library.where_rules(item) {
        rules.push(Rule {
            clause: "WHERE",
            label: &rule.label,
            remark: rule.remark.as_deref(),
            span: rule.span,
        });
    }
    rules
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
                h3 {
                    a href={ "#" (rule.anchor()) } { (rule.label) }
                    " "
                    span.clause { (rule.clause) }
                }
                (remark(view, rule.remark))
                (excerpt(view, item, rule.span))
            }
        }
    }
}

pub(super) fn add_propositions(page: &mut Page<'_>, item: Item) {
    let content = propositions(page.view, item);
    page.section("propositions", "Informal propositions", content);
}

fn propositions(view: View<'_>, item: Item) -> Markup {
    let documentation = view.site.library.head(item).remark.as_deref();
    let propositions = documentation.map_or(&[][..], |each| &each.propositions);
    html! {
        @if !propositions.is_empty() {
            p.note { "These rules are stated only in words, so they are not checked." }
        }
        @for proposition in propositions {
            @let id = anchor("proposition", &proposition.label);
            div.rule id=(id) {
                h3 { a href={ "#" (id) } { (proposition.label) } }
                (remark(view, Some(&proposition.remark)))
            }
        }
    }
}

/// Links to the rules of its supertypes, which hold for it too.
pub(super) fn inherited(view: View<'_>, entity: EntityId) -> Markup {
    let library = view.site.library;
    let mut lines = Vec::new();
    for supertype in all_supertypes(library, entity) {
        let rules = rules(library, supertype.into());
        if !rules.is_empty() {
            lines.push(rule_links(view, supertype.into(), &rules));
        }
    }
    html! {
        @if !lines.is_empty() {
            h3 { "Inherited" }
            ul.lines {
                @for line in lines {
                    li { (line) }
                }
            }
        }
    }
}

fn rule_links(view: View<'_>, owner: Item, rules: &[Rule<'_>]) -> Markup {
    html! {
        (link(view, owner)) ":"
        @for rule in rules {
            " "
            a href=(view.within(owner, &rule.anchor())) { (rule.label) }
        }
    }
}
