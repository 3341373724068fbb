//! One line of a datasheet.

mod conversion;
mod display;

pub(super) use display::{shortened, shown_condition, unit_suffix};

use crate::material::{Condition, Measure, Subject};
use crate::maths::Value;
use crate::unit::Unit;

/// The qualifiers of a result that is only known to be beyond a figure, as `<0.005` is.
pub(super) const LESS_THAN: &str = "less than";
pub(super) const GREATER_THAN: &str = "greater than";

/// The conditions that stand for attributes of a constituent.
pub(super) const BASIS: &str = "basis";
pub(super) const CLASS: &str = "class";
pub(super) const METHOD: &str = "method";

/// One value of a property or one amount of a constituent, with its limits and conditions.
///
/// An entry that has neither names only a material. It displays as a line for people.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Entry {
    /// The product and its batch.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub subject: Subject,
    /// The designation of what it is made of.
    pub material: Option<String>,
    /// A second name of that material.
    pub material_description: Option<String>,
    /// The name of the constituent, if the entry is a line of a composition.
    pub constituent: Option<String>,
    /// The name of the property, if it is a value of one.
    pub property: Option<String>,
    /// The value, unless there are only limits.
    pub value: Option<Value>,
    /// The lower limit.
    pub minimum: Option<f64>,
    /// The upper limit.
    pub maximum: Option<f64>,
    /// The unit of the value, the limits and the uncertainty. A pure number has none.
    pub unit: Option<Unit>,
    /// The standard uncertainty u_c.
    pub uncertainty: Option<f64>,
    /// The coverage factor k, if the source gives an expanded uncertainty U = k·u_c.
    pub coverage_factor: Option<f64>,
    /// The number of significant digits.
    pub precision: Option<u32>,
    /// What else is said of the value, such as `nominal`, or `less than` for `<0.005`.
    pub qualifiers: Vec<String>,
    /// The conditions. A constituent's `method` and `class` are among them, and its `basis` unless that is the weight.
    pub conditions: Vec<Condition>,
    /// Why the unit is not to be trusted.
    pub warning: Option<String>,
    /// Whether it is one point of a table in the source, whose input comes first among the conditions.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(super) is_tabulated: bool,
}

/// Where a value lies against its limits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Within,
    Below,
    Above,
}

impl Entry {
    /// Whether the value is within its limits, ends included. It is `None` without a number or without a limit, and
    /// where a result such as `<0.05` leaves it open. The uncertainty plays no part.
    #[must_use]
    pub fn is_within_limits(&self) -> Option<bool> {
        Some(self.verdict()? == Verdict::Within)
    }

    pub(super) fn verdict(&self) -> Option<Verdict> {
        let number = self.number()?;
        if !self.has_limits() {
            return None;
        }
        let minimum = self.minimum.unwrap_or(f64::NEG_INFINITY);
        let maximum = self.maximum.unwrap_or(f64::INFINITY);
        let could_be_less = self.has_qualifier(LESS_THAN);
        let could_be_greater = self.has_qualifier(GREATER_THAN);
        if number < minimum && !could_be_greater {
            return Some(Verdict::Below);
        }
        if number > maximum && !could_be_less {
            return Some(Verdict::Above);
        }
        // `<0.005` is within a maximum of 0.025, but it may or may not reach a minimum of 0.001.
        let is_open = number < minimum
            || number > maximum
            || (could_be_less && minimum > 0.0)
            || (could_be_greater && self.maximum.is_some());
        if is_open { None } else { Some(Verdict::Within) }
    }

    pub(super) fn number(&self) -> Option<f64> {
        self.value.as_ref()?.as_f64()
    }

    pub(super) fn has_limits(&self) -> bool {
        self.minimum.is_some() || self.maximum.is_some()
    }

    pub(super) fn has_qualifier(&self, wanted: &str) -> bool {
        self.qualifiers.iter().any(|qualifier| qualifier == wanted)
    }

    /// The name of the constituent or the property.
    pub(super) fn name(&self) -> Option<&str> {
        self.constituent.as_deref().or(self.property.as_deref())
    }

    /// The product, or else the object that belongs to none.
    pub(super) fn owner(&self) -> &str {
        let Subject {
            product, region, ..
        } = &self.subject;
        product
            .as_deref()
            .or(region.as_deref())
            .unwrap_or("(no product)")
    }

    pub(super) fn text_of_condition(&self, name: &str) -> Option<&str> {
        let mut conditions = self.conditions.iter();
        let found = conditions.find(|condition| condition.name.eq_ignore_ascii_case(name))?;
        found.measure.value.as_str()
    }

    /// What a constituent's amounts are shares of.
    pub(super) fn basis(&self) -> &str {
        let of_unit = || self.unit.as_ref()?.basis();
        self.text_of_condition(BASIS)
            .or_else(of_unit)
            .unwrap_or("weight")
    }
}

pub(super) fn text_condition(name: &str, text: &str) -> Condition {
    Condition {
        name: name.to_owned(),
        measure: Measure::text(text),
    }
}
