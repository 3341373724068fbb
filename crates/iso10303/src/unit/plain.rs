//! Finds a unit that a file can state without a `conversion_based_unit`, on which the editions of AP214 disagree.

use super::size::share_named;
use super::temperature::Origin;
use super::{Factor, Unit};
use crate::mim::SiPrefix;
use crate::mim::SiUnitName::{DegreeCelsius, Gram, Kelvin};

impl Unit {
    /// A unit of the same dimension that needs no `conversion_based_unit`: `MPa` for `ksi`, and `kg/m^3` for `g/cm^3`.
    /// A share such as `%` becomes a unit that has only that name.
    pub(crate) fn without_conversions(&self) -> Self {
        if let Some(Factor::Converted { of, .. }) = self.only_factor() {
            if share_named(&self.symbol()).is_some() {
                return Self::named(self.symbol());
            }
            return match self.origin() {
                Origin::Temperature(_) => Self::si(DegreeCelsius),
                _ => of.without_conversions(),
            };
        }
        let mut factors = self.factors.iter();
        if factors.any(|(factor, _)| matches!(factor, Factor::Converted { .. })) {
            return self.without_multiples();
        }
        self.clone()
    }

    fn without_multiples(&self) -> Self {
        let mut product = Self::ONE;
        for (factor, exponent) in &self.factors {
            let plain = match factor {
                Factor::Si(_, Gram) => Self::single(Factor::Si(Some(SiPrefix::Kilo), Gram)),
                // What remains of `ppm·°C` must not turn into a temperature.
                Factor::Si(_, DegreeCelsius) => Self::si(Kelvin),
                Factor::Si(_, name) => Self::si(*name),
                Factor::Converted { of, .. } => of.without_multiples(),
                Factor::Named(_) => Self::single(factor.clone()),
            };
            product = product * plain.pow(*exponent);
        }
        product
    }
}
