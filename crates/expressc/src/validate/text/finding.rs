//! Shows one finding: its place, its record, and the facts of its explanation.

use expressc_runtime::__private::internal::{Printable, Store, render_record};
use expressc_runtime::{Finding, FindingKind};

use super::{BOLD, MARGIN, Page};

impl Page<'_> {
    pub(super) fn finding(&mut self, finding: &Finding) {
        let store = self.verdict.store();
        let record = record_of(store, finding);
        let line = finding.line.or_else(|| store.line(record?));
        let place = self.place(line);

        let facts = facts(finding);
        match record {
            Some(record) => self.line(&format!("  {place} {}", render_record(store, record))),
            None if finding.rule.is_some() => self.line(&format!("  {place} the file as a whole")),
            None => return self.line(&format!("  {place} {}", Printable(&facts.join("; ")))),
        }
        let mut lead = self.paint(BOLD, "why:");
        for fact in facts {
            self.line(&format!("      {lead} {}", Printable(&fact)));
            lead = "    ".to_owned();
        }
        self.other_culprits(finding);
    }

    fn place(&self, line: Option<u32>) -> String {
        let file = Printable(&self.verdict.name);
        match line {
            Some(line) => self.paint(MARGIN, &format!("{file}:{line}:")),
            None => self.paint(MARGIN, &format!("{file}:")),
        }
    }

    fn other_culprits(&mut self, finding: &Finding) {
        let others = finding.culprits().iter().skip(1);
        let names: Vec<String> = others.map(|name| format!("#{name}")).collect();
        if names.is_empty() {
            return;
        }
        let names = names.join(", ");
        match finding.unnamed_culprits() {
            0 => self.line(&format!("  … and likewise {names}")),
            more => self.line(&format!("  … and likewise {names} and {more} more")),
        }
    }
}

/// The group of a type's rule is headed by that rule, so the first fact says which attribute holds the value.
fn facts(finding: &Finding) -> Vec<String> {
    let mut facts = finding.facts().to_vec();
    if finding.kind == FindingKind::Where
        && let Some(attribute) = finding.subject()
        && let Some(first) = facts.first_mut()
    {
        *first = format!("{attribute}: {first}");
    }
    facts
}

/// The record that a finding is about, or the first that a global rule blames.
fn record_of(store: &Store, finding: &Finding) -> Option<u32> {
    let Some(name) = finding.instance else {
        return store.find(*finding.culprits().first()?);
    };
    // Two records may have one name, and then the line decides.
    let first = store.find(name)?;
    if store.line(first) == finding.line {
        return Some(first);
    }
    let start = first_record_from_line(store, finding.line);
    let mut on_line = (start..store.len()).take_while(|&record| store.line(record) == finding.line);
    let on_line = on_line.find(|&record| store.name(record) == name);
    Some(on_line.unwrap_or(first))
}

/// A binary search, since records are in the order of their lines.
fn first_record_from_line(store: &Store, line: Option<u32>) -> u32 {
    let mut low = 0;
    let mut high = store.len();
    while low < high {
        let middle = low + (high - low) / 2;
        if store.line(middle) < line {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}
