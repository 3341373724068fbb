//! Functions that are given as a table.

use expressc_runtime::Ref;

use super::Value;
use crate::Error;
use crate::mim::{self, Model};
use crate::record::{Record, list};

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
            .map(|pair| (pair.0.into(), pair.1.into()))
            .collect();
        if pairs.is_empty() {
            return Err(Error::invalid(
                "pairs",
                "a finite function needs at least one",
            ));
        }
        for (at, (input, output)) in pairs.iter().enumerate() {
            let field = format!("pairs[{at}]");
            input.check(&field).and_then(|()| output.check(&field))?;
        }
        pairs.sort_by(|a, b| a.0.compare(&b.0));
        match Value::repeated(pairs.iter().map(|pair| &pair.0)) {
            Some(input) => Err(Error::invalid(
                "pairs",
                format!("the input {input} comes twice"),
            )),
            None => Ok(Self { pairs }),
        }
    }

    /// The function that an instance of `finite_function` gives.
    ///
    /// # Errors
    /// If the instance is no sound `finite_function`, or [`new`](Self::new) refuses its pairs.
    pub fn read(model: &Model, id: Ref<impl Sized>) -> Result<Self, Error> {
        let record = Record::of(model, id);
        let refuse =
            |problem: &str| Error::invalid("function", format!("{}: {problem}", record.label()));
        model.get(
            model
                .downcast::<mim::FiniteFunction>(id)
                .ok_or_else(|| refuse("it is no finite function"))?,
        )?;
        let pairs = list(record.attributes(&["FINITE_FUNCTION"]).first())
            .iter()
            .map(|pair| match list(Some(pair)) {
                [input, output] => Ok((
                    Value::read_part(model, input),
                    Value::read_part(model, output),
                )),
                _ => Err(refuse("a pair does not have two values")),
            });
        Self::new(pairs.collect::<Result<Vec<_>, _>>()?).map_err(|error| refuse(&error.to_string()))
    }

    /// The output for an input, if the table has it: nothing is interpolated. 27 and 27.0 are the same input.
    #[must_use]
    pub fn get(&self, input: impl Into<Value>) -> Option<&Value> {
        let input = input.into();
        self.pairs
            .binary_search_by(|pair| pair.0.compare(&input))
            .ok()
            .map(|at| &self.pairs[at].1)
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
