//! Checks that the parts of complex instances stand in the order of their entities' long names.
//!
//! The reader cannot check this. `(NMDUNT(*) LNGUNT())` is out of order because `LENGTH_UNIT` comes before
//! `NAMED_UNIT`, and only a schema knows those names.

use super::{Form, FormId, Store};
use crate::finding::{Finding, FindingKind, Severity};

/// Gives an entity's long name in upper case for its long or short name, or `None` for an unknown keyword.
type LongName<'f, 'n> = &'f dyn Fn(&str) -> Option<&'n str>;

/// Two parts that stand in the wrong order.
#[derive(Clone, Copy)]
struct Inversion<'n> {
    written_first: &'n str,
    written_second: &'n str,
}

impl Store {
    /// One finding for all the instances that were read with their parts out of order.
    pub fn part_order_finding(&self, strict: bool, long_name: LongName<'_, '_>) -> Option<Finding> {
        let forms_read = &self.forms()[..self.origin.form_count];
        let inversions: Vec<Option<Inversion>> = forms_read
            .iter()
            .map(|form| self.first_inversion(form, long_name))
            .collect();
        if inversions.iter().all(Option::is_none) {
            return None;
        }

        let inversion_of = |FormId(form)| inversions.get(form as usize).copied().flatten();
        let mut faulty = (0..self.len()).filter_map(|record| {
            let inversion = inversion_of(self.form_of(record))?;
            Some((record, inversion))
        });
        let (record, inversion) = faulty.next()?;
        let mut message = format!(
            "the parts of a complex instance are out of order: {} belongs before {}",
            inversion.written_second, inversion.written_first
        );
        let count = 1 + faulty.count();
        if count > 1 {
            message += &format!(" (the first of {count})");
        }
        let severity = if strict {
            Severity::Error
        } else {
            self.origin.tolerated()
        };
        let mut finding = Finding::new(severity, FindingKind::Syntax, message);
        finding.instance = Some(self.name(record));
        finding.line = self.line(record);
        Some(finding)
    }

    /// An unknown keyword may be a short name, so it is passed over.
    fn first_inversion<'n>(
        &self,
        form: &Form,
        long_name: LongName<'_, 'n>,
    ) -> Option<Inversion<'n>> {
        let Form::Complex(parts) = form else {
            return None;
        };
        let names: Vec<&str> = parts
            .iter()
            .filter_map(|part| long_name(self.symbol_text(part.keyword)))
            .collect();
        let pair = names.windows(2).find(|pair| pair[0] > pair[1])?;
        Some(Inversion {
            written_first: pair[0],
            written_second: pair[1],
        })
    }
}
