//! Converts numbers from one unit to another.
//!
//! Each unit is reduced to a multiple of SI base units: `ksi` is 6.9e6 kg/(m·s²). Two units convert if the exponents
//! agree. A temperature that stands alone also has a zero, so 20 °C is 293.15 K, but 20 J/°C is 20 J/K.

use super::size::Size;
use super::temperature::Origin;
use super::{Factor, Unit, spelling};
use crate::Error;

impl Unit {
    /// Converts a number in this unit to another unit.
    ///
    /// A unit of temperature that stands alone is taken for a temperature, so 20 °C gives 293.15 K. For a difference,
    /// use [`convert_difference`](Self::convert_difference), or the units `Δ°C` and `Δ°F`. The result is rounded to 14
    /// digits, which hides the error of the arithmetic.
    ///
    /// ```
    /// use iso10303::unit::Unit;
    ///
    /// let density: Unit = "g/cm³".parse()?;
    /// assert_eq!(density.convert(7.85, &"kg/m³".parse()?)?, 7850.0);
    /// # Ok::<(), iso10303::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the units measure different things. That includes a temperature and a difference of temperatures, and a
    /// share by weight and one by volume.
    pub fn convert(&self, number: f64, to: &Self) -> Result<f64, Error> {
        let ratio = self.ratio_to(to)?;
        let (own_zero, other_zero) = match (self.origin(), to.origin()) {
            (Origin::Temperature(_), Origin::Difference)
            | (Origin::Difference, Origin::Temperature(_)) => {
                let reason = "one is a temperature, and the other a difference of temperatures";
                return Err(self.refusal(to, reason));
            }
            (Origin::Temperature(own), Origin::Temperature(other)) => (own, other),
            (Origin::Temperature(own), Origin::Zero) => (own, 0.0),
            (Origin::Zero, Origin::Temperature(other)) => (0.0, other),
            _ => (0.0, 0.0),
        };
        if own_zero == other_zero {
            return self.scaled(number, ratio, to);
        }
        let shift = (own_zero - other_zero) / Size::of(to).multiple;
        // Rounding to digits alone would leave 32 °F as 6e-14 °C.
        let shifted = ((number * ratio + shift) * 1e10).round() / 1e10;
        self.scaled(shifted, 1.0, to)
    }

    /// Converts the difference of two numbers, such as an uncertainty: 5 °C gives 9 °F.
    ///
    /// # Errors
    /// If the units measure different things.
    pub fn convert_difference(&self, difference: f64, to: &Self) -> Result<f64, Error> {
        self.scaled(difference, self.ratio_to(to)?, to)
    }

    fn scaled(&self, number: f64, ratio: f64, to: &Self) -> Result<f64, Error> {
        if ratio == 1.0 {
            return Ok(number);
        }
        let result = rounded(number * ratio);
        if number.is_finite() && !result.is_finite() {
            return Err(self.refusal(to, "the result is too large"));
        }
        Ok(result)
    }

    fn ratio_to(&self, to: &Self) -> Result<f64, Error> {
        if self == to {
            return Ok(1.0);
        }
        let own = Size::of(self);
        let other = Size::of(to);
        if !own.has_dimension_of(&other) {
            return Err(self.refusal(to, "they measure different things"));
        }
        if let (Some(own), Some(other)) = (self.basis(), to.basis())
            && own != other
        {
            return Err(self.refusal(to, &format!("one is by {own}, and the other by {other}")));
        }
        let ratio = own.multiple / other.multiple;
        if !ratio.is_normal() || ratio < 0.0 {
            return Err(self.refusal(to, "one has no usable size"));
        }
        let is_one = (ratio - 1.0).abs() < 1e-14;
        Ok(if is_one { 1.0 } else { ratio })
    }

    fn refusal(&self, to: &Self, reason: &str) -> Error {
        let problem = format!(
            "`{}` does not convert to `{}`: {reason}",
            self.symbol(),
            to.symbol()
        );
        Error::invalid("unit", problem)
    }

    pub(crate) fn has_dimension_of(&self, other: &Self) -> bool {
        Size::of(self).has_dimension_of(&Size::of(other))
    }

    /// Whether the two are one unit, as `MPa` and `N/mm^2` are. Files give the degree to a dozen digits.
    pub(crate) fn has_size_of(&self, other: &Self) -> bool {
        self.convert(1.0, other)
            .is_ok_and(|one| (one - 1.0).abs() < 1e-11)
    }

    #[cfg(feature = "tables")]
    pub(crate) fn is_time(&self) -> bool {
        self.has_dimension_of(&Self::si(crate::mim::SiUnitName::Second))
    }

    /// What a share such as `wt%` is a share of, in the words of Part 45.
    pub(crate) fn basis(&self) -> Option<&'static str> {
        let (Factor::Converted { name, .. } | Factor::Named(name)) = self.only_factor()? else {
            return None;
        };
        let usual = spelling::phrase(name)?.symbol();
        match usual.as_str() {
            "wt%" => Some("weight"),
            "vol%" => Some("volume"),
            "at%" => Some("atoms"),
            "mol%" => Some("moles"),
            _ => None,
        }
    }
}

/// Hides the error of a few multiplications, so that 7849.999999999999 is 7850.
pub(crate) fn rounded(number: f64) -> f64 {
    format!("{number:.13e}").parse().unwrap_or(number)
}
