//! What the records of one form are in the schema, and what is wrong with all of them.

use rustc_hash::FxHashMap;

use super::Use;
use crate::dictionary::{Attr, Dictionary, GlobalScope, RuleId, Shape, Ty};
use crate::finding::{Finding, FindingKind, Severity};
use crate::store::{Form, Store};

#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub shape: Shape,
    /// Whether the schema lacks one of its entities, or the record could not be parsed.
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
}

impl Layout {
    pub fn new(dictionary: &Dictionary, store: &Store, form: &Form) -> Self {
        let mut layout = Self {
            has_unknown_parts: *form == Form::Unparsed,
            counts_fit: true,
            ..Self::default()
        };
        let (mut parts, mut positions) = (Vec::new(), FxHashMap::default());
        for part in form.parts() {
            let keyword = store.symbol_text(part.keyword);
            let end = layout.attributes.len() + part.count as usize;
            match dictionary
                .keywords
                .get(keyword)
                .copied()
                .filter(|&ty| dictionary.entity(ty).is_some())
            {
                Some(ty) if parts.contains(&ty) => {
                    layout.fault(FindingKind::Entity, format!("{keyword} is given twice"))
                }
                Some(ty) => {
                    let holders = if matches!(form, Form::Simple(_)) {
                        dictionary.lineage(ty)
                    } else {
                        &[ty]
                    };
                    let attributes: Vec<_> = holders
                        .iter()
                        .flat_map(|&ty| dictionary.own_explicit(ty))
                        .collect();
                    layout.check_count(dictionary, keyword, &attributes, part.count as usize);
                    for &attribute in attributes.iter().take(part.count as usize) {
                        positions.insert(attribute, layout.attributes.len() as u32);
                        layout.attributes.push(attribute);
                    }
                    parts.push(ty);
                }
                None => layout.note_unknown(dictionary, keyword),
            }
            layout.attributes.resize(end, Use::NO_ATTRIBUTE);
        }
        if parts.is_empty() {
            return layout;
        }
        layout.shape = Shape::new(dictionary, &parts, &positions);
        layout.check_combination(dictionary, form, &parts);
        layout.rules = layout
            .shape
            .entities
            .iter()
            .flat_map(|&ty| dictionary.where_rules(ty))
            .copied()
            .collect();
        let applies =
            |scope| matches!(scope, GlobalScope::Each(ty) if layout.shape.types.contains(ty));
        layout.global_rules = dictionary
            .globals
            .iter()
            .filter(|global| applies(global.scope))
            .map(|g| g.rule)
            .collect();
        layout
    }

    fn fault(&mut self, kind: FindingKind, message: String) {
        self.findings
            .push(Finding::new(Severity::Error, kind, message));
    }

    fn note_unknown(&mut self, dictionary: &Dictionary, keyword: &str) {
        // ISO 10303-21 leaves user-defined entities to those who exchange them.
        let (tolerated, message) = match keyword.starts_with('!') {
            true => (
                true,
                format!("{keyword} is a user-defined entity, which no schema describes"),
            ),
            false if dictionary.open => (
                true,
                format!("{keyword} is not among the generated entities"),
            ),
            false => (
                false,
                format!(
                    "{} has no entity {keyword}",
                    dictionary.root.to_ascii_lowercase()
                ),
            ),
        };
        if !std::mem::replace(&mut self.has_unknown_parts, true) || self.findings.len() < 16 {
            let severity = if tolerated {
                Severity::Warning
            } else {
                Severity::Error
            };
            self.findings
                .push(Finding::new(severity, FindingKind::Entity, message));
        }
    }

    fn check_count(
        &mut self,
        dictionary: &Dictionary,
        keyword: &str,
        attributes: &[Attr],
        given: usize,
    ) {
        if attributes.len() != given {
            let names: Vec<_> = attributes
                .iter()
                .map(|&attribute| dictionary[attribute].name.as_str())
                .collect();
            let expected = match names[..] {
                [] => "no values".to_owned(),
                [name] => format!("1 value ({name})"),
                _ => format!("{} values ({})", names.len(), names.join(", ")),
            };
            self.counts_fit = false;
            self.fault(
                FindingKind::Attribute,
                format!("{keyword} takes {expected}, but has {given}"),
            );
        }
    }

    fn check_combination(&mut self, dictionary: &Dictionary, form: &Form, parts: &[Ty]) {
        let Shape {
            entities, types, ..
        } = &self.shape;
        let missing = entities
            .iter()
            .find(|ty| matches!(form, Form::Complex(_)) && !parts.contains(ty));
        let fault = match missing {
            Some(&ty) => Some(format!(
                "the complex instance lacks the part {}, a supertype",
                dictionary.keyword(ty)
            )),
            None => dictionary.combination_fault(entities, types, self.has_unknown_parts),
        };
        if let Some(message) = fault {
            self.fault(FindingKind::Entity, message);
        }
    }
}
