//! The rules and attributes that the user turns off.

use expressc_resolve::ir::{AttributeKind, Library};
use expressc_runtime::Finding;
use expressc_syntax::closest;

use super::schemas::Schema;
use crate::outcome::Failure;

pub struct Skips {
    skips: Vec<Skip>,
    /// `--no-rules`
    everything: bool,
    has_met_schema: bool,
}

/// How much of a file's schemas the user has turned off.
#[derive(Default)]
pub struct Skipped {
    pub rules: usize,
    pub attributes: usize,
}

/// One name after `--skip`.
struct Skip {
    /// In lower case.
    name: String,
    /// Whether any schema so far has such a rule or attribute.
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

    fn look_among(&mut self, rules: &[&str], attributes: &[String], library: &Library) {
        self.is_matched |= rules.iter().any(|rule| self.covers(rule));
        self.is_matched |= attributes.contains(&self.name);
        if self.is_matched || self.suggestion.is_some() {
            return;
        }
        let declarations = rules.iter().filter_map(|rule| rule.split('.').next());
        let attributes = attributes.iter().map(String::as_str);
        let candidates = rules.iter().copied().chain(declarations).chain(attributes);
        self.suggestion = first_declaration(&self.name, library)
            .or_else(|| closest(&self.name, candidates).map(str::to_owned));
    }

    fn refusal(&self) -> String {
        let help = match &self.suggestion {
            Some(suggestion) => format!("did you mean `{suggestion}`?"),
            None => "a rule is named `declaration.label` and an attribute `entity.attribute`, \
                     by the declaration that states it"
                .to_owned(),
        };
        let name = &self.name;
        format!("--skip `{name}` matches no rule of the schema, and no attribute; {help}")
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

    pub fn covers_attribute_of(&self, finding: &Finding) -> bool {
        let attribute = finding.attribute.as_deref();
        attribute.is_some_and(|attribute| self.covers_attribute(attribute))
    }

    /// An entity's name alone stands for its rules, and not for its attributes.
    fn covers_attribute(&self, attribute: &str) -> bool {
        self.skips.iter().any(|skip| skip.name == attribute)
    }

    /// Notes which names the schema has, and counts what is turned off in it.
    pub fn meet(&mut self, schema: &Schema, skipped: &mut Skipped) {
        if self.skips.is_empty() && !self.everything {
            return;
        }
        let mut rules: Vec<&str> = schema.rules().keys().map(String::as_str).collect();
        // So that the suggestion is the same in every run.
        rules.sort_unstable();
        let library = schema.validator.library();
        let attributes = attribute_names(library);
        for skip in &mut self.skips {
            skip.look_among(&rules, &attributes, library);
        }
        self.has_met_schema = true;
        skipped.rules += rules.iter().filter(|rule| self.covers(rule)).count();
        let attributes = attributes.iter();
        skipped.attributes += attributes.filter(|one| self.covers_attribute(one)).count();
    }

    /// Fails on a name that no schema so far has.
    pub fn refuse_unmatched(&self) -> Result<(), Failure> {
        if self.has_met_schema
            && let Some(skip) = self.skips.iter().find(|skip| !skip.is_matched)
        {
            return Err(skip.refusal().into());
        }
        Ok(())
    }
}

/// As findings name them. An inverse attribute counts as a rule.
fn attribute_names(library: &Library) -> Vec<String> {
    let mut names = Vec::new();
    for attribute in &library.attributes {
        let is_inverse = matches!(attribute.kind, AttributeKind::Inverse { .. });
        if attribute.redeclares.is_none() && !is_inverse {
            let entity = &library[attribute.owner].head.name;
            names.push(format!("{entity}.{}", attribute.name).to_ascii_lowercase());
        }
    }
    names
}

/// Gives `ifcroot.name` for `ifcwall.name`.
fn first_declaration(name: &str, library: &Library) -> Option<String> {
    let (entity_name, attribute_name) = name.split_once('.')?;
    let mut entities = library.entities.iter();
    let entity = entities.find(|entity| entity.head.name.eq_ignore_ascii_case(entity_name))?;
    let lineage = entity.lineage.iter();
    let mut attributes = lineage.flat_map(|&ancestor| &library[ancestor].attributes);
    let &found = attributes.find(|&&id| library[id].name.eq_ignore_ascii_case(attribute_name))?;
    let first = &library[library[found].redeclares.unwrap_or(found)];
    let owner = &library[first.owner].head.name;
    Some(format!("{owner}.{}", first.name).to_ascii_lowercase())
}
