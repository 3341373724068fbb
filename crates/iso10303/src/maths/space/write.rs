//! From a `Space` to instances of `maths_space`.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use expressc_runtime::{Entity, Is, Ref};

use super::{MAX_PARTS, Space, closed};
use crate::maths::Value;
use crate::mim::{self, ElementarySpaceEnumerators, MathsSpace, Model, OpenClosed};
use crate::{Error, check};

impl Space {
    /// Adds the space. The helpers do this themselves; it is for the types of [`mim`].
    ///
    /// # Errors
    /// If it is empty, a bound is not finite, or a member comes twice.
    pub fn add_to(&self, model: &mut Model) -> Result<Ref<MathsSpace>, Error> {
        self.check()?;
        Ok(self.write(model))
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let (mut pending, mut count) = (vec![self], 0);
        while let Some(space) = pending.pop() {
            count += 1;
            let problem = match space {
                _ if count > MAX_PARTS => {
                    Some(format!("it is made of more than {MAX_PARTS} spaces"))
                }
                Self::Integers(min, max) => {
                    let min = closed(*min, 1).unwrap_or(i64::MIN.into());
                    let max = closed(*max, -1).unwrap_or(i64::MAX.into());
                    (min > max).then(|| format!("{space} is empty"))
                }
                Self::Reals(min, max) => {
                    let (min, max) = (end(*min).map(|end| end.0), end(*max).map(|end| end.0));
                    min.into_iter()
                        .chain(max)
                        .try_for_each(|bound| check::finite("space", bound))?;
                    let is_backward = min.zip(max).is_some_and(|(min, max)| min >= max);
                    is_backward
                        .then(|| format!("in {space}, the lower bound is not below the upper"))
                }
                Self::Finite(members) if members.is_empty() => Some("it has no member".to_owned()),
                Self::Finite(members) => {
                    members
                        .iter()
                        .try_for_each(|member| member.check("space"))?;
                    Value::repeated(members)
                        .map(|member| format!("the member {member} comes twice"))
                }
                Self::Product(factors) => {
                    pending.extend(factors);
                    factors
                        .is_empty()
                        .then(|| "the product has no factor".to_owned())
                }
            };
            problem.map_or(Ok(()), |problem| Err(Error::invalid("space", problem)))?;
        }
        Ok(())
    }

    pub(crate) fn write(&self, model: &mut Model) -> Ref<MathsSpace> {
        fn add<T: Is<MathsSpace> + Entity<Schema = mim::Schema>>(
            model: &mut Model,
            space: T,
        ) -> Ref<MathsSpace> {
            model.add(space).upcast()
        }
        match self {
            // `check` has made sure that the closed bounds fit.
            Self::Integers(min, max) => match (
                closed(*min, 1).map(|x| x as i64),
                closed(*max, -1).map(|x| x as i64),
            ) {
                (Some(min), Some(max)) => add(model, mim::FiniteIntegerInterval { min, max }),
                (Some(min), None) => add(model, mim::IntegerIntervalFromMin { min }),
                (None, Some(max)) => add(model, mim::IntegerIntervalToMax { max }),
                (None, None) => add(
                    model,
                    mim::ElementarySpace {
                        space_id: ElementarySpaceEnumerators::EsIntegers,
                    },
                ),
            },
            Self::Reals(min, max) => match (end(*min), end(*max)) {
                (Some((min, min_closure)), Some((max, max_closure))) => add(
                    model,
                    mim::FiniteRealInterval {
                        min,
                        min_closure,
                        max,
                        max_closure,
                    },
                ),
                (Some((min, min_closure)), None) => {
                    add(model, mim::RealIntervalFromMin { min, min_closure })
                }
                (None, Some((max, max_closure))) => {
                    add(model, mim::RealIntervalToMax { max, max_closure })
                }
                (None, None) => add(
                    model,
                    mim::ElementarySpace {
                        space_id: ElementarySpaceEnumerators::EsReals,
                    },
                ),
            },
            Self::Finite(members) => {
                let members = members.iter().map(|member| member.write(model)).collect();
                add(model, mim::FiniteSpace { members })
            }
            Self::Product(factors) => match &factors[..] {
                [first, others @ ..] if others.iter().all(|other| other == first) => {
                    let exponent = mim::PositiveInteger((factors.len() as i64).into());
                    let base = first.write(model);
                    add(model, mim::UniformProductSpace { base, exponent })
                }
                _ => {
                    let factors = factors.iter().map(|factor| factor.write(model)).collect();
                    add(model, mim::ListedProductSpace { factors })
                }
            },
        }
    }
}

fn end(bound: Bound<f64>) -> Option<(f64, OpenClosed)> {
    match bound {
        Included(limit) => Some((limit, OpenClosed::Closed)),
        Excluded(limit) => Some((limit, OpenClosed::Open)),
        Unbounded => None,
    }
}
