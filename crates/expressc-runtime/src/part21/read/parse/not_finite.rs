//! Recognises NaN and infinity as programs print them, which is a common cause of a record that cannot be parsed.
//!
//! | printed by | NaN | infinity |
//! |---|---|---|
//! | ISO C | `nan`, `-nan`, `NAN`, `nan(0x8000)` | `inf`, `INF`, `infinity` |
//! | Microsoft's C from 2015 | `-nan(ind)`, `nan(snan)` | `inf` |
//! | Microsoft's C before that | `-1.#IND`, `1.#QNAN0`, `1.#SNAN` | `1.#INF00` |
//! | the same, rounded as if the letters were digits | `1.#QO`, `1.#R` | `1.#IO`, `1.#J`, `1.$` |
//! | AIX, Solaris, Java, .NET | `NaNQ`, `NaNS`, `NaN` | `Inf`, `Infinity`, `∞` |
//!
//! Exporters often add the `.` or the exponent that a real must have.

/// No spelling is longer than this.
const LONGEST: usize = 48;

/// Explains the fault at `offset` in a statement, if the value there is NaN or infinite.
pub fn explain(statement: &[u8], offset: usize) -> Option<String> {
    let value = value_around(statement, offset)?;
    let lower_case = value.to_ascii_lowercase();
    let unsigned = lower_case.trim_start_matches(['+', '-']);
    let what = if is_nan(unsigned) {
        "is not a number (NaN)"
    } else if is_infinite(unsigned) {
        "is not finite"
    } else {
        return None;
    };
    Some(format!(
        "`{value}` {what}: a calculation has failed in the program that wrote the file"
    ))
}

/// The parameter in which `offset` lies: `-1.#IND` for a fault at the `#` of `A(1.,-1.#IND,2.)`.
fn value_around(statement: &[u8], offset: usize) -> Option<&str> {
    let window_start = offset.saturating_sub(LONGEST);
    let window = &statement[window_start..statement.len().min(offset + LONGEST)];
    let value_start = |end: usize| {
        let delimiter = window[..end]
            .iter()
            .rposition(|byte| b",(".contains(byte))?;
        Some(delimiter + 1)
    };

    let mut start = value_start(offset - window_start)?;
    // The fault may lie between the brackets of `nan(ind)`.
    if window[..start].to_ascii_lowercase().ends_with(b"nan(") {
        start = value_start(start - 1)?;
    }
    let value = &window[start..];
    str::from_utf8(value[..value_length(value)].trim_ascii()).ok()
}

/// A value ends before the next delimiter, but the `)` of `nan(ind)` and a `.` after it belong to it.
fn value_length(text: &[u8]) -> usize {
    let is_delimiter = |byte: &u8| b",);".contains(byte);
    let length = text.iter().position(is_delimiter).unwrap_or(text.len());
    if !text[..length].contains(&b'(') {
        return length;
    }
    match text[length..] {
        [b')', b'.', ..] => length + 2,
        [b')', ..] => length + 1,
        _ => length,
    }
}

fn is_nan(text: &str) -> bool {
    if let Some(code) = microsoft_code(text) {
        return ["ind", "q", "r", "s", "t", "nan"]
            .iter()
            .any(|start| code.starts_with(start));
    }
    let without_payload = text.split_once('(').map_or(text, |(word, _)| word);
    ["nan", "nanq", "nans", "qnan", "snan"].contains(&bare(without_payload))
}

fn is_infinite(text: &str) -> bool {
    if let Some(code) = microsoft_code(text) {
        return code.starts_with(['i', 'j']);
    }
    ["inf", "infinity", "∞", "1.$"].contains(&bare(text))
}

/// What follows the `1.#`.
fn microsoft_code(text: &str) -> Option<&str> {
    text.strip_prefix("1.#")
}

/// Without the point, the zeros and the exponent that were added to make it look like a real.
fn bare(text: &str) -> &str {
    text.trim_end_matches(['.', '0', 'e', '+'])
}
