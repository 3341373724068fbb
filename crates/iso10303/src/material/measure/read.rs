//! From instances to a `Measure`.

use std::collections::BTreeSet;
use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref, Untyped};

use super::{Measure, Uncertainty};
use crate::maths::Value;
use crate::mim::{self, Model};
use crate::record::{Record, instance, list, number, text};
use crate::unit::Unit;

/// Items of later editions of ISO 10303-43, whose last attribute is their value.
const LITERAL_ITEMS: [&str; 4] = [
    "BOOLEAN_REPRESENTATION_ITEM",
    "INTEGER_REPRESENTATION_ITEM",
    "LOGICAL_REPRESENTATION_ITEM",
    "REAL_REPRESENTATION_ITEM",
];

/// A value that has qualifiers, as [`qualified_measures`] reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct MeasureRow {
    /// The name of the instance that holds the value: 26 for `#26`.
    pub instance: u64,
    /// The name of the item, or of the qualification.
    pub name: Option<String>,
    /// The value.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub measure: Measure,
}

impl fmt::Display for MeasureRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name
            .iter()
            .try_for_each(|name| write!(f, "{} = ", Printable(name)))?;
        self.measure.fmt(f)
    }
}

/// Every value that has a qualifier or an uncertainty, whatever it is the value of, in the order of the file.
#[must_use]
pub fn qualified_measures(model: &Model) -> Vec<MeasureRow> {
    let qualifications = model.all::<mim::MeasureQualification>().map(Ref::erase);
    let qualifications =
        qualifications.chain(model.all::<mim::MathsValueQualification>().map(Ref::erase));
    let qualified = qualifications.filter_map(|id| {
        Record::of(model, id)
            .parameters()
            .find_map(|x| instance(Some(x)))
    });
    let all: BTreeSet<_> = qualified
        .chain(
            model
                .all::<mim::QualifiedRepresentationItem>()
                .map(Ref::erase),
        )
        .collect();
    let row = |id| {
        let record = Record::of(model, id);
        let name = text(record.attributes(&["REPRESENTATION_ITEM"]).first()).or_else(|| {
            qualifications_of(model, id).find_map(|qualification| qualification.first_text())
        });
        MeasureRow {
            instance: record.name,
            name,
            measure: Measure::read(model, id),
        }
    };
    all.into_iter().map(row).collect()
}

fn qualifications_of(model: &Model, id: Ref<AnyEntity>) -> impl Iterator<Item = Record<'_>> {
    let is_qualification = |&user: &Ref<AnyEntity>| {
        model.downcast::<mim::MeasureQualification>(user).is_some()
            || model
                .downcast::<mim::MathsValueQualification>(user)
                .is_some()
    };
    model
        .referrers(id)
        .filter(is_qualification)
        .map(|user| Record::of(model, user))
}

impl Measure {
    pub(crate) fn of_parameter(model: &Model, parameter: &Untyped) -> Self {
        match parameter {
            Untyped::Instance(id) => Self::read(model, *id),
            _ => Self::bare(Value::read_part(model, parameter)),
        }
    }

    fn read(model: &Model, id: Ref<AnyEntity>) -> Self {
        let record = Record::of(model, id);
        let mut measure = Self::unqualified(model, id, &record);
        if model
            .downcast::<mim::QualifiedRepresentationItem>(id)
            .is_some()
        {
            measure.qualify(
                model,
                record.attributes(&["QUALIFIED_REPRESENTATION_ITEM"]).last(),
            );
        }
        // Edition 1 allows this for items too.
        for qualification in qualifications_of(model, id) {
            measure.qualify(
                model,
                qualification
                    .parameters()
                    .find(|x| matches!(x, Untyped::List(_))),
            );
        }
        measure
    }

    fn unqualified(model: &Model, id: Ref<AnyEntity>, record: &Record<'_>) -> Self {
        let has_unit = model.downcast::<mim::MathsValueWithUnit>(id).is_some()
            || model.downcast::<mim::MeasureWithUnit>(id).is_some();
        let is_value = |(value, _): &(&Untyped, &Untyped)| {
            !matches!(value, Untyped::String(_) | Untyped::List(_))
        };
        if let Some((value, unit)) = record
            .measure()
            .or_else(|| record.pairs().filter(is_value).last().filter(|_| has_unit))
        {
            let (value, unit) = (Value::read(model, value), Unit::of_parameter(model, unit));
            let is_only_words = value.as_str().is_some() && unit == Unit::ONE;
            return Self {
                unit: (!is_only_words).then_some(unit),
                ..Self::bare(value)
            };
        }
        let value = if model
            .downcast::<mim::DescriptiveRepresentationItem>(id)
            .is_some()
        {
            record
                .attributes(&["DESCRIPTIVE_REPRESENTATION_ITEM"])
                .last()
        } else if model.downcast::<mim::ValueRepresentationItem>(id).is_some() {
            record.attributes(&["VALUE_REPRESENTATION_ITEM"]).last()
        } else if record
            .keywords()
            .any(|keyword| LITERAL_ITEMS.contains(&keyword))
        {
            record
                .attributes(&["LITERAL_NUMBER", "BOOLEAN_LITERAL", "LOGICAL_LITERAL"])
                .last()
        } else {
            // The subtypes of descriptive_representation_item, such as tagged_text_item, add no attributes.
            match record.attributes(&[]) {
                [Untyped::String(_), words @ Untyped::String(_)] => Some(words),
                _ => None,
            }
        };
        Self::bare(value.map_or_else(
            || Value::Other(record.label()),
            |value| Value::read_part(model, value),
        ))
    }

    fn qualify(&mut self, model: &Model, qualifiers: Option<&Untyped>) {
        for qualifier in list(qualifiers) {
            let Untyped::Instance(id) = *qualifier else {
                self.qualifiers
                    .push(Value::read_part(model, qualifier).to_string());
                continue;
            };
            let record = Record::of(model, id);
            let precision = model
                .downcast::<mim::PrecisionQualifier>(id)
                .and_then(|id| model.get(id).ok());
            let digits =
                precision.and_then(|precision| u32::try_from(precision.precision_value).ok());
            if digits.is_some() && self.precision.is_none() {
                self.precision = digits;
            } else if model.downcast::<mim::UncertaintyQualifier>(id).is_some() {
                self.uncertainties
                    .push(read_uncertainty(model, id, &record));
            } else {
                // The one attribute of type_qualifier, and of AP242's value_format_type_qualifier, is text.
                self.qualifiers
                    .push(record.first_text().unwrap_or_else(|| record.label()));
            }
        }
    }
}

fn read_uncertainty(model: &Model, id: Ref<AnyEntity>, record: &Record<'_>) -> Uncertainty {
    let own = |keywords, from_end| record.attributes(keywords).iter().nth_back(from_end);
    let found = if model.downcast::<mim::ExpandedUncertainty>(id).is_some() {
        let is_simple = record.keywords().count() == 1;
        let standard = own(&["STANDARD_UNCERTAINTY"], usize::from(is_simple)).and_then(number);
        let coverage_factor = own(&["EXPANDED_UNCERTAINTY"], 0).and_then(number);
        standard
            .zip(coverage_factor)
            .map(|(standard, coverage_factor)| Uncertainty::expanded(standard, coverage_factor))
    } else if model.downcast::<mim::StandardUncertainty>(id).is_some() {
        own(&["STANDARD_UNCERTAINTY"], 0)
            .and_then(number)
            .map(Uncertainty::Standard)
    } else {
        text(own(&["QUALITATIVE_UNCERTAINTY"], 0)).map(Uncertainty::Qualitative)
    };
    found.unwrap_or_else(|| Uncertainty::Qualitative(record.label()))
}
