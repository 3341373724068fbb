//! Functions that are given as a table.

use expressc_runtime::Ref;

use super::Value;
use crate::Error;
use crate::mim::{self, Model};
use crate::record::{Record, list};
use crate::unit::rounded;

/// A function that is given as pairs of an input and an output.
///
/// ```
/// use iso10303::maths::{FiniteFunction, Value};
///
/// let readings = FiniteFunction::new([(27, 45.3), (28, 46.1)])?;
/// assert_eq!(readings.get(27), Some(&Value::Real(45.3)));
/// assert_eq!(readings.get(29), None);
/// # Ok::<(), iso10303::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(transparent))]
pub struct FiniteFunction {
    /// In the order of the inputs.
    pairs: Vec<(Value, Value)>,
}

impl FiniteFunction {
    /// The function with these pairs, in any order.
    ///
    /// # Errors
    /// If there is no pair, an input comes twice, or a value cannot be written, as NaN cannot.
    pub fn new(
        pairs: impl IntoIterator<Item = (impl Into<Value>, impl Into<Value>)>,
    ) -> Result<Self, Error> {
        let mut pairs: Vec<(Value, Value)> = pairs
            .into_iter()
            .map(|(input, output)| (input.into(), output.into()))
            .collect();
        if pairs.is_empty() {
            let problem = "a finite function needs at least one";
            return Err(Error::invalid("pairs", problem));
        }
        for (index, (input, output)) in pairs.iter().enumerate() {
            let field = format!("pairs[{index}]");
            input.check(&field)?;
            output.check(&field)?;
        }
        pairs.sort_by(|(left, _), (right, _)| left.compare(right));
        let inputs = pairs.iter().map(|(input, _)| input);
        if let Some(input) = Value::repeated(inputs) {
            let problem = format!("the input {input} comes twice");
            return Err(Error::invalid("pairs", problem));
        }
        Ok(Self { pairs })
    }

    /// The function that an instance of `finite_function` gives.
    ///
    /// # Errors
    /// If the instance is no sound `finite_function`, or [`new`](Self::new) refuses its pairs.
    pub fn read(model: &Model, id: Ref<impl Sized>) -> Result<Self, Error> {
        let record = Record::of(model, id);
        let refuse =
            |problem: &str| Error::invalid("function", format!("{}: {problem}", record.label()));
        let Some(function) = model.downcast::<mim::FiniteFunction>(id) else {
            return Err(refuse("it is no finite function"));
        };
        // Only to refuse a faulty instance: `Value` reads the pairs from the record.
        model.get(function)?;

        let mut pairs = Vec::new();
        for pair in list(record.attributes(&["FINITE_FUNCTION"]).first()) {
            let [input, output] = list(Some(pair)) else {
                return Err(refuse("a pair does not have two values"));
            };
            let input = Value::read_part(model, input);
            let output = Value::read_part(model, output);
            pairs.push((input, output));
        }
        Self::new(pairs).map_err(|error| refuse(&error.to_string()))
    }

    /// The output for an input, if the table has it: nothing is interpolated. 27 and 27.0 are the same input.
    #[must_use]
    pub fn get(&self, input: impl Into<Value>) -> Option<&Value> {
        let input = input.into();
        let found = self
            .pairs
            .binary_search_by(|(candidate, _)| candidate.compare(&input));
        let (_, output) = &self.pairs[found.ok()?];
        Some(output)
    }

    /// The output for an input, on the straight line between the two nearest pairs.
    ///
    /// ```
    /// use iso10303::maths::FiniteFunction;
    ///
    /// let modulus = FiniteFunction::new([(20, 210.0), (220, 190.0)])?;
    /// assert_eq!(modulus.interpolate(70.0)?, 205.0);
    /// assert!(modulus.interpolate(300.0).is_err());
    /// # Ok::<(), iso10303::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the input is outside the table, since nothing is extrapolated, or a pair is not two numbers.
    pub fn interpolate(&self, input: f64) -> Result<f64, Error> {
        let mut points = Vec::new();
        for (x, y) in self.pairs() {
            let (Some(x_number), Some(y_number)) = (x.as_f64(), y.as_f64()) else {
                return Err(Error::invalid(
                    "pairs",
                    format!("{x} → {y} is not two numbers"),
                ));
            };
            points.push((x_number, y_number));
        }
        if let Some(&(_, output)) = points.iter().find(|(x, _)| *x == input) {
            return Ok(output);
        }
        for neighbours in points.windows(2) {
            let (left_x, left_y) = neighbours[0];
            let (right_x, right_y) = neighbours[1];
            if left_x < input && input < right_x {
                let share = (input - left_x) / (right_x - left_x);
                return Ok(rounded(left_y + share * (right_y - left_y)));
            }
        }
        let (first, _) = points[0];
        let (last, _) = points[points.len() - 1];
        let problem = format!("{input} is outside the given range, {first} to {last}");
        Err(Error::invalid("input", problem))
    }

    /// The inputs in ascending order, each with its output.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (&Value, &Value)> {
        self.pairs.iter().map(|(input, output)| (input, output))
    }

    /// Adds the function. The helpers do this themselves; it is for the types of [`mim`].
    pub fn add_to(&self, model: &mut Model) -> Ref<mim::FiniteFunction> {
        let pairs = self
            .pairs()
            .map(|(input, output)| vec![input.write(model), output.write(model)])
            .collect();
        model.add(mim::FiniteFunction { pairs })
    }
}
