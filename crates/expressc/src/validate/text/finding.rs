//! Shows one finding: its place, its record, and the facts of its explanation.

use expressc_runtime::__private::internal::{Printable, render_record};
use expressc_runtime::Finding;

use super::{BOLD, MARGIN, Page};
use crate::validate::record::record_of;
use crate::validate::wording;

impl Page<'_> {
    pub(super) fn finding(&mut self, finding: &Finding) {
        let store = self.verdict.store();
        let record = record_of(store, finding);
        let line = finding.line.or_else(|| store.line(record?));
        let place = self.place(line);

        let facts = wording::facts(finding);
        match record {
            Some(record) => self.line(&format!("  {place} {}", render_record(store, record))),
            None if finding.rule.is_some() => self.line(&format!("  {place} the file as a whole")),
            None => return self.line(&format!("  {place} {}", Printable(&facts.join("; ")))),
        }
        if let Some(owner) = self.owners.of(finding) {
            let lead = self.paint(BOLD, "in:");
            self.line(&format!("       {lead} {}", Printable(&owner.to_string())));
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
