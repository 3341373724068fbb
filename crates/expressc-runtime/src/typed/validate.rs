//! Validating a model with some rules left out, or more strictly.

use super::{Model, Schema};
use crate::finding::{Finding, FindingKind};
use crate::report::Report;
use crate::validate::Options;

/// How a model is validated. The options are those of `expressc validate`.
///
/// ```
/// use expressc_runtime::{Derivable, ValidateOptions};
/// # use iso10303::mim::{Model, SiUnit, SiUnitName, TimeUnit};
///
/// let mut model = Model::new();
/// let metre = model.add(SiUnit { prefix: None, name: SiUnitName::Metre });
/// model.add_part(metre, TimeUnit { dimensions: Derivable::Derived })?;
///
/// assert!(!model.validate().is_valid());
/// assert!(model.validate_with(&ValidateOptions::new().skip("time_unit.wr1")).is_valid());
/// # Ok::<(), expressc_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ValidateOptions {
    /// In lower case.
    skipped: Vec<String>,
    no_rules: bool,
    strict: bool,
}

impl ValidateOptions {
    /// Every rule runs, and reading decides what is tolerated.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Leaves out the rule `declaration.label`, all the rules of a `declaration`, or the findings about
    /// `entity.attribute`. Call it once for each name.
    ///
    /// The names are those of [`Finding::rule`] and [`Finding::attribute`], in either case. One that matches nothing
    /// leaves nothing out.
    #[must_use]
    pub fn skip(mut self, name: impl AsRef<str>) -> Self {
        self.skipped.push(name.as_ref().trim().to_ascii_lowercase());
        self
    }

    /// Checks only syntax, entities and attributes: no WHERE, UNIQUE, INVERSE or global rule.
    #[must_use]
    pub fn no_rules(mut self, no_rules: bool) -> Self {
        self.no_rules = no_rules;
        self
    }

    /// Makes errors of the departures from ISO 10303-21 that are otherwise warnings, and runs the rules of types on
    /// derived values. A model that was read with [`ReadOptions::strict`](crate::ReadOptions::strict) is always
    /// validated like this.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    fn skips(&self, rule: &str) -> bool {
        if self.no_rules {
            return true;
        }
        // A rule that a program adds may have a name in any case.
        self.skipped.iter().any(|name| {
            let Some((start, rest)) = rule.split_at_checked(name.len()) else {
                return false;
            };
            start.eq_ignore_ascii_case(name) && (rest.is_empty() || rest.starts_with('.'))
        })
    }

    fn skips_rule_of(&self, finding: &Finding) -> bool {
        let is_violation = matches!(finding.kind, FindingKind::Where | FindingKind::Global);
        is_violation && finding.rule.as_ref().is_some_and(|rule| self.skips(rule))
    }

    fn skips_attribute_of(&self, finding: &Finding) -> bool {
        let attribute = finding.attribute.as_deref();
        attribute.is_some_and(|attribute| self.skipped.iter().any(|name| name == attribute))
    }
}

impl<S: Schema> Model<S> {
    /// [`validate`](Self::validate), with options.
    pub fn validate_with(&self, options: &ValidateOptions) -> Report {
        let population = &self.instances.population;
        let (mut report, _timings) = population.validate(&Options {
            skips: Some(&|rule| options.skips(rule)),
            strict: options.strict,
            ..Options::default()
        });
        report.retain(|finding| !options.skips_attribute_of(finding));
        if options.no_rules {
            return report;
        }
        population.explain(&mut report, options.strict, S::interpreted);

        let first_extra = report.findings().len();
        S::extra_rules(self, &mut report);
        let store = population.store();
        report.locate(first_extra, |name| store.line(store.find(name)?));
        // The names of extra rules are known only from their findings.
        report.retain(|finding| !options.skips_rule_of(finding));
        report
    }
}
