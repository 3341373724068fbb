//! From instances of `maths_space` to a `Space`.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use expressc_runtime::Ref;

use super::{MAX_PARTS, Space};
use crate::Error;
use crate::downcast::Downcast;
use crate::maths::Value;
use crate::mim::{self, ElementarySpaceEnumerators, MathsSpace, Model, OpenClosed};
use crate::record::{Record, list};

impl Space {
    /// The space that an instance describes.
    ///
    /// # Errors
    /// If the instance is faulty or a space of another kind, or is made of more than 256 spaces.
    pub fn read(model: &Model, id: Ref<MathsSpace>) -> Result<Self, Error> {
        let mut reader = Reader {
            model,
            spaces_left: MAX_PARTS,
        };
        reader.space(id)
    }
}

struct Reader<'m> {
    model: &'m Model,
    spaces_left: usize,
}

impl Reader<'_> {
    fn space(&mut self, id: Ref<MathsSpace>) -> Result<Space, Error> {
        let model = self.model;
        if self.spaces_left == 0 {
            return Err(self.refusal(id, "contains itself or too many spaces"));
        }
        self.spaces_left -= 1;
        // Refuses a faulty instance with its own error, before it is taken for a space of an unknown kind.
        model.get(id)?;

        if let Some(interval) = integer_interval(model, id) {
            return Ok(interval);
        }
        if let Some(interval) = real_interval(model, id) {
            return Ok(interval);
        }
        if let Some(mim::UniformProductSpace { base, exponent }) = model.get_as(id) {
            return self.product((0..**exponent).map(|_| base));
        }
        if let Some(mim::ListedProductSpace { factors }) = model.get_as(id) {
            return self.product(factors);
        }
        if model.is_a::<mim::FiniteSpace>(id) {
            return Ok(finite_space(model, id));
        }
        elementary_space(model, id)
            .ok_or_else(|| self.refusal(id, "is a kind of space that the helpers do not know"))
    }

    fn product(
        &mut self,
        factors: impl IntoIterator<Item = Ref<MathsSpace>>,
    ) -> Result<Space, Error> {
        let mut spaces = Vec::new();
        for factor in factors {
            spaces.push(self.space(factor)?);
        }
        Ok(Space::Product(spaces))
    }

    fn refusal(&self, id: Ref<MathsSpace>, problem: &str) -> Error {
        let label = Record::of(self.model, id).label();
        Error::invalid("space", format!("{label} {problem}"))
    }
}

fn integer_interval(model: &Model, id: Ref<MathsSpace>) -> Option<Space> {
    if let Some(mim::FiniteIntegerInterval { min, max }) = model.get_as(id) {
        return Some(Space::integers(min..=max));
    }
    if let Some(mim::IntegerIntervalFromMin { min }) = model.get_as(id) {
        return Some(Space::integers(min..));
    }
    let mim::IntegerIntervalToMax { max } = model.get_as(id)?;
    Some(Space::integers(..=max))
}

fn real_interval(model: &Model, id: Ref<MathsSpace>) -> Option<Space> {
    if let Some(interval) = model.get_as::<mim::FiniteRealInterval>(id) {
        let min = bound(interval.min, interval.min_closure);
        let max = bound(interval.max, interval.max_closure);
        return Some(Space::Reals(min, max));
    }
    if let Some(mim::RealIntervalFromMin { min, min_closure }) = model.get_as(id) {
        return Some(Space::Reals(bound(min, min_closure), Unbounded));
    }
    let mim::RealIntervalToMax { max, max_closure } = model.get_as(id)?;
    Some(Space::Reals(Unbounded, bound(max, max_closure)))
}

fn bound(limit: f64, closure: OpenClosed) -> Bound<f64> {
    if closure == OpenClosed::Closed {
        Included(limit)
    } else {
        Excluded(limit)
    }
}

fn finite_space(model: &Model, id: Ref<MathsSpace>) -> Space {
    let record = Record::of(model, id);
    let members = list(record.attributes(&["FINITE_SPACE"]).first());
    Space::finite(members.iter().map(|member| Value::read_part(model, member)))
}

fn elementary_space(model: &Model, id: Ref<MathsSpace>) -> Option<Space> {
    match model.get_as::<mim::ElementarySpace>(id)?.space_id {
        ElementarySpaceEnumerators::EsIntegers => Some(Space::integers(..)),
        ElementarySpaceEnumerators::EsReals => Some(Space::reals(..)),
        ElementarySpaceEnumerators::EsBooleans => Some(Space::finite([false, true])),
        _ => None,
    }
}
