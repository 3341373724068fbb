//! An entry and its parts as text for people.

use std::fmt;

use expressc_runtime::__private::internal::Printable;

use super::{Entry, GREATER_THAN, LESS_THAN, Verdict};
use crate::material::Condition;
use crate::maths::Value;
use crate::unit::{Unit, rounded};

impl Verdict {
    pub fn words(self) -> &'static str {
        match self {
            Self::Within => "within limits",
            Self::Below => "below minimum",
            Self::Above => "above maximum",
        }
    }
}

impl Entry {
    /// The material, with its second name.
    pub(in crate::datasheet) fn shown_material(&self) -> Option<String> {
        let material = self.material.as_ref()?;
        match &self.material_description {
            Some(description) => Some(format!("{material}, {description}")),
            None => Some(material.clone()),
        }
    }

    /// A number of this entry for people: to its precision, or else to six digits.
    pub(in crate::datasheet) fn shown_number(&self, number: f64) -> String {
        match self.precision {
            Some(_) if self.number().is_none_or(|value| value == number) => {
                Value::Real(number).with_precision(self.precision)
            }
            _ => shortened(number),
        }
    }

    /// The value with its uncertainty, as in `392 ± 3.5`.
    pub(in crate::datasheet) fn shown_value(&self) -> Option<String> {
        let mut shown = match self.value.as_ref()?.as_f64() {
            Some(number) => format!("{}{}", self.comparison(), self.shown_number(number)),
            None => self.value.as_ref()?.to_string(),
        };
        if let Some(uncertainty) = self.uncertainty {
            let half_width = rounded(uncertainty * self.coverage_factor.unwrap_or(1.0));
            shown = format!("{shown} ± {}", shortened(half_width));
        }
        Some(shown)
    }

    /// The sign before a result such as `<0.005`.
    pub(in crate::datasheet) fn comparison(&self) -> &'static str {
        if self.has_qualifier(LESS_THAN) {
            return "<";
        }
        if self.has_qualifier(GREATER_THAN) {
            return ">";
        }
        ""
    }

    /// The qualifiers that no sign stands for.
    pub(in crate::datasheet) fn other_qualifiers(&self) -> impl Iterator<Item = &str> {
        let qualifiers = self.qualifiers.iter().map(String::as_str);
        qualifiers.filter(|&qualifier| qualifier != LESS_THAN && qualifier != GREATER_THAN)
    }

    /// The qualifiers, and the coverage factor.
    pub(in crate::datasheet) fn notes(&self) -> Vec<String> {
        let mut notes: Vec<_> = self.other_qualifiers().map(str::to_owned).collect();
        notes.extend(self.coverage_factor.map(|factor| format!("k = {factor}")));
        notes
    }

    /// As in `392 ± 3.5 MPa, min 345`.
    fn shown_figures(&self) -> String {
        let mut figures = Vec::from_iter(self.shown_value());
        for (word, limit) in [("min", self.minimum), ("max", self.maximum)] {
            if let Some(limit) = limit {
                figures.push(format!("{word} {}", self.shown_number(limit)));
            }
        }
        // The unit follows the first number, which in `balance, min 50 %` is the second figure.
        let is_in_words = self.value.as_ref().and_then(Value::as_str).is_some();
        let first_number = if is_in_words { 1 } else { 0 };
        if let Some(figure) = figures.get_mut(first_number) {
            figure.push_str(&unit_suffix(self.unit.as_ref()));
        }
        figures.join(", ")
    }

    /// Its line without the verdict and the warning.
    pub(in crate::datasheet) fn statement(&self) -> String {
        let mut line = self.subject.to_string();
        if let Some(batch) = &self.subject.batch {
            line += &format!(", {}", Printable(batch));
        }
        let material = self.shown_material().unwrap_or_default();
        let Some(name) = self.name() else {
            return format!("{line}: material = {}", Printable(&material));
        };
        if !material.is_empty() {
            line += &format!(" ({})", Printable(&material));
        }
        line += &format!(": {}", Printable(name));
        if !self.conditions.is_empty() {
            let conditions: Vec<_> = self.conditions.iter().map(shown_condition).collect();
            line += &format!(" [{}]", conditions.join(", "));
        }
        line += &format!(" = {}", self.shown_figures());
        let notes = self.notes();
        if !notes.is_empty() {
            line += &format!(" ({})", Printable(&notes.join(", ")));
        }
        line
    }
}

/// A number to six significant digits, but with all those before its point.
pub(in crate::datasheet) fn shortened(number: f64) -> String {
    let short = if number.abs() >= 1e5 {
        number.round()
    } else {
        format!("{number:.5e}").parse().unwrap_or(number)
    };
    Value::Real(short).to_string()
}

/// A space and the symbol, or nothing for a pure number.
pub(in crate::datasheet) fn unit_suffix(unit: Option<&Unit>) -> String {
    match unit {
        Some(unit) if *unit != Unit::ONE => format!(" {unit}"),
        _ => String::new(),
    }
}

/// As in `temperature 23 °C`.
pub(in crate::datasheet) fn shown_condition(Condition { name, measure }: &Condition) -> String {
    let mut measure = measure.clone();
    if let Value::Real(number) = &mut measure.value
        && measure.precision.is_none()
    {
        *number = shortened(*number).parse().unwrap_or(*number);
    }
    // `RT` needs no unit, but the range `20-100` does.
    if measure
        .value
        .as_str()
        .is_some_and(|text| !text.ends_with(|c: char| c.is_ascii_digit()))
    {
        measure.unit = None;
    }
    format!("{} {measure}", Printable(name))
        .trim_start()
        .to_owned()
}

/// As in `plate, heat 7 (S355): yield strength [temperature 23 °C] = 392 ± 3.5 MPa, min 345`.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.statement())?;
        if let Some(verdict @ (Verdict::Below | Verdict::Above)) = self.verdict() {
            write!(f, "  ! {}", verdict.words())?;
        }
        if let Some(warning) = &self.warning {
            write!(f, "  ! {}", Printable(warning))?;
        }
        Ok(())
    }
}
