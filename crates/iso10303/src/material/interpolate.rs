//! The value of a property between two conditions at which it is given.

use super::{Condition, Measure, PropertyRow};
use crate::Error;
use crate::maths::FiniteFunction;

/// The value of a property at a condition, on the straight line between the two nearest rows.
///
/// The rows are the values of one property of one subject, which differ in that condition alone. Their units may
/// differ, and the result is in that of the first. It has their qualifiers, and no uncertainty.
///
/// ```
/// use iso10303::material::{self, Measure, Product, Property};
/// use iso10303::mim::Model;
///
/// let mut model = Model::new();
/// let bar = Product::new("B-1", "bar").add_to(&mut model)?;
/// for (modulus, degrees) in [(210.0, 20.0), (190.0, 220.0)] {
///     Property::new("modulus", Measure::new(modulus, "GPa".parse()?))
///         .condition("temperature", Measure::new(degrees, "°C".parse()?))
///         .add_to(&mut model, bar)?;
/// }
///
/// let rows = material::properties(&model);
/// let warm = Measure::new(158.0, "°F".parse()?);
/// assert_eq!(material::interpolate(&rows, "temperature", &warm)?.to_string(), "205 GPa");
/// # Ok::<(), iso10303::Error>(())
/// ```
///
/// # Errors
/// Names `at` if it is outside the given conditions, since nothing is extrapolated. Names `rows` if there are none, if
/// they differ in anything else, if two have the same condition, or if a value is no number in a unit that converts.
pub fn interpolate<'r>(
    rows: impl IntoIterator<Item = &'r PropertyRow>,
    condition: &str,
    at: &Measure,
) -> Result<Measure, Error> {
    let Some(input) = at.value.as_f64() else {
        return Err(Error::invalid("at", format!("{at} is no number")));
    };
    let rows: Vec<_> = rows.into_iter().collect();
    let Some(&first) = rows.first() else {
        return Err(Error::invalid("rows", "there are none"));
    };
    let mut points = Vec::new();
    for row in rows {
        if !is_same_series(row, first, condition) {
            let problem = format!("`{first}` and `{row}` differ in more than the {condition}");
            return Err(Error::invalid("rows", problem));
        }
        points.push(point(row, condition, at, &first.measure)?);
    }
    let function =
        FiniteFunction::new(points).map_err(|error| Error::invalid("rows", error.problem()))?;
    let output = function
        .interpolate(input)
        .map_err(|error| Error::invalid("at", error.problem()))?;
    Ok(Measure {
        unit: first.measure.unit.clone(),
        qualifiers: first.measure.qualifiers.clone(),
        ..Measure::bare(output.into())
    })
}

fn is_same_series(row: &PropertyRow, first: &PropertyRow, varying: &str) -> bool {
    let own = other_conditions(row, varying);
    let wanted = other_conditions(first, varying);
    row.subject == first.subject
        && row.property == first.property
        && row.item == first.item
        && row.measure.qualifiers == first.measure.qualifiers
        && own.len() == wanted.len()
        && own.iter().all(|condition| wanted.contains(condition))
}

fn other_conditions<'r>(row: &'r PropertyRow, varying: &str) -> Vec<&'r Condition> {
    let conditions = row.conditions.iter();
    conditions
        .filter(|condition| !condition.name.eq_ignore_ascii_case(varying))
        .collect()
}

/// The row's condition in the unit of `at`, and its value in that of `first`.
fn point(
    row: &PropertyRow,
    condition: &str,
    at: &Measure,
    first: &Measure,
) -> Result<(f64, f64), Error> {
    let mut conditions = row.conditions.iter();
    let given = conditions.find(|given| given.name.eq_ignore_ascii_case(condition));
    let Some(input) = given.and_then(|given| given.measure.number_in(at.unit.as_ref())) else {
        let problem = format!("`{row}` has no {condition} that compares with {at}");
        return Err(Error::invalid("rows", problem));
    };
    let Some(output) = row.measure.number_in(first.unit.as_ref()) else {
        let problem = format!("`{row}` has no number that compares with {first}");
        return Err(Error::invalid("rows", problem));
    };
    Ok((input, output))
}
