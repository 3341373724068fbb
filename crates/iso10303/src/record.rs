//! Reads an instance by the shape of its parameters.
//!
//! `Model::get` refuses faulty instances and those of subtypes that only an application protocol declares, and real
//! files are full of both. A subtype's record starts with the attributes of its first supertype (ISO 10303-21, 12.2.5).

use expressc_runtime::{AnyEntity, RecordPart, Ref, Untyped};

use crate::mim::Model;

/// The parameters of an instance as its file gives them. A complex instance has a part for each entity.
pub(crate) struct Record<'m> {
    /// The instance's name: 26 for `#26`.
    pub name: u64,
    parts: Vec<RecordPart<'m>>,
}

impl<'m> Record<'m> {
    pub fn of(model: &'m Model, id: Ref<impl Sized>) -> Self {
        Self {
            name: model.name(id).unwrap_or_default(),
            parts: model.record(id),
        }
    }

    /// The record of the instance that a parameter refers to.
    pub fn follow(model: &'m Model, parameter: &Untyped) -> Option<Self> {
        let id = instance(Some(parameter))?;
        Some(Self::of(model, id))
    }

    /// The attributes of an entity without supertypes, given the keywords that its part may have.
    ///
    /// A simple instance has one part, under the keyword of some subtype, so all of that part is returned.
    pub fn attributes(&self, keywords: &[&str]) -> &[Untyped] {
        if let [only] = &self.parts[..] {
            return &only.parameters;
        }
        match self
            .parts
            .iter()
            .find(|part| keywords.contains(&part.keyword))
        {
            Some(part) => &part.parameters,
            None => &[],
        }
    }

    pub fn has_keyword(&self, wanted: &str) -> bool {
        self.keywords().any(|keyword| keyword == wanted)
    }

    /// The instances that its parameters refer to, but for those in lists.
    pub fn references(&self) -> impl Iterator<Item = Ref<AnyEntity>> {
        self.parameters()
            .filter_map(|parameter| instance(Some(parameter)))
    }

    pub fn keywords(&self) -> impl Iterator<Item = &'m str> {
        self.parts.iter().map(|part| part.keyword)
    }

    pub fn parameters(&self) -> impl DoubleEndedIterator<Item = &Untyped> {
        self.parts.iter().flat_map(|part| &part.parameters)
    }

    /// Its parameters, with the elements of lists and the values of typed parameters in their place, in any order.
    pub fn leaves(&self) -> Vec<&Untyped> {
        let mut leaves = Vec::new();
        let mut pending: Vec<_> = self.parameters().collect();
        while let Some(parameter) = pending.pop() {
            match parameter {
                Untyped::List(elements) => pending.extend(elements),
                Untyped::Typed(_, inner) => pending.push(inner),
                leaf => leaves.push(leaf),
            }
        }
        leaves
    }

    /// Each two parameters that follow one another in a part.
    pub fn pairs(&self) -> impl Iterator<Item = (&Untyped, &Untyped)> {
        self.parts
            .iter()
            .flat_map(|part| part.parameters.iter().zip(part.parameters.iter().skip(1)))
    }

    /// The value and the unit of a `measure_with_unit`.
    pub fn measure(&self) -> Option<(&Untyped, &Untyped)> {
        self.pairs().find(|(value, unit)| {
            let is_measure = matches!(value, Untyped::Typed(..));
            let is_reference = matches!(unit, Untyped::Instance(_) | Untyped::Dangling(_));
            is_measure && is_reference
        })
    }

    pub fn first_text(&self) -> Option<String> {
        self.parameters()
            .find_map(|parameter| text(Some(parameter)))
    }

    /// Stands for the instance where its content cannot be shown, as in `#102 CARTESIAN_POINT`.
    pub fn label(&self) -> String {
        let mut label = format!("#{}", self.name);
        for keyword in self.keywords() {
            label.push(' ');
            label.push_str(keyword);
        }
        label
    }
}

/// A string that is not empty.
pub(crate) fn text(parameter: Option<&Untyped>) -> Option<String> {
    match parameter {
        Some(Untyped::String(text)) if !text.is_empty() => Some(text.clone()),
        _ => None,
    }
}

pub(crate) fn instance(parameter: Option<&Untyped>) -> Option<Ref<AnyEntity>> {
    match parameter {
        Some(Untyped::Instance(id)) => Some(*id),
        _ => None,
    }
}

/// The elements of a list, also inside a typed parameter. Anything else has none.
pub(crate) fn list(parameter: Option<&Untyped>) -> &[Untyped] {
    match parameter {
        Some(Untyped::List(elements)) => elements,
        Some(Untyped::Typed(_, inner)) => list(Some(inner)),
        _ => &[],
    }
}

pub(crate) fn number(parameter: &Untyped) -> Option<f64> {
    match parameter {
        Untyped::Real(real) => Some(*real),
        Untyped::Integer(integer) => Some(*integer as f64),
        Untyped::Typed(_, inner) => number(inner),
        _ => None,
    }
}
