//! Units as data sheets print them, with the conventions that settle what the symbols alone leave open.

use super::parse::{Parsed, Reading, ambiguous_product, parse, read_with};
use super::{Factor, Unit, spelling, symbol};
use crate::Error;

/// Expansion, conductivity, heat transfer, insulance and heat capacities. A symbol with two meanings has the one that
/// gives one of these.
const THERMAL: &[&str] = &[
    "1/K", "W/m/K", "W/m^2/K", "m^2 K/W", "J/kg/K", "J/mol/K", "J/m^3/K",
];

/// Permittivity, polarization and the piezoelectric constant, in which `F` and `C` are no degrees.
const ELECTRICAL: &[&str] = &["F/m", "C/m^2", "C/N"];

/// How the scales of hardness start. A load or a letter may follow: `HV 10`, `HBW 2.5/187.5`, `HR15N`, `Shore A`.
const HARDNESS_SCALES: &[&str] = &[
    "HBW", "HBS", "HB", "HV", "HK", "HR", "HS", "HL", "Shore", "Rockwell",
];

/// Other scales that are no multiple of an SI unit.
const OWN_SCALES: &[&str] = &[
    "Brinell", "Vickers", "Knoop", "Mohs", "Barcol", "IRHD", "BHN", "VHN", "pH", "dB", "phr", "FN",
    "GU", "%RH", "% RH",
];

impl Unit {
    /// Reads a unit as data sheets and certificates print it.
    ///
    /// It takes all that parsing does, and these conventions:
    /// - All that follows a `/` is the denominator: `W/m K`, `Btu/hr-ft-F`, `g/10 min`.
    /// - `C` and `F` are degrees where that gives a thermal quantity.
    /// - `lb` and `kg` are forces in `ft·lb`, `kg·m`, `lb/in²`, `kg/mm²` and `kg/cm²`.
    /// - A scale of hardness, such as `HV10` or `Shore A`, is a [named](Self::named) unit. So is anything in braces.
    /// - `-` is the unit one.
    ///
    /// ```
    /// use iso10303::unit::Unit;
    ///
    /// assert_eq!(Unit::from_data_sheet("Btu/hr-ft-F")?.to_string(), "Btu/(h·ft·°F)");
    /// let error = Unit::from_data_sheet("C").unwrap_err();
    /// assert_eq!(error.to_string(), "unit: in `C`, the symbol is ambiguous: write `°C` or `coulomb`");
    /// # Ok::<(), iso10303::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a symbol is unknown, or has two readings. The error gives both.
    pub fn from_data_sheet(text: &str) -> Result<Self, Error> {
        let unit = read_with(text, read)?;
        unit.check("unit")?;
        Ok(unit)
    }

    /// A symbol that [`from_data_sheet`](Self::from_data_sheet) reads as a unit of this size.
    #[cfg(feature = "tables")]
    pub(crate) fn data_sheet_symbol(&self) -> String {
        for symbol in [self.symbol(), self.spelt_with(Factor::with_braces)] {
            if Self::from_data_sheet(&symbol).is_ok_and(|read| read.has_size_of(self)) {
                return symbol;
            }
        }
        self.spelt_with(Factor::unmistakable)
    }

    pub(super) fn is_thermal(&self) -> bool {
        self.has_dimension_of_any(THERMAL)
    }

    fn has_dimension_of_any(&self, symbols: &[&str]) -> bool {
        let mut units = symbols.iter().filter_map(|symbol| symbol.parse().ok());
        units.any(|unit: Self| self.has_dimension_of(&unit))
    }
}

impl Factor {
    /// The usual symbol, but a name or a size of its own is set apart: `{pass}`, `(0.4536 kilogram)`.
    #[cfg(feature = "tables")]
    fn with_braces(&self) -> String {
        match self {
            Self::Si(..) => self.symbol(),
            _ => self.unmistakable(),
        }
    }

    /// A spelling that no convention of data sheets applies to.
    fn unmistakable(&self) -> String {
        match self {
            Self::Si(prefix, name) => symbol::si_name(*prefix, *name),
            Self::Named(name) => format!("{{{name}}}"),
            Self::Converted { multiple, of, .. } => {
                let symbol = self.symbol();
                let own = Unit::single(self.clone());
                match spelling::word(&symbol) {
                    Some(_) if symbol == "lb" => "lbm".to_owned(),
                    Some(usual) if usual.has_size_of(&own) => symbol,
                    _ if matches!(of.only_factor(), Some(Self::Si(..))) => {
                        format!("({multiple} {})", of.spelt_with(Self::unmistakable))
                    }
                    _ => format!("({multiple} ({}))", of.spelt_with(Self::unmistakable)),
                }
            }
        }
    }
}

fn read(text: &str) -> Result<Unit, String> {
    if matches!(text, "-" | "--" | "none" | "unitless" | "dimensionless") {
        return Ok(Unit::ONE);
    }
    if is_scale_of_its_own(text) {
        return Ok(Unit::named(text));
    }
    if text.contains("ms-1") || text.contains("ms^-1") {
        return Err("`ms` is ambiguous: write `m/s` or `1/millisecond`".to_owned());
    }
    let reading = Reading {
        is_data_sheet: true,
        ..Reading::default()
    };
    if let Some(density) = density_in_capitals(text, reading) {
        return Ok(density);
    }
    let parsed = settle_thermal_symbols(text, reading)?;
    // `N/mm² √m` is a toughness, though the root follows the `/`.
    let has_root_below = |&(_, exponent): &(Factor, f64)| exponent < 0.0 && exponent.fract() != 0.0;
    if parsed.has_product_after_slash && parsed.unit.factors.iter().any(has_root_below) {
        return Err(ambiguous_product(text, reading));
    }
    // A column that is headed `1/K × 10^6` holds a million times the coefficient.
    if let Some(power) = parsed.trailing_power_of_ten
        && power > 1.0
        && parsed.unit.has_dimension_of_any(&["1/K"])
    {
        return Err(format!(
            "the factor is ambiguous: put `{:e}` or `{power:e}` in front",
            1.0 / power
        ));
    }
    if parsed.has_weight {
        return Ok(with_weight_as_force(parsed.unit));
    }
    Ok(parsed.unit)
}

/// Certificates that are printed in capitals have `G/CM3`, where the `G` is no gauss.
fn density_in_capitals(text: &str, reading: Reading) -> Option<Unit> {
    let (mass, _) = text.split_once('/')?;
    if !matches!(mass.trim(), "G" | "KG" | "Kg" | "kG") {
        return None;
    }
    let unit = parse(&text.to_lowercase(), reading).ok()?.unit;
    unit.has_dimension_of_any(&["kg/m^3"]).then_some(unit)
}

fn is_scale_of_its_own(text: &str) -> bool {
    if OWN_SCALES.contains(&text) {
        return true;
    }
    let Some(detail) = HARDNESS_SCALES
        .iter()
        .find_map(|scale| text.strip_prefix(scale))
    else {
        return false;
    };
    let letters = detail.chars().filter(char::is_ascii_uppercase).count();
    let is_detail = |c: char| c.is_ascii_digit() || c.is_ascii_uppercase() || " ./,-".contains(c);
    letters <= 2 && detail.chars().all(is_detail)
}

/// Chooses between the two meanings of `mK`, `MK`, `C` and `F`.
fn settle_thermal_symbols(text: &str, reading: Reading) -> Result<Parsed, String> {
    let literal = parse(text, reading)?;
    let thermal = parse(text, reading.thermal())?;
    if thermal.unit == literal.unit || text == "mK" || literal.unit.has_dimension_of_any(ELECTRICAL)
    {
        return Ok(literal);
    }
    if thermal.unit.is_thermal() {
        return Ok(thermal);
    }
    Err(format!(
        "the symbol is ambiguous: write `{}` or `{}`",
        thermal.unit.symbol(),
        literal.unit.spelt_with(Factor::unmistakable)
    ))
}

/// A mass times a length is no property of a material, and neither is a kilogram on a square millimetre. Old data
/// sheets mean the weight of that mass.
fn with_weight_as_force(unit: Unit) -> Unit {
    let mut weight = None;
    let mut lengths = Vec::new();
    for (index, (factor, exponent)) in unit.factors.iter().enumerate() {
        let symbol = factor.symbol();
        if matches!(symbol.as_str(), "kg" | "lb") && *exponent == 1.0 && weight.is_none() {
            weight = Some((index, symbol));
        } else if Unit::single(factor.clone()).is_length() {
            lengths.push((symbol, *exponent));
        } else {
            return unit;
        }
    }
    let is_work = lengths.iter().any(|(_, exponent)| *exponent == 1.0);
    let is_stress = match &lengths[..] {
        [(symbol, -2.0)] => matches!(symbol.as_str(), "mm" | "cm" | "in"),
        _ => false,
    };
    let mut unit = unit;
    if (is_work || is_stress)
        && let Some((index, mass)) = weight
        && let Some(mut force) = spelling::word(&format!("{mass}f"))
    {
        unit.factors[index] = force.factors.remove(0);
    }
    unit
}
