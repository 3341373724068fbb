//! The density that CAD systems get, which is in g/cm³.

use crate::datasheet::Entry;
use crate::material::Measure;
use crate::unit::Unit;
use crate::{Error, check};

const UNIT: &str = "g/cm^3";

pub(super) fn in_grams_per_cubic_centimetre(density: &Measure) -> Result<f64, Error> {
    let unit: Unit = UNIT.parse()?;
    let Some(number) = density.number_in(Some(&unit)) else {
        let problem = format!("{density} is no density, as 2.7 g/cm3 is");
        return Err(Error::invalid("density", problem));
    };
    check::positive("density", number)?;
    Ok(number)
}

/// The density of the entries, if they agree on one.
pub(super) fn of_entries(
    entries: &[Entry],
    warnings: &mut Vec<String>,
) -> Result<Option<f64>, Error> {
    let unit: Unit = UNIT.parse()?;
    let mut densities = Vec::new();
    for entry in entries {
        if let Some(name) = &entry.property
            && name.eq_ignore_ascii_case("density")
            && let Some(converted) = entry.with_numbers_in(&unit)
            && let Some(density) = converted.number()
            && density > 0.0
        {
            densities.push(density);
        }
    }
    densities.dedup();
    if densities.len() > 1 {
        let warning =
            "the table has several densities, so CAD systems get none unless you give one";
        warnings.push(warning.to_owned());
        return Ok(None);
    }
    Ok(densities.pop())
}
