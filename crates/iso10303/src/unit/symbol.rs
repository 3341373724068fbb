//! The symbols of units and prefixes.

use super::{Factor, Unit};
use crate::mim::SiPrefix::{self, *};
use crate::mim::SiUnitName::{self, *};

/// Each with its symbol, its name in exchange files and what a gram with it is in kilograms.
const PREFIXES: [(SiPrefix, &str, &str, f64); 16] = [
    (Exa, "E", "EXA", 1e15),
    (Peta, "P", "PETA", 1e12),
    (Tera, "T", "TERA", 1e9),
    (Giga, "G", "GIGA", 1e6),
    (Mega, "M", "MEGA", 1e3),
    (Kilo, "k", "KILO", 1.0),
    (Hecto, "h", "HECTO", 1e-1),
    (Deca, "da", "DECA", 1e-2),
    (Deci, "d", "DECI", 1e-4),
    (Centi, "c", "CENTI", 1e-5),
    (Milli, "m", "MILLI", 1e-6),
    (Micro, "µ", "MICRO", 1e-9),
    (Nano, "n", "NANO", 1e-12),
    (Pico, "p", "PICO", 1e-15),
    (Femto, "f", "FEMTO", 1e-18),
    (Atto, "a", "ATTO", 1e-21),
];

/// Each with its symbol and its name in exchange files.
#[rustfmt::skip]
const SI_UNITS: [(SiUnitName, &str, &str); 28] = [
    (Metre, "m", "METRE"), (Gram, "g", "GRAM"), (Second, "s", "SECOND"), (Ampere, "A", "AMPERE"),
    (Kelvin, "K", "KELVIN"), (Mole, "mol", "MOLE"), (Candela, "cd", "CANDELA"), (Radian, "rad", "RADIAN"),
    (Steradian, "sr", "STERADIAN"), (Hertz, "Hz", "HERTZ"), (Newton, "N", "NEWTON"), (Pascal, "Pa", "PASCAL"),
    (Joule, "J", "JOULE"), (Watt, "W", "WATT"), (Coulomb, "C", "COULOMB"), (Volt, "V", "VOLT"), (Farad, "F", "FARAD"),
    (Ohm, "Ω", "OHM"), (Siemens, "S", "SIEMENS"), (Weber, "Wb", "WEBER"), (Tesla, "T", "TESLA"), (Henry, "H", "HENRY"),
    (DegreeCelsius, "°C", "DEGREE_CELSIUS"), (Lumen, "lm", "LUMEN"), (Lux, "lx", "LUX"), (Becquerel, "Bq", "BECQUEREL"),
    (Gray, "Gy", "GRAY"), (Sievert, "Sv", "SIEVERT"),
];

/// Symbol, name, multiple and the symbol of the unit that it is a multiple of.
const CONVERTED_UNITS: [(&str, &str, f64, &str); 16] = [
    ("%", "percent", 0.01, "1"),
    ("ppm", "part per million", 1e-6, "1"),
    ("°", "degree", std::f64::consts::PI / 180.0, "rad"),
    ("min", "minute", 60.0, "s"),
    ("h", "hour", 3600.0, "s"),
    ("d", "day", 86400.0, "s"),
    ("L", "litre", 0.001, "m^3"),
    ("mL", "millilitre", 1e-6, "m^3"),
    ("t", "tonne", 1000.0, "kg"),
    ("bar", "bar", 1e5, "Pa"),
    ("in", "inch", 25.4, "mm"),
    ("ft", "foot", 304.8, "mm"),
    ("lb", "pound", 0.453_592_37, "kg"),
    ("lbf", "pound-force", 4.448_221_615_260_5, "N"),
    (
        "psi",
        "pound-force per square inch",
        6_894.757_293_168_361,
        "Pa",
    ),
    ("ksi", "kip per square inch", 6.894_757_293_168_361, "MPa"),
];

/// The unit of a symbol without operators.
pub(super) fn look_up(symbol: &str) -> Option<Unit> {
    // Unicode has two mus and two omegas.
    let symbol = symbol
        .replace(['u', '\u{3bc}'], "\u{b5}")
        .replace('\u{2126}', "\u{3a9}");
    let symbol = symbol.replace("ohm", "\u{3a9}").replace("deg", "°");
    if let Some(&(_, name, multiple, of)) = CONVERTED_UNITS.iter().find(|unit| unit.0 == symbol) {
        return Some(Unit::converted(name, multiple, of.parse().ok()?));
    }
    let prefixes = PREFIXES.iter().map(|prefix| (Some(prefix.0), prefix.1));
    [(None, "")]
        .into_iter()
        .chain(prefixes)
        .find_map(|(prefix, start)| {
            let rest = symbol.strip_prefix(start)?;
            SI_UNITS
                .iter()
                .find(|unit| unit.1 == rest)
                .map(|unit| Unit::single(Factor::Si(prefix, unit.0)))
        })
}

pub(super) fn prefix_named(name: &str) -> Option<SiPrefix> {
    PREFIXES
        .iter()
        .find(|prefix| prefix.2 == name)
        .map(|prefix| prefix.0)
}

pub(super) fn si_unit_named(name: &str) -> Option<SiUnitName> {
    SI_UNITS
        .iter()
        .find(|unit| unit.2 == name)
        .map(|unit| unit.0)
}

pub(super) fn grams_in_kilograms(prefix: Option<SiPrefix>) -> Factor {
    let (start, multiple) = PREFIXES
        .iter()
        .find(|row| Some(row.0) == prefix)
        .map_or(("", 1e-3), |row| (row.2, row.3));
    Factor::Converted {
        name: start.to_lowercase() + "gram",
        multiple,
        of: Unit::single(Factor::Si(Some(Kilo), Gram)),
    }
}

impl Factor {
    fn symbol(&self) -> String {
        match self {
            Self::Si(prefix, name) => {
                let prefix = PREFIXES
                    .iter()
                    .filter(|row| Some(row.0) == *prefix)
                    .map(|row| row.1);
                prefix
                    .chain(
                        SI_UNITS
                            .iter()
                            .filter(|row| row.0 == *name)
                            .map(|row| row.1),
                    )
                    .collect()
            }
            Self::Converted { name, .. } => self.usual_symbol(name).unwrap_or_else(|| name.clone()),
            Self::Named(name) => name.clone(),
        }
    }

    /// Only for a unit that is defined exactly as ours: a file's own 'pound' may be any weight.
    fn usual_symbol(&self, name: &str) -> Option<String> {
        let mut prefixes = PREFIXES.iter().map(|row| Some(row.0)).chain([None]);
        if name.ends_with("gram") {
            return prefixes
                .find(|&prefix| grams_in_kilograms(prefix) == *self)
                .map(|p| Self::Si(p, Gram).symbol());
        }
        let symbol = CONVERTED_UNITS.iter().find(|unit| unit.1 == name)?.0;
        (look_up(symbol)?.only_factor() == Some(self)).then(|| symbol.to_owned())
    }
}

impl Unit {
    pub(super) fn symbol(&self) -> String {
        let side = |below: bool| -> Vec<String> {
            let factors = self
                .factors
                .iter()
                .filter(|(_, exponent)| (*exponent < 0.0) == below);
            let power = |(factor, exponent): &(Factor, f64)| match exponent.abs() {
                1.0 => factor.symbol(),
                exponent => format!("{}^{exponent}", factor.symbol()),
            };
            factors.map(power).collect()
        };
        let (above, below) = (side(false), side(true));
        let above = if above.is_empty() {
            "1".to_owned()
        } else {
            above.join("·")
        };
        match &below[..] {
            [] => above,
            [only] => format!("{above}/{only}"),
            _ => format!("{above}/({})", below.join("·")),
        }
    }
}
