//! The symbols of SI units and prefixes, and how a unit is shown.

use super::{Factor, Unit, customary};
use crate::mim::SiPrefix::{self, *};
use crate::mim::SiUnitName::{self, *};

struct PrefixRow {
    prefix: SiPrefix,
    symbol: &'static str,
    /// How exchange files spell it.
    keyword: &'static str,
    /// What a gram with this prefix is in kilograms.
    kilograms: f64,
}

const fn prefix(
    prefix: SiPrefix,
    symbol: &'static str,
    keyword: &'static str,
    kilograms: f64,
) -> PrefixRow {
    PrefixRow {
        prefix,
        symbol,
        keyword,
        kilograms,
    }
}

const PREFIXES: &[PrefixRow] = &[
    prefix(Exa, "E", "EXA", 1e15),
    prefix(Peta, "P", "PETA", 1e12),
    prefix(Tera, "T", "TERA", 1e9),
    prefix(Giga, "G", "GIGA", 1e6),
    prefix(Mega, "M", "MEGA", 1e3),
    prefix(Kilo, "k", "KILO", 1.0),
    prefix(Hecto, "h", "HECTO", 1e-1),
    prefix(Deca, "da", "DECA", 1e-2),
    prefix(Deci, "d", "DECI", 1e-4),
    prefix(Centi, "c", "CENTI", 1e-5),
    prefix(Milli, "m", "MILLI", 1e-6),
    prefix(Micro, "µ", "MICRO", 1e-9),
    prefix(Nano, "n", "NANO", 1e-12),
    prefix(Pico, "p", "PICO", 1e-15),
    prefix(Femto, "f", "FEMTO", 1e-18),
    prefix(Atto, "a", "ATTO", 1e-21),
];

struct SiRow {
    name: SiUnitName,
    symbol: &'static str,
    /// How exchange files spell it.
    keyword: &'static str,
}

const fn si(name: SiUnitName, symbol: &'static str, keyword: &'static str) -> SiRow {
    SiRow {
        name,
        symbol,
        keyword,
    }
}

const SI_UNITS: &[SiRow] = &[
    si(Metre, "m", "METRE"),
    si(Gram, "g", "GRAM"),
    si(Second, "s", "SECOND"),
    si(Ampere, "A", "AMPERE"),
    si(Kelvin, "K", "KELVIN"),
    si(Mole, "mol", "MOLE"),
    si(Candela, "cd", "CANDELA"),
    si(Radian, "rad", "RADIAN"),
    si(Steradian, "sr", "STERADIAN"),
    si(Hertz, "Hz", "HERTZ"),
    si(Newton, "N", "NEWTON"),
    si(Pascal, "Pa", "PASCAL"),
    si(Joule, "J", "JOULE"),
    si(Watt, "W", "WATT"),
    si(Coulomb, "C", "COULOMB"),
    si(Volt, "V", "VOLT"),
    si(Farad, "F", "FARAD"),
    si(Ohm, "Ω", "OHM"),
    si(Siemens, "S", "SIEMENS"),
    si(Weber, "Wb", "WEBER"),
    si(Tesla, "T", "TESLA"),
    si(Henry, "H", "HENRY"),
    si(DegreeCelsius, "°C", "DEGREE_CELSIUS"),
    si(Lumen, "lm", "LUMEN"),
    si(Lux, "lx", "LUX"),
    si(Becquerel, "Bq", "BECQUEREL"),
    si(Gray, "Gy", "GRAY"),
    si(Sievert, "Sv", "SIEVERT"),
];

/// An SI unit by its symbol, with or without a prefix: `Pa`, `MPa`, `kohm`.
pub(super) fn si_by_symbol(spelling: &str) -> Option<Unit> {
    let symbol = spelling
        .replace('u', "µ")
        .replace("ohm", "Ω")
        .replace("Ohm", "Ω");
    if let Some(name) = si_unit_with_symbol(&symbol) {
        return Some(Unit::si(name));
    }
    for row in PREFIXES {
        if let Some(rest) = symbol.strip_prefix(row.symbol)
            && let Some(name) = si_unit_with_symbol(rest)
        {
            return Some(Unit::single(Factor::Si(Some(row.prefix), name)));
        }
    }
    None
}

/// An SI unit by its name, in any letter case: `pascal`, `Millimeter`.
pub(super) fn si_by_name(spelling: &str) -> Option<Unit> {
    let keyword = spelling.to_uppercase().replace("METER", "METRE");
    if let Some(name) = si_unit_named(&keyword) {
        return Some(Unit::si(name));
    }
    for row in PREFIXES {
        if let Some(rest) = keyword.strip_prefix(row.keyword)
            && let Some(name) = si_unit_named(rest)
        {
            return Some(Unit::single(Factor::Si(Some(row.prefix), name)));
        }
    }
    None
}

fn si_unit_with_symbol(symbol: &str) -> Option<SiUnitName> {
    let row = SI_UNITS.iter().find(|row| row.symbol == symbol)?;
    Some(row.name)
}

/// What a prefix multiplies by.
pub(super) fn prefix_multiple(prefix: Option<SiPrefix>) -> f64 {
    prefix_row(prefix).map_or(1.0, |row| row.kilograms * 1e3)
}

/// `millikelvin` for `mK`.
pub(super) fn si_name(prefix: Option<SiPrefix>, name: SiUnitName) -> String {
    if name == DegreeCelsius {
        return si_symbol(prefix, name);
    }
    let prefix = prefix_row(prefix).map_or("", |row| row.keyword);
    let unit_row = SI_UNITS.iter().find(|row| row.name == name);
    let unit = unit_row.map_or("", |row| row.keyword);
    format!("{prefix}{unit}").to_lowercase()
}

pub(super) fn si_unit_named(keyword: &str) -> Option<SiUnitName> {
    let row = SI_UNITS.iter().find(|row| row.keyword == keyword)?;
    Some(row.name)
}

pub(super) fn prefix_named(keyword: &str) -> Option<SiPrefix> {
    let row = PREFIXES.iter().find(|row| row.keyword == keyword)?;
    Some(row.prefix)
}

fn prefix_row(prefix: Option<SiPrefix>) -> Option<&'static PrefixRow> {
    PREFIXES.iter().find(|row| Some(row.prefix) == prefix)
}

/// The gram with a prefix as a converted unit: `milligram` is 1e-6 kg.
pub(super) fn grams_in_kilograms(prefix: Option<SiPrefix>) -> Factor {
    let (keyword, multiple) = match prefix_row(prefix) {
        Some(row) => (row.keyword, row.kilograms),
        None => ("", 1e-3),
    };
    Factor::Converted {
        name: keyword.to_lowercase() + "gram",
        multiple,
        of: Unit::single(Factor::Si(Some(Kilo), Gram)),
    }
}

fn si_symbol(prefix: Option<SiPrefix>, name: SiUnitName) -> String {
    let prefix = prefix_row(prefix).map_or("", |row| row.symbol);
    let unit_row = SI_UNITS.iter().find(|row| row.name == name);
    let unit = unit_row.map_or("", |row| row.symbol);
    format!("{prefix}{unit}")
}

impl Factor {
    pub(super) fn symbol(&self) -> String {
        match self {
            Self::Si(prefix, name) => si_symbol(*prefix, *name),
            Self::Converted { name, .. } => self.usual_symbol(name).unwrap_or_else(|| name.clone()),
            Self::Named(name) => name.clone(),
        }
    }

    /// Only for a unit that is defined exactly as ours: a file's own 'pound' may be any weight.
    fn usual_symbol(&self, name: &str) -> Option<String> {
        if name.ends_with("gram") {
            let mut prefixes = PREFIXES.iter().map(|row| Some(row.prefix)).chain([None]);
            let prefix = prefixes.find(|&prefix| grams_in_kilograms(prefix) == *self)?;
            return Some(si_symbol(prefix, Gram));
        }
        let row = customary::with_name(name)?;
        let ours = row.unit()?;
        if ours.only_factor() != Some(self) {
            return None;
        }
        Some(row.symbol.to_owned())
    }
}

impl Unit {
    pub(crate) fn symbol(&self) -> String {
        self.spelt_with(Factor::symbol)
    }

    /// The unit as a quotient, with each factor as `spell` gives it.
    pub(super) fn spelt_with(&self, spell: fn(&Factor) -> String) -> String {
        let mut numerator = Vec::new();
        let mut denominator = Vec::new();
        for (factor, exponent) in &self.factors {
            let power = match exponent.abs() {
                1.0 => spell(factor),
                exponent => format!("{}^{exponent}", spell(factor)),
            };
            if *exponent < 0.0 {
                denominator.push(power);
            } else {
                numerator.push(power);
            }
        }
        if numerator.is_empty() {
            numerator.push("1".to_owned());
        }
        let numerator = numerator.join("·");
        match &denominator[..] {
            [] => numerator,
            [only] => format!("{numerator}/{only}"),
            several => format!("{numerator}/({})", several.join("·")),
        }
    }
}
