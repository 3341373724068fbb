//! The units outside SI: US customary and technical ones, and shares.

use super::Unit;

/// A unit that is `multiple` times the unit with the symbol `base`.
pub(super) struct Row {
    pub symbol: &'static str,
    /// What a file calls it.
    name: &'static str,
    multiple: f64,
    base: &'static str,
    other_spellings: &'static [&'static str],
}

const fn row(
    symbol: &'static str,
    name: &'static str,
    multiple: f64,
    base: &'static str,
    other_spellings: &'static [&'static str],
) -> Row {
    Row {
        symbol,
        name,
        multiple,
        base,
        other_spellings,
    }
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    // Shares
    row("%", "percent", 0.01, "1", &["pct"]),
    row("‰", "per mille", 1e-3, "1", &["permille"]),
    row("ppm", "part per million", 1e-6, "1", &["PPM"]),
    row("ppb", "part per billion", 1e-9, "1", &["PPB"]),
    row("wt%", "percent by weight", 0.01, "1", &[]),
    row("vol%", "percent by volume", 0.01, "1", &[]),
    row("at%", "percent by atoms", 0.01, "1", &[]),
    row("mol%", "percent by moles", 0.01, "1", &[]),
    row("µε", "microstrain", 1e-6, "1", &["µstrain", "ustrain"]),
    // Angles and times
    row("°", "degree", std::f64::consts::PI / 180.0, "rad", &["deg"]),
    row("min", "minute", 60.0, "s", &["mins"]),
    row("h", "hour", 3600.0, "s", &["hr", "hrs"]),
    row("d", "day", 86400.0, "s", &[]),
    row("wk", "week", 604_800.0, "s", &[]),
    row("yr", "year", 31_557_600.0, "s", &["y", "a"]),
    // Temperatures. ISO 10303-41 cannot state the zero of a scale, so conversion goes by these names.
    row("°F", "degree Fahrenheit", 5.0 / 9.0, "K", &[]),
    row("°R", "degree Rankine", 5.0 / 9.0, "K", &[]),
    row("Δ°C", "Celsius difference", 1.0, "K", &[]),
    row("Δ°F", "Fahrenheit difference", 5.0 / 9.0, "K", &["Δ°R"]),
    row("ΔK", "kelvin difference", 1.0, "K", &[]),
    // Lengths and volumes
    row("in", "inch", 25.4, "mm", &["inches", "IN"]),
    row("ft", "foot", 304.8, "mm", &["feet", "FT"]),
    row("yd", "yard", 914.4, "mm", &[]),
    row("mil", "thousandth of an inch", 25.4, "µm", &["mils", "thou"]),
    row("µin", "microinch", 25.4, "nm", &["uin", "µinch", "microin", "microinches"]),
    row("Å", "angstrom", 0.1, "nm", &[]),
    row("cmil", "circular mil", 645.16 * std::f64::consts::FRAC_PI_4, "µm^2", &[]),
    row("L", "litre", 0.001, "m^3", &["l", "liter"]),
    row("dL", "decilitre", 1e-4, "m^3", &["dl"]),
    row("mL", "millilitre", 1e-6, "m^3", &["ml", "milliliter"]),
    row("µL", "microlitre", 1e-9, "m^3", &["µl", "uL", "ul"]),
    // Masses and forces
    row("t", "tonne", 1000.0, "kg", &[]),
    row("lb", "pound", 0.453_592_37, "kg", &["lbs", "lbm", "LB", "LBS", "Lb"]),
    row("oz", "ounce", 0.028_349_523_125, "kg", &[]),
    row("slug", "slug", 14.593_902_937_206_364, "kg", &[]),
    row("lbf", "pound-force", 4.448_221_615_260_5, "N", &["LBF"]),
    row("ozf", "ounce-force", 0.278_013_850_953_781_2, "N", &[]),
    row("kip", "kip", 4.448_221_615_260_5, "kN", &["kips", "klbf"]),
    row("kgf", "kilogram-force", 9.806_65, "N", &["kp", "Kgf", "KGF"]),
    row("gf", "gram-force", 9.806_65, "mN", &[]),
    row("tf", "tonne-force", 9.806_65, "kN", &[]),
    row("dyn", "dyne", 10.0, "µN", &[]),
    // Pressures
    row("bar", "bar", 1e5, "Pa", &["Bar", "BAR"]),
    row("mbar", "millibar", 100.0, "Pa", &[]),
    row("hbar", "hectobar", 10.0, "MPa", &[]),
    row("kbar", "kilobar", 100.0, "MPa", &[]),
    row("atm", "standard atmosphere", 101_325.0, "Pa", &[]),
    row("Torr", "torr", 101_325.0 / 760.0, "Pa", &[]),
    row("mmHg", "millimetre of mercury", 133.322_387_415, "Pa", &[]),
    row("inHg", "inch of mercury", 3_386.388_640_341, "Pa", &[]),
    row("psi", "pound-force per square inch", 6_894.757_293_168_361, "Pa", &["PSI", "Psi", "psia"]),
    row("psf", "pound-force per square foot", 47.880_258_980_335_84, "Pa", &[]),
    row("ksi", "kip per square inch", 6.894_757_293_168_361, "MPa", &["KSI", "Ksi", "kpsi", "Kpsi"]),
    row("Msi", "million pounds-force per square inch", 6.894_757_293_168_361, "GPa", &["MSI", "msi", "Mpsi"]),
    // Energies and powers. The calorie is the thermochemical one, and the Btu that of the International Table.
    row("cal", "calorie", 4.184, "J", &[]),
    row("kcal", "kilocalorie", 4.184, "kJ", &["Kcal"]),
    row("Btu", "British thermal unit", 1_055.055_852_62, "J", &["BTU", "btu"]),
    row("erg", "erg", 100.0, "nJ", &[]),
    row("eV", "electronvolt", 1.602_176_634e-19, "J", &[]),
    row("keV", "kiloelectronvolt", 1.602_176_634e-16, "J", &[]),
    row("MeV", "megaelectronvolt", 1.602_176_634e-13, "J", &[]),
    row("hp", "horsepower", 745.699_871_582_270_2, "W", &[]),
    // Viscosity, magnetism, conductivity and fibres
    row("P", "poise", 0.1, "Pa s", &[]),
    row("cP", "centipoise", 0.001, "Pa s", &["cps", "cPs"]),
    row("St", "stokes", 1.0, "cm^2/s", &[]),
    row("cSt", "centistokes", 1.0, "mm^2/s", &[]),
    row("G", "gauss", 100.0, "µT", &[]),
    row("kG", "kilogauss", 100.0, "mT", &[]),
    row("Oe", "oersted", 250.0 / std::f64::consts::PI, "A/m", &[]),
    row("kOe", "kilooersted", 250.0 / std::f64::consts::PI, "kA/m", &[]),
    row("MGOe", "megagauss-oersted", 25.0 / std::f64::consts::PI, "kJ/m^3", &[]),
    row("%IACS", "percent IACS", 0.58, "MS/m", &[]),
    row("tex", "tex", 1e-6, "kg/m", &[]),
    row("dtex", "decitex", 1e-7, "kg/m", &[]),
    row("den", "denier", 1e-6 / 9.0, "kg/m", &[]),
];

impl Row {
    pub fn unit(&self) -> Option<Unit> {
        let base = self.base.parse().ok()?;
        Some(Unit::converted(self.name, self.multiple, base))
    }
}

pub(super) fn with_symbol(symbol: &str) -> Option<&'static Row> {
    ROWS.iter()
        .find(|row| row.symbol == symbol || row.other_spellings.contains(&symbol))
}

pub(super) fn with_name(name: &str) -> Option<&'static Row> {
    ROWS.iter().find(|row| row.name.eq_ignore_ascii_case(name))
}
