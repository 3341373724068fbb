//! One finding on the page: its place, its owner, its record, and the facts of its explanation.

use expressc_runtime::__private::internal::{Printable, render_record};
use expressc_runtime::Finding;
use maud::{Markup, html};

use crate::validate::owner::Owner;
use crate::validate::record::record_of;
use crate::validate::verdict::Verdict;
use crate::validate::wording;

pub fn render(verdict: &Verdict, finding: &Finding, owner: Option<Owner<'_>>) -> Markup {
    let store = verdict.store();
    let record = record_of(store, finding);
    let line = finding.line.or_else(|| store.line(record?));
    html! {
        div.finding {
            p.place {
                @match line {
                    Some(line) => { "Line " (line) }
                    None => "The file as a whole",
                }
                @if let Some(owner) = owner {
                    ", in " bdi.owner { (Printable(&owner.to_string())) }
                }
            }
            // The spaces keep the parts' words apart for the filter.
            " "
            @if let Some(record) = record {
                pre.record { (render_record(store, record)) } " "
            }
            ul.facts {
                @for fact in wording::facts(finding) { li { (prose(&fact)) } " " }
                @if let Some(others) = other_culprits(finding) { li { (others) } }
            }
        }
    }
}

/// Text in which backticks mark code. If a file's own text has upset their pairing, they stay as they are.
pub fn prose(text: &str) -> Markup {
    let pieces: Vec<&str> = text.split('`').collect();
    if pieces.len().is_multiple_of(2) {
        return html! { (Printable(text)) };
    }
    html! {
        @for (position, piece) in pieces.iter().enumerate() {
            @if position % 2 == 1 { code { (Printable(piece)) } } @else { (Printable(piece)) }
        }
    }
}

/// A global rule may blame many instances, and its facts are about the first.
fn other_culprits(finding: &Finding) -> Option<String> {
    let others = finding.culprits().iter().skip(1);
    let names: Vec<String> = others.map(|name| format!("#{name}")).collect();
    if names.is_empty() {
        return None;
    }
    let mut sentence = format!("Likewise {}", names.join(", "));
    if finding.unnamed_culprits() > 0 {
        sentence += &format!(" and {} more", finding.unnamed_culprits());
    }
    Some(sentence)
}
