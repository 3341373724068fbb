//! From a `Space` to instances of `maths_space`.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use expressc_runtime::{Entity, Is, Ref};

use super::{MAX_PARTS, Space, highest_integer, lowest_integer};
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
        let mut pending = vec![self];
        let mut count = 0;
        while let Some(space) = pending.pop() {
            count += 1;
            if count > MAX_PARTS {
                return refuse(format!("it is made of more than {MAX_PARTS} spaces"));
            }
            match space {
                Self::Integers(min, max) => space.check_integers(*min, *max)?,
                Self::Reals(min, max) => space.check_reals(*min, *max)?,
                Self::Finite(members) => check_members(members)?,
                Self::Product(factors) if factors.is_empty() => {
                    return refuse("the product has no factor");
                }
                Self::Product(factors) => pending.extend(factors),
            }
        }
        Ok(())
    }

    fn check_integers(&self, min: Bound<i64>, max: Bound<i64>) -> Result<(), Error> {
        let min = lowest_integer(min).unwrap_or(i64::MIN.into());
        let max = highest_integer(max).unwrap_or(i64::MAX.into());
        if min > max {
            return refuse(format!("{self} is empty"));
        }
        Ok(())
    }

    fn check_reals(&self, min: Bound<f64>, max: Bound<f64>) -> Result<(), Error> {
        for bound in [min, max] {
            if let Included(limit) | Excluded(limit) = bound {
                check::finite("space", limit)?;
            }
        }
        if let Included(min) | Excluded(min) = min
            && let Included(max) | Excluded(max) = max
            && min >= max
        {
            return refuse(format!("in {self}, the lower bound is not below the upper"));
        }
        Ok(())
    }

    /// For a space that has been checked.
    pub(crate) fn write(&self, model: &mut Model) -> Ref<MathsSpace> {
        match self {
            Self::Integers(min, max) => write_integers(model, *min, *max),
            Self::Reals(min, max) => write_reals(model, *min, *max),
            Self::Finite(members) => {
                let members = members.iter().map(|member| member.write(model)).collect();
                add(model, mim::FiniteSpace { members })
            }
            Self::Product(factors) => write_product(model, factors),
        }
    }
}

fn refuse(problem: impl Into<String>) -> Result<(), Error> {
    Err(Error::invalid("space", problem))
}

fn check_members(members: &[Value]) -> Result<(), Error> {
    if members.is_empty() {
        return refuse("it has no member");
    }
    for member in members {
        member.check("space")?;
    }
    if let Some(member) = Value::repeated(members) {
        return refuse(format!("the member {member} comes twice"));
    }
    Ok(())
}

fn write_integers(model: &mut Model, min: Bound<i64>, max: Bound<i64>) -> Ref<MathsSpace> {
    // These fit, since `check` refuses an empty interval.
    let min = lowest_integer(min).map(|min| min as i64);
    let max = highest_integer(max).map(|max| max as i64);
    match (min, max) {
        (Some(min), Some(max)) => add(model, mim::FiniteIntegerInterval { min, max }),
        (Some(min), None) => add(model, mim::IntegerIntervalFromMin { min }),
        (None, Some(max)) => add(model, mim::IntegerIntervalToMax { max }),
        (None, None) => write_elementary(model, ElementarySpaceEnumerators::EsIntegers),
    }
}

fn write_reals(model: &mut Model, min: Bound<f64>, max: Bound<f64>) -> Ref<MathsSpace> {
    match (limit_and_closure(min), limit_and_closure(max)) {
        (Some((min, min_closure)), Some((max, max_closure))) => {
            let interval = mim::FiniteRealInterval {
                min,
                min_closure,
                max,
                max_closure,
            };
            add(model, interval)
        }
        (Some((min, min_closure)), None) => {
            add(model, mim::RealIntervalFromMin { min, min_closure })
        }
        (None, Some((max, max_closure))) => add(model, mim::RealIntervalToMax { max, max_closure }),
        (None, None) => write_elementary(model, ElementarySpaceEnumerators::EsReals),
    }
}

fn write_elementary(model: &mut Model, space_id: ElementarySpaceEnumerators) -> Ref<MathsSpace> {
    add(model, mim::ElementarySpace { space_id })
}

fn write_product(model: &mut Model, factors: &[Space]) -> Ref<MathsSpace> {
    if let [first, others @ ..] = factors
        && others.iter().all(|other| other == first)
    {
        let exponent = mim::PositiveInteger((factors.len() as i64).into());
        let base = first.write(model);
        return add(model, mim::UniformProductSpace { base, exponent });
    }
    let factors = factors.iter().map(|factor| factor.write(model)).collect();
    add(model, mim::ListedProductSpace { factors })
}

fn add<T: Is<MathsSpace> + Entity<Schema = mim::Schema>>(
    model: &mut Model,
    space: T,
) -> Ref<MathsSpace> {
    model.add(space).upcast()
}

fn limit_and_closure(bound: Bound<f64>) -> Option<(f64, OpenClosed)> {
    match bound {
        Included(limit) => Some((limit, OpenClosed::Closed)),
        Excluded(limit) => Some((limit, OpenClosed::Open)),
        Unbounded => None,
    }
}
