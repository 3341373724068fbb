//! The rules that the user turns off.

use expressc_syntax::closest;

use super::schemas::Schema;
use crate::outcome::Failure;

pub struct Skips {
    skips: Vec<Skip>,
    everything: bool,
    has_met_schema: bool,
}

struct Skip {
    /// In lower case.
    name: String,
    matched: bool,
    meant: Option<String>,
}

impl Skip {
    fn covers(&self, rule: &str) -> bool {
        rule.strip_prefix(&self.name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }
}

impl Skips {
    pub fn new(names: &[String], everything: bool) -> Self {
        let names = names
            .iter()
            .map(|name| name.trim().to_ascii_lowercase())
            .filter(|name| !name.is_empty());
        let skips = names
            .map(|name| Skip {
                name,
                matched: false,
                meant: None,
            })
            .collect();
        Self {
            skips,
            everything,
            has_met_schema: false,
        }
    }

    pub fn covers(&self, rule: &str) -> bool {
        self.everything || self.skips.iter().any(|skip| skip.covers(rule))
    }

    /// The number of the schema's rules that are turned off.
    pub fn count_in(&mut self, schema: &Schema) -> usize {
        if self.skips.is_empty() && !self.everything {
            return 0;
        }
        let mut rules: Vec<_> = schema.rules().keys().map(String::as_str).collect();
        rules.sort_unstable();
        for skip in self.skips.iter_mut().filter(|skip| !skip.matched) {
            skip.matched = rules.iter().any(|rule| skip.covers(rule));
            if !skip.matched && skip.meant.is_none() {
                let declarations = rules.iter().filter_map(|rule| rule.split('.').next());
                skip.meant = closest(&skip.name, rules.iter().copied().chain(declarations))
                    .map(str::to_owned);
            }
        }
        self.has_met_schema = true;
        rules.into_iter().filter(|rule| self.covers(rule)).count()
    }

    /// Fails on a name that no schema so far has a rule for.
    pub fn refuse_unmatched(&self) -> Result<(), Failure> {
        let Some(Skip { name, meant, .. }) = self
            .skips
            .iter()
            .find(|skip| self.has_met_schema && !skip.matched)
        else {
            return Ok(());
        };
        let help = meant.as_ref().map_or_else(
            || "a rule is named `declaration.label`, by the declaration that states it".to_owned(),
            |meant| format!("did you mean `{meant}`?"),
        );
        Err(format!("--skip `{name}` matches no rule of the schema; {help}").into())
    }
}
