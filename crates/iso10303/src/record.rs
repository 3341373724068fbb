//! Reads an instance by the shape of its parameters.
//!
//! `Model::get` refuses faulty instances and those of subtypes that only an application protocol declares, and real
//! files are full of both. A subtype's record starts with the attributes of its first supertype (ISO 10303-21, 12.2.5).

use expressc_runtime::{AnyEntity, RecordPart, Ref, Untyped};

use crate::mim::Model;

pub(crate) struct Record<'m> {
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

    /// The attributes of an entity without supertypes, given the keywords that its part may have.
    pub fn attributes(&self, keywords: &[&str]) -> &[Untyped] {
        match &self.parts[..] {
            [only] => &only.parameters,
            parts => parts
                .iter()
                .find(|part| keywords.contains(&part.keyword))
                .map_or(&[], |part| &part.parameters),
        }
    }

    pub fn keywords(&self) -> impl Iterator<Item = &'m str> {
        self.parts.iter().map(|part| part.keyword)
    }

    pub fn parameters(&self) -> impl DoubleEndedIterator<Item = &Untyped> {
        self.parts.iter().flat_map(|part| &part.parameters)
    }

    /// Each two parameters that follow one another in a part.
    pub fn pairs(&self) -> impl Iterator<Item = (&Untyped, &Untyped)> {
        self.parts
            .iter()
            .flat_map(|part| part.parameters.iter().zip(part.parameters.iter().skip(1)))
    }

    /// The value and the unit of a `measure_with_unit`.
    pub fn measure(&self) -> Option<(&Untyped, &Untyped)> {
        self.pairs().find(|pair| {
            matches!(
                pair,
                (
                    Untyped::Typed(..),
                    Untyped::Instance(_) | Untyped::Dangling(_)
                )
            )
        })
    }

    pub fn first_text(&self) -> Option<String> {
        self.parameters()
            .find_map(|parameter| text(Some(parameter)))
    }

    /// Stands for the instance where its content cannot be shown, as in `#102 CARTESIAN_POINT`.
    pub fn label(&self) -> String {
        self.keywords()
            .fold(format!("#{}", self.name), |label, keyword| {
                label + " " + keyword
            })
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
