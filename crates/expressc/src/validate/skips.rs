//! The rules that the user turns off.

use expressc_syntax::closest;

use super::schemas::Schema;
use crate::outcome::Failure;

pub struct Skips {
    skips: Vec<Skip>,
    /// `--no-rules`
    everything: bool,
    has_met_schema: bool,
}

/// One name after `--skip`.
struct Skip {
    /// In lower case.
    name: String,
    /// Whether any schema so far has such a rule.
    is_matched: bool,
    /// The name that the user may have meant.
    suggestion: Option<String>,
}

impl Skip {
    /// A declaration's name covers all its rules.
    fn covers(&self, rule: &str) -> bool {
        rule.strip_prefix(&self.name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }

    fn look_among(&mut self, rules: &[&str]) {
        self.is_matched = self.is_matched || rules.iter().any(|rule| self.covers(rule));
        if self.is_matched || self.suggestion.is_some() {
            return;
        }
        let declarations = rules.iter().filter_map(|rule| rule.split('.').next());
        let candidates = rules.iter().copied().chain(declarations);
        self.suggestion = closest(&self.name, candidates).map(str::to_owned);
    }

    fn refusal(&self) -> String {
        let help = match &self.suggestion {
            Some(suggestion) => format!("did you mean `{suggestion}`?"),
            None => {
                "a rule is named `declaration.label`, by the declaration that states it".to_owned()
            }
        };
        let name = &self.name;
        format!("--skip `{name}` matches no rule of the schema; {help}")
    }
}

impl Skips {
    pub fn new(names: &[String], everything: bool) -> Self {
        let mut skips = Vec::new();
        for name in names.iter().map(|name| name.trim()) {
            if !name.is_empty() {
                skips.push(Skip {
                    name: name.to_ascii_lowercase(),
                    is_matched: false,
                    suggestion: None,
                });
            }
        }
        Self {
            skips,
            everything,
            has_met_schema: false,
        }
    }

    pub fn covers(&self, rule: &str) -> bool {
        self.everything || self.skips.iter().any(|skip| skip.covers(rule))
    }

    /// Notes which names the schema has rules for, and gives the number of its rules that are turned off.
    pub fn meet(&mut self, schema: &Schema) -> usize {
        if self.skips.is_empty() && !self.everything {
            return 0;
        }
        let mut rules: Vec<&str> = schema.rules().keys().map(String::as_str).collect();
        // So that the suggestion is the same in every run.
        rules.sort_unstable();
        for skip in &mut self.skips {
            skip.look_among(&rules);
        }
        self.has_met_schema = true;
        rules.into_iter().filter(|rule| self.covers(rule)).count()
    }

    /// Fails on a name that no schema so far has a rule for.
    pub fn refuse_unmatched(&self) -> Result<(), Failure> {
        if self.has_met_schema
            && let Some(skip) = self.skips.iter().find(|skip| !skip.is_matched)
        {
            return Err(skip.refusal().into());
        }
        Ok(())
    }
}
