//! From instances of `maths_space` to a `Space`.

use std::ops::Bound::{Excluded, Included, Unbounded};

use expressc_runtime::{Entity, Ref};

use super::{MAX_PARTS, Space};
use crate::Error;
use crate::maths::Value;
use crate::mim::{self, ElementarySpaceEnumerators, MathsSpace, Model, OpenClosed};
use crate::record::{Record, list};

impl Space {
    /// The space that an instance describes.
    ///
    /// # Errors
    /// If the instance is faulty or a space of another kind, or is made of more than 256 spaces.
    pub fn read(model: &Model, id: Ref<MathsSpace>) -> Result<Self, Error> {
        Self::read_within(model, id, &mut { MAX_PARTS })
    }

    fn read_within(model: &Model, id: Ref<MathsSpace>, budget: &mut usize) -> Result<Self, Error> {
        fn get<T: Entity<Schema = mim::Schema>>(model: &Model, id: Ref<MathsSpace>) -> Option<T> {
            model.get(model.downcast(id)?).ok()
        }
        let refuse = |problem: &str| {
            Error::invalid(
                "space",
                format!("{} {problem}", Record::of(model, id).label()),
            )
        };
        *budget = budget
            .checked_sub(1)
            .ok_or_else(|| refuse("contains itself or too many spaces"))?;
        model.get(id)?;
        let bound = |x, closure| {
            if closure == OpenClosed::Closed {
                Included(x)
            } else {
                Excluded(x)
            }
        };
        let mut product = |factors: &mut dyn Iterator<Item = Ref<MathsSpace>>| {
            factors
                .map(|factor| Self::read_within(model, factor, budget))
                .collect::<Result<_, _>>()
                .map(Self::Product)
        };
        Ok(
            if let Some(mim::FiniteIntegerInterval { min, max }) = get(model, id) {
                Self::integers(min..=max)
            } else if let Some(mim::IntegerIntervalFromMin { min }) = get(model, id) {
                Self::integers(min..)
            } else if let Some(mim::IntegerIntervalToMax { max }) = get(model, id) {
                Self::integers(..=max)
            } else if let Some(mim::FiniteRealInterval {
                min,
                min_closure,
                max,
                max_closure,
            }) = get(model, id)
            {
                Self::Reals(bound(min, min_closure), bound(max, max_closure))
            } else if let Some(mim::RealIntervalFromMin { min, min_closure }) = get(model, id) {
                Self::Reals(bound(min, min_closure), Unbounded)
            } else if let Some(mim::RealIntervalToMax { max, max_closure }) = get(model, id) {
                Self::Reals(Unbounded, bound(max, max_closure))
            } else if let Some(mim::UniformProductSpace { base, exponent }) = get(model, id) {
                product(&mut (0..**exponent).map(|_| base))?
            } else if let Some(mim::ListedProductSpace { factors }) = get(model, id) {
                product(&mut factors.into_iter())?
            } else if model.downcast::<mim::FiniteSpace>(id).is_some() {
                let record = Record::of(model, id);
                Self::finite(
                    list(record.attributes(&["FINITE_SPACE"]).first())
                        .iter()
                        .map(|x| Value::read_part(model, x)),
                )
            } else {
                match get::<mim::ElementarySpace>(model, id).map(|space| space.space_id) {
                    Some(ElementarySpaceEnumerators::EsIntegers) => Self::integers(..),
                    Some(ElementarySpaceEnumerators::EsReals) => Self::reals(..),
                    Some(ElementarySpaceEnumerators::EsBooleans) => Self::finite([false, true]),
                    _ => return Err(refuse("is a kind of space that the helpers do not know")),
                }
            },
        )
    }
}
