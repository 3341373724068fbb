//! What the records of one form are in the schema, and what is wrong with all of them.
//!
//! A file has many records but few forms: every `CARTESIAN_POINT` with two parameters has the same one. So all that
//! follows from the keywords and the number of parameters is worked out once for each form.

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::Use;
use super::labels::Labels;
use crate::dictionary::{
    Attr, Bound, Combination, Dictionary, GlobalScope, InverseDeclaration, RuleId, Shape, Slot,
    Source, Ty,
};
use crate::finding::{Finding, FindingKind, Severity};
use crate::store::{Form, Store};

/// A complex instance may have any number of unknown parts, and each of its records repeats the findings.
const MAX_FINDINGS: usize = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub shape: Shape,
    /// Whether the schema lacks one of its entities or has only its outline, or the record could not be parsed.
    pub has_unknown_parts: bool,
    /// Whether each known part has as many parameters as attributes.
    pub counts_fit: bool,
    /// The attribute of each parameter.
    pub attributes: Vec<Attr>,
    pub findings: Vec<Finding>,
    /// The WHERE rules of its entities.
    pub rules: Vec<RuleId>,
    /// The global rules that test each instance of one of its entities.
    pub global_rules: Vec<RuleId>,
    /// What each parameter must be. It is empty unless that is all that there is to check: none is derived, and none has
    /// a redeclared type.
    pub expectations: Vec<Expectation>,
    /// The slots whose declared or redeclared types lead to a WHERE rule.
    pub slots_with_rules: Vec<Slot>,
    /// Those of its inverse attributes that not any number of users would satisfy.
    pub bounded_inverses: Vec<BoundedInverse>,
    /// The positions in [`Dictionary::derived_roles`] of the attributes that some instance of the file derives, and
    /// whose type can hold such an instance.
    pub derived_roles: Vec<usize>,
    pub labels: OnceLock<Labels>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expectation {
    pub ty: Ty,
    pub optional: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct BoundedInverse {
    pub declaration: InverseDeclaration,
    /// The numbers of users that it allows. Bounds that must be computed leave it empty.
    pub surely_allowed: Range<usize>,
    pub counts_users_once: bool,
}

struct Builder<'d> {
    dictionary: &'d Dictionary,
    is_complex: bool,
    layout: Layout,
    /// The entities that the keywords name.
    parts: Vec<Ty>,
    positions: FxHashMap<Attr, u32>,
}

impl Layout {
    pub fn new(dictionary: &Dictionary, store: &Store, form: &Form) -> Self {
        let mut builder = Builder {
            dictionary,
            is_complex: matches!(form, Form::Complex(_)),
            layout: Self {
                has_unknown_parts: *form == Form::Unparsed,
                counts_fit: true,
                ..Self::default()
            },
            parts: Vec::new(),
            positions: FxHashMap::default(),
        };
        for part in form.parts() {
            builder.add_part(store.symbol_text(part.keyword), part.count as usize);
        }
        builder.finish()
    }
}

impl Builder<'_> {
    fn add_part(&mut self, keyword: &str, parameter_count: usize) {
        let end = self.layout.attributes.len() + parameter_count;
        match self.dictionary.entity_with_keyword(keyword) {
            Some(entity) if self.parts.contains(&entity) => {
                self.add_fault(Severity::Error, format!("{keyword} is given twice"));
            }
            Some(entity) => self.add_known_part(entity, keyword, parameter_count),
            None => self.add_unknown_part(keyword),
        }
        self.layout.attributes.resize(end, Use::NO_ATTRIBUTE);
    }

    fn add_known_part(&mut self, entity: Ty, keyword: &str, parameter_count: usize) {
        let dictionary = self.dictionary;
        // A part of a complex instance has only its own attributes, because its supertypes are parts too.
        let owners = if self.is_complex {
            &[entity]
        } else {
            dictionary.lineage(entity)
        };
        let attributes: Vec<Attr> = owners
            .iter()
            .flat_map(|&owner| dictionary.own_explicit(owner))
            .collect();
        if attributes.len() != parameter_count {
            self.add_wrong_count(keyword, &attributes, parameter_count);
        }
        for &attribute in attributes.iter().take(parameter_count) {
            let position = self.layout.attributes.len() as u32;
            self.positions.insert(attribute, position);
            self.layout.attributes.push(attribute);
        }
        self.parts.push(entity);
        if dictionary.is_outline(entity) {
            self.add_fault(Severity::Warning, not_generated(keyword));
        }
    }

    fn add_unknown_part(&mut self, keyword: &str) {
        if self.layout.has_unknown_parts && self.layout.findings.len() >= MAX_FINDINGS {
            return;
        }
        self.layout.has_unknown_parts = true;
        // ISO 10303-21 leaves user-defined entities to those who exchange them.
        if keyword.starts_with('!') {
            let fault = format!("{keyword} is a user-defined entity, which no schema describes");
            self.add_fault(Severity::Warning, fault);
            return;
        }
        let mut finding = if self.dictionary.open {
            entity_finding(Severity::Warning, not_generated(keyword))
        } else {
            let schema = self.dictionary.root.to_ascii_lowercase();
            entity_finding(Severity::Error, format!("{schema} has no entity {keyword}"))
        };
        if self.dictionary.may_be_short_name(keyword) {
            finding.add_fact(
                "it looks like a short name; give the schema's table of short names with --short-names",
            );
        }
        self.layout.findings.push(finding);
    }

    fn add_fault(&mut self, severity: Severity, fault: String) {
        self.layout.findings.push(entity_finding(severity, fault));
    }

    fn add_wrong_count(&mut self, keyword: &str, attributes: &[Attr], given: usize) {
        let names: Vec<&str> = attributes
            .iter()
            .map(|&attribute| self.dictionary[attribute].name.as_str())
            .collect();
        let expected = match names[..] {
            [] => "no values".to_owned(),
            [name] => format!("1 value ({name})"),
            _ => format!("{} values ({})", names.len(), names.join(", ")),
        };
        let fault = format!("{keyword} takes {expected}, but has {given}");
        let finding = Finding::explained(Severity::Error, FindingKind::Attribute, Vec::new());
        self.layout.findings.push(finding.about(fault));
        self.layout.counts_fit = false;
    }

    fn finish(mut self) -> Layout {
        if self.parts.is_empty() {
            return self.layout;
        }
        self.layout.shape = Shape::new(self.dictionary, &self.parts, &self.positions);
        let mut entities = self.layout.shape.entities.iter();
        if entities.any(|&entity| self.dictionary.is_outline(entity)) {
            self.layout.has_unknown_parts = true;
        }
        self.find_expectations();
        self.find_slots_with_rules();
        self.find_bounded_inverses();
        if let Some(fault) = self.local_entity() {
            // The entity's rules are for the values that its algorithm constructs.
            self.add_fault(Severity::Error, fault);
            return self.layout;
        }
        if let Some(fault) = self.missing_part().or_else(|| self.forbidden_combination()) {
            self.add_fault(Severity::Error, fault);
        }
        self.find_rules();
        self.layout
    }

    fn local_entity(&self) -> Option<String> {
        let is_local = |&ty: &Ty| self.dictionary.entity(ty).is_some_and(|own| own.is_local);
        let local = self.parts.iter().copied().find(is_local)?;
        Some(format!(
            "{} is declared inside a rule or a function, so it has no instances in a file",
            self.dictionary.describe(local)
        ))
    }

    fn missing_part(&self) -> Option<String> {
        if !self.is_complex {
            return None;
        }
        let mut entities = self.layout.shape.entities.iter();
        let missing = entities.find(|entity| !self.parts.contains(entity))?;
        Some(format!(
            "the complex instance lacks the part {}, a supertype",
            self.dictionary.keyword(*missing)
        ))
    }

    fn forbidden_combination(&self) -> Option<String> {
        let combination = Combination {
            dictionary: self.dictionary,
            entities: &self.layout.shape.entities,
            types: &self.layout.shape.types,
            has_unknown_parts: self.layout.has_unknown_parts,
        };
        combination.fault()
    }

    fn find_slots_with_rules(&mut self) {
        let shape = &self.layout.shape;
        for &slot in &shape.slots {
            let declared = self.dictionary[slot.attribute].ty;
            let mut types = shape.redeclared_types(slot.attribute).chain([declared]);
            if types.any(|ty| self.dictionary[ty].has_type_rules) {
                self.layout.slots_with_rules.push(slot);
            }
        }
    }

    fn find_bounded_inverses(&mut self) {
        for &declaration in &self.layout.shape.inverses {
            let count = |bound: i64| usize::try_from(bound).unwrap_or(0);
            let surely_allowed = match declaration.bounds(self.dictionary) {
                [Bound::Fixed(0) | Bound::Open, Bound::Open] => continue,
                [Bound::Fixed(lower), Bound::Open] => count(lower)..usize::MAX,
                [Bound::Fixed(lower), Bound::Fixed(upper)] => {
                    count(lower)..count(upper.saturating_add(1))
                }
                _ => 0..0,
            };
            self.layout.bounded_inverses.push(BoundedInverse {
                declaration,
                surely_allowed,
                counts_users_once: self.dictionary.counts_users_once(declaration.ty),
            });
        }
    }

    fn find_expectations(&mut self) {
        let shape = &self.layout.shape;
        if shape.has_redeclared_types() || self.layout.has_unknown_parts || !self.layout.counts_fit
        {
            return;
        }
        let expectation = |&attribute: &Attr| match shape.find(attribute)? {
            &Slot {
                source: Source::Given { optional },
                ty,
                ..
            } => Some(Expectation { ty, optional }),
            _ => None,
        };
        let expectations: Option<_> = self.layout.attributes.iter().map(expectation).collect();
        self.layout.expectations = expectations.unwrap_or_default();
    }

    fn find_rules(&mut self) {
        let layout = &mut self.layout;
        for &entity in &layout.shape.entities {
            layout.rules.extend(self.dictionary.where_rules(entity));
        }
        for global in &self.dictionary.globals {
            if let GlobalScope::Each(entity) = global.scope
                && layout.shape.types.contains(entity)
            {
                layout.global_rules.push(global.rule);
            }
        }
    }
}

fn not_generated(keyword: &str) -> String {
    format!("{keyword} is not among the generated entities")
}

/// Findings of this kind are grouped by their whole sentence.
fn entity_finding(severity: Severity, fault: String) -> Finding {
    Finding::explained(severity, FindingKind::Entity, Vec::new()).about(fault)
}
