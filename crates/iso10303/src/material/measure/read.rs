//! From instances to a `Measure`.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Bound;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::{AnyEntity, Ref, Untyped};

use super::{Measure, Uncertainty};
use crate::downcast::Downcast;
use crate::maths::{Space, Value};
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
        if let Some(name) = &self.name {
            write!(f, "{} = ", Printable(name))?;
        }
        self.measure.fmt(f)
    }
}

/// Every value that has a qualifier or an uncertainty, whatever it is the value of, in the order of the file.
#[must_use]
pub fn qualified_measures(model: &Model) -> Vec<MeasureRow> {
    // A qualification's first reference is to the value that it qualifies.
    let mut qualified = BTreeSet::new();
    for qualification in model.all::<mim::MeasureQualification>() {
        qualified.extend(Record::of(model, qualification).references().next());
    }
    for qualification in model.all::<mim::MathsValueQualification>() {
        qualified.extend(Record::of(model, qualification).references().next());
    }
    for item in model.all::<mim::QualifiedRepresentationItem>() {
        qualified.insert(item.erase());
    }
    qualified
        .into_iter()
        .map(|id| read_row(model, id))
        .collect()
}

fn read_row(model: &Model, id: Ref<AnyEntity>) -> MeasureRow {
    let record = Record::of(model, id);
    let item_name = text(record.attributes(&["REPRESENTATION_ITEM"]).first());
    let qualification_name =
        || qualifications_of(model, id).find_map(|qualification| qualification.first_text());
    MeasureRow {
        instance: record.name,
        name: item_name.or_else(qualification_name),
        measure: Measure::read(model, id),
    }
}

fn qualifications_of(model: &Model, id: Ref<AnyEntity>) -> impl Iterator<Item = Record<'_>> {
    model
        .referrers(id)
        .filter(|&user| is_qualification(model, user))
        .map(|user| Record::of(model, user))
}

fn is_qualification(model: &Model, id: Ref<AnyEntity>) -> bool {
    model.is_a::<mim::MeasureQualification>(id) || model.is_a::<mim::MathsValueQualification>(id)
}

impl Measure {
    pub(crate) fn of_parameter(model: &Model, parameter: &Untyped) -> Self {
        match parameter {
            Untyped::Instance(id) => Self::read(model, *id),
            _ => Self::bare(Value::read_part(model, parameter)),
        }
    }

    /// The measure that a parameter refers to, or for an interval its minimum and its maximum.
    pub(crate) fn all_of_parameter(model: &Model, parameter: &Untyped) -> Vec<Self> {
        let measure = Self::of_parameter(model, parameter);
        if !matches!(measure.value, Value::Other(_)) {
            return vec![measure];
        }
        let Some(ends) = interval_ends(model, parameter) else {
            return vec![measure];
        };
        let mut limits = Vec::new();
        for (end, qualifier) in ends.into_iter().zip(["minimum", "maximum"]) {
            let (Bound::Included(number) | Bound::Excluded(number)) = end else {
                continue;
            };
            let mut limit = measure.clone().with_qualifier(qualifier);
            limit.value = Value::Real(number);
            if matches!(end, Bound::Excluded(_)) {
                limit = limit.with_qualifier("exclusive");
            }
            limits.push(limit);
        }
        if limits.is_empty() {
            vec![measure]
        } else {
            limits
        }
    }

    fn read(model: &Model, id: Ref<AnyEntity>) -> Self {
        let record = Record::of(model, id);
        let mut measure = Self::unqualified(model, id, &record);
        if model.is_a::<mim::QualifiedRepresentationItem>(id) {
            let qualifiers = record.attributes(&["QUALIFIED_REPRESENTATION_ITEM"]).last();
            measure.add_qualifiers(model, list(qualifiers));
        }
        // Edition 1 allows this for items too.
        for qualification in qualifications_of(model, id) {
            let qualifiers = qualification
                .parameters()
                .find(|parameter| matches!(parameter, Untyped::List(_)));
            measure.add_qualifiers(model, list(qualifiers));
        }
        measure
    }

    fn unqualified(model: &Model, id: Ref<AnyEntity>, record: &Record<'_>) -> Self {
        if let Some((value, unit)) = value_and_unit(model, id, record) {
            let value = Value::read(model, value);
            let unit = Unit::of_parameter(model, unit);
            // An amount in words is written with the unit one, since a measure must have a unit.
            if value.as_str().is_some() && unit == Unit::ONE {
                return Self::bare(value);
            }
            return Self::new(value, unit);
        }
        match value_without_unit(model, id, record) {
            Some(value) => Self::bare(Value::read_part(model, value)),
            None => Self::bare(Value::Other(record.label())),
        }
    }

    fn add_qualifiers(&mut self, model: &Model, qualifiers: &[Untyped]) {
        for qualifier in qualifiers {
            if let Untyped::Instance(id) = *qualifier {
                self.add_qualifier(model, id);
            } else {
                let unreadable = Value::read_part(model, qualifier);
                self.qualifiers.push(unreadable.to_string());
            }
        }
    }

    fn add_qualifier(&mut self, model: &Model, id: Ref<AnyEntity>) {
        if self.precision.is_none()
            && let Some(precision) = model.get_as::<mim::PrecisionQualifier>(id)
            && let Ok(digits) = u32::try_from(precision.precision_value)
        {
            self.precision = Some(digits);
            return;
        }
        let record = Record::of(model, id);
        if model.is_a::<mim::UncertaintyQualifier>(id) {
            let uncertainty = read_uncertainty(model, id, &record)
                .unwrap_or_else(|| Uncertainty::Qualitative(record.label()));
            self.uncertainties.push(uncertainty);
            return;
        }
        // The one attribute of type_qualifier, and of AP242's value_format_type_qualifier, is text.
        let name = record.first_text().unwrap_or_else(|| record.label());
        self.qualifiers.push(name);
    }
}

/// The lower and the upper end, if the value of a `maths_value_with_unit` is an interval.
fn interval_ends(model: &Model, parameter: &Untyped) -> Option<[Bound<f64>; 2]> {
    let id = instance(Some(parameter))?;
    let record = Record::of(model, id);
    let (value, _) = value_and_unit(model, id, &record)?;
    let space = model.downcast::<mim::MathsSpace>(instance(Some(value))?)?;
    match Space::read(model, space).ok()? {
        Space::Reals(lower, upper) => Some([lower, upper]),
        Space::Integers(lower, upper) => {
            Some([lower, upper].map(|end| end.map(|integer| integer as f64)))
        }
        _ => None,
    }
}

fn value_and_unit<'r>(
    model: &Model,
    id: Ref<AnyEntity>,
    record: &'r Record<'_>,
) -> Option<(&'r Untyped, &'r Untyped)> {
    if let Some(measure) = record.measure() {
        return Some(measure);
    }
    if !model.is_a::<mim::MathsValueWithUnit>(id) && !model.is_a::<mim::MeasureWithUnit>(id) {
        return None;
    }
    // The value is a function, or a fault has left it untyped. A string is a name, and a list holds qualifiers.
    record
        .pairs()
        .filter(|(value, _)| !matches!(value, Untyped::String(_) | Untyped::List(_)))
        .last()
}

fn value_without_unit<'r>(
    model: &Model,
    id: Ref<AnyEntity>,
    record: &'r Record<'_>,
) -> Option<&'r Untyped> {
    if model.is_a::<mim::DescriptiveRepresentationItem>(id) {
        return record
            .attributes(&["DESCRIPTIVE_REPRESENTATION_ITEM"])
            .last();
    }
    if model.is_a::<mim::ValueRepresentationItem>(id) {
        return record.attributes(&["VALUE_REPRESENTATION_ITEM"]).last();
    }
    if LITERAL_ITEMS.iter().any(|item| record.has_keyword(item)) {
        let literals = ["LITERAL_NUMBER", "BOOLEAN_LITERAL", "LOGICAL_LITERAL"];
        return record.attributes(&literals).last();
    }
    // The subtypes of descriptive_representation_item, such as tagged_text_item, add no attributes.
    match record.attributes(&[]) {
        [Untyped::String(_), words @ Untyped::String(_)] => Some(words),
        _ => None,
    }
}

fn read_uncertainty(model: &Model, id: Ref<AnyEntity>, record: &Record<'_>) -> Option<Uncertainty> {
    let last_of = |keyword| record.attributes(&[keyword]).last();
    if model.is_a::<mim::ExpandedUncertainty>(id) {
        let is_simple = record.keywords().count() == 1;
        let standard = if is_simple {
            // The coverage factor follows it.
            record.parameters().nth_back(1)?
        } else {
            last_of("STANDARD_UNCERTAINTY")?
        };
        let coverage_factor = number(last_of("EXPANDED_UNCERTAINTY")?)?;
        return Some(Uncertainty::expanded(number(standard)?, coverage_factor));
    }
    if model.is_a::<mim::StandardUncertainty>(id) {
        let standard = number(last_of("STANDARD_UNCERTAINTY")?)?;
        return Some(Uncertainty::Standard(standard));
    }
    text(last_of("QUALITATIVE_UNCERTAINTY")).map(Uncertainty::Qualitative)
}
