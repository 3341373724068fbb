//! The many ways in which people type one symbol.

use super::{Unit, customary, symbol};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺˙ᐟ";
const LOWERED: &[u8] = b"0123456789-+./";

/// Characters that stand for several.
const LIGATURES: &[(&str, &str)] = &[
    ("℃", "°C"),
    ("℉", "°F"),
    ("^½", "^0.5"),
    ("½", "^0.5"),
    ("**", "^"),
    ("⁰·⁵", "^0.5"),
    ("⁰.⁵", "^0.5"),
    ("¹/²", "^0.5"),
    ("㎫", "MPa"),
    ("㎬", "GPa"),
    ("㎜", "mm"),
    ("㎏", "kg"),
    ("㎟", "mm^2"),
    ("㎠", "cm^2"),
    ("㎡", "m^2"),
    ("㎤", "cm^3"),
    ("㎥", "m^3"),
];

/// What is typed for the `°` of `°C`, in lower case. Longer ones come first.
const DEGREE_SIGNS: &[&str] = &["degrees", "degree", "deg", "grad", "^°", "°", "^o", "⁰"];

/// What follows a degree sign, in lower case, with the symbol of the two. The last two are Cyrillic.
const SCALES: &[(&str, &str)] = &[
    ("celsius", "°C"),
    ("centigrade", "°C"),
    ("fahrenheit", "°F"),
    ("rankine", "°R"),
    ("kelvin", "K"),
    ("c", "°C"),
    ("f", "°F"),
    ("ra", "°R"),
    ("r", "°R"),
    ("k", "K"),
    ("\u{441}", "°C"),
    ("\u{43a}", "K"),
];

/// Words for a symbol. Those in the wrong letter case are here only if they can mean nothing else.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("MPa", &["Mpa", "MPA", "МПа"]),
    ("GPa", &["Gpa", "GPA", "gpa", "ГПа"]),
    ("kPa", &["KPa", "Kpa", "kpa", "KPA", "кПа"]),
    ("Pa", &["Па"]),
    ("N", &["Н"]),
    ("kN", &["KN", "кН"]),
    ("MN", &["МН"]),
    ("kgf", &["кгс"]),
    ("J", &["Дж"]),
    ("kJ", &["KJ", "кДж"]),
    ("MJ", &["МДж"]),
    ("W", &["Вт"]),
    ("kW", &["KW", "кВт"]),
    ("V", &["В"]),
    ("kV", &["KV", "кВ"]),
    ("Ω", &["Ом"]),
    ("µΩ", &["мкОм", "microhm"]),
    ("S", &["mho", "См"]),
    ("kg", &["Kg", "KG", "кг"]),
    ("g", &["gm", "г"]),
    ("m", &["м"]),
    ("cm", &["см"]),
    ("mm", &["MM", "мм"]),
    ("µm", &["micron", "microns", "мкм"]),
    ("cm^3", &["cc", "ccm"]),
    ("s", &["sec", "secs", "с"]),
    ("min", &["мин"]),
    ("h", &["ч"]),
    ("K", &["К"]),
    ("°C", &["Celsius", "celsius", "CELSIUS", "centigrade"]),
    ("°F", &["Fahrenheit", "fahrenheit", "FAHRENHEIT"]),
    ("°R", &["Rankine", "rankine"]),
    ("1", &["strain"]),
    ("g/m^2", &["gsm"]),
    ("A h", &["Ah"]),
    ("mA h", &["mAh"]),
    ("lb/ft^3", &["pcf"]),
    ("lbf/in", &["pli"]),
    ("mil/yr", &["mpy"]),
    ("1/min", &["rpm"]),
];

/// What a share is a share of, in lower case and without punctuation, as it stands before or after a `%`.
const BASES: &[(&str, &[&str])] = &[
    (
        "wt%",
        &[
            "wt", "w", "weight", "mass", "ma", "w/w", "m/m", "gew", "масс", "мас",
        ],
    ),
    ("vol%", &["vol", "volume", "v/v", "об"]),
    ("at%", &["at", "atom", "atoms", "atomic", "ат"]),
    ("mol%", &["mol", "mole", "moles"]),
];

/// The symbols that are written without a sign between them, as in `Nm`, `J/kgK` and `gcm-3`. Other pairs are more
/// likely misspelt.
const JOINED_FIRST: &[&str] = &[
    "N", "kN", "MN", "Pa", "mPa", "MPa", "ksi", "psi", "J", "kJ", "W", "kW", "Ω", "µΩ", "uΩ", "mΩ",
    "nΩ", "ohm", "Ohm", "µohm", "uohm", "S", "MS", "kV", "kg", "g", "Mg", "kgf", "kp", "mol", "m",
    "cm", "mm", "ft", "in", "lb", "lbf",
];
const JOINED_SECOND: &[&str] = &[
    "m", "cm", "mm", "in", "ft", "s", "h", "K", "kg", "g", "mol", "lb", "lbs", "lbf",
];

/// The usual character for one that looks like it.
pub(crate) fn plain_character(character: char) -> char {
    /// How far the full-width forms are from ASCII.
    const FULL_WIDTH: u32 = 0xfee0;
    match character {
        '\u{ff01}'..='\u{ff5e}' => {
            char::from_u32(u32::from(character) - FULL_WIDTH).unwrap_or(character)
        }
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        'º' | '˚' | '∘' | 'ᵒ' => '°',
        '⋅' | '∙' | '•' | '・' | '･' => '·',
        '⁄' | '∕' => '/',
        '\u{3bc}' => '\u{b5}',
        '\u{2126}' => '\u{3a9}',
        '\u{212a}' => 'K',
        '\u{212b}' => 'Å',
        '\u{2206}' => 'Δ',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

/// The text with one spelling for each sign: `W/m² deg C` becomes `W/m^2 °C`.
pub(super) fn normalise(text: &str) -> String {
    let mut plain: String = text.trim().chars().map(plain_character).collect();
    for (ligature, replacement) in LIGATURES {
        plain = plain.replace(ligature, replacement);
    }
    let plain = with_degree_signs(&plain);
    let plain = with_carets(&plain);
    plain
        .replace(" ^", "^")
        .replace("delta_", "Δ")
        .replace("delta ", "Δ")
        .replace("Δ ", "Δ")
        .replace("sqrt", "√")
}

fn with_degree_signs(text: &str) -> String {
    let mut result = String::new();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        if let Some((symbol, after)) = leading_temperature(rest) {
            result.push_str(symbol);
            rest = after;
        } else {
            result.push(character);
            rest = &rest[character.len_utf8()..];
        }
    }
    result
}

/// The symbol of the temperature that the text starts with, and what follows it.
fn leading_temperature(text: &str) -> Option<(&'static str, &str)> {
    let after_sign = if text.starts_with("oC") || text.starts_with("oF") {
        &text[1..]
    } else {
        let mut signs = DEGREE_SIGNS.iter();
        signs.find_map(|sign| without_prefix(text, sign))?
    };
    let after_sign = after_sign.trim_start_matches([' ', '.', '_']);
    for (scale, symbol) in SCALES {
        if let Some(after) = without_prefix(after_sign, scale)
            && !after.starts_with(char::is_alphabetic)
        {
            return Some((symbol, after));
        }
    }
    None
}

/// The text after a prefix, which it may have in any letter case.
fn without_prefix<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    if start.to_lowercase() == prefix {
        Some(rest)
    } else {
        None
    }
}

/// `10⁻⁶` becomes `10^-6`.
pub(crate) fn with_carets(text: &str) -> String {
    let mut result = String::new();
    let mut is_in_exponent = false;
    for character in text.chars() {
        let Some(index) = SUPERSCRIPTS.chars().position(|raised| raised == character) else {
            // The sign of `m-¹` is part of the exponent, though it is not raised.
            is_in_exponent = matches!(character, '^' | '-');
            result.push(character);
            continue;
        };
        if !is_in_exponent {
            result.push('^');
        }
        is_in_exponent = true;
        result.push(char::from(LOWERED[index]));
    }
    result
}

/// A unit whose spelling has spaces or signs in it: `wt.-%`, `% by volume`, `parts per million`.
pub(super) fn phrase(text: &str) -> Option<Unit> {
    let name = text.replace("parts ", "part ");
    if let Some(row) = customary::with_name(&name) {
        return row.unit();
    }
    let squashed = text
        .to_lowercase()
        .replace("percent", "%")
        .replace("pct", "%")
        .replace("by ", "")
        .replace([' ', '.', '-', ',', '(', ')'], "");
    if squashed == "%iacs" {
        return word("%IACS");
    }
    if matches!(squashed.as_str(), "wppm" | "ppmw" | "wtppm" | "ppmwt") {
        return word("ppm");
    }
    let basis = squashed.strip_prefix('%').or(squashed.strip_suffix('%'))?;
    let (symbol, _) = BASES.iter().find(|(_, words)| words.contains(&basis))?;
    word(symbol)
}

/// The unit of a symbol or a name without operators.
pub(super) fn word(spelling: &str) -> Option<Unit> {
    if let Some(row) = customary::with_symbol(spelling) {
        return row.unit();
    }
    if let Some(unit) = symbol::si_by_symbol(spelling) {
        return Some(unit);
    }
    if let Some((symbol, _)) = SYNONYMS.iter().find(|(_, words)| words.contains(&spelling)) {
        return symbol.parse().ok();
    }
    name(spelling).or_else(|| name(spelling.strip_suffix(['s', 'S'])?))
}

fn name(spelling: &str) -> Option<Unit> {
    match customary::with_name(spelling) {
        Some(row) => row.unit(),
        None => symbol::si_by_name(spelling),
    }
}

/// The two symbols of a word such as `kgK`.
pub(super) fn joined(word: &str) -> Option<(&str, &str)> {
    for first in JOINED_FIRST {
        if let Some(second) = word.strip_prefix(first)
            && JOINED_SECOND.contains(&second)
            // `mmm` is a slip of the finger.
            && !(first.ends_with('m') && second.ends_with('m') && !first.ends_with("hm"))
        {
            return Some((first, second));
        }
    }
    None
}
